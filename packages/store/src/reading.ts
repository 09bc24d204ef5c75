/**
 * One read of the store, as an IndexedDB transaction.
 *
 * Browsers keep Blobs in files beside the database, and Chromium every value above 64 KiB. Cleaning programs delete
 * such files. A value whose file is lost comes back empty, which no record is, so the engine takes it for damage.
 */

import type { Bytes } from '@cairnfs/core';
import { NO_HEAD, OBJECT_STORES } from './database.ts';
import type { Answers, Entry, Query } from './store.ts';
import { toKeyRange, unlessDropped } from './transaction.ts';

interface Found {
  readonly key: IDBValidKey;
  readonly value: unknown;
}

/** Newer browsers give keys and values in one request. */
interface RecordReader {
  getAllRecords(options: { query: IDBKeyRange; count: number | undefined }): IDBRequest<Found[]>;
}

/** Makes the requests of one query. */
type Ask = (records: IDBObjectStore, query: Query) => Promise<Found[]>;

/** A request's errors for a lost file: the standard's, and that of Chromium 130 and 131. Any other may pass. */
const LOST_VALUE = new Set(['NotReadableError', 'NotFoundError']);

const nameOf = (error: unknown): string => (error instanceof Error ? error.name : '');

function resultOf<T>(request: IDBRequest<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    request.addEventListener('success', () => resolve(request.result));
    request.addEventListener('error', (event) => {
      // Otherwise the transaction aborts, with the requests behind this one.
      event.preventDefault();
      reject(request.error);
    });
  });
}

const askAtOnce: Ask = async (records, query) => {
  if ('key' in query) {
    const value: unknown = await resultOf(records.get(query.key));
    return value === undefined ? [] : [{ key: query.key, value }];
  }
  if (query.from >= query.to) return [];
  const { getAllRecords } = records as Partial<RecordReader>;
  if (getAllRecords) return resultOf(getAllRecords.call(records, { query: toKeyRange(query), count: query.limit }));
  const [keys, values] = await Promise.all([
    resultOf(records.getAllKeys(toKeyRange(query), query.limit)),
    resultOf<unknown[]>(records.getAll(toKeyRange(query), query.limit)),
  ]);
  return keys.map((key, index) => ({ key, value: values[index] }));
};

/** One lost value fails a request for a whole range, so this asks for the keys, and then for each value by itself. */
const askOneByOne: Ask = async (records, query) => {
  if ('from' in query && query.from >= query.to) return [];
  const keys = await resultOf(
    'key' in query ? records.getAllKeys(query.key) : records.getAllKeys(toKeyRange(query), query.limit),
  );
  const load = (key: IDBValidKey): Promise<unknown> =>
    resultOf(records.get(key)).catch((error: unknown) =>
      LOST_VALUE.has(nameOf(error)) ? null : Promise.reject(error),
    );
  return Promise.all(keys.map(async (key) => ({ key, value: await load(key) })));
};

async function entriesOf(found: readonly Found[], query: Query, toleratesLoss: boolean): Promise<Entry[]> {
  const { start, end } = 'key' in query ? query : {};
  const entries: Entry[] = [];
  for (const { key, value } of found) {
    let bytes = value instanceof Uint8Array ? (value.subarray(start, end) as Bytes) : new Uint8Array();
    try {
      if (value instanceof Blob) bytes = new Uint8Array(await value.slice(start, end).arrayBuffer());
    } catch (error) {
      if (!toleratesLoss || nameOf(error) !== 'NotFoundError') throw error;
    }
    entries.push([key as string, bytes]);
  }
  return entries;
}

async function read(database: IDBDatabase, queries: readonly Query[], toleratesLoss: boolean): Promise<Answers> {
  const transaction = database.transaction(OBJECT_STORES, 'readonly');
  const heads = resultOf(transaction.objectStore('head').getAllKeys(null, 1));
  const records = transaction.objectStore('records');
  const ask = toleratesLoss ? askOneByOne : askAtOnce;
  const asking = Promise.all(queries.map((query) => ask(records, query)));
  // Asking one by one makes requests later. It is the only read that waits for this thread.
  if (!toleratesLoss) transaction.commit?.();
  // Only the requests are waited for. Chromium may report `complete` before it has loaded a large value, and it aborts
  // a transaction in which one was lost.
  const [[head], found] = await unlessDropped(database, Promise.all([heads, asking]));
  const entries = await Promise.all(queries.map((query, index) => entriesOf(found[index]!, query, toleratesLoss)));
  return { head: head === NO_HEAD ? undefined : head?.toString(), entries };
}

/**
 * A value counts as lost only when a second transaction misses it too. In WebKit the first may have lost a race with a
 * commit that removed the value.
 */
export function readRecords(database: IDBDatabase, queries: readonly Query[]): Promise<Answers> {
  return read(database, queries, false).catch((error: unknown) =>
    LOST_VALUE.has(nameOf(error)) ? read(database, queries, true) : Promise.reject(error),
  );
}
