/**
 * `writeFile` and `appendFile` from an iterable or a stream. The file is not touched until the source has
 * ended, so a source that fails or is aborted, or a crash, leaves it as it was.
 */

import { type Bytes, type Driver, invalidType, yieldIfDue } from '@cairnfs/core';
import { looseOptions } from './arguments.ts';
import { Buffer, joinBytes } from './buffer.ts';
import { type Form, step, throwIfAborted } from './call.ts';
import { type PendingWrite, prepareWrite, toData } from './calls/content.ts';
import { run } from './run.ts';

/** Chunks gather in memory up to this size, since each write to the staged file costs a commit. */
const BATCH_BYTES = 4 * 1024 * 1024;

type Source = Iterable<unknown> | AsyncIterable<unknown> | ReadableStream<unknown>;

export function isSource(data: unknown): data is Source {
  if (typeof data !== 'object' || data === null || ArrayBuffer.isView(data)) return false;
  return Symbol.iterator in data || Symbol.asyncIterator in data || data instanceof ReadableStream;
}

/** Safari's streams are not iterable. */
async function* readStream(stream: ReadableStream<unknown>): AsyncGenerator {
  const reader = stream.getReader();
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
  } finally {
    await reader.cancel().finally(() => reader.releaseLock());
  }
}

/** A chunk may be anything that `Buffer.from` takes. */
function copyChunk(chunk: unknown, { encoding }: PendingWrite): Bytes {
  if (typeof chunk === 'string' || ArrayBuffer.isView(chunk)) return toData(chunk, encoding);
  if (chunk instanceof ArrayBuffer || 'length' in looseOptions(chunk))
    return new Uint8Array(Buffer.from(chunk as number[]));
  throw invalidType(
    'first',
    'of type string or an instance of Buffer, ArrayBuffer, or Array or an Array-like Object',
    chunk,
  );
}

const join = (chunks: Bytes[]): Bytes => (chunks.length === 1 ? chunks[0]! : joinBytes(chunks));

async function writeStaged(driver: Driver, pending: PendingWrite, source: Source): Promise<unknown> {
  const { signal } = pending;
  const fd = (await run(driver, step({ request: { op: 'stage' }, syscall: 'open' }))) as number;
  const batch: Bytes[] = [];
  let size = 0;
  const stageBatch = (): Promise<unknown> => {
    size = 0;
    return run(
      driver,
      step({ request: { op: 'write', fd, data: join(batch.splice(0)), position: null }, syscall: 'write' }),
    );
  };
  try {
    for await (const chunk of source instanceof ReadableStream ? readStream(source) : source) {
      throwIfAborted(signal);
      const bytes = copyChunk(chunk, pending);
      batch.push(bytes);
      size += bytes.length;
      if (size >= BATCH_BYTES) await stageBatch();
      await yieldIfDue();
    }
    if (size > 0) await stageBatch();
    return await run(driver, pending.commit(fd));
  } finally {
    // The outcome is settled by now, and a staged file that cannot be closed is reclaimed with its driver.
    await driver.call({ op: 'close', fd }).catch(() => undefined);
  }
}

export async function writeSource(
  driver: Driver,
  form: Form,
  flag: 'w' | 'a',
  file: unknown,
  source: Source,
  options: unknown,
): Promise<unknown> {
  const pending = prepareWrite(form, file, options, flag);
  throwIfAborted(pending.signal);
  if (!Array.isArray(source)) return writeStaged(driver, pending, source);
  // An array is all there already, so the call can keep its place among the others.
  return run(driver, pending.commit(join(source.map((chunk) => copyChunk(chunk, pending)))));
}
