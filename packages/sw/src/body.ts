import type { Bytes, Driver } from '@cairnfs/core';
import { readSource, release, type Source } from './file.ts';
import type { Lifetime } from './lifetime.ts';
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

/** What a body is read from, and what keeps its thread running meanwhile. */
export interface Supply {
  driver: Driver;
  lifetime: Lifetime;
}

interface BodySource extends UnderlyingDefaultSource<Bytes> {
  controller?: ReadableStreamDefaultController<Bytes>;
}

/** Holds the worker, and gives the function that lets it and the descriptor go. Neither keeps the stream alive. */
function closer({ driver, lifetime }: Supply, fd: number, source: WeakRef<BodySource>): () => Promise<void> {
  let closed: Promise<void> | undefined;
  // Once only: the number may by then belong to another response.
  const close = (): Promise<void> => (closed ??= release(driver, { fd }).then(letGo));
  const letGo = lifetime.hold((reason) => {
    source.deref()?.controller?.error(reason);
    void close();
  });
  return close;
}

function streamOf(supply: Supply, fd: number, pieces: readonly Piece[]): ReadableStream<Bytes> {
  const { driver } = supply;
  const left = [...pieces];

  async function next(): Promise<Bytes> {
    const piece = left.shift()!;
    if (!('start' in piece)) return piece;
    // Chunks end at multiples of their size, so no page is read for two of them.
    const end = Math.min(piece.end, piece.start - (piece.start % CHUNK_BYTES) + CHUNK_BYTES);
    if (end < piece.end) left.unshift({ start: end, end: piece.end });
    return readSource(driver, { fd }, piece.start, end);
  }

  const source: BodySource = {
    start: (controller) => void (source.controller = controller),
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
    cancel: () => close(),
  };
  const close = closer(supply, fd, new WeakRef(source));
  // Not the stream: Chromium collects that object while a response is still pulling from its source.
  abandoned.register(source, close);
  // Nothing is read before it is asked for.
  return new ReadableStream(source, { highWaterMark: 0 });
}

/** One or more pieces as a body, which takes over the source's descriptor. */
export function bodyOf(supply: Supply, { data, fd }: Source, pieces: readonly Piece[]): BodyInit {
  if (fd !== undefined) return streamOf(supply, fd, pieces);
  const parts = pieces.map((piece) => ('start' in piece ? data!.subarray(piece.start, piece.end) : piece));
  return parts.length === 1 ? parts[0]! : new Blob(parts);
}
