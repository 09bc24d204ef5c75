/** An open file of the volume. Each blocking call is a round trip, so it reads ahead and writes many places at once. */

import type { FileSystem, Stats } from '@cairnfs/cairnfs';

const CHUNK_BYTES = 64 * 1024;
const MAX_CHUNKS_AHEAD = 16;
const MAX_CHUNKS = 64;

export interface Run {
  readonly offset: number;
  readonly data: Uint8Array;
}

/** Differs between two states of a path. */
export const stampOf = ({ ino, size, mtimeMs }: Stats): string => `${ino} ${size} ${mtimeMs}`;

export class StoredFile {
  readonly fd: number;
  size = 0;
  stamp = '';
  readonly #fs: FileSystem;
  readonly #chunks = new Map<number, Uint8Array>();
  #lastLoad = { end: -1, count: 0 };

  constructor(fs: FileSystem, fd: number) {
    this.#fs = fs;
    this.fd = fd;
  }

  /** Learns the size and the stamp. */
  examine(): Stats {
    const stats = this.#fs.fstatSync(this.fd);
    this.size = stats.size;
    this.stamp = stampOf(stats);
    return stats;
  }

  /** Past the end it reads zeros. */
  read(target: Uint8Array, offset: number): void {
    const length = Math.max(0, Math.min(target.length, this.size - offset));
    for (let done = 0; done < length;) {
      const index = Math.floor((offset + done) / CHUNK_BYTES);
      const start = (offset + done) % CHUNK_BYTES;
      const piece = (this.#chunks.get(index) ?? this.#load(index)).subarray(start, start + length - done);
      target.set(piece, done);
      done += piece.length;
    }
    target.fill(0, length);
  }

  /**
   * Calls made at once share a commit, but a blocked thread cannot hear how they went. So each run is read back, and
   * one that is not there is written again by a call that throws the reason. Runs come in order of offset.
   */
  write(runs: readonly Run[]): void {
    const last = runs.at(-1);
    if (!last) return;
    const others = runs.slice(0, -1);
    const writeNow = ({ data, offset }: Run): void => {
      this.#chunks.clear();
      this.#fs.writeSync(this.fd, data, 0, data.length, offset);
    };
    for (const { data, offset } of others) this.#fs.write(this.fd, data, 0, data.length, offset, () => {});
    writeNow(last);
    this.size = Math.max(this.size, last.offset + last.data.length);
    for (const run of others) {
      const stored = new Uint8Array(run.data.length);
      this.read(stored, run.offset);
      if (!stored.every((byte, at) => byte === run.data[at])) writeNow(run);
    }
  }

  truncate(size: number): void {
    this.#chunks.clear();
    this.#fs.ftruncateSync(this.fd, size);
    this.size = size;
  }

  close(): void {
    this.#fs.close(this.fd, () => {});
  }

  #load(index: number): Uint8Array {
    const { end, count: before } = this.#lastLoad;
    const count = index >= end && index < end + before ? Math.min(before * 2, MAX_CHUNKS_AHEAD) : 1;
    const data = new Uint8Array(count * CHUNK_BYTES);
    this.#fs.readSync(this.fd, data, 0, data.length, index * CHUNK_BYTES);
    if (this.#chunks.size + count > MAX_CHUNKS) this.#chunks.clear();
    for (let at = 0; at < count; at++) {
      this.#chunks.set(index + at, data.subarray(at * CHUNK_BYTES, (at + 1) * CHUNK_BYTES));
    }
    this.#lastLoad = { end: index + count, count };
    return data.subarray(0, CHUNK_BYTES);
  }
}
