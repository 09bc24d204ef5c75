/**
 * The store contract on IndexedDB.
 *
 * A transaction's requests and its `commit()` are all made in one task, and its conditions are constraints that
 * the database checks by itself: `add` refuses a key that exists, and a unique index refuses a second head. So
 * no transaction waits for this thread, which saves a round trip and means that a frozen tab blocks nobody. Firefox and
 * WebKit cannot be trusted with such an early `commit()`, so there a write does wait: see `abortsAfterCommit`.
 */

import { type Bytes, describeError, type FsError, fsError, isFsError } from '@cairnfs/core';
import { unwrap } from 'idb';
import { areBlobsSafe, BLOB_BYTES, toBlob } from './blobs.ts';
import { type Database, NO_HEAD, OBJECT_STORES, openDatabase } from './database.ts';
import { isChromium, retireLog } from './leveldb.ts';
import { readRecords } from './reading.ts';
import { ballast, IndexedDBRoom, SET_ASIDE } from './room.ts';
import {
  type Answers,
  newerFormat,
  type Query,
  quotaFull,
  type Room,
  type Store,
  volumeDeleted,
  type Write,
} from './store.ts';
import { TRANSACTION_TIMEOUT_MS, withinTime } from './time-limit.ts';
import { completion, isQuotaError, toKeyRange } from './transaction.ts';

const READER_MS = 1000;
/** After one wait has run out, each call waits only this long to see whether the database is still held. */
const STILL_HELD_MS = 1000;

/** The options of an `IndexedDBStore`. */
export interface IndexedDBStoreOptions {
  /** With `false`, a volume that does not exist is `ENODEV` and no database is made for it. */
  create?: boolean | undefined;
  /** How long to wait for one transaction, in milliseconds, before a call is `EBUSY`. Default: 60,000. */
  transactionTimeout?: number | undefined;
}

interface Connection {
  database: Database;
  logRetired?: Promise<void>;
  /** Whether `commit()` is safe to call before the requests' results are in. Probed before a write, until it is known. */
  commitsEarly?: boolean | undefined;
}

const prepare = (connection: Connection): Promise<void> | undefined =>
  isChromium() ? (connection.logRetired ??= retireLog()) : undefined;

/**
 * The standard has a failed request abort its transaction even after `commit()`, and our conditions rest on that.
 * WebKit may complete the transaction, and on disk aborts it without the error by which a write knows a conflict.
 * An abort for any other reason, such as a full quota, gives no answer.
 */
async function abortsAfterCommit(database: IDBDatabase): Promise<boolean | undefined> {
  const transaction = database.transaction('records', 'readwrite');
  if (!transaction.commit) return false;
  const records = transaction.objectStore('records');
  records.add(0, '');
  const refused = records.add(0, '');
  records.delete('');
  transaction.commit();
  return completion(transaction).then(
    () => false,
    (error: Error) => {
      if (error.name === 'ConstraintError') return true;
      return refused.readyState === 'done' && refused.error?.name === 'ConstraintError' ? false : undefined;
    },
  );
}

/** A volume's records in IndexedDB. It connects on first use, and again whenever the browser drops it. */
export class IndexedDBStore implements Store {
  readonly room: Room = new IndexedDBRoom(
    (use) => this.#withDatabase(use),
    (value) => this.#storable(value),
  );
  readonly #name: string;
  readonly #listeners = new Set<() => void>();
  readonly #timeoutMs: number | undefined;
  #mayCreate: boolean;
  #connection: Promise<Connection> | undefined;
  #ended: FsError | undefined;
  #dataLoss: FsError | undefined;
  /** True from a wait that ran out until the database answers again. */
  #isHeld = false;
  #wasBlobRefused = false;

  constructor(name: string, options: IndexedDBStoreOptions = {}) {
    this.#name = name;
    this.#mayCreate = options.create ?? true;
    this.#timeoutMs = options.transactionTimeout;
  }

  /** Set once this store has made its database anew, after the browser deleted the origin's storage as damaged. */
  get dataLoss(): Error | undefined {
    return this.#dataLoss;
  }

  async read(queries: readonly Query[]): Promise<Answers> {
    const { database } = await this.#connect();
    try {
      return await this.#inTime(unwrap(database), (raw) => readRecords(raw, queries));
    } catch (error) {
      throw this.#failure(error);
    }
  }

  async write(write: Write): Promise<boolean> {
    const connection = await this.#connect();
    await prepare(connection);
    try {
      return await this.#inTime(unwrap(connection.database), async (database) => {
        connection.commitsEarly ??= await abortsAfterCommit(database);
        const durability = write.strict ? 'strict' : 'relaxed';
        const transaction = database.transaction(OBJECT_STORES, 'readwrite', { durability });
        const headMatched = this.#request(transaction, write);
        if (connection.commitsEarly) transaction.commit();
        await completion(transaction);
        return headMatched();
      });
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
      return await this.#inTime(unwrap(connection.database), use);
    } catch (error) {
      const failure = this.#writeFailure(error);
      if (failure.code !== 'EIO' || triesLeft === 0) throw failure;
      return this.#withDatabase(use, triesLeft - 1);
    }
  }

  /**
   * Gives work its time limit. The connection is closed when that runs out, so the work starts no further transaction.
   * One that it has started cannot be taken back, and IndexedDB runs it before any later one.
   */
  async #inTime<T>(database: IDBDatabase, work: (database: IDBDatabase) => Promise<T>): Promise<T> {
    const limitMs = this.#timeoutMs ?? TRANSACTION_TIMEOUT_MS;
    // Otherwise each of the calls in a queue would wait out the whole limit in its turn.
    if (this.#isHeld) await withinTime(readRecords(database, []), Math.min(limitMs, STILL_HELD_MS));
    this.#isHeld = false;
    return withinTime(work(database), limitMs);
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
    if (value.length >= BLOB_BYTES && areBlobsSafe() && !this.#wasBlobRefused) return toBlob(value);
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
    const database = await openDatabase(this.#name, {
      create: this.#mayCreate,
      timeoutMs: this.#timeoutMs,
      onDataLoss: (loss) => (this.#dataLoss = loss),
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
    if (/blob/i.test(describeError(error))) this.#wasBlobRefused = true;
    return this.#failure(error);
  }

  /** A failure may mean that the connection is dead with no event to say so, so the next call makes a new one. */
  #failure(error: unknown): FsError {
    this.#disconnect();
    if (this.#ended) return this.#ended;
    if (!isFsError(error, 'EBUSY')) return fsError('EIO', { detail: `IndexedDB failed: ${describeError(error)}` });
    this.#isHeld = true;
    return error;
  }
}
