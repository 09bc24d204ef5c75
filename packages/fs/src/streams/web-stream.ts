import { type Bytes, withCode } from '@cairnfs/core';
import { CHUNK_BYTES } from './chunk-size.ts';

export function invalidState(reason: string): Error {
  return withCode('ERR_INVALID_STATE', new Error(`Invalid state: ${reason}`));
}

interface Source {
  read(into: Bytes): Promise<number>;
  /** Called when the stream has ended, failed or been cancelled. */
  release(): Promise<unknown> | undefined;
}

/** A byte stream that reads only when asked, and the function that ends it early. */
export function openWebStream(source: Source): [stream: ReadableStream<Bytes>, end: () => void] {
  let controller: ReadableByteStreamController;
  let isOver = false;
  const end = (): void => {
    if (isOver) return;
    isOver = true;
    controller.close();
    controller.byobRequest?.respond(0);
  };
  const underlying: UnderlyingByteSource = {
    // Safari has no byte streams.
    type: ('ReadableByteStreamController' in globalThis ? 'bytes' : undefined) as 'bytes',
    start: (given) => void (controller = given),
    async pull() {
      const bytes = new Uint8Array(controller.byobRequest?.view?.byteLength ?? CHUNK_BYTES);
      const count = await source.read(bytes).catch(async (error: unknown) => {
        isOver = true;
        await source.release();
        throw error;
      });
      if (isOver) return;
      if (count > 0) return controller.enqueue(count === bytes.length ? bytes : bytes.slice(0, count));
      end();
      await source.release();
    },
    async cancel() {
      isOver = true;
      await source.release();
    },
  };
  return [new ReadableStream(underlying, { highWaterMark: 0 }), end];
}
