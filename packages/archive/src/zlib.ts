/** What inflating and deflating share. */

import type { Bytes } from '@cairnfs/core';
import type { ZStream } from 'pako';

/** How zlib is told the framing. */
export const WINDOW_BITS = { raw: -15, gzip: 31 };
export const OUTPUT_BYTES = 128 * 1024;

export function setInput(stream: ZStream, input: Bytes): void {
  stream.input = input;
  stream.next_in = 0;
  stream.avail_in = input.length;
}

export function setOutput(stream: ZStream, length: number): Bytes {
  const output = new Uint8Array(length);
  stream.output = output;
  stream.next_out = 0;
  stream.avail_out = length;
  return output;
}
