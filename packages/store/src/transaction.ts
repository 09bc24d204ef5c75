import { isFirefox } from './blobs.ts';
import { cleanUp, forceCleanUp } from './clean-up.ts';
import { isChromium } from './leveldb.ts';
import type { KeyRange } from './store.ts';

export const toKeyRange = ({ from, to }: KeyRange): IDBKeyRange => IDBKeyRange.bound(from, to, false, true);

/** When Chromium drops a connection, a transaction whose `commit()` was called gets no event at all. */
export function unlessDropped<T>(database: IDBDatabase, outcome: Promise<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    const onClose = (): void => reject(new Error('the browser dropped the connection'));
    database.addEventListener('close', onClose);
    const settled = outcome.then(resolve, reject);
    void settled.then(() => database.removeEventListener('close', onClose));
  });
}

/** Resolves when the transaction has committed. Only `complete` says that, and a full quota comes as `abort`. */
export function completion(transaction: IDBTransaction): Promise<void> {
  const outcome = new Promise<void>((resolve, reject) => {
    let requestError: DOMException | null = null;
    transaction.addEventListener('error', ({ target }) => (requestError ??= (target as IDBRequest).error));
    transaction.addEventListener('complete', () => resolve());
    transaction.addEventListener('abort', async () => {
      // When the last request before `commit()` fails, Firefox gives the transaction only an `AbortError`.
      const isVague = isFirefox() && transaction.error?.name === 'AbortError';
      const error = (isVague && requestError) || transaction.error;
      if (isQuotaError(error)) await (isVague ? forceCleanUp : cleanUp)(transaction.db);
      reject(error ?? new Error('the transaction was aborted'));
    });
  });
  return unlessDropped(transaction.db, outcome);
}

/** Makes requests on the records in a transaction of their own, and gives what `ask` returned once it is complete. */
export async function withRecords<T>(
  database: IDBDatabase,
  mode: IDBTransactionMode,
  ask: (records: IDBObjectStore) => T,
): Promise<T> {
  const transaction = database.transaction('records', mode);
  const asked = ask(transaction.objectStore('records'));
  // After `commit()` WebKit loses the error of a request that fails, such as that of a full quota.
  if (isChromium() || isFirefox()) transaction.commit?.();
  await completion(transaction);
  return asked;
}

export const isQuotaError = (error: unknown): boolean => error instanceof Error && error.name === 'QuotaExceededError';
