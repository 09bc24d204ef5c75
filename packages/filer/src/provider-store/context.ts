/** A context of a Filer provider, with promises. */

import { Buffer } from '@cairnfs/cairnfs';
import { type Bytes, describeError, fsError, invalidType } from '@cairnfs/core';
import { promised } from '../promised.ts';

type Done = (error?: unknown, result?: unknown) => void;

interface ProviderContext {
  getObject(key: string, done: Done): void;
  getBuffer(key: string, done: Done): void;
  putObject(key: string, value: object, done: Done): void;
  putBuffer(key: string, value: Uint8Array, done: Done): void;
  delete(key: string, done: Done): void;
}

export interface Provider {
  name?: unknown;
  open(done: Done): void;
  getReadOnlyContext(): ProviderContext;
  getReadWriteContext(): ProviderContext;
}

/** Requests in flight at once, since each may be one over a network. */
const WIDTH = 16;

const fieldOf = (value: unknown, name: string): unknown => Reflect.get(Object(value), name);

function translate(error: unknown): Error {
  const isFull = fieldOf(error, 'code') === 'ENOSPC' || fieldOf(error, 'name') === 'QuotaExceededError';
  const failure = fsError(isFull ? 'ENOSPC' : 'EIO', { detail: `the provider failed: ${describeError(error)}` });
  return Object.assign(failure, { cause: error });
}

/** Rejects with the provider's own error, as Filer passes that on. */
export async function openProvider(given: unknown): Promise<Provider> {
  const methods = ['open', 'getReadOnlyContext', 'getReadWriteContext'];
  if (!methods.every((name) => typeof fieldOf(given, name) === 'function')) {
    throw invalidType('provider', `an object with ${methods.join(', ')}`, given);
  }
  const provider = given as Provider;
  await promised<unknown>((done) => provider.open(done));
  return provider;
}

/**
 * A provider may make a context one IndexedDB transaction, which ends when it is idle. So between two requests, wait
 * for nothing else.
 */
export class Context {
  readonly #context: ProviderContext;
  readonly #waiting: (() => void)[] = [];
  #running = 0;

  constructor(context: ProviderContext) {
    this.#context = context;
  }

  getObject(key: string): Promise<unknown> {
    return this.#request((done) => this.#context.getObject(key, done), true);
  }

  /** Only for a key that was put: Filer's own provider, which others copy, never answers for one that is not there. */
  getBuffer(key: string): Promise<unknown> {
    return this.#request((done) => this.#context.getBuffer(key, done), true);
  }

  putObject(key: string, value: object): Promise<unknown> {
    return this.#request((done) => this.#context.putObject(key, value, done), false);
  }

  putBuffer(key: string, bytes: Bytes): Promise<unknown> {
    // A provider may keep the Buffer itself, or store the whole of its `buffer`.
    return this.#request(
      (done) => this.#context.putBuffer(key, Buffer.from(new Uint8Array(bytes).buffer), done),
      false,
    );
  }

  delete(key: string): Promise<unknown> {
    return this.#request((done) => this.#context.delete(key, done), true);
  }

  async #request(start: (done: Done) => void, mayBeAbsent: boolean): Promise<unknown> {
    if (this.#running < WIDTH) this.#running++;
    else await new Promise<void>((resume) => this.#waiting.push(resume));
    try {
      return (await promised(start)) ?? undefined;
    } catch (error) {
      if (mayBeAbsent && fieldOf(error, 'code') === 'ENOENT') return undefined;
      throw translate(error);
    } finally {
      const next = this.#waiting.shift();
      if (next) next();
      else this.#running--;
    }
  }
}
