/** Reads another library's IndexedDB database, and neither creates nor changes it. */

import { describeError, fsError } from '@cairnfs/core';
import { Damage } from './source.ts';

/** Chromium's names for a value whose file is gone or cannot be decoded. Other failures may pass. */
const PERMANENT = new Set(['NotReadableError', 'NotFoundError', 'DataError']);

/** The `syscall` of the errors that say that a name is not a database of the kind asked for. */
export const LOOKUP = 'open database';

export const wrongKind = (name: string, library: string): Error =>
  fsError('EMEDIUMTYPE', { syscall: LOOKUP, path: name, detail: `it holds no ${library} filesystem` });

const unreadable = (name: string, error: unknown): Error =>
  fsError('EIO', { detail: `the database '${name}' could not be read: ${describeError(error)}` });

export function openDatabase(name: string): Promise<IDBDatabase> {
  const missing = (detail: string): Error => fsError('ENOENT', { syscall: LOOKUP, path: name, detail });
  return new Promise((resolve, reject) => {
    if (typeof indexedDB === 'undefined') return reject(missing('there is no IndexedDB here'));
    const request = indexedDB.open(name);
    let isNew = false;
    request.addEventListener('upgradeneeded', () => {
      isNew = true;
      request.transaction!.abort();
    });
    request.addEventListener('error', (event) => {
      event.preventDefault();
      reject(isNew ? missing('this origin has no IndexedDB database of that name') : unreadable(name, request.error));
    });
    request.addEventListener('success', () => {
      const database = request.result;
      database.addEventListener('versionchange', () => database.close());
      resolve(database);
    });
  });
}

/** Gets values from one object store. Those asked for together are read in one transaction. */
export function readerOf(database: IDBDatabase, storeName: string): (key: string | number) => Promise<unknown> {
  let store: IDBObjectStore | undefined;
  return (key) =>
    new Promise((resolve, reject) => {
      try {
        if (!store) {
          store = database.transaction(storeName).objectStore(storeName);
          queueMicrotask(() => (store = undefined));
        }
        const request = store.get(key);
        request.addEventListener('success', () => resolve(request.result));
        request.addEventListener('error', (event) => {
          // Otherwise the transaction aborts, and takes the other reads with it.
          event.preventDefault();
          const { error } = request;
          if (!PERMANENT.has(error?.name ?? '')) return reject(unreadable(database.name, error));
          reject(new Damage(`the browser cannot read it: ${describeError(error)}`));
        });
      } catch (error) {
        reject(unreadable(database.name, error));
      }
    });
}
