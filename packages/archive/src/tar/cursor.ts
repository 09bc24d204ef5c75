import { archiveTruncated, type Bytes } from '@cairnfs/core';
import { concat, NO_BYTES } from '../bytes.ts';

/** Reads a stream by counts of bytes. `name` is the entry to blame if it ends too soon. */
export class Cursor {
  /** How many bytes have been taken. */
  position = 0;
  readonly #chunks: AsyncIterator<Bytes>;
  #rest = NO_BYTES;

  constructor(chunks: AsyncIterable<Bytes>) {
    this.#chunks = chunks[Symbol.asyncIterator]();
  }

  /** Short only at the end of the stream. It is a copy, which keeps no chunk in memory. */
  async upTo(length: number): Promise<Bytes> {
    const pieces: Bytes[] = [];
    for (let left = length; left > 0 && (this.#rest.length > 0 || (await this.#fill()));) {
      pieces.push(this.#cut(left));
      left -= pieces.at(-1)!.length;
    }
    return pieces.length === 1 ? pieces[0]!.slice() : concat(pieces);
  }

  async take(length: number, name?: string): Promise<Bytes> {
    const bytes = await this.upTo(length);
    if (bytes.length < length) throw endsEarly(name);
    return bytes;
  }

  async *stream(length: number, name?: string): AsyncGenerator<Bytes> {
    for (const end = this.position + length; this.position < end;) {
      if (!(await this.#fill())) throw endsEarly(name);
      yield this.#cut(end - this.position);
    }
  }

  async skipTo(position: number, name?: string): Promise<void> {
    while (this.position < position) {
      if (this.#rest.length === 0 && !(await this.#fill())) throw endsEarly(name);
      this.#cut(position - this.position);
    }
  }

  async *rest(): AsyncGenerator<Bytes> {
    while (await this.#fill()) yield this.#cut(Infinity);
  }

  #cut(most: number): Bytes {
    const piece = this.#rest.subarray(0, most);
    this.#rest = this.#rest.subarray(piece.length);
    this.position += piece.length;
    return piece;
  }

  async #fill(): Promise<boolean> {
    while (this.#rest.length === 0) {
      const next = await this.#chunks.next();
      if (next.done) return false;
      this.#rest = next.value;
    }
    return true;
  }
}

export const endsEarly = (name?: string): Error => archiveTruncated('it ends within an entry', name);
