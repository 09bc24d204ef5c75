/**
 * What a browser needs after it has refused a transaction for the quota.
 *
 * Firefox makes the connection's next writing transaction a clean-up, which refuses every `put` and gives back the room
 * of deleted records. Chromium's SQLite store goes on counting the refused bytes until a transaction commits, and counts
 * a transaction's bytes twice unless the usage has been read since the last commit.
 */

/** With more room left than this, Firefox is left to tidy up when the database is next idle. */
const MAX_OVERFLOW_BYTES = 16 * 1024 * 1024;
/** Enough that rounding cannot make it fit. */
const EXCESS_BYTES = 65_536;
/** No record has this key. */
const NO_KEY = '';

/** Makes one request in a writing transaction, and waits until that has ended in either way. */
function attempt(database: IDBDatabase, ask: (records: IDBObjectStore) => void): Promise<unknown> {
  return new Promise((resolve) => {
    const transaction = database.transaction('records', 'readwrite');
    ask(transaction.objectStore('records'));
    for (const type of ['complete', 'abort']) transaction.addEventListener(type, resolve);
  });
}

/** Commits a transaction that changes nothing, and reads the usage. It starts at once, and never fails. */
export async function cleanUp(database: IDBDatabase): Promise<void> {
  try {
    await attempt(database, (records) => records.delete(NO_KEY));
    await navigator.storage?.estimate?.();
  } catch {
    // The connection has closed, or the estimate has failed.
  }
}

/** Has Firefox clean up, by asking for more room than is left. It stores nothing, and never fails. */
export async function forceCleanUp(database: IDBDatabase): Promise<void> {
  try {
    const { quota = Infinity, usage = 0 } = (await navigator.storage?.estimate?.()) ?? {};
    if (quota - usage > MAX_OVERFLOW_BYTES) return;
    const tooMuch = new Blob([new Uint8Array(Math.max(0, quota - usage) + EXCESS_BYTES)]);
    await attempt(database, (records) =>
      records.put(tooMuch, NO_KEY).addEventListener('success', () => records.transaction.abort()),
    );
    await cleanUp(database);
  } catch {
    // The connection has closed, or the estimate has failed.
  }
}
