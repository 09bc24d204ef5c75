/**
 * Inflating, with pako's port of zlib. A `DecompressionStream` is slow to start for each small entry, cannot tell a
 * stream that is cut short from a damaged one, and refuses a gzip that is padded or has several members.
 */

import { archiveDamaged, archiveTruncated, type Bytes, yieldIfDue } from '@cairnfs/core';
import {
  Z_BUF_ERROR,
  Z_FINISH,
  Z_NO_FLUSH,
  Z_OK,
  Z_STREAM_END,
  zlibInflate,
  zlibInflateInit2,
  zlibInflateReset,
  ZStream,
} from 'pako';
import { OUTPUT_BYTES, setInput, setOutput, WINDOW_BITS } from './zlib.ts';

/** How much is inflated between two looks at the signal. */
export const INFLATE_STEP = 64 * 1024;

function open(format: keyof typeof WINDOW_BITS): ZStream {
  const stream = new ZStream();
  zlibInflateInit2(stream, WINDOW_BITS[format]);
  return stream;
}

const cannotInflate = (why: string, name?: string): Error => archiveDamaged(`it cannot be inflated (${why})`, name);

let reused: ZStream | undefined;

/** Gives at most one byte more than `size`. */
export function inflateWhole(raw: Bytes, size: number, name: string): Bytes {
  if (raw.length === 0) return new Uint8Array(0);
  const stream = (reused ??= open('raw'));
  zlibInflateReset(stream);
  setInput(stream, raw);
  const output = setOutput(stream, size + 1);
  const status = zlibInflate(stream, Z_FINISH);
  if (status !== Z_STREAM_END) throw cannotInflate(stream.msg || 'it has not the size given', name);
  return output.subarray(0, stream.next_out);
}

/** Inflates until the input is used up, and says whether the stream ended first. */
async function* run(stream: ZStream, name?: string): AsyncGenerator<Bytes, boolean> {
  for (;;) {
    await yieldIfDue();
    const output = setOutput(stream, OUTPUT_BYTES);
    const status = zlibInflate(stream, Z_NO_FLUSH);
    if (status !== Z_OK && status !== Z_STREAM_END && status !== Z_BUF_ERROR) throw cannotInflate(stream.msg, name);
    if (stream.next_out > 0) yield output.subarray(0, stream.next_out);
    if (status === Z_STREAM_END || stream.avail_out > 0) return status === Z_STREAM_END;
  }
}

export async function* inflateChunks(chunks: AsyncIterable<Bytes>, name: string): AsyncGenerator<Bytes> {
  const stream = open('raw');
  for await (const chunk of chunks) {
    setInput(stream, chunk);
    if (yield* run(stream, name)) return;
  }
  throw cannotInflate('its data has no end', name);
}

/** As gzip does, it reads one member after another, and ignores what follows the last. */
export async function* gunzipChunks(chunks: AsyncIterable<Bytes>): AsyncGenerator<Bytes> {
  const stream = open('gzip');
  let hasEnded = false;
  for await (const chunk of chunks) {
    setInput(stream, chunk);
    while (stream.avail_in > 0) {
      if (hasEnded && chunk[stream.next_in] !== 0x1f) return;
      if (hasEnded) zlibInflateReset(stream);
      hasEnded = yield* run(stream);
    }
  }
  if (!hasEnded) throw archiveTruncated('its gzip stream has no end');
}
