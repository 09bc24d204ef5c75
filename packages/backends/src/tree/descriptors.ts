/** A tree knows files only by their paths. So a descriptor follows a rename, and is stale once its file is gone. */

import { type Change, fsError, isFsError, MAX_DESCRIPTORS } from '@cairnfs/core';
import { type Files, isWithin, type Node } from './files.ts';
import { descend } from './lookup.ts';
import type { Staged } from './splice.ts';

export interface Descriptor {
  flags: number;
  position: number;
  /** Missing for a staged file, and for one that was removed. */
  path?: string | undefined;
  /** The file as it was opened. A tree that cannot be written is not asked for it again. */
  pinned?: Node;
  /** The only version that it may read. */
  version?: number;
  staged?: Staged;
}

/** The first three numbers are the standard streams'. */
const FIRST_FD = 3;

export class Descriptors {
  readonly #open = new Map<number, Descriptor>();
  #next = FIRST_FD;

  requireRoom(): void {
    if (this.#open.size >= MAX_DESCRIPTORS) throw fsError('EMFILE');
  }

  add(descriptor: Descriptor): number {
    this.requireRoom();
    this.#open.set(this.#next, descriptor);
    return this.#next++;
  }

  get(fd: number): Descriptor {
    const descriptor = this.#open.get(fd);
    if (!descriptor) throw fsError('EBADF');
    return descriptor;
  }

  close(fd: number): void {
    if (!this.#open.delete(fd)) throw fsError('EBADF');
  }

  follow(change: Change): void {
    if (change.kind !== 'move' && change.kind !== 'remove') return;
    const gone = change.kind === 'move' ? change.dest : change.path;
    for (const descriptor of this.#open.values()) {
      const { path } = descriptor;
      if (path === undefined) continue;
      if (isWithin(path, gone)) descriptor.path = undefined;
      else if (isWithin(path, change.path)) descriptor.path = gone + path.slice(change.path.length);
    }
  }
}

const stale = (what: string): Error => fsError('ESTALE', { detail: `the file has been ${what} since it was opened` });

/** The file of a descriptor that is not staged, with its size. */
export async function nodeOf(files: Files, { path, pinned, version }: Descriptor): Promise<Node> {
  if (pinned && !files.tree.write) return pinned;
  if (path === undefined) throw stale('removed');
  const found = await descend(files, path).catch((error: unknown) => {
    throw isFsError(error, 'ENOENT') || isFsError(error, 'ENOTDIR') ? stale('removed') : error;
  });
  // A link that has come in the way could lead out of the directory that the opener was confined to.
  if (found.entry.type === 'symlink') throw stale('replaced');
  const node = await files.inspect(found);
  if (version !== undefined && files.stat(node).version !== version) throw stale('changed');
  return node;
}
