import { afterNextTick, type Bytes, yieldIfDue } from '@cairnfs/core';
import { concat } from '../bytes.ts';

const CHUNK_BYTES = 256 * 1024;

/** Joins small chunks, and drops empty ones. */
export async function* coalesce(chunks: AsyncIterable<Bytes>): AsyncGenerator<Bytes> {
  let [held, size]: [Bytes[], number] = [[], 0];
  for await (const chunk of chunks) {
    held.push(chunk);
    if ((size += chunk.length) < CHUNK_BYTES) continue;
    yield concat(held);
    [held, size] = [[], 0];
  }
  if (size > 0) yield concat(held);
}

/** Nothing is made until it is read. `make` gets a signal that also fires when the reader cancels. */
export function toStream(
  make: (signal: AbortSignal) => AsyncGenerator<Bytes>,
  signal: AbortSignal | undefined,
): ReadableStream<Bytes> {
  const stopper = new AbortController();
  const chunks = make(stopper.signal);
  let onAbort: () => void;
  const stop = async (reason?: unknown): Promise<void> => {
    signal?.removeEventListener('abort', onAbort);
    stopper.abort(reason);
    // This closes the file that is being read.
    await chunks.return(undefined).catch(() => {});
  };
  const source: UnderlyingDefaultSource<Bytes> = {
    start(controller) {
      onAbort = () => {
        controller.error(signal?.reason);
        void stop(signal?.reason);
      };
      if (signal?.aborted) return onAbort();
      signal?.addEventListener('abort', onAbort);
      return signal && afterNextTick();
    },
    async pull(controller) {
      await yieldIfDue();
      const next = await chunks.next().catch((error: unknown) => stop().then(() => Promise.reject(error)));
      if (stopper.signal.aborted) return;
      if (!next.done) return controller.enqueue(next.value);
      controller.close();
      await stop();
    },
    cancel: stop,
  };
  return new ReadableStream(source, { highWaterMark: 0 });
}
