import { outOfRange } from '@cairnfs/core';
import { type Options, toInteger } from '../arguments.ts';
import { toUrlSafe } from '../base64url.ts';
import { Buffer } from '../buffer.ts';
import { findEncoding } from '../encoding.ts';
import type { Encoding } from '../types/buffer.ts';
import type { Done, PortableReadStream } from '../types/streams.ts';
import { finished, Readable } from './base.ts';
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

/** Each read is a trip to a worker, so reads double up to this size and are handed out a chunk at a time. */
const READ_AHEAD_BYTES = 1024 * 1024;
const AHEAD = Symbol('ahead');

interface Decoder {
  write(bytes: Uint8Array): string;
  end(): string;
}

type Reader = FileStream &
  PortableReadStream & {
    end: number;
    push(chunk: Buffer | null): boolean;
    autoClose: boolean;
    _readableState: { encoding: string; decoder: Decoder; buffer: { head: { data: string } | null } };
    [AHEAD]: { bytes: Uint8Array; limit: number };
  };

function initialise(stream: Reader, fs: Functions, path: unknown, options: Options): void {
  locate(stream, fs, path, options, 'r');
  requireFunctions(stream[FILE].fs, 'read');
  const { end = Infinity } = options;
  stream.end = end === Infinity ? end : toInteger(end, 'end', 0);
  if (stream.start !== undefined && stream.start > stream.end) {
    throw outOfRange('start', `<= "end" (here: ${stream.end})`, stream.start);
  }
  stream.bytesRead = 0;
  // Reading ahead would show in the position of a caller's descriptor, and to a caller's `read`.
  const isHidden = !options.fs && (stream.fd === null || stream.start !== undefined);
  stream[AHEAD] = { bytes: new Uint8Array(), limit: isHidden ? READ_AHEAD_BYTES : 0 };
  Readable.call(stream, { ...options, highWaterMark: options.highWaterMark ?? CHUNK_BYTES, encoding: undefined });
  if (options.encoding) stream.setEncoding(options.encoding as Encoding);
  borrow(stream, options);
}

/** A chunk has its memory to itself, so that it can be transferred, and keeps no more alive. */
function handOut(stream: Reader, size: number): void {
  const ahead = stream[AHEAD];
  const { bytes } = ahead;
  const count = Math.min(size, bytes.length);
  const isWhole = count === bytes.buffer.byteLength;
  ahead.bytes = count === bytes.length ? new Uint8Array() : bytes.subarray(count);
  stream.bytesRead += count;
  if (stream.pos !== undefined) stream.pos += count;
  stream.push(count === 0 ? null : Buffer.from((isWhole ? bytes : bytes.slice(0, count)).buffer as ArrayBuffer));
}

export const readStreamClass = /* @__PURE__ */ streamClass<Reader>(
  'ReadStream',
  Readable,
  '_readableState',
  initialise,
  {
    _read(size: number) {
      const ahead = this[AHEAD];
      // Pushed at once, a chunk would be joined to the one that is being read.
      if (ahead.bytes.length > 0) return queueMicrotask(() => this.destroyed || handOut(this, size));
      const chunks = Math.max(1, Math.floor(Math.min(this.bytesRead, ahead.limit) / size));
      const length = Math.min(size * chunks, this.end - (this.pos ?? this.bytesRead) + 1);
      if (length <= 0) return void this.push(null);
      const memory = new ArrayBuffer(length);
      transfer(this, 'read', [Buffer.from(memory), 0, length, this.pos], (error, count) => {
        if (this.destroyed) return;
        if (error) return void (this.autoClose ? this.destroy(error) : this.emit('error', error));
        ahead.bytes = new Uint8Array(memory, 0, count);
        handOut(this, size);
      });
    },

    /** The decoder of `readable-stream` lacks base64url. */
    setEncoding(encoding: Encoding) {
      const isUrl = findEncoding(encoding) === 'base64url';
      Readable.prototype.setEncoding.call(this, isUrl ? 'base64' : encoding);
      if (!isUrl) return this;
      const state = this._readableState;
      const { decoder, buffer } = state;
      state.encoding = 'base64url';
      state.decoder = { write: (bytes) => toUrlSafe(decoder.write(bytes)), end: () => toUrlSafe(decoder.end()) };
      if (buffer.head) buffer.head.data = toUrlSafe(buffer.head.data);
      return this;
    },

    close(callback?: Done) {
      if (typeof callback === 'function') finished(this, callback);
      this.destroy();
    },
  },
);
