/**
 * What read and write streams share: their options, and the life of their descriptor. A stream reaches its file
 * only through callback functions, looked up at each use, so that the `fs` option and patches of `fs` apply.
 */

import { invalidType, withCode } from '@cairnfs/core';
import { encodingOptions, looseOptions, type Options, toDescriptor, toInteger } from '../arguments.ts';
import { isUrl, toPath } from '../path-argument.ts';
import type { Untyped } from '../run.ts';
import type { Done, PortableStream } from '../types/streams.ts';
import type { Callable } from './base.ts';

export type Functions = Record<'open' | 'close' | 'read' | 'write' | 'writev' | 'fsync', Untyped>;

export const LEND = Symbol('lend');
export const FILE = Symbol('file');

/** A `FileHandle`. Its descriptor stays open until the borrower calls `close`, which `onClose` asks it to. */
export interface Lender {
  readonly fd: number;
  [LEND](onClose: () => void): Functions;
}

export interface FileStream extends PortableStream {
  fd: number | null;
  flags?: unknown;
  mode?: unknown;
  flush?: boolean;
  start: number | undefined;
  /** Where the next transfer begins, if not at the descriptor's position. */
  pos: number | undefined;
  open(): void;
  [FILE]: { fs: Functions; isBusy: boolean; onIdle?: () => void };
}

export function requireFunctions(fs: Functions, ...names: (keyof Functions)[]): void {
  const missing = names.find((name) => typeof fs[name] !== 'function');
  if (missing) throw invalidType(`options.fs.${missing}`, 'of type function', fs[missing]);
}

/** Inherited options count too. */
export function streamOptions(value: unknown): Options {
  const { encoding, given } = encodingOptions(
    looseOptions(value).signal === null ? { ...(value as Options), signal: undefined } : value,
  );
  const options: Record<string, unknown> = {};
  for (const name in given) options[name] = given[name];
  return { ...options, encoding, autoDestroy: options.autoClose === undefined || options.autoClose };
}

const isLender = (fd: unknown): fd is Lender => LEND in looseOptions(fd);

/** Checks and sets what says where the stream's bytes are. */
export function locate(stream: FileStream, fs: Functions, path: unknown, options: Options, flags: string): void {
  const { fd, start } = options;
  stream[FILE] = { fs: (options.fs as Functions | undefined) || fs, isBusy: false };
  if (fd === undefined || fd === null) {
    requireFunctions(stream[FILE].fs, 'open');
    const checked = toPath(path);
    stream.fd = null;
    stream.path = isUrl(path) ? checked : (path as string);
    stream.flags = options.flags === undefined ? flags : options.flags;
    stream.mode = options.mode === undefined ? 0o666 : options.mode;
  } else if (isLender(fd) && options.fs) {
    throw withCode('ERR_METHOD_NOT_IMPLEMENTED', new Error('The FileHandle with fs method is not implemented'));
  } else if (isLender(fd) || typeof fd === 'number') {
    stream.fd = toDescriptor(isLender(fd) ? fd.fd : fd);
  } else {
    throw invalidType('options.fd', 'of type number or an instance of FileHandle', fd);
  }
  if (options.autoDestroy) requireFunctions(stream[FILE].fs, 'close');
  stream.pos = stream.start = start === undefined ? start : toInteger(start, 'start', 0);
}

/** Comes last in a constructor: a stream that threw would never give the descriptor back. */
export function borrow(stream: FileStream, { fd }: Options): void {
  if (isLender(fd)) stream[FILE].fs = fd[LEND](() => stream.close());
}

/** Calls `fs[name]` on the stream's descriptor, which is not closed before the answer has come. */
export function transfer(
  stream: FileStream,
  name: 'read' | 'write' | 'writev',
  args: unknown[],
  then: (error: Error | null, count: number) => void,
): void {
  const file = stream[FILE];
  const answer = (error: Error | null, count: number): void => {
    file.isBusy = false;
    const { onIdle } = file;
    then(error, count);
    onIdle?.();
  };
  file.isBusy = true;
  try {
    file.fs[name](stream.fd, ...args, answer);
  } catch (error) {
    if (!file.isBusy) throw error;
    answer(error as Error, 0);
  }
}

/** Does nothing. A subclass that replaces it, as graceful-fs does, opens the file itself. */
function open(): void {}

function awaitOwnOpen(stream: FileStream, done: Done): void {
  const emit = stream.emit as Untyped<boolean>;
  stream.emit = (event: unknown, ...values: unknown[]) => {
    if (event === 'open' || event === 'error') {
      stream.emit = emit;
      done(event === 'error' ? (values[0] as Error) : null);
    }
    return event === 'error' || emit.call(stream, event, ...values);
  };
  stream.open();
}

const shared: ThisType<FileStream> & object = {
  open,

  get pending() {
    return (this as FileStream).fd === null;
  },

  _construct(done: Done) {
    if (this.fd !== null) return done();
    if (this.open !== open) return awaitOwnOpen(this, done);
    this[FILE].fs.open(this.path, this.flags, this.mode, (error: Error | null, fd: number) => {
      if (error) return done(error);
      this.fd = fd;
      done();
      this.emit('open', fd);
      this.emit('ready');
    });
  },

  _destroy(error: Error | null, done: Done) {
    const file = this[FILE];
    const close = (flushError?: Error | null): void => {
      const { fd } = this;
      this.fd = null;
      file.fs.close(fd, (closeError: Error | null) => done(closeError || error || flushError));
    };
    const finish = (): void => {
      if (this.fd === null) done(error);
      else if (this.flush) file.fs.fsync(this.fd, close);
      else close();
    };
    if (file.isBusy) file.onIdle = finish;
    else finish();
  },
};

export type StreamClass<Stream> = (new (path: unknown, options: unknown) => Stream) & { prototype: Stream };

/**
 * Gives a function that makes a stream class for an `fs`. The classes share one prototype, so a `FileHandle`'s stream
 * is an instance too. As in Node they can be called without `new`, and on a subclass's `this`.
 */
export function streamClass<Stream extends FileStream>(
  name: string,
  base: Callable<never> | { prototype: object },
  state: '_readableState' | '_writableState',
  initialise: (stream: Stream, fs: Functions, path: unknown, options: Options) => void,
  methods: ThisType<Stream> & object,
): (fs: Functions) => StreamClass<Stream> {
  type WithState = Record<typeof state, { autoDestroy: boolean }>;
  const prototype: Stream = Object.create(base.prototype, {
    ...Object.getOwnPropertyDescriptors(shared),
    ...Object.getOwnPropertyDescriptors(methods),
    // The prototype outlives every volume, so it must keep neither one's class nor a closure over its `fs`.
    constructor: { value: { [name]: function () {} }[name], writable: true },
    autoClose: {
      get(this: WithState) {
        return this[state].autoDestroy;
      },
      set(this: WithState, value: boolean) {
        this[state].autoDestroy = value;
      },
    },
  });
  return (fs) => {
    function FileStream(this: unknown, path: unknown, options: unknown): Stream {
      const stream = (this instanceof FileStream ? this : new Class(path, options)) as Stream;
      if (stream === this) initialise(stream, fs, path, streamOptions(options));
      return stream;
    }
    const Class = Object.setPrototypeOf(FileStream, base) as StreamClass<Stream>;
    Object.defineProperties(Class, { name: { value: name }, prototype: { value: prototype } });
    return Class;
  };
}
