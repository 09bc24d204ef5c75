import { fsError, withCode } from '@cairnfs/core';
import { type Options, toBoolean } from '../arguments.ts';
import { asBuffer, Buffer } from '../buffer.ts';
import { abortError } from '../call.ts';
import { encode, findEncoding } from '../encoding.ts';
import type { Untyped } from '../run.ts';
import type { Encoding } from '../types/buffer.ts';
import type { Done, PortableWriteStream } from '../types/streams.ts';
import { ASYNC_DISPOSE } from '../disposal.ts';
import { finished, Writable } from './base.ts';
import { CHUNK_BYTES } from './chunk-size.ts';
import {
  borrow,
  FILE,
  type FileStream,
  type Functions,
  locate,
  requireFunctions,
  streamClass,
  transfer,
} from './file-stream.ts';

/** How often in a row a write may take no bytes. Only the functions of an `fs` option ever write in part. */
const MAX_STALLS = 5;

/**
 * What queues up shares a commit, and at Node's 64 KiB a pipe would make one for every chunk. So a stream that has
 * written `LONG_BYTES` asks for more at once, until `QUEUE_BYTES` are waiting. Callbacks still wait for the store.
 */
const [LONG_BYTES, QUEUE_BYTES] = [1024 * 1024, 4 * 1024 * 1024];
/** Not a stream whose caller chose the `highWaterMark`. */
const MAY_QUEUE = Symbol('may queue');

type Writer = FileStream &
  PortableWriteStream & {
    autoClose: boolean;
    [MAY_QUEUE]: boolean;
    writableCorked: number;
    _writev: unknown;
    _writableState: { defaultEncoding: string };
  };

function initialise(stream: Writer, fs: Functions, path: unknown, options: Options): void {
  locate(stream, fs, path, options, 'w');
  const functions = stream[FILE].fs;
  const { write, writev } = functions as Partial<Functions>;
  if (write || !writev) requireFunctions(functions, 'write');
  if (writev) requireFunctions(functions, 'writev');
  else stream._writev = null;
  stream.flush = toBoolean(options.flush ?? false, 'options.flush');
  if (stream.flush) requireFunctions(functions, 'fsync');
  stream.bytesWritten = 0;
  stream[MAY_QUEUE] = options.highWaterMark === undefined;
  Writable.call(stream, { ...options, highWaterMark: options.highWaterMark ?? CHUNK_BYTES, decodeStrings: true });
  if (options.encoding) stream._writableState.defaultEncoding = options.encoding as Encoding;
  borrow(stream, options);
}

function writeAll(stream: Writer, chunks: Buffer[], done: Done, stalls = 0): void {
  const size = chunks.reduce((sum, chunk) => sum + chunk.length, 0);
  const name = chunks.length === 1 && typeof stream[FILE].fs.write === 'function' ? 'write' : 'writev';
  const args = name === 'write' ? [chunks[0], 0, size, stream.pos] : [chunks, stream.pos];
  transfer(stream, name, args, (error, written) => {
    if (error && (error as { code?: string }).code !== 'EAGAIN') return done(error);
    if (stream.destroyed) {
      return done(withCode('ERR_STREAM_DESTROYED', new Error(`Cannot call ${name} after a stream was destroyed`)));
    }
    const count = error ? 0 : written;
    stream.bytesWritten += count;
    if (stream.pos !== undefined) stream.pos += count;
    if (count >= size) done();
    else if (count === 0 && stalls === MAX_STALLS) done(fsError('EAGAIN', { syscall: name }));
    else writeAll(stream, [Buffer.concat(chunks).subarray(count)], done, count === 0 ? stalls + 1 : 0);
  });
}

/** `readable-stream` takes no view but a `Uint8Array`, and its codecs are slower and fewer than those of `fs`. */
function toChunk(stream: Writer, chunk: unknown, name: unknown): unknown {
  if (ArrayBuffer.isView(chunk)) return asBuffer(chunk);
  const encoding = findEncoding(name && typeof name !== 'function' ? name : stream._writableState.defaultEncoding);
  return typeof chunk === 'string' && encoding ? asBuffer(encode(chunk, encoding)) : chunk;
}

function withChunk(name: 'write' | 'end') {
  return function (this: Writer, chunk: unknown, encoding: unknown, callback: unknown): unknown {
    const bytes = toChunk(this, chunk, encoding);
    const isSpent = bytes !== chunk && typeof encoding !== 'function';
    return (Writable.prototype[name] as Untyped).call(this, bytes, isSpent ? 'buffer' : encoding, callback);
  };
}

const writeChunk = /* @__PURE__ */ withChunk('write');

function drainEarly(stream: Writer): void {
  const hasRoom = stream[MAY_QUEUE] && stream.writableLength < QUEUE_BYTES;
  if (!hasRoom || stream.bytesWritten < LONG_BYTES || stream.writableCorked) return;
  queueMicrotask(() => stream.writable && stream.emit('drain'));
}

export const writeStreamClass = /* @__PURE__ */ streamClass<Writer>(
  'WriteStream',
  Writable,
  '_writableState',
  initialise,
  {
    write(chunk: unknown, encoding: unknown, callback: unknown) {
      const wantsMore = writeChunk.call(this, chunk, encoding, callback);
      if (!wantsMore) drainEarly(this);
      return wantsMore;
    },
    end: withChunk('end'),
    destroySoon: withChunk('end'),

    _write(chunk: Buffer, _encoding: string, done: Done) {
      writeAll(this, [chunk], done);
    },

    _writev(entries: { chunk: Buffer }[], done: Done) {
      writeAll(
        this,
        entries.map(({ chunk }) => chunk),
        done,
      );
    },

    close(callback?: Done) {
      if (callback && this.closed) return queueMicrotask(callback);
      if (callback) this.on('close', callback);
      if (!this.autoClose) {
        if (this.writableFinished || this.errored) return void this.destroy();
        finished(this, () => this.destroy());
      }
      this.end();
    },

    [ASYNC_DISPOSE](): Promise<void> {
      this.destroy(this.writableFinished ? null : abortError());
      return new Promise((resolve, reject) =>
        finished(this, (error) => (error && error.name !== 'AbortError' ? reject(error) : resolve())),
      );
    },
  },
);
