/**
 * The next version of a database. Writes gather in memory, and then go to a copy in the lock's directory, which shares
 * every block that they do not touch.
 */

import type { FileSystem } from '@cairnfs/cairnfs';
import { fsError } from '@cairnfs/core';
import { type Run, stampOf, StoredFile } from './stored-file.ts';

/** SQLite's smallest page. It writes a database in whole multiples of this. */
const SECTOR_BYTES = 512;
const MAX_GATHERED_SECTORS = (8 * 1024 * 1024) / SECTOR_BYTES;

export class Draft {
  size: number;
  readonly #fs: FileSystem;
  readonly #database: string;
  readonly #path: string;
  readonly #base: StoredFile;
  /** By offset. */
  readonly #sectors = new Map<number, Uint8Array>();
  #copy: StoredFile | undefined;

  constructor(fs: FileSystem, database: string, base: StoredFile, directory: string) {
    this.#fs = fs;
    this.#database = database;
    this.#path = `${directory}/next`;
    this.#base = base;
    this.size = base.size;
  }

  read(target: Uint8Array, offset: number): void {
    const found: Run[] = [];
    let isWhole = true;
    for (let at = offset - (offset % SECTOR_BYTES); at < offset + target.length; at += SECTOR_BYTES) {
      const data = this.#sectors.get(at);
      if (data) found.push({ offset: at - offset, data });
      else isWhole = false;
    }
    if (!isWhole) (this.#copy ?? this.#base).read(target, offset);
    for (const { offset: at, data } of found) {
      target.set(data.subarray(Math.max(0, -at), target.length - at), Math.max(0, at));
    }
  }

  write(data: Uint8Array, offset: number): void {
    if (offset % SECTOR_BYTES !== 0 || data.length % SECTOR_BYTES !== 0) {
      throw fsError('EINVAL', { path: this.#database, detail: 'a database is written in whole pages' });
    }
    const own = data.slice();
    for (let at = 0; at < own.length; at += SECTOR_BYTES) {
      this.#sectors.set(offset + at, own.subarray(at, at + SECTOR_BYTES));
    }
    this.size = Math.max(this.size, offset + own.length);
    if (this.#sectors.size >= MAX_GATHERED_SECTORS) this.#store();
  }

  truncate(size: number): void {
    for (const offset of this.#sectors.keys()) if (offset >= size) this.#sectors.delete(offset);
    if (size < (this.#copy ?? this.#base).size) this.#openCopy().truncate(size);
    this.size = size;
  }

  /** Makes this the database, in one step, and gives it. */
  commit(): StoredFile {
    const fs = this.#fs;
    const copy = this.#store();
    for (const name of fs.listxattrSync(this.#database)) {
      fs.fsetxattrSync(copy.fd, name, fs.getxattrSync(this.#database, name));
    }
    copy.examine();
    if (stampOf(fs.statSync(this.#database)) !== this.#base.stamp) {
      throw fsError('ESTALE', { path: this.#database, detail: 'the file was changed during the transaction' });
    }
    fs.renameSync(this.#path, this.#database);
    return copy;
  }

  discard(): void {
    if (!this.#copy) return;
    this.#copy.close();
    this.#fs.unlink(this.#path, () => {});
  }

  #openCopy(): StoredFile {
    if (this.#copy) return this.#copy;
    this.#fs.copyFileSync(this.#database, this.#path);
    this.#copy = new StoredFile(this.#fs, this.#fs.openSync(this.#path, 'r+'));
    this.#copy.size = this.#base.size;
    return this.#copy;
  }

  #store(): StoredFile {
    const offsets = [...this.#sectors.keys()].toSorted((a, b) => a - b);
    const all = new Uint8Array(offsets.length * SECTOR_BYTES);
    const runs: Run[] = [];
    let first = 0;
    for (const [index, offset] of offsets.entries()) {
      all.set(this.#sectors.get(offset)!, index * SECTOR_BYTES);
      if (offsets[index + 1] === offset + SECTOR_BYTES) continue;
      runs.push({ offset: offsets[first]!, data: all.subarray(first * SECTOR_BYTES, (index + 1) * SECTOR_BYTES) });
      first = index + 1;
    }
    const copy = this.#openCopy();
    copy.write(runs);
    this.#sectors.clear();
    return copy;
  }
}
