/** Open files. Each stands for a descriptor of one layer, and one on the lower moves to the upper with its file. */

import {
  type Bytes,
  type DriverRequest,
  type FileVersion,
  fileTooLarge,
  fsError,
  MAX_DESCRIPTORS,
  MAX_READ_FILE_BYTES,
  O_RDONLY,
  type Stat,
} from '@cairnfs/core';
import { planOpen } from './content.ts';
import type { Source } from './identities.ts';
import { type Call, during, type Job, Later, type Layers } from './job.ts';
import { isWithin, upperPath } from './layout.ts';
import { layerOf, requireBeneath, resolve } from './lookup.ts';
import type { Operation } from './operation.ts';

export interface Descriptor extends Source {
  /** The layer's own. */
  fd: number;
  /** While it is on the lower layer, and is not of one version: where the file is in the merged tree. */
  path?: string | undefined;
  /** Kept here for one that was opened on the lower layer, so that it outlasts the move. */
  position?: number;
}

const ON_UPPER = { isUpper: true, lower: undefined };

export class Descriptors {
  readonly #layers: Layers;
  readonly #open = new Map<number, Descriptor>();
  #last = 2;

  constructor(layers: Layers) {
    this.#layers = layers;
  }

  get(fd: number): Descriptor {
    const descriptor = this.#open.get(fd);
    if (!descriptor) throw fsError('EBADF');
    return descriptor;
  }

  readonly open: Operation<'open'> = async (job, request) => {
    this.#requireRoom();
    const { isUpper, path, flags, entry } = await planOpen(job, request.path, request.flags);
    const source = isUpper
      ? { isUpper, lower: entry?.lower }
      : { isUpper, lower: path, path: entry!.path, position: 0 };
    return new Later(async () => this.#add({ ...source, fd: await this.#layer(source)({ ...request, path, flags }) }));
  };

  readonly openVersion: Operation<'openVersion'> = async (job, { path: spelled, beneath, maxBytes }) => {
    this.#requireRoom();
    const entry = await resolve(job, spelled, true);
    await requireBeneath(job, entry.path, beneath);
    const { isUpper, lower } = entry;
    const [, path] = layerOf(job, entry);
    return new Later(async (): Promise<FileVersion> => {
      const layer = this.#layer(entry);
      const { stat, realPath, data, fd } = await layer({ op: 'openVersion', path, maxBytes });
      if (realPath !== path) {
        // Another tab has put a link on the way, which may lead anywhere.
        if (fd !== undefined) await layer({ op: 'close', fd });
        throw fsError('ENOENT');
      }
      const found = { stat: job.identities.show(stat, entry), realPath: entry.path };
      return { ...found, ...(data && { data }), ...(fd !== undefined && { fd: this.#add({ isUpper, lower, fd }) }) };
    });
  };

  async stage(): Promise<number> {
    this.#requireRoom();
    return this.#add({ ...ON_UPPER, fd: await this.#layers.upper({ op: 'stage' }) });
  }

  /** The upper layer's number for a descriptor from `stage`. */
  staged(fd: number): number {
    if (!this.get(fd).isUpper) throw fsError('EINVAL');
    return this.get(fd).fd;
  }

  /** Answers a request on `fd`, other than one that changes the attributes of a lower file. */
  async answer(fd: number, request: DriverRequest): Promise<unknown> {
    const descriptor = this.get(fd);
    const layer = this.#layer(descriptor);
    const own = { ...request, ['fd' in request ? 'fd' : 'file']: descriptor.fd } as DriverRequest;
    if (own.op === 'close') this.#open.delete(fd);
    if (own.op === 'stat') return this.#layers.identities.show(await layer(own), descriptor);
    if (descriptor.position !== undefined) {
      if (own.op === 'read' && own.position === null) return this.#readOn(descriptor, own.length);
      if (own.op === 'readFile') return during({ syscall: 'read' }, this.#readRest(descriptor));
    }
    if (descriptor.isUpper || ['read', 'readFile', 'extents', 'close', 'getxattr', 'listxattr'].includes(own.op))
      return layer(own);
    if (own.op === 'fsync') return undefined;
    throw fsError(own.op === 'truncate' ? 'EINVAL' : 'EBADF', own.op === 'writeFile' ? { syscall: 'write' } : {});
  }

  /** Takes the descriptors on lower files along with what a job has copied and moved. */
  async follow({ copied, moved }: Job): Promise<void> {
    if (copied.size === 0 && !moved) return;
    for (const descriptor of this.#open.values()) {
      const { path, fd } = descriptor;
      if (path === undefined) continue;
      const isMoved = moved && isWithin(path, moved.path);
      descriptor.path = isMoved ? moved.dest + path.slice(moved.path.length) : path;
      if (copied.get(path) !== descriptor.lower) continue;
      const opening = this.#layers.upper({ op: 'open', path: upperPath(descriptor.path), flags: O_RDONLY, mode: 0 });
      // If the copy cannot be opened, the original can still be read.
      const copy = await opening.catch(() => undefined);
      if (copy === undefined) continue;
      Object.assign(descriptor, { isUpper: true, path: undefined, fd: copy });
      await this.#layers.lower({ op: 'close', fd }).catch(() => {});
    }
  }

  #layer({ isUpper }: Pick<Source, 'isUpper'>): Call {
    return isUpper ? this.#layers.upper : this.#layers.lower;
  }

  #requireRoom(): void {
    if (this.#open.size >= MAX_DESCRIPTORS) throw fsError('EMFILE');
  }

  #add(descriptor: Descriptor): number {
    do this.#last = this.#last === 2 ** 31 - 1 ? 3 : this.#last + 1;
    while (this.#open.has(this.#last));
    this.#open.set(this.#last, descriptor);
    return this.#last;
  }

  async #readOn(descriptor: Descriptor, length: number): Promise<Bytes> {
    const { fd, position = 0 } = descriptor;
    const data = await this.#layer(descriptor)({ op: 'read', fd, length, position });
    descriptor.position = position + data.length;
    return data;
  }

  async #readRest(descriptor: Descriptor): Promise<Bytes> {
    const { size }: Stat = await this.#layer(descriptor)({ op: 'stat', file: descriptor.fd, follow: true });
    if (size > MAX_READ_FILE_BYTES) throw fileTooLarge(size);
    return this.#readOn(descriptor, size);
  }
}
