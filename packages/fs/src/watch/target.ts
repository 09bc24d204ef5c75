/** Turns a volume's changes into the events that inotify, through libuv, gives for one inode. */

import { type Change, S_IFDIR, S_IFMT, type Stat } from '@cairnfs/core';
import type { WatchEvent } from '../types/watch.ts';

type Known = Exclude<Change, { kind: 'unknown' }>;
type Events = Generator<WatchEvent<string>>;

/** The way from a directory down to `path`, if it is below. */
function below(directory: string | undefined, path: string | undefined): string | undefined {
  const prefix = directory === '/' ? directory : `${directory}/`;
  return directory !== undefined && path !== prefix && path?.startsWith(prefix) ? path.slice(prefix.length) : undefined;
}

export class Target {
  /** Where the inode is now, as far as is known. */
  path: string | undefined;
  readonly ino: number;
  /** Events of the inode itself keep the name that it was watched by. */
  readonly name: string;
  readonly #isDirectory: boolean;
  readonly #isRecursive: boolean;
  #links: number;

  constructor(name: string, realPath: string, stat: Stat, isRecursive: boolean) {
    this.name = name;
    this.path = realPath;
    this.ino = stat.ino;
    this.#isDirectory = (stat.mode & S_IFMT) === S_IFDIR;
    this.#isRecursive = isRecursive;
    this.#links = stat.nlink;
  }

  *events(changes: readonly Change[]): Events {
    for (const [at, change] of changes.entries()) {
      if (change.kind === 'unknown') yield this.#isDirectory ? ['rename', null] : ['change', this.name];
      else if (change.ino === this.ino) yield* this.#ofItself(change);
      else {
        const next = changes[at + 1];
        const isReplaced = change.kind === 'remove' && next?.kind === 'move' && next.dest === change.path;
        if (this.#isDirectory && !isReplaced) yield* this.#ofEntry(change);
        const rest = below(change.path, this.path);
        if (rest !== undefined && change.kind === 'move') this.path = `${change.dest}/${rest}`;
        if (rest !== undefined && change.kind === 'remove') yield* this.#unlinked(this.path);
      }
    }
  }

  *#ofItself(change: Known): Events {
    if (change.kind === 'remove') return yield* this.#unlinked(change.path);
    if (change.kind === 'move') this.path = change.dest;
    if (change.kind === 'create') this.#links++;
    // libuv calls whatever happens to a directory a rename.
    yield [change.kind === 'move' || this.#isDirectory ? 'rename' : 'change', this.name];
  }

  *#unlinked(path: string | undefined): Events {
    if (path === this.path) this.path = undefined;
    if (!this.#isDirectory) yield ['change', this.name];
    if (!this.#isDirectory && --this.#links > 0) return;
    // One for the inode's end, and one for the watch's.
    yield ['rename', this.name];
    yield ['rename', this.name];
  }

  *#ofEntry(change: Known): Events {
    const isEdit = change.kind === 'write' || change.kind === 'attributes';
    for (const path of change.kind === 'move' ? [change.path, change.dest] : [change.path]) {
      const name = below(this.path, path);
      if (name === undefined || (!this.#isRecursive && name.includes('/'))) continue;
      yield [isEdit && change.type !== S_IFDIR ? 'change' : 'rename', name];
    }
  }
}
