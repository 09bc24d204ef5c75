import type { Bytes, Driver } from '@cairnfs/core';
import { readSource, release, type Source } from './file.ts';
import type { ByteRange } from './range.ts';

/** The most that one response holds in memory: a file up to this size comes whole, a larger one in such pieces. */
export const CHUNK_BYTES = 1024 * 1024;

/** Part of a body: a range of the source, or bytes that frame one. */
export type Piece = ByteRange | Bytes;

export function lengthOf(pieces: readonly Piece[]): number {
  return pieces.reduce((sum, piece) => sum + ('start' in piece ? piece.end - piece.start : piece.length), 0);
}

/** Closes the descriptor of a stream that was dropped without being finished or cancelled. */
const abandoned = /* @__PURE__ */ new FinalizationRegistry<() => Promise<void>>((close) => void close());

function closer(driver: Driver, fd: number): () => Promise<void> {
  let closed: Promise<void> | undefined;
  // Once only: the number may by then belong to another response.
  return () => (closed ??= release(driver, { fd }));
}

function streamOf(driver: Driver, fd: number, pieces: readonly Piece[]): ReadableStream<Bytes> {
  const close = closer(driver, fd);
  const left = [...pieces];

  async function next(): Promise<Bytes> {
    const piece = left.shift()!;
    if (!('start' in piece)) return piece;
    // Chunks end at multiples of their size, so no page is read for two of them.
    const end = Math.min(piece.end, piece.start - (piece.start % CHUNK_BYTES) + CHUNK_BYTES);
    if (end < piece.end) left.unshift({ start: end, end: piece.end });
    return readSource(driver, { fd }, piece.start, end);
  }

  const source: UnderlyingDefaultSource<Bytes> = {
    async pull(controller) {
      try {
        controller.enqueue(await next());
        if (left.length > 0) return;
        await close();
        controller.close();
      } catch (error) {
        await close();
        throw error;
      }
    },
    cancel: close,
  };
  // Not the stream: Chromium collects that object while a response is still pulling from its source.
  abandoned.register(source, close);
  // Nothing is read before it is asked for.
  return new ReadableStream(source, { highWaterMark: 0 });
}

/** One or more pieces as a body, which takes over the source's descriptor. */
export function bodyOf(driver: Driver, { data, fd }: Source, pieces: readonly Piece[]): BodyInit {
  if (fd !== undefined) return streamOf(driver, fd, pieces);
  const parts = pieces.map((piece) => ('start' in piece ? data!.subarray(piece.start, piece.end) : piece));
  return parts.length === 1 ? parts[0]! : new Blob(parts);
}
