/** Node's writer for logs. One operation is under way at a time; `#next` picks the one that follows. */

import { invalidType, invalidValue, isFsError, path as posix, withCode } from '@cairnfs/core';
import { looseOptions, MAX_UINT32, strictOptions, toBoolean, toInteger } from '../arguments.ts';
import { Buffer } from '../buffer.ts';
import { encode } from '../encoding.ts';
import { isBytes, toPath } from '../path-argument.ts';
import type { Untyped } from '../run.ts';
import type { Done, Utf8Events, Utf8StreamOptions } from '../types/streams.ts';
import { DISPOSE } from '../disposal.ts';
import { EventEmitter } from './base.ts';
import { invalidState } from './web-stream.ts';

const MAX_WRITE = 16 * 1024;
const RETRY_MS = 100;

type Piece = string | Uint8Array;
const toBytes = (piece: Piece): Uint8Array => (typeof piece === 'string' ? encode(piece) : piece);

export class Utf8Writer extends EventEmitter<Utf8Events> {
  fd = -1;
  file: string | undefined;
  writing = false;
  readonly append: boolean;
  readonly contentMode: 'utf8' | 'buffer';
  readonly fsync: boolean;
  readonly maxLength: number;
  readonly minLength: number;
  readonly mkdir: boolean;
  readonly mode: unknown;
  readonly periodicFlush: number;
  readonly sync: boolean;
  readonly #maxWrite: number;
  readonly #fs: Record<string, Untyped>;
  readonly #retry: Utf8StreamOptions['retryEAGAIN'];
  readonly #timer: ReturnType<typeof setInterval> | undefined;
  readonly #pieces: Piece[] = [];
  readonly #flushes: Done[] = [];
  /** Of all that is not yet written, in the units that it was given in. */
  #length = 0;
  #toOpen: string | undefined;
  #state: 'open' | 'ending' | 'destroyed' | 'closed' = 'open';

