/** The primitives of stored values: unsigned LEB128 integers, doubles, and counted bytes, text and lists. */

import { type Bytes, nameFromBytes, nameToBytes } from '@cairnfs/core';
import { checksum, keySeed } from './checksum.ts';

const CHECKSUM_BYTES = 4;

export class Writer {
  #bytes = new Uint8Array(1024);
  #view = new DataView(this.#bytes.buffer);
  #length = 0;

  #reserve(count: number): void {
    if (this.#length + count <= this.#bytes.length) return;
    const larger = new Uint8Array(2 * (this.#length + count));
    larger.set(this.#bytes);
    this.#bytes = larger;
    this.#view = new DataView(larger.buffer);
  }

  integer(value: number): this {
    this.#reserve(8);
    for (; value >= 128; value = Math.floor(value / 128)) this.#bytes[this.#length++] = (value % 128) + 128;
    this.#bytes[this.#length++] = value;
    return this;
  }

  double(value: number): this {
    this.#reserve(8);
    this.#view.setFloat64(this.#length, value, true);
    this.#length += 8;
    return this;
  }

  bytes(value: Uint8Array): this {
    this.integer(value.length).#reserve(value.length);
    this.#bytes.set(value, this.#length);
    this.#length += value.length;
    return this;
  }

  text(value: string): this {
    const start = this.#length;
    this.integer(value.length).#reserve(value.length);
    for (let at = 0; at < value.length; at++) {
      const unit = value.charCodeAt(at);
      if (unit >= 128) {
        this.#length = start;
        return this.bytes(nameToBytes(value));
      }
      this.#bytes[this.#length++] = unit;
    }
    return this;
  }

  list<T>(items: readonly T[], write: (writer: Writer, item: T) => unknown): this {
    this.integer(items.length);
    for (const item of items) write(this, item);
    return this;
  }

  /** What was written, and its checksum. The writer is then empty again. */
  finish(key: string): Bytes {
    this.#reserve(CHECKSUM_BYTES);
    this.#view.setUint32(this.#length, checksum(this.#bytes.subarray(0, this.#length), keySeed(key)), true);
    const value = this.#bytes.slice(0, this.#length + CHECKSUM_BYTES);
    this.#length = 0;
    return value;
  }
}

class Malformed extends Error {}

export class Reader {
  readonly #bytes: Bytes;
  readonly #view: DataView;
  readonly #end: number;
  #at = 0;

  private constructor(bytes: Bytes) {
    this.#bytes = bytes;
    this.#view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.#end = bytes.length - CHECKSUM_BYTES;
  }

  /** Reads the value stored under `key`, or gives `undefined` if it is damaged. */
  static decode<T>(key: string, bytes: Bytes, read: (reader: Reader) => T): T | undefined {
    const reader = new Reader(bytes);
    const end = reader.#end;
    if (end < 0 || reader.#view.getUint32(end, true) !== checksum(bytes.subarray(0, end), keySeed(key))) {
      return undefined;
    }
    try {
      const value = read(reader);
      return reader.#at === end ? value : undefined;
    } catch (error) {
      if (error instanceof Malformed) return undefined;
      throw error;
    }
  }

  /** Declares the value damaged unless `condition` holds. */
  expect(condition: boolean): void {
    if (!condition) throw new Malformed();
  }

  #take(count: number): number {
    this.expect(this.#at + count <= this.#end);
    return (this.#at += count) - count;
  }

  integer(): number {
    let value = 0;
    for (let scale = 1; ; scale *= 128) {
      const byte = this.#bytes[this.#take(1)]!;
      value += (byte & 127) * scale;
      if (byte < 128) break;
    }
    this.expect(value <= Number.MAX_SAFE_INTEGER);
    return value;
  }

  double(): number {
    return this.#view.getFloat64(this.#take(8), true);
  }

  /** A view of the stored value, not a copy. */
  bytes(): Bytes {
    return this.#bytes.subarray(this.#take(this.integer()), this.#at);
  }

  text(): string {
    return nameFromBytes(this.bytes());
  }

  list<T>(read: (reader: Reader) => T): T[] {
    const items: T[] = [];
    for (let count = this.integer(); count > 0; count--) items.push(read(this));
    return items;
  }
}
