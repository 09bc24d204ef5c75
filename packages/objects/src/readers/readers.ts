import type { FileSystem, Volume } from '@cairnfs/cairnfs';
import { invalidType, invalidValue, throwIfAbortedSoon } from '@cairnfs/core';
import { Classes, type Decoder } from '../jsox/classes.ts';
import type { Dialect } from '../jsox/scanner.ts';
import { valuesOf } from './values.ts';

const CHUNK_BYTES = 256 * 1024;

/** The options of `readJSON` and `readJSON6`. */
export interface ReadOptions {
  /** Gives the elements of an array at the top of the file one by one, so that it need not fit in memory. */
  elements?: boolean | undefined;
  /** The encoding of a file with no byte-order mark, as `TextDecoder` names it. Default: UTF-8 or UTF-16. */
  encoding?: string | undefined;
  /** Stops the reading, which then fails with the signal's reason. */
  signal?: AbortSignal | undefined;
  /** Called after each chunk, with the bytes read and the size of the file. */
  onProgress?: ((progress: { done: number; total: number }) => void) | undefined;
}

/** The options of `readJSOX`. */
export interface JSOXOptions extends ReadOptions {
  /** The classes to revive. Any other tag is dropped, and leaves its data. */
  decoders?: readonly Decoder[] | undefined;
}

/** Streams the values of a file, to a callback or as an iterator. */
export interface Reader<Options = ReadOptions> {
  /** Calls `callback` with each value in the file, and waits for it. Resolves to the number of values. */
  <T = unknown>(
    from: Volume | FileSystem,
    path: string,
    callback: (value: T) => unknown,
    options?: Options,
  ): Promise<number>;
  /** Iterates over the values in the file. */
  <T = unknown>(from: Volume | FileSystem, path: string, options?: Options): AsyncIterableIterator<T>;
}

function checkEncoding(encoding: string): string {
  try {
    return new TextDecoder(encoding).encoding;
  } catch {
    throw invalidValue('options.encoding', 'is not one that TextDecoder knows', encoding);
  }
}

async function* iterate(dialect: Dialect, from: Volume | FileSystem, path: string, options: JSOXOptions = {}) {
  const fs = (from as Volume | undefined)?.fs?.promises ?? (from as FileSystem | undefined)?.promises;
  if (!fs) throw invalidType('from', 'a volume or its fs', from);
  if (typeof options !== 'object' || options === null) throw invalidType('options', 'of type object', options);
  const { elements, signal, onProgress } = options;
  const encoding = options.encoding === undefined ? undefined : checkEncoding(options.encoding);
  const classes = new Classes();
  classes.addDecoders(options.decoders ?? []);
  signal?.throwIfAborted();

  const file = await fs.open(path, 'r');
  try {
    await throwIfAbortedSoon(signal);
    const { size } = await file.stat();
    const chunk = new Uint8Array(CHUNK_BYTES);
    let done = 0;
    const read = async () => {
      signal?.throwIfAborted();
      const { bytesRead } = await file.read(chunk, 0, chunk.length, done);
      done += bytesRead;
      if (bytesRead > 0) onProgress?.({ done, total: Math.max(size, done) });
      return chunk.subarray(0, bytesRead);
    };
    for await (const value of valuesOf(read, { path, dialect, decoders: classes.decoders, encoding, elements })) {
      signal?.throwIfAborted();
      yield value;
    }
  } finally {
    await file.close();
  }
}

async function forEach(values: AsyncIterable<unknown>, callback: (value: unknown) => unknown): Promise<number> {
  let count = 0;
  for await (const value of values) {
    await callback(value);
    count++;
  }
  return count;
}

function readerOf(dialect: Dialect): Reader<JSOXOptions> {
  type Third = JSOXOptions | ((value: unknown) => unknown);
  const read = (from: Volume | FileSystem, path: string, third?: Third, options?: JSOXOptions) =>
    typeof third === 'function'
      ? forEach(iterate(dialect, from, path, options), third)
      : iterate(dialect, from, path, third);
  return read as Reader<JSOXOptions>;
}

/** Streams the values of a JSON file: one, one a line, or any number one after another. */
export const readJSON: Reader = /* @__PURE__ */ readerOf('JSON');
/** The same as `readJSON`, for JSON6 and so for JSON5 and JSON with comments. */
export const readJSON6: Reader = /* @__PURE__ */ readerOf('JSON6');
/** The same as `readJSON`, for JSOX: JSON6 with dates, BigInts, binary data, references and classes. */
export const readJSOX: Reader<JSOXOptions> = /* @__PURE__ */ readerOf('JSOX');
