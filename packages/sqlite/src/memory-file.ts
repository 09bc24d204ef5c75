/** A journal or a temporary file. A database never holds half a transaction, so none has to outlive its thread. */

const CHUNK_BYTES = 64 * 1024;

export class MemoryFile {
  size = 0;
  readonly #chunks = new Map<number, Uint8Array>();

  read(target: Uint8Array, offset: number): void {
    this.#pair(target, offset, (given, own) => given.set(own));
  }

  write(data: Uint8Array, offset: number): void {
    this.#pair(data, offset, (given, own) => own.set(given));
    this.size = Math.max(this.size, offset + data.length);
  }

  truncate(size: number): void {
    for (const [index, chunk] of this.#chunks) {
      if (index * CHUNK_BYTES >= size) this.#chunks.delete(index);
      else chunk.fill(0, size - index * CHUNK_BYTES);
    }
    this.size = size;
  }

  /** Visits each part of `bytes`, which lie at `offset`, with the same part of the file. */
  #pair(bytes: Uint8Array, offset: number, visit: (given: Uint8Array, own: Uint8Array) => void): void {
    for (let done = 0; done < bytes.length;) {
      const index = Math.floor((offset + done) / CHUNK_BYTES);
      const start = (offset + done) % CHUNK_BYTES;
      if (!this.#chunks.has(index)) this.#chunks.set(index, new Uint8Array(CHUNK_BYTES));
      const own = this.#chunks.get(index)!.subarray(start, start + bytes.length - done);
      visit(bytes.subarray(done, done + own.length), own);
      done += own.length;
    }
  }
}
