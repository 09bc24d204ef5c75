/**
 * The store contract on IndexedDB.
 *
 * A transaction's requests and its `commit()` are all made in one task, and its conditions are constraints that
 * the database checks by itself: `add` refuses a key that exists, and a unique index refuses a second head. So
 * no transaction waits for this thread, which saves a round trip and means that a frozen tab blocks nobody.
 */

import { type Bytes, describeError, type FsError, fsError } from '@cairnfs/core';
import { unwrap, wrap } from 'idb';
import { type Database, NO_HEAD, OBJECT_STORES, openDatabase } from './database.ts';
import { isChromium, retireLog } from './leveldb.ts';
import { ballast, IndexedDBRoom, SET_ASIDE } from './room.ts';
import {
  type Answers,
  type Entry,
  type KeyRange,
  newerFormat,
  type Query,
  quotaFull,
  type Room,
  type Store,
  volumeDeleted,
  type Write,
} from './store.ts';
import { completion, isQuotaError, unlessDropped } from './transaction.ts';

/** From this size a value is stored as a Blob, which is faster to store and can be read in part. */
const BLOB_BYTES = 128 * 1024;

const READER_MS = 1000;

interface Connection {
  database: Database;
  logRetired?: Promise<void>;
  /** Whether `commit()` is safe to call before the requests' results are in. Probed before the first write. */
  commitsEarly?: Promise<boolean>;
  acceptsBlobs?: Promise<boolean>;
}

const prepare = (connection: Connection): Promise<void> | undefined =>
  isChromium() ? (connection.logRetired ??= retireLog()) : undefined;

const weights = new WeakMap<Blob, ArrayBuffer>();

/**
 * A Blob's bytes stay in the browser's own process until the Blob is collected, and the collector does not count
 * them. So each carries a buffer that the collector does count, and that takes no memory since it is never touched.
 */
function toBlob(value: Bytes): Blob {
  const blob = new Blob([value]);
  weights.set(blob, new ArrayBuffer(7 * value.length));
  return blob;
}

const toKeyRange = ({ from, to }: KeyRange): IDBKeyRange => IDBKeyRange.bound(from, to, false, true);

/** The standard has a failed request abort its transaction even after `commit()`. Our conditions rest on that. */
async function abortsAfterCommit(database: IDBDatabase): Promise<boolean> {
  const transaction = database.transaction('records', 'readwrite');
  if (!transaction.commit) return false;
  const records = transaction.objectStore('records');
  records.add(0, '');
  records.add(0, '');
  records.delete('');
  transaction.commit();
  return completion(transaction).then(
    () => false,
    (error: Error) => error.name === 'ConstraintError',
  );
}

/** WebKit refuses Blobs in a private window, and then never ends a transaction that has more requests behind one. */
function acceptsBlobs(database: IDBDatabase): Promise<boolean> {
  const transaction = database.transaction('records', 'readwrite');
  const request = transaction.objectStore('records').put(new Blob(['probe']), '');
  return new Promise((resolve) => {
    request.addEventListener('success', () => {
      resolve(true);
      transaction.abort();
    });
    transaction.addEventListener('abort', () => resolve(false));
  });
}

/** A value that is not bytes is damage, and comes back empty, which no record is. */
function sliceOf(value: unknown, start?: number, end?: number): Bytes | Promise<Bytes> {
  if (value instanceof Uint8Array) return value.subarray(start, end) as Bytes;
  if (!(value instanceof Blob)) return new Uint8Array();
  return value
    .slice(start, end)
    .arrayBuffer()
    .then(
      (buffer) => new Uint8Array(buffer),
      // The file behind the Blob is gone. Any other failure may pass.
      (error: Error) => (error.name === 'NotFoundError' ? new Uint8Array() : Promise.reject(error)),
    );
}

/** Chromium loads a value above 64 KiB from a file, and may report `complete` before it has. */
function resultOf<T>(request: IDBRequest<T>): Promise<T> | T {
  if (request.readyState === 'done' && !request.error) return request.result;
  return unlessDropped(request.transaction!.db, wrap(request));
}

