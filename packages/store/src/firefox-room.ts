/**
 * Firefox gives back the room of refused Blobs and deleted records in a clean-up. That is what it makes of a
 * connection's next writing transaction after one has aborted with `QuotaExceededError`, and it refuses every `put`.
 */

/** With more room left than this, Firefox is left to tidy up when the database is next idle. */
const MAX_OVERFLOW_BYTES = 16 * 1024 * 1024;
/** Enough that rounding cannot make it fit. */
const EXCESS_BYTES = 65_536;

/** Starts the transaction that becomes the clean-up, so that no write does. */
export function cleanUp(database: IDBDatabase): void {
  try {
    database.transaction('records', 'readwrite').objectStore('records').count('');
  } catch {
    // The connection has closed, and the next one starts afresh.
  }
}

/** Brings about a clean-up, by asking for more room than is left. It stores nothing, and never fails. */
export async function forceCleanUp(database: IDBDatabase): Promise<void> {
  try {
    const { quota = Infinity, usage = 0 } = await navigator.storage.estimate();
    if (quota - usage > MAX_OVERFLOW_BYTES) return;
    const tooMuch = new Blob([new Uint8Array(Math.max(0, quota - usage) + EXCESS_BYTES)]);
    const transaction = database.transaction('records', 'readwrite');
    transaction
      .objectStore('records')
      .put(tooMuch, '')
      .addEventListener('success', () => transaction.abort());
    await new Promise<void>((resolve) => transaction.addEventListener('abort', () => resolve(cleanUp(database))));
  } catch {
    // There is no estimate, or the connection has closed.
  }
}
