/**
 * Filer's providers. Given to a file system, one of these only names a volume. They also have Filer's key-value
 * interface, on Filer's own database, since a user's provider is often a wrapper around one.
 */

import { Buffer } from '@cairnfs/cairnfs';

type Done<Result = unknown> = (error?: unknown, result?: Result) => void;

/** A provider's records. A missing one is `undefined`. */
export interface ProviderContext {
  getObject(key: string, callback: Done): void;
  getBuffer(key: string, callback: Done<Uint8Array>): void;
  putObject(key: string, value: unknown, callback: Done): void;
  putBuffer(key: string, value: Uint8Array, callback: Done): void;
  delete(key: string, callback: Done): void;
  clear(callback: Done): void;
}

/** Where a file system is kept. */
export interface Provider {
  name?: string | undefined;
  open(callback: (error?: unknown) => void): void;
  getReadOnlyContext(): ProviderContext;
  getReadWriteContext(): ProviderContext;
}

/** The part of an `IDBObjectStore` that a context needs. */
interface Records<Answer> {
  get(key: string): Answer;
  put(value: unknown, key: string): Answer;
  delete(key: string): Answer;
  clear(): Answer;
}

type Access = (use: <Answer>(records: Records<Answer>) => Answer, isWrite: boolean) => Promise<unknown>;

function contextOn(access: Access, isReadOnly: boolean): ProviderContext {
  const answer = <T>(outcome: Promise<T | undefined>, done: Done<T>): void =>
    void outcome.then(
      (result) => queueMicrotask(() => done(null, result)),
      (error: unknown) => queueMicrotask(() => done(error)),
    );
  const get = (key: string): Promise<unknown> => access((records) => records.get(key), false);
  const write = (use: Parameters<Access>[0], done: Done): void =>
    answer(isReadOnly ? Promise.reject(new Error('the context is read-only')) : access(use, true), done);
  const toBuffer = (stored: unknown): Buffer | undefined =>
    stored === undefined ? undefined : Buffer.from(new Uint8Array(stored as ArrayBuffer));
  return {
    getObject: (key, done) => answer(get(key), done),
    getBuffer: (key, done) => answer(get(key).then(toBuffer), done),
    putObject: (key, value, done) => write((records) => records.put(value, key), done),
    putBuffer: (key, value, done) => write((records) => records.put(new Uint8Array(value).buffer, key), done),
    delete: (key, done) => write((records) => records.delete(key), done),
    clear: (done) => write((records) => records.clear(), done),
  };
}

abstract class BuiltIn implements Provider {
  name: string;
  protected abstract access: Access;

  constructor(name?: string) {
    this.name = name || 'local';
  }

  open(callback: (error?: unknown) => void): void {
    contextOn(this.access, true).getObject('', (error) => callback(error));
  }

  getReadOnlyContext(): ProviderContext {
    return contextOn(this.access, true);
  }

  getReadWriteContext(): ProviderContext {
    return contextOn(this.access, false);
  }
}

const STORE = 'files';

function connect(name: string): Promise<IDBDatabase> {
  return new Promise((resolve, reject) => {
    const request = indexedDB.open(name);
    request.onupgradeneeded = () => request.result.createObjectStore(STORE);
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

/** Keeps the files in IndexedDB. */
class IndexedDB extends BuiltIn {
  static isSupported(): boolean {
    try {
      return Boolean(globalThis.indexedDB);
    } catch {
      // Where storage is blocked, even looking can throw.
      return false;
    }
  }

  #database: Promise<IDBDatabase> | undefined;

  protected access: Access = async (use, isWrite) => {
    const database = await (this.#database ??= connect(this.name));
    const transaction = database.transaction(STORE, isWrite ? 'readwrite' : 'readonly');
    const request = use<{ result: unknown }>(transaction.objectStore(STORE));
    return new Promise((resolve, reject) => {
      transaction.oncomplete = () => resolve(request.result);
      transaction.onabort = () => reject(transaction.error ?? new Error('the transaction was aborted'));
    });
  };
}

const inMemory = new Map<string, Map<string, unknown>>();

/** Keeps the files in this thread's memory, where providers of the same name share them. */
class Memory extends BuiltIn {
  static isSupported(): boolean {
    return true;
  }

  protected access: Access = async (use) => {
    const map = inMemory.get(this.name) ?? new Map<string, unknown>();
    inMemory.set(this.name, map);
    return use<unknown>({
      get: (key) => map.get(key),
      put: (value, key) => void map.set(key, value),
      delete: (key) => void map.delete(key),
      clear: () => map.clear(),
    });
  };
}

type ProviderClass = (new (name?: string) => Provider & { name: string }) & { isSupported(): boolean };

export const providers: Record<'IndexedDB' | 'Memory' | 'Default', ProviderClass> = {
  IndexedDB,
  Memory,
  Default: IndexedDB,
};

/** The store that `provider` stands for, unless it is a user's own or has a user's way to its records. */
export function builtInStore(provider: Provider): 'indexeddb' | 'memory' | undefined {
  const methods = ['open', 'getReadOnlyContext', 'getReadWriteContext'] as const;
  if (methods.some((method) => provider[method] !== BuiltIn.prototype[method])) return undefined;
  return provider instanceof Memory ? 'memory' : 'indexeddb';
}