interface Found {
  readonly key: IDBValidKey;
  readonly value: unknown;
}

/** Newer browsers give keys and values in one request. */
interface RecordReader {
  getAllRecords(options: { query: IDBKeyRange; count: number | undefined }): IDBRequest<Found[]>;
}

async function entriesOf(found: readonly Found[]): Promise<Entry[]> {
  const entries: Entry[] = [];
  for (const { key, value } of found) {
    const bytes = sliceOf(value);
    entries.push([key as string, bytes instanceof Promise ? await bytes : bytes]);
  }
  return entries;
}

/** Makes a query's requests, and returns what gathers its answer once the transaction is complete. */
function ask(records: IDBObjectStore, query: Query): () => Promise<Entry[]> {
  if ('key' in query) {
    const request = records.get(query.key);
    return async () => {
      const value: unknown = await resultOf(request);
      return value === undefined ? [] : [[query.key, await sliceOf(value, query.start, query.end)]];
    };
  }
  if (query.from >= query.to) return async () => [];
  const { getAllRecords } = records as Partial<RecordReader>;
  if (getAllRecords) {
    const request = getAllRecords.call(records, { query: toKeyRange(query), count: query.limit });
    return async () => entriesOf(await resultOf(request));
  }
  const keys = records.getAllKeys(toKeyRange(query), query.limit);
  const values = records.getAll(toKeyRange(query), query.limit);
  return async () => {
    const [names, found] = await Promise.all([resultOf(keys), resultOf<unknown[]>(values)]);
    return entriesOf(names.map((key, index) => ({ key, value: found[index] })));
  };
}

/** A volume's records in IndexedDB. It connects on first use, and again whenever the browser drops it. */
export class IndexedDBStore implements Store {
  readonly room: Room = new IndexedDBRoom(
    (use) => this.#withDatabase(use),
    (value) => this.#storable(value),
  );
  readonly #name: string;
  readonly #listeners = new Set<() => void>();
  #mayCreate: boolean;
  #connection: Promise<Connection> | undefined;
  #ended: FsError | undefined;
  /** Safari refuses Blobs in a private window. */
  #takesBlobs = true;

  /** With `create: false`, a volume that does not exist is `ENODEV` and no database is made for it. */
  constructor(name: string, options: { create?: boolean } = {}) {
    this.#name = name;
    this.#mayCreate = options.create ?? true;
  }

  async read(queries: readonly Query[]): Promise<Answers> {
    const { database } = await this.#connect();
    try {
      const transaction = unwrap(database).transaction(OBJECT_STORES, 'readonly');
      const head = transaction.objectStore('head').getAllKeys(null, 1);
      const records = transaction.objectStore('records');
      const answers = queries.map((query) => ask(records, query));
      transaction.commit?.();
      await completion(transaction);
      const entries = await Promise.all(answers.map((gather) => gather()));
      return { head: head.result[0] === NO_HEAD ? undefined : head.result[0]?.toString(), entries };
    } catch (error) {
      throw this.#failure(error);
    }
  }

  async write(write: Write): Promise<boolean> {
    const connection = await this.#connect();
    await prepare(connection);
    const database = unwrap(connection.database);
    try {
      const commitsEarly = await (connection.commitsEarly ??= abortsAfterCommit(database));
      // This probe waits for our thread, so it is kept to browsers in which every write does, as in WebKit.
      if (!commitsEarly && !(await (connection.acceptsBlobs ??= acceptsBlobs(database)))) this.#takesBlobs = false;
      const durability = write.strict ? 'strict' : 'relaxed';
      const transaction = database.transaction(OBJECT_STORES, 'readwrite', { durability });
      const headMatched = this.#request(transaction, write);
      if (commitsEarly) transaction.commit();
      await completion(transaction);
      return headMatched();
    } catch (error) {
      if (error instanceof Error && error.name === 'ConstraintError') return false;
      throw this.#writeFailure(error);
    }
  }

