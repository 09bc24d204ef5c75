import { type Bytes, type Driver, type FileVersion, fsError } from '@cairnfs/core';
import { release } from './file.ts';

/** The most that one response holds in memory: a file up to this size comes whole, a larger one in such pieces. */
export const CHUNK_BYTES = 1024 * 1024;

/** Closes the descriptor of a stream that was dropped without being finished or cancelled. */
const abandoned = /* @__PURE__ */ new FinalizationRegistry<() => Promise<void>>((close) => void close());

function closer(driver: Driver, fd: number): () => Promise<void> {
  let closed: Promise<void> | undefined;
  // Once only: the number may by then belong to another response.
  return () => (closed ??= release(driver, { fd }));
}

function streamOf(driver: Driver, fd: number, start: number, end: number): ReadableStream<Bytes> {
  const close = closer(driver, fd);
  let position = start;
  const source: UnderlyingDefaultSource<Bytes> = {
    async pull(controller) {
      try {
        const length = Math.min(CHUNK_BYTES, end - position);
        const chunk = await driver.call({ op: 'read', fd, length, position });
        if (chunk.length < length) throw fsError('EIO', { syscall: 'read', detail: 'the file ended early' });
        position += length;
        controller.enqueue(chunk);
        if (position < end) return;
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

/** The bytes of a regular file from `start` up to `end`. The body takes over the file's descriptor. */
export function bodyOf(driver: Driver, file: FileVersion, start: number, end: number): BodyInit | null {
  return file.fd === undefined ? (file.data?.subarray(start, end) ?? null) : streamOf(driver, file.fd, start, end);
}
