import { invalidType, withCode } from '@cairnfs/core';
import { ASYNC_DISPOSE, DISPOSE } from './disposal.ts';
import { deliver, type Untyped } from './run.ts';
import type { Dirent } from './stats.ts';
import type { Callback } from './types/forms.ts';

/** What `opendir` gives: the entries that a directory had when it was opened. It holds no descriptor. */
export class Dir implements AsyncIterable<Dirent> {
  readonly #path: string;
  /** Gone once it is closed. */
  #entries: Iterator<Dirent, undefined> | undefined;
  #pending = 0;

  constructor(path: string, entries: Iterable<Dirent>) {
    this.#path = path;
    this.#entries = entries[Symbol.iterator]();
  }

  /** The path that `opendir` was given. */
  get path(): string {
    return this.#path;
  }

  /** Gives the next entry, or `null` after the last. */
  read(): Promise<Dirent | null>;
  read(callback: Callback<[entry: Dirent | null]>): void;
  read(callback?: unknown): Promise<Dirent | null> | void {
    if (callback !== undefined) this.#open();
    return this.#later(() => this.#next(), callback);
  }

  /** Gives the next entry, or `null` after the last. */
  readSync(): Dirent | null {
    this.#requireIdle();
    return this.#next();
  }

  /** Every later call fails with `ERR_DIR_CLOSED`. */
  close(): Promise<void>;
  close(callback: Callback): void;
  close(callback?: unknown): Promise<void> | void {
    return this.#later(() => this.#shut(), callback);
  }

  /** Every later call fails with `ERR_DIR_CLOSED`. */
  closeSync(): void {
    this.#requireIdle();
    this.#shut();
  }

  /** Gives each entry, and closes the directory however the loop ends. */
  async *entries(): AsyncGenerator<Dirent, undefined> {
    try {
      for (let entry = await this.read(); entry; entry = await this.read()) yield entry;
    } finally {
      await this.close();
    }
  }

  [Symbol.asyncIterator](): AsyncGenerator<Dirent, undefined> {
    return this.entries();
  }

  [DISPOSE](): void {
    if (this.#entries) this.closeSync();
  }

  async [ASYNC_DISPOSE](): Promise<void> {
    if (this.#entries) await this.close();
  }

  #open(): Iterator<Dirent, undefined> {
    if (this.#entries) return this.#entries;
    throw withCode('ERR_DIR_CLOSED', new Error('Directory handle was closed'));
  }

  #next(): Dirent | null {
    return this.#open().next().value ?? null;
  }

  #shut(): void {
    this.#open();
    this.#entries = undefined;
  }

  #requireIdle(): void {
    this.#open();
    if (this.#pending === 0) return;
    const message = 'Cannot do synchronous work on directory handle with concurrent asynchronous operations';
    throw withCode('ERR_DIR_CONCURRENT_OPERATION', new Error(message));
  }

  #later<T>(work: () => T, callback: unknown): Promise<T> | void {
    if (callback !== undefined && typeof callback !== 'function')
      throw invalidType('callback', 'of type function', callback);
    this.#pending++;
    const result = Promise.resolve().then(() => {
      this.#pending--;
      return work();
    });
    if (callback === undefined) return result;
    result.then(
      (value) => deliver(callback as Untyped, null, value),
      (error: unknown) => deliver(callback as Untyped, error),
    );
  }
}
