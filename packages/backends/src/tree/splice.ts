/** Editing content as Blobs, so that what stays is never read into memory. */

import { fsError } from '@cairnfs/core';

const ZEROS_BYTES = 2 ** 20;
/** A tree has no holes, so a gap is written out. */
const MAX_GAP_BYTES = 2 ** 32;

export function resized(content: Blob, size: number): Blob {
  const gap = size - content.size;
  if (gap <= 0) return content.slice(0, size);
  if (gap > MAX_GAP_BYTES) throw fsError('EFBIG', { detail: 'the backend cannot store holes' });
  const zeros = new Blob([new Uint8Array(Math.min(gap, ZEROS_BYTES))]);
  const whole = Array.from({ length: Math.floor(gap / zeros.size) }, () => zeros);
  return new Blob([content, ...whole, zeros.slice(0, gap % zeros.size)]);
}

export function spliced(content: Blob, start: number, data: Blob): Blob {
  const parts = [resized(content, start), data, content.slice(start + data.size)];
  return new Blob(parts.filter(({ size }) => size > 0));
}

/** A file with no name, to which appending costs only what is appended. */
export class Staged {
  #parts: Blob[] = [];
  size = 0;

  get content(): Blob {
    return new Blob(this.#parts);
  }

  set content(content: Blob) {
    this.#parts = [content];
    this.size = content.size;
  }

  append(data: Blob): void {
    this.#parts.push(data);
    this.size += data.size;
  }
}
