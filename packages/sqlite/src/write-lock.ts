/**
 * The right to write one database: the directory `<database>-lock/<token>`.
 *
 * - One `mkdir -p` makes both levels, and only a caller that made the outer one has the lock. That one is only ever
 *   removed when empty, so no two holders' directories exist at once.
 * - A holder commits by renaming a file out of its directory. Taking its lock away removes that directory, so
 *   whoever has lost the lock cannot commit, whether or not it knows.
 */

import type { FileSystem } from '@cairnfs/cairnfs';
import { fsError, isFsError } from '@cairnfs/core';
import { isTokenId, newToken, type Token } from './token.ts';

const lockOf = (database: string): string => `${database}-lock`;

/** The ids of the tokens that claim a lock. Anything else there is somebody's file, and is never removed. */
function claimsOn(fs: FileSystem, lock: string): string[] {
  let names: string[];
  try {
    names = fs.readdirSync(lock);
  } catch (error) {
    if (isFsError(error, 'ENOENT')) return [];
    throw error;
  }
  if (names.every(isTokenId)) return names;
  throw fsError('EEXIST', { path: lock, detail: "the database's lock needs this name, and it has other files" });
}

/** Takes the lock from whoever has it, live or not. */
export function breakLock(fs: FileSystem, path: string): void {
  const lock = lockOf(fs.realpathSync(path));
  for (const id of claimsOn(fs, lock)) fs.rmSync(`${lock}/${id}`, { recursive: true, force: true });
}

export class WriteLock {
  readonly #fs: FileSystem;
  readonly #path: string;
  readonly #isShared: boolean;
  #token: Token | undefined;

  constructor(fs: FileSystem, database: string, isShared: boolean) {
    this.#fs = fs;
    this.#path = lockOf(database);
    this.#isShared = isShared;
  }

  /** The holder's own directory, while the lock is held. */
  get directory(): string | undefined {
    return this.#token && `${this.#path}/${this.#token.id}`;
  }

  /** With `isLikelyHeld` it looks first, which unlike trying costs no commit. */
  tryAcquire(isLikelyHeld: boolean): boolean {
    if (this.#token) return true;
    const token = newToken(this.#isShared);
    try {
      if ((!isLikelyHeld && this.#claim(token)) || (this.#clearAbandoned(token) && this.#claim(token))) {
        this.#token = token;
      }
    } finally {
      if (!this.#token) token.end();
    }
    return this.#token !== undefined;
  }

  /** It cannot fail. */
  release(): void {
    const token = this.#token;
    if (!token) return;
    this.#token = undefined;
    try {
      this.#remove([token.id]);
    } catch {
      // What is left behind has an ended token, so the next writer clears it.
    } finally {
      token.end();
    }
  }

  #claim({ id }: Token): boolean {
    if (this.#fs.mkdirSync(`${this.#path}/${id}`, { recursive: true }) === this.#path) return true;
    this.#remove([id]);
    return false;
  }

  /** Gives whether the lock is free now. */
  #clearAbandoned(token: Token): boolean {
    const ids = claimsOn(this.#fs, this.#path);
    return !ids.some((id) => token.isLive(id)) && this.#remove(ids);
  }

  /** Removes these claims and then the lock, in one commit. Gives false if another claim keeps it. */
  #remove(ids: string[]): boolean {
    for (const id of ids) this.#fs.rm(`${this.#path}/${id}`, { recursive: true, force: true }, () => {});
    try {
      this.#fs.rmdirSync(this.#path);
    } catch (error) {
      if (isFsError(error, 'ENOTEMPTY')) return false;
      if (!isFsError(error, 'ENOENT')) throw error;
    }
    return true;
  }
}
