/** Resolves when the transaction has committed. Only `complete` says that, and a full quota comes as `abort`. */
export function completion(transaction: IDBTransaction): Promise<void> {
  return new Promise((resolve, reject) => {
    transaction.addEventListener('complete', () => resolve());
    transaction.addEventListener('abort', () => reject(transaction.error ?? new Error('the transaction was aborted')));
  });
}

/** Makes requests on the records in a transaction of their own, and gives what `ask` returned once it is complete. */
export async function withRecords<T>(
  database: IDBDatabase,
  mode: IDBTransactionMode,
  ask: (records: IDBObjectStore) => T,
): Promise<T> {
  const transaction = database.transaction('records', mode);
  const asked = ask(transaction.objectStore('records'));
  transaction.commit?.();
  await completion(transaction);
  return asked;
}

export const isQuotaError = (error: unknown): boolean => error instanceof Error && error.name === 'QuotaExceededError';
