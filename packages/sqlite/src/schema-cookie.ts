/**
 * A connection keeps its parsed schema for as long as the header's schema cookie stays the same. A database that is
 * imported over an open one can have the same cookie and other tables, which writing by the old schema would corrupt.
 * So when the first page shows that, this connection alone sees a cookie that is one higher.
 */

import type { StoredFile } from './stored-file.ts';

const PAGE_SIZE_OFFSET = 16;
const COOKIE_OFFSET = 40;
const HEADER_BYTES = 100;

const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
const cookieOf = (page: Uint8Array): number => viewOf(page).getUint32(COOKIE_OFFSET);

function firstPageOf(file: StoredFile): Uint8Array {
  const header = new Uint8Array(HEADER_BYTES);
  file.read(header, 0);
  const size = viewOf(header).getUint16(PAGE_SIZE_OFFSET);
  const page = new Uint8Array(size === 1 ? 65_536 : Math.max(size, HEADER_BYTES));
  file.read(page, 0);
  return page;
}

export class SchemaCookie {
  #shift = 0;
  /** The first page as it is stored. After the header it holds the root of the schema's table. */
  #page: Uint8Array | undefined;
  #written: Uint8Array | undefined;

  /** Takes note of the version that a transaction will read. */
  follow(file: StoredFile): void {
    const [before, page] = [this.#page, firstPageOf(file)];
    this.#page = page;
    this.#written = undefined;
    if (!before) return;
    const hasSameRoot = page.every((byte, at) => at < HEADER_BYTES || byte === before[at]);
    if (hasSameRoot && cookieOf(page) === cookieOf(before)) return;
    this.#shift = file.size > 0 && cookieOf(page) === cookieOf(before) + this.#shift ? 1 : 0;
  }

  /** Changes bytes that were read into what SQLite is to see. */
  show(bytes: Uint8Array, offset: number): void {
    if (offset === 0 && bytes.length >= HEADER_BYTES)
      viewOf(bytes).setUint32(COOKIE_OFFSET, cookieOf(bytes) + this.#shift);
  }

  /** Gives what to store for a page that SQLite writes. */
  toStored(page: Uint8Array, offset: number): Uint8Array {
    if (offset !== 0) return page;
    this.#written = page.slice();
    viewOf(this.#written).setUint32(COOKIE_OFFSET, cookieOf(page) - this.#shift);
    return this.#written;
  }

  committed(): void {
    this.#page = this.#written ?? this.#page;
  }
}
