import type { Bytes, ZipSource } from '@cairnfs/core';
import { SMALL_BYTES } from './entry.ts';

/** Reads a `Blob` through a window, since each read of the `Blob` itself may be a trip to another process. */
export class BlobReader implements ZipSource {
  readonly size: number;
  readonly #blob: Blob;
  #start = 0;
  #window = new Uint8Array(0);

  constructor(blob: Blob) {
    this.#blob = blob;
    this.size = blob.size;
  }

  /** The result is a view of the window, which is never written again. It is short only at the end of the `Blob`. */
  async read(offset: number, length: number): Promise<Bytes> {
    if (offset < this.#start || Math.min(offset + length, this.size) > this.#start + this.#window.length) {
      const slice = this.#blob.slice(offset, offset + Math.max(length, SMALL_BYTES));
      this.#window = new Uint8Array(await slice.arrayBuffer());
      this.#start = offset;
    }
    return this.#window.subarray(offset - this.#start, offset - this.#start + length);
  }

  /** `onRead` is told where each piece ends. */
  async *pieces(from: number, to: number, length: number, onRead?: (end: number) => void): AsyncGenerator<Bytes> {
    for (let at = from; at < to; at += length) {
      const piece = await this.read(at, Math.min(length, to - at));
      onRead?.(at + piece.length);
      yield piece;
    }
  }
}
