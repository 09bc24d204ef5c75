/** The directories that one transaction of an import writes into. */

import type { FileSystemPromises } from '@cairnfs/cairnfs';
import { path as posix } from '@cairnfs/core';
import { type Inode, unless } from './source.ts';

const OWNER_ALL = 0o700;

/** Paths are the source's. Nothing is written through a link or a file that stands where the source has a directory. */
export class Target {
  readonly #fs: FileSystemPromises;
  readonly #to: string;
  readonly #originals: ReadonlyMap<string, Inode>;
  readonly #entered = new Map<string, Promise<boolean>>();
  /** A directory comes after those that hold it. */
  readonly #toRestore: (() => Promise<unknown>)[] = [];

  constructor(fs: FileSystemPromises, to: string, originals: ReadonlyMap<string, Inode>) {
    this.#fs = fs;
    this.#to = to;
    this.#originals = originals;
  }

  /** Where `path` goes in the volume. */
  locate(path: string): string {
    return posix.resolve(this.#to, `.${path}`);
  }

  /** A link's target as it was written, unless that would now lead to another file. */
  retarget(path: string, target: string): string {
    const meant = this.locate(posix.resolve(posix.dirname(path), target));
    return posix.resolve(posix.dirname(this.locate(path)), target) === meant ? target : meant;
  }

  /** Whether `path` is a directory in the volume, as are those above it. */
  enter(path: string): Promise<boolean> {
    if (!this.#entered.has(path)) this.#entered.set(path, this.#look(path));
    return this.#entered.get(path)!;
  }

  /** Has those who enter `path` wait for it to be made. */
  expect(path: string, making: Promise<unknown>): Promise<boolean> {
    this.#entered.set(
      path,
      making.then(() => this.#look(path)),
    );
    return this.enter(path);
  }

  /** Gives the directories back the times and modes that adding to them has changed. */
  async leave(): Promise<void> {
    await Promise.all(this.#toRestore.toReversed().map((restore) => restore()));
  }

  async #look(path: string): Promise<boolean> {
    if (path !== '/' && !(await this.enter(posix.dirname(path)))) return false;
    const [fs, at] = [this.#fs, this.locate(path)];
    const stats = await unless(path === '/' ? fs.stat(at) : fs.lstat(at), 'ENOENT', 'ENOTDIR', 'ENAMETOOLONG');
    if (!stats?.isDirectory()) return false;
    // With another time it is the user's directory, or the user has changed it.
    if (stats.mtimeMs !== this.#originals.get(path)?.mtimeMs) return true;
    this.#toRestore.push(() => unless(fs.utimes(at, stats.atime, stats.mtime), 'EPERM'));
    if ((stats.mode & OWNER_ALL) !== OWNER_ALL) {
      this.#toRestore.push(() => fs.chmod(at, stats.mode & 0o7777));
      await fs.chmod(at, (stats.mode & 0o7777) | OWNER_ALL);
    }
    return true;
  }
}
