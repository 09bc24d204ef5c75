import type { Driver } from '@cairnfs/core';
import type { Call } from './call.ts';
import { descriptorCalls, pathCalls } from './calls/index.ts';
import { promiseForm } from './run.ts';
import { isSource, writeSource } from './streamed-write.ts';
import type { FileHandle } from './types/file-handle.ts';

type Outcome = Promise<unknown>;

// Where the symbol is missing, as in Safari, compilers of `await using` look for this one.
const DISPOSE = Symbol.asyncDispose ?? Symbol.for('Symbol.asyncDispose');

function rejectClosed(syscall: string): Outcome {
  return Promise.reject(Object.assign(new Error('file closed'), { code: 'EBADF', syscall }));
}

/** What `fs.promises.open` returns. Its public face is the `FileHandle` type. */
export class OpenFile implements Record<keyof FileHandle & string, unknown> {
  readonly #driver: Driver;
  #fd: number;
  #closing: Outcome | undefined;
  /** Writes that have yet to use the descriptor. Were it closed under them, its number could come to mean another file. */
  readonly #streaming = new Set<Outcome>();

  constructor(driver: Driver, fd: number) {
    this.#driver = driver;
    this.#fd = fd;
  }

  get fd(): number {
    return this.#fd;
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

  close(): Outcome {
    if (this.#closing !== undefined) return this.#closing.catch(() => undefined);
    const fd = this.#fd;
    this.#fd = -1;
    const close = (): Outcome => promiseForm(this.#driver, descriptorCalls.close, 'handle')(fd);
    this.#closing = this.#streaming.size === 0 ? close() : Promise.allSettled(this.#streaming).then(close);
    return this.#closing;
  }

  [DISPOSE](): Outcome {
    return this.close();
  }
}
