import { type Bytes, yieldIfDue } from '@cairnfs/core';
import {
  Z_DEFAULT_STRATEGY,
  Z_FINISH,
  Z_NO_FLUSH,
  Z_STREAM_END,
  zlibDeflate,
  zlibDeflateInit2,
  zlibDeflateReset,
  ZStream,
} from 'pako';
import { NO_BYTES } from './bytes.ts';
import { OUTPUT_BYTES, setInput, setOutput, WINDOW_BITS } from './zlib.ts';

/** zlib's defaults. */
const [LEVEL, METHOD, MEMORY_LEVEL] = [6, 8, 8];

/** How much is deflated between two chances for the event loop to turn. */
const STEP_BYTES = 64 * 1024;

type Format = keyof typeof WINDOW_BITS;

function open(format: Format): ZStream {
  const stream = new ZStream();
  zlibDeflateInit2(stream, LEVEL, METHOD, WINDOW_BITS[format], MEMORY_LEVEL, Z_DEFAULT_STRATEGY);
  return stream;
}

let reused: ZStream | undefined;

/** Gives nothing if that would save nothing. */
export function deflateWhole(content: Bytes): Bytes | undefined {
  if (content.length < 2) return undefined;
  const stream = (reused ??= open('raw'));
  zlibDeflateReset(stream);
  setInput(stream, content);
  const output = setOutput(stream, content.length - 1);
  return zlibDeflate(stream, Z_FINISH) === Z_STREAM_END ? output.slice(0, stream.next_out) : undefined;
}

function* run(stream: ZStream, input: Bytes, flush: typeof Z_FINISH | typeof Z_NO_FLUSH): Generator<Bytes> {
  setInput(stream, input);
  for (let isFull = true; isFull;) {
    const output = setOutput(stream, OUTPUT_BYTES);
    isFull = zlibDeflate(stream, flush) !== Z_STREAM_END && stream.avail_out === 0;
    if (stream.next_out > 0) yield output.slice(0, stream.next_out);
  }
}

export async function* deflateChunks(chunks: AsyncIterable<Bytes>, format: Format): AsyncGenerator<Bytes> {
  const stream = open(format);
  for await (const chunk of chunks) {
    for (let at = 0; at < chunk.length; at += STEP_BYTES) {
      yield* run(stream, chunk.subarray(at, at + STEP_BYTES), Z_NO_FLUSH);
      await yieldIfDue();
    }
  }
  yield* run(stream, NO_BYTES, Z_FINISH);
}