  onDisconnect(listener: () => void): () => void {
    this.#listeners.add(listener);
    return () => void this.#listeners.delete(listener);
  }

  close(): void {
    this.#ended ??= fsError('ENODEV', { detail: 'the store is closed' });
    this.#disconnect();
  }

  /** For work that is safe to do twice, so that a dropped connection or a refused Blob does not fail it. */
  async #withDatabase(use: (database: IDBDatabase) => Promise<unknown>, triesLeft = 2): Promise<unknown> {
    const connection = await this.#connect();
    await prepare(connection);
    try {
      return await use(unwrap(connection.database));
    } catch (error) {
      const failure = this.#writeFailure(error);
      if (failure.code !== 'EIO' || triesLeft === 0) throw failure;
      return this.#withDatabase(use, triesLeft - 1);
    }
  }

  /** Makes a write's requests, and returns what tells afterwards whether the head was the expected one. */
  #request(transaction: IDBTransaction, { head, claim, changes, room }: Write): () => boolean {
    try {
      const records = transaction.objectStore('records');
      const heads = transaction.objectStore('head');
      records.add(this.#storable(claim[1]), claim[0]);
      if (room) records.put(this.#storable(ballast(room)), SET_ASIDE.from + claim[0]);
      if (!changes) {
        const found = head === undefined ? heads.getKey(IDBKeyRange.lowerBound(NO_HEAD, true)) : heads.get(head);
        return () => (found.result === undefined) === (head === undefined);
      }
      heads.delete(head ?? NO_HEAD);
      heads.add({ only: 0 }, changes.head);
      if (changes.head !== head) records.delete(toKeyRange(SET_ASIDE));
      for (const range of changes.clears) if (range.from < range.to) records.delete(toKeyRange(range));
      for (const key of changes.deletes) records.delete(key);
      for (const [key, value] of changes.puts) records.put(this.#storable(value), key);
      return () => true;
    } catch (error) {
      // Otherwise the requests made so far would commit by themselves.
      transaction.abort();
      throw error;
    }
  }

  #storable(value: Bytes): Blob | Bytes {
    if (value.length >= BLOB_BYTES && this.#takesBlobs) return toBlob(value);
    // Storing a view would store its whole buffer.
    return value.length === value.buffer.byteLength ? value : value.slice();
  }

  #connect(): Promise<Connection> {
    if (this.#ended) return Promise.reject(this.#ended);
    this.#connection ??= this.#open().catch((error: unknown) => {
      this.#connection = undefined;
      throw error;
    });
    return this.#connection;
  }

  async #open(): Promise<Connection> {
    const database = await openDatabase(this.#name, this.#mayCreate, {
      onVersionChange: (version) => this.#lose(version === null ? volumeDeleted() : newerFormat()),
      onTerminated: () => this.#lose(),
    });
    if (!database) throw volumeDeleted();
    // A database that is missing when we reconnect was deleted, and must not come back empty.
    this.#mayCreate = false;
    const connection = { database };
    // The app's other databases share the log, so a reader retires it too, once it is likely to have what it came for.
    setTimeout(() => void prepare(connection), READER_MS);
    return connection;
  }

  #lose(forGood?: FsError): void {
    this.#ended ??= forGood;
    this.#disconnect();
    for (const listener of this.#listeners) listener();
  }

  #disconnect(): void {
    this.#connection?.then(({ database }) => database.close()).catch(() => {});
    this.#connection = undefined;
  }

  #writeFailure(error: unknown): FsError {
    if (isQuotaError(error)) return quotaFull();
    if (/blob/i.test(describeError(error))) this.#takesBlobs = false;
    return this.#failure(error);
  }

  /** A failure may mean that the connection is dead with no event to say so, so the next call makes a new one. */
  #failure(error: unknown): FsError {
    this.#disconnect();
    return this.#ended ?? fsError('EIO', { detail: `IndexedDB failed: ${describeError(error)}` });
  }
}
