/** Reading one entry of a zip. */

import {
  archiveDamaged,
  assertZipReadable,
  type Bytes,
  isFsError,
  ZIP_LOCAL_BYTES,
  ZIP_STORED,
  zipContentOffset,
  zipCrc32,
  type ZipEntry,
  type ZipSource,
} from '@cairnfs/core';

/** Deflate can grow a piece a thousandfold, and all of that is held at once. */
const PIECE_BYTES = 128 * 1024;

function inflating(source: ZipSource, start: number, end: number): ReadableStreamDefaultReader<Bytes> {
  let at = start;
  const deflated = new ReadableStream<BufferSource>({
    async pull(controller) {
      const piece = await source.read(at, Math.min(PIECE_BYTES, end - at));
      controller.enqueue(piece);
      if ((at += piece.length) === end) controller.close();
    },
  });
  return deflated.pipeThrough(new DecompressionStream('deflate-raw')).getReader();
}

/**
 * An open entry, for one read at a time. The read that completes a pass over all of it fails unless the CRC is right.
 * A deflated entry goes on from where the last read stopped, and starts again for an earlier position.
 */
export class EntryReader {
  readonly #source: ZipSource;
  readonly #entry: ZipEntry;
  #offset: number | undefined;
  /** How much of the content `#crc` covers. */
  #checked = 0;
  #crc = 0;
  #inflated: ReadableStreamDefaultReader<Bytes> | undefined;
  /** The last piece that was inflated. It ends at `#checked`. */
  #piece = new Uint8Array();

  constructor(source: ZipSource, entry: ZipEntry) {
    this.#source = source;
    this.#entry = entry;
  }

  async read(start: number, end: number): Promise<Bytes> {
    const [source, entry] = [this.#source, this.#entry];
    assertZipReadable(entry);
    this.#offset ??= zipContentOffset(entry, await source.read(entry.headerOffset, ZIP_LOCAL_BYTES), source.size);
    if (entry.method === ZIP_STORED) return this.#stored(this.#offset, start, end);
    try {
      return await this.#deflated(this.#offset, start, end);
    } catch (error) {
      this.#rewind();
      throw error;
    }
  }

  async #stored(offset: number, start: number, end: number): Promise<Bytes> {
    if (this.#entry.compressedSize !== this.#entry.size) throw this.#damaged('has two different sizes');
    const bytes = await this.#source.read(offset + start, end - start);
    if (start <= this.#checked) this.#check(bytes.subarray(this.#checked - start));
    return bytes;
  }

  async #deflated(offset: number, start: number, end: number): Promise<Bytes> {
    const { size, compressedSize } = this.#entry;
    // No stream is this dense, so a false size is found before memory is set aside for it.
    if (size > compressedSize * 1040) throw this.#damaged('is shorter than its stated size');
    if (start < this.#checked - this.#piece.length) this.#rewind();
    this.#inflated ??= inflating(this.#source, offset, offset + compressedSize);
    const bytes = new Uint8Array(end - start);
    for (;;) {
      const from = this.#checked - this.#piece.length;
      if (this.#checked > start) {
        bytes.set(this.#piece.subarray(Math.max(start - from, 0), end - from), Math.max(from - start, 0));
      }
      if (this.#checked >= end) return bytes;
      const piece = await this.#next();
      if (!piece) throw this.#damaged('is shorter than its stated size');
      if (this.#checked + piece.length > size) throw this.#damaged('is longer than its stated size');
      this.#check((this.#piece = piece));
    }
  }

  async #next(): Promise<Bytes | undefined> {
    try {
      return (await this.#inflated!.read()).value;
    } catch (error) {
      throw isFsError(error) ? error : this.#damaged('cannot be inflated');
    }
  }

  #check(next: Uint8Array): void {
    this.#crc = zipCrc32(next, this.#crc);
    this.#checked += next.length;
    if (this.#checked === this.#entry.size && this.#crc !== this.#entry.crc) throw this.#damaged('fails its CRC check');
  }

  #rewind(): void {
    this.#inflated?.cancel().catch(() => {});
    [this.#inflated, this.#piece, this.#checked, this.#crc] = [undefined, new Uint8Array(), 0, 0];
  }

  #damaged(fault: string): Error {
    return archiveDamaged(`the entry ${JSON.stringify(this.#entry.name)} ${fault}`);
  }
}
