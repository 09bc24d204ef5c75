/** The overlay as a `Driver`: it keeps requests in order, and sends each to a job or to a descriptor. */

import {
  type ChangeListener,
  type Driver,
  type DriverRequest,
  type DriverResult,
  fsError,
  isFsError,
  onlyReads,
  type Op,
  volumeClosed,
} from '@cairnfs/core';
import { newerFormat } from '@cairnfs/store';
import { type Aliasing, sourcesOf } from '../mounts/mount.ts';
import { descriptorIn, needsWriting } from '../mounts/requests.ts';
import { Order } from '../tree/order.ts';
import { access, readAttribute, readlink, realpath, setAttribute, stat, statBeneath, statfs } from './attributes.ts';
import { removeBeneath, writeBeneath } from './beneath.ts';
import { translating } from './changes.ts';
import { copyFile, readFile, truncate, writeFile } from './content.ts';
import { cp } from './copy.ts';
import { link, mkdir, symlink } from './create.ts';
import { Descriptors } from './descriptors.ts';
import { Identities } from './identities.ts';
import { type Call, ifThere, type Job, Jobs, type Layers } from './job.ts';
import { FORMAT, join, purposeOf, WORK } from './layout.ts';
import { readdir } from './listing.ts';
import { resolve } from './lookup.ts';
import type { Operation } from './operation.ts';
import { removeDirectory, removeFile, rename, rm } from './remove.ts';

const SETTERS: readonly Op[] = ['chmod', 'chown', 'utimes', 'setxattr', 'removexattr'];
/** A plain literal, so that a bundler can drop the overlay from an app that has none. */
const OPERATIONS: { [K in Op]?: (job: Job, request: Parameters<Operation<K>>[1]) => Promise<unknown> } = {
  access,
  chmod: setAttribute,
  chown: setAttribute,
  copyFile,
  cp,
  extents: readAttribute,
  getxattr: readAttribute,
  link,
  listxattr: readAttribute,
  mkdir,
  readdir,
  readFile,
  readlink,
  realpath,
  removeBeneath,
  removexattr: setAttribute,
  rename,
  rm,
  rmdir: (job, { path }) => removeDirectory(job, path, false),
  setxattr: setAttribute,
  stat,
  statBeneath,
  statfs,
  symlink,
  truncate,
  unlink: (job, { path }) => removeFile(job, path),
  utimes: setAttribute,
  writeBeneath,
  writeFile,
};

/** An entry of `WORK` that is this old was left by a tab that died. */
const ABANDONED_MS = 24 * 60 * 60 * 1000;

/** A layer's paths mean nothing to the caller, so its failures lose them. */
function callsTo(layer: Driver): Call {
  return (request) =>
    layer.call(request).catch((error: unknown) => {
      throw isFsError(error) && error.path
        ? fsError(error.code, { syscall: error.syscall, detail: error.detail })
        : error;
    });
}

async function tidyWork(upper: Call): Promise<void> {
  await upper({ op: 'mkdir', path: WORK, mode: 0o777, recursive: true });
  for (const { name } of await upper({ op: 'readdir', path: WORK, recursive: false })) {
    const path = join(WORK, name);
    const isAbandoned = Date.now() - (purposeOf(path)?.timeMs ?? Infinity) > ABANDONED_MS;
    if (isAbandoned) await upper({ op: 'rm', path, recursive: true, force: true });
  }
}

/** Whether a request changes nothing, not even a descriptor that there already is. */
function isPassive(request: DriverRequest): boolean {
  if (request.op === 'read') return request.position !== null;
  // Opening a file for writing copies it up.
  if (needsWriting(request)) return false;
  return onlyReads(request) && (request.op === 'stat' || descriptorIn(request) === undefined);
}

export class OverlayDriver implements Driver, Aliasing {
  readonly sources: NonNullable<Aliasing['sources']>;
  readonly #drivers: [lower: Driver, upper: Driver];
  readonly #layers: Layers;
  readonly #descriptors: Descriptors;
  readonly #jobs: Jobs;
  readonly #order = new Order();
  #closing: Promise<void> | undefined;

  /** The overlay closes both layers when it is closed. */
  static async open(lower: Driver, upper: Driver, uid = 0): Promise<OverlayDriver> {
    const root = { op: 'stat', file: '/', follow: true } as const;
    const [below, above, format] = await Promise.all([
      lower.call(root),
      upper.call(root),
      ifThere(upper.call({ op: 'stat', file: FORMAT, follow: false })),
    ]);
    if (format) throw newerFormat();
    // An upper layer that is full or read-only can still be read.
    await tidyWork(callsTo(upper)).catch(() => {});
    return new OverlayDriver(lower, upper, [below.dev, above.dev], uid);
  }

  private constructor(lower: Driver, upper: Driver, devs: [lower: number, upper: number], uid: number) {
    const identities = new Identities(...devs);
    this.sources = [...sourcesOf(lower, devs[0]), ...sourcesOf(upper, devs[1])];
    this.#drivers = [lower, upper];
    this.#layers = { lower: callsTo(lower), upper: callsTo(upper), identities, uid };
    this.#descriptors = new Descriptors(this.#layers);
    this.#jobs = new Jobs(this.#layers, (job) => this.#descriptors.follow(job));
  }

  call<K extends Op>(given: DriverRequest<K> & { op: K }): Promise<DriverResult<K>> {
    if (this.#closing) return Promise.reject(volumeClosed());
    const request = given as DriverRequest;
    const answer = (): Promise<unknown> => this.#answer(request);
    return (isPassive(request) ? this.#order.shared(undefined, answer) : this.#order.alone(answer)) as Promise<never>;
  }

  watch(listener: ChangeListener, since?: number): () => void {
    return this.#drivers[1].watch(translating(this.#layers.identities, listener), since);
  }

  close(): Promise<void> {
    return (this.#closing ??= this.#order.alone(async () => {
      await Promise.all(this.#drivers.map((layer) => layer.close()));
    }));
  }

  #answer(request: DriverRequest): Promise<unknown> {
    const descriptors = this.#descriptors;
    if (request.op === 'flush' || request.op === 'usage') return this.#layers.upper(request);
    if (request.op === 'stage') return descriptors.stage();
    if ((request.op === 'writeFile' || request.op === 'writeBeneath') && typeof request.data === 'number') {
      request = { ...request, data: descriptors.staged(request.data) };
    }
    const fd = descriptorIn(request);
    if (fd !== undefined) return this.#onDescriptor(fd, request);
    const operation =
      request.op === 'open' || request.op === 'openVersion' ? descriptors[request.op] : OPERATIONS[request.op];
    if (!operation) throw fsError('ENOTSUP', { detail: `an overlay has no ${request.op}` });
    return this.#jobs.run<unknown>((job) => operation(job, request as never));
  }

  #onDescriptor(fd: number, request: DriverRequest): Promise<unknown> {
    const { isUpper, path, lower } = this.#descriptors.get(fd);
    if (isUpper || !SETTERS.includes(request.op)) return this.#descriptors.answer(fd, request);
    return this.#jobs.run(async (job) => {
      const entry = path === undefined ? path : await ifThere(resolve(job, path, false));
      if (!entry || entry.lower !== lower) throw fsError('ESTALE', { detail: 'the file has been removed or replaced' });
      return setAttribute(job, { ...request, file: path } as never);
    });
  }
}