  constructor(fs: object, given: unknown) {
    super();
    const options = strictOptions(given);
    const count = (name: string, usual = 0): number =>
      toInteger(options[name] || usual, `options.${name}`, 0, MAX_UINT32);
    const flag = (name: string, usual = false): boolean => toBoolean(options[name] ?? usual, `options.${name}`);
    this.#fs = { ...fs, ...looseOptions(options.fs) } as Record<string, Untyped>;
    this.#retry = options.retryEAGAIN as Utf8StreamOptions['retryEAGAIN'];
    this.#maxWrite = count('maxWrite', MAX_WRITE);
    this.minLength = count('minLength');
    this.maxLength = count('maxLength');
    this.periodicFlush = count('periodicFlush');
    this.sync = flag('sync');
    this.fsync = flag('fsync');
    this.append = flag('append', true);
    this.mkdir = flag('mkdir');
    this.mode = options.mode;
    const { contentMode = 'utf8' } = options;
    if (contentMode !== 'utf8' && contentMode !== 'buffer') {
      throw invalidValue('options.contentMode', "must be one of: 'buffer', 'utf8'", contentMode);
    }
    this.contentMode = contentMode;
    const target = options.fd ?? options.dest;
    if (typeof target !== 'number' && typeof target !== 'string')
      throw invalidType('fd', 'one of type number or string', target);
    if (this.minLength >= this.#maxWrite) {
      const { message } = invalidValue(
        'minLength',
        `should be smaller than maxWrite (${this.#maxWrite})`,
        this.minLength,
      );
      throw withCode('ERR_INVALID_ARG_VALUE', new RangeError(message));
    }
    if (typeof target === 'string') this.#open(target);
    else this.#ready(target);
    if (this.periodicFlush > 0) {
      this.#timer = setInterval(() => this.flush(), this.periodicFlush);
      (this.#timer as { unref?(): void }).unref?.();
    }
  }

  write(data: Piece): boolean {
    this.#requireAlive();
    if (this.contentMode === 'utf8' && typeof data !== 'string') throw invalidType('data', 'of type string', data);
    if (this.contentMode === 'buffer' && !isBytes(data)) throw invalidType('data', 'an instance of Buffer', data);
    if (this.maxLength > 0 && this.#length + data.length > this.maxLength) this.emit('drop', data);
    else {
      this.#pieces.push(data);
      this.#length += data.length;
      this.#next();
    }
    return this.#length < Math.max(this.minLength, MAX_WRITE + 3);
  }

  flush(callback: Done = () => {}): void {
    if (this.#isDestroyed()) return callback(invalidState('Utf8Stream is destroyed'));
    this.#flushes.push(callback);
    this.#next();
  }

  flushSync(): void {
    this.#requireAlive();
    if (this.fd < 0) throw invalidState('Invalid file descriptor');
    while (this.#pieces.length > 0) {
      const bytes = toBytes(this.#pieces[0]!);
      for (let at = 0; at < bytes.length;) at += this.#fs.writeSync!(this.fd, bytes.subarray(at)) as number;
      this.#length -= this.#pieces.shift()!.length;
    }
    this.#fs.fsyncSync!(this.fd);
  }

  reopen(file?: unknown): void {
    this.#requireAlive();
    if (this.file === undefined) throw new Error('Unable to reopen a file descriptor, you must pass a file');
    if (this.#state === 'open') this.#toOpen = file ? toPath(file) : this.file;
    this.#next();
  }

  end(): void {
    this.#requireAlive();
    this.#state = 'ending';
    this.#next();
  }

  destroy(): void {
    if (!this.#isDestroyed()) this.#state = 'destroyed';
    this.#next();
  }

  [DISPOSE](): void {
    this.destroy();
  }

  #isDestroyed(): boolean {
    return this.#state === 'destroyed' || this.#state === 'closed';
  }

  #requireAlive(): void {
    if (this.#isDestroyed()) throw invalidState('Utf8Stream is destroyed');
  }

  /** Calls a function of `fs` in the form that the `sync` option asks for. */
  #call(
    name: string,
    args: unknown[],
    then: (result: number) => void,
    failed = (error: Error) => this.#fail(error),
  ): void {
    const answer = (error: Error | null, result?: unknown): void => {
      this.writing = false;
      if (error) failed(error);
      else then(result as number);
    };
    this.writing = true;
    if (!this.sync) return void this.#fs[name]!(...args, answer);
    let result: unknown;
    try {
      result = this.#fs[`${name}Sync`]!(...args);
    } catch (error) {
      return answer(error as Error);
    }
    answer(null, result);
  }

  /** What was not written stays queued, for the next write or flush to try again. */
  #fail(error: Error): void {
    for (const flushed of this.#flushes.splice(0)) flushed(error);
    if (this.#state !== 'open') this.destroy();
    this.emit('error', error);
  }

  #ready(fd: number): void {
    this.fd = fd;
    if (this.sync || this.file === undefined) queueMicrotask(() => this.emit('ready'));
    else this.emit('ready');
    this.#next();
  }

  #open(file: string): void {
    const previous = this.fd;
    const open = (): void =>
      this.#call('open', [file, this.append ? 'a' : 'w', this.mode], (fd) => {
        this.file = file;
        this.fd = fd;
        if (previous < 0) this.#ready(fd);
        else this.#call('close', [previous], () => this.#ready(fd));
      });
    this.#toOpen = undefined;
    if (this.mkdir) this.#call('mkdir', [posix.dirname(file), { recursive: true }], open);
    else open();
  }

  #next(): void {
    if (this.writing || this.#state === 'closed') return;
    if (this.#state === 'destroyed') return this.#close();
    if (this.#toOpen !== undefined) return this.#open(this.#toOpen);
    if (this.fd < 0) return;
    const isDue = this.#length >= this.minLength || this.#flushes.length > 0 || this.#state === 'ending';
    if (this.#pieces.length > 0 && isDue) return this.#writeSome();
    if (this.#flushes.length > 0) return this.#sync();
    if (this.#state === 'ending') this.#close();
  }

  #writeSome(): void {
    let length = this.#pieces[0]!.length;
    let count = 1;
    while (length + (this.#pieces[count]?.length ?? Infinity) <= this.#maxWrite)
      length += this.#pieces[count++]!.length;
    const taken = this.#pieces.splice(0, count);
    const bytes = Buffer.concat(taken.map(toBytes));
    const putBack = (rest: Uint8Array): void => {
      if (rest.length > 0) this.#pieces.unshift(rest);
      this.#length += rest.length - length;
    };
    const proceed = (): void => {
      this.#next();
      if (!this.writing && this.#state === 'open') queueMicrotask(() => this.emit('drain'));
    };
    const written = (size: number): void => {
      putBack(bytes.subarray(size));
      this.emit('write', size);
      if (this.fsync) this.#call('fsync', [this.fd], proceed);
      else proceed();
    };
    this.#call('write', [this.fd, bytes], written, (error) => {
      putBack(bytes);
      const isBusy = isFsError(error, 'EAGAIN') || isFsError(error, 'EBUSY');
      if (!isBusy || this.#retry?.(error, bytes.length, this.#length - bytes.length) === false) this.#fail(error);
      else setTimeout(() => this.#next(), RETRY_MS);
    });
  }

  #sync(): void {
    const count = this.#flushes.length;
    this.#call('fsync', [this.fd], () => {
      for (const flushed of this.#flushes.splice(0, count)) flushed();
      this.#next();
    });
  }

  #close(): void {
    const isFinished = this.#state === 'ending';
    this.#state = 'closed';
    clearInterval(this.#timer);
    for (const flushed of this.#flushes.splice(0)) flushed(invalidState('Utf8Stream is destroyed'));
    const closed = (): void =>
      queueMicrotask(() => {
        if (isFinished) this.emit('finish');
        this.emit('close');
      });
    const close = (): void => this.#call('close', [this.fd], closed);
    if (this.fd < 0) closed();
    else this.#call('fsync', [this.fd], close, close);
  }
}
