/**
 * One connection's view of a database.
 *
 * The file at the path is never written in place: a commit renames the next version over it. So it always holds whole
 * transactions, and a reader needs no lock, since the version that it has open stays as it is.
 */

import type { FileSystem, Volume } from '@cairnfs/cairnfs';
import { fsError, isFsError, O_CREAT, O_RDONLY, O_RDWR } from '@cairnfs/core';
import { Draft } from './draft.ts';
import { hideWalMode, requireSelfContained, requireUtf8 } from './imported.ts';
import { SchemaCookie } from './schema-cookie.ts';
import { stampOf, StoredFile } from './stored-file.ts';
import { WriteLock } from './write-lock.ts';

/** What SQLite reads at the start of a transaction, to learn whether the pages in its cache are still good. */
const CHANGE_COUNTER = { offset: 24, length: 16 };

export type Access = 'read' | 'write' | 'create';

export const isRefusal = (error: unknown): boolean => isFsError(error, 'EROFS') || isFsError(error, 'EACCES');

export class DatabaseFile {
  readonly isReadOnly: boolean;
  readonly #fs: FileSystem;
  readonly #path: string;
  readonly #lock: WriteLock;
  readonly #cookie = new SchemaCookie();
  #version: StoredFile;
  #draft: Draft | undefined;
  #isWriting = false;
  #hasChanged = false;

  /** As on Unix, a file that may not be written opens for reading. */
  constructor(volume: Volume, path: string, access: Access) {
    const fs = (this.#fs = volume.fs);
    this.isReadOnly = access === 'read';
    try {
      this.#version = this.#open(path, { read: O_RDONLY, write: O_RDWR, create: O_RDWR | O_CREAT }[access]);
    } catch (error) {
      if (!isRefusal(error) || !fs.existsSync(path)) throw error;
      this.#version = this.#open(path, O_RDONLY);
      this.isReadOnly = true;
    }
    try {
      this.#path = fs.realpathSync(path);
      requireSelfContained(fs, this.#path);
      requireUtf8(this.#version, path);
    } catch (error) {
      this.#version.close();
      throw error;
    }
    this.#lock = new WriteLock(fs, this.#path, volume.store !== 'memory');
  }

  get size(): number {
    return (this.#draft ?? this.#version).size;
  }

  /** Moves to the newest version. */
  beginReading(): void {
    if (!this.#isNewest()) {
      const newest = this.#open(this.#path, O_RDONLY);
      this.#version.close();
      this.#version = newest;
      this.#hasChanged = true;
    }
    this.#cookie.follow(this.#version);
  }

  /** `'stale'`: somebody has committed since the reading began. */
  beginWriting(): 'begun' | 'busy' | 'stale' {
    if (this.#isWriting) return 'begun';
    if (!this.#lock.tryAcquire(false)) return 'busy';
    try {
      this.#isWriting = this.#isNewest();
    } finally {
      this.releaseUnused();
    }
    return this.#isWriting ? 'begun' : 'stale';
  }

  /** Takes the lock before the reading begins, so that the writing cannot be stale. */
  tryReserve(): boolean {
    return this.#lock.tryAcquire(true);
  }

  releaseUnused(): void {
    if (!this.#isWriting) this.#lock.release();
  }

  /** Drops what was not committed. */
  endWriting(): void {
    this.#discard();
    this.#isWriting = false;
    this.#lock.release();
  }

  read(target: Uint8Array, offset: number): void {
    (this.#draft ?? this.#version).read(target, offset);
    hideWalMode(target, offset);
    this.#cookie.show(target, offset);
    if (this.#hasChanged && offset === CHANGE_COUNTER.offset && target.length === CHANGE_COUNTER.length) {
      // A file that was restored or imported can have other pages under the same count.
      target.fill(0xfe);
      this.#hasChanged = false;
    }
  }

  write(data: Uint8Array, offset: number): void {
    this.#change((draft) => draft.write(this.#cookie.toStored(data, offset), offset));
  }

  truncate(size: number): void {
    this.#change((draft) => draft.truncate(size));
  }

  commit(): void {
    if (!this.#draft) return;
    this.#change((draft) => {
      const next = draft.commit();
      this.#version.close();
      this.#version = next;
      this.#cookie.committed();
      this.#draft = undefined;
    });
  }

  close(): void {
    this.endWriting();
    this.#version.close();
  }

  #open(path: string, flags: number): StoredFile {
    const file = new StoredFile(this.#fs, this.#fs.openSync(path, flags));
    try {
      if (file.examine().isDirectory()) throw fsError('EISDIR', { syscall: 'open', path });
    } catch (error) {
      file.close();
      throw error;
    }
    return file;
  }

  #isNewest(): boolean {
    return stampOf(this.#fs.statSync(this.#path)) === this.#version.stamp;
  }

  /** After a failure here SQLite gives up the whole transaction, so the draft goes too. */
  #change(action: (draft: Draft) => void): void {
    const { directory } = this.#lock;
    if (directory === undefined) {
      throw fsError('EINVAL', { path: this.#path, detail: 'a database that was opened with nolock cannot be written' });
    }
    try {
      action((this.#draft ??= new Draft(this.#fs, this.#path, this.#version, directory)));
    } catch (error) {
      this.#discard();
      if (!isFsError(error, 'ENOENT')) throw error;
      throw fsError('ESTALE', { path: this.#path, detail: 'the file or its lock was removed during the transaction' });
    }
  }

  #discard(): void {
    this.#draft?.discard();
    this.#draft = undefined;
  }
}
