import type { Bytes, Driver } from '@cairnfs/core';
import { strictOptions, toBoolean } from './arguments.ts';
import type { Call } from './call.ts';
import { descriptorCalls, pathCalls } from './calls/index.ts';
import { callbackForm, promiseForm } from './run.ts';
import { isSource, writeSource } from './streamed-write.ts';
import { ASYNC_DISPOSE } from './disposal.ts';
import { EventEmitter } from './streams/base.ts';
import { type Functions, LEND, streamOptions } from './streams/file-stream.ts';
import { Lines } from './streams/lines.ts';
import { readStreamClass } from './streams/read-stream.ts';
import { invalidState, openWebStream } from './streams/web-stream.ts';
import { writeStreamClass } from './streams/write-stream.ts';
import type { FileHandle } from './types/file-handle.ts';
import type { Done, PortableReadStream, PortableWriteStream } from './types/streams.ts';

type Outcome = Promise<unknown>;

let lastAsyncId = 0;

function rejectClosed(syscall: string): Outcome {
  return Promise.reject(Object.assign(new Error('file closed'), { code: 'EBADF', syscall }));
}

/** What `fs.promises.open` returns. Its public face is the `FileHandle` type. */
export class OpenFile extends EventEmitter<{ close: [] }> implements Record<keyof FileHandle & string, unknown> {
  readonly #driver: Driver;
  #fd: number;
  #closing: Outcome | undefined;
  /** Writes and streams that have yet to use the descriptor. Were it closed under them, its number could come to mean another file. */
  readonly #streaming = new Set<Outcome>();
  readonly #asyncId = ++lastAsyncId;
  #hasWebStream = false;

  constructor(driver: Driver, fd: number) {
    super();
    this.#driver = driver;
    this.#fd = fd;
  }

  get fd(): number {
    return this.#fd;
  }

  getAsyncId(): number {
    return this.#asyncId;
  }

  #run(call: Call, syscall: string, args: unknown[]): Outcome {
    return this.#fd === -1 ? rejectClosed(syscall) : promiseForm(this.#driver, call, 'handle')(this.#fd, ...args);
  }

  read(...args: unknown[]): Outcome {
    return this.#run(descriptorCalls.read, 'read', args);
  }
  write(...args: unknown[]): Outcome {
    return this.#run(descriptorCalls.write, 'write', args);
  }
  readv(...args: unknown[]): Outcome {
    return this.#run(descriptorCalls.readv, 'readv', args);
  }
  writev(...args: unknown[]): Outcome {
    return this.#run(descriptorCalls.writev, 'writev', args);
  }
  stat(...args: unknown[]): Outcome {
    return this.#run(descriptorCalls.fstat, 'fstat', args);
  }
  truncate(...args: unknown[]): Outcome {
    return this.#run(descriptorCalls.ftruncate, 'ftruncate', args);
  }
  chmod(...args: unknown[]): Outcome {
    return this.#run(descriptorCalls.fchmod, 'fchmod', args);
  }
  chown(...args: unknown[]): Outcome {
    return this.#run(descriptorCalls.fchown, 'fchown', args);
  }
  utimes(...args: unknown[]): Outcome {
    return this.#run(descriptorCalls.futimes, 'futimes', args);
  }
  sync(): Outcome {
    return this.#run(descriptorCalls.fsync, 'fsync', []);
  }
  datasync(): Outcome {
    return this.#run(descriptorCalls.fdatasync, 'fdatasync', []);
  }
  readFile(...args: unknown[]): Outcome {
    return this.#run(pathCalls.readFile, 'readFile', args);
  }

  writeFile(data?: unknown, options?: unknown): Outcome {
    if (this.#fd === -1 || !isSource(data)) return this.#run(pathCalls.writeFile, 'writeFile', [data, options]);
    const writing = writeSource(this.#driver, 'handle', 'w', this.#fd, data, options).finally(() =>
      this.#streaming.delete(writing),
    );
    this.#streaming.add(writing);
    return writing;
  }

  /** The flags that the file was opened with decide where the data goes. */
  appendFile(data?: unknown, options?: unknown): Outcome {
    return this.writeFile(data, options);
  }

  createReadStream(options?: unknown): PortableReadStream {
    return new (readStreamClass(this.#functions()))(undefined, { ...streamOptions(options), fd: this });
  }

  createWriteStream(options?: unknown): PortableWriteStream {
    return new (writeStreamClass(this.#functions()))(undefined, { ...streamOptions(options), fd: this });
  }

  readLines(options?: unknown): Lines {
    return new Lines(this.createReadStream(options));
  }

  readableWebStream(options?: unknown): ReadableStream<Bytes> {
    if (this.#fd === -1) throw invalidState('The FileHandle is closed');
    if (this.#hasWebStream) throw invalidState('The FileHandle is locked');
    const autoClose = toBoolean(strictOptions(options).autoClose ?? false, 'options.autoClose');
    this.#hasWebStream = true;
    const [stream, end] = openWebStream({
      read: async (into) => ((await this.read(into)) as { bytesRead: number }).bytesRead,
      release: () => (autoClose ? this.close() : undefined),
    });
    this.once('close', end);
    return stream;
  }

  #functions(): Functions {
    const names = ['read', 'write', 'writev', 'fsync', 'close'] as const;
    return Object.fromEntries(
      names.map((name) => [name, callbackForm(this.#driver, descriptorCalls[name], name)]),
    ) as Functions;
  }

  [LEND](onClose: () => void): Functions {
    let giveBack: () => void;
    const loan = new Promise<void>((resolve) => (giveBack = resolve));
    this.#streaming.add(loan);
    this.once('close', onClose);
    const close = (_fd: unknown, done: unknown): void => {
      this.off('close', onClose);
      this.#streaming.delete(loan);
      giveBack();
      this.close().then(() => (done as Done)(), done as Done);
    };
    return { ...this.#functions(), close };
  }

  close(): Outcome {
    if (this.#closing !== undefined) return this.#closing.catch(() => undefined);
    const fd = this.#fd;
    this.#fd = -1;
    const close = (): Outcome => promiseForm(this.#driver, descriptorCalls.close, 'handle')(fd);
    this.#closing = this.#streaming.size === 0 ? close() : Promise.allSettled(this.#streaming).then(close);
    this.emit('close');
    return this.#closing;
  }

  [ASYNC_DISPOSE](): Outcome {
    return this.close();
  }
}
