/** The IndexedDB database behind a volume: its schema, and opening, listing and deleting it. */

import { describeError, type FsError, fsError, isFsError } from '@cairnfs/core';
import { type DBSchema, deleteDB, type IDBPDatabase, openDB, unwrap } from 'idb';
import { newerFormat, quotaFull } from './store.ts';
import { completion, isQuotaError } from './transaction.ts';

interface Schema extends DBSchema {
  records: { key: string; value: unknown };
  /** One record, whose key is the head. The unique index refuses a second one. */
  head: { key: string; value: { only: 0 }; indexes: { only: number } };
}

export type Database = IDBPDatabase<Schema>;

export const OBJECT_STORES = ['records', 'head'] as const;
/** Stands in the head's place in a database that waits to be deleted, so that no writer's condition holds. */
export const NO_HEAD = '';
const PREFIX = 'cairnfs:';
const SCHEMA_VERSION = 1;
/** How long a deletion waits for a tab that does not close its connection. */
const BLOCKED_DELETE_MS = 1000;
/** An open waits behind a deletion or upgrade that such a tab blocks, and IndexedDB does not say so. */
const OPEN_TIMEOUT_MS = 30_000;

export interface ConnectionEvents {
  /** Another context wants to delete (`null`) or upgrade the database. The connection has been closed for it. */
  onVersionChange?: (version: number | null) => void;
  /** The browser dropped the connection. */
  onTerminated?: () => void;
}

function unavailable(error: unknown): FsError {
  if (isFsError(error)) return error;
  if (isQuotaError(error)) return quotaFull();
  const cause = describeError(error);
  const blocked = /^(SecurityError|ReferenceError|TypeError|InvalidStateError)|denied/.test(cause);
  return fsError(blocked ? 'EACCES' : 'EIO', { detail: `IndexedDB is blocked or unavailable here: ${cause}` });
}

async function connect(name: string, create: boolean, events: ConnectionEvents): Promise<Database | undefined> {
  let missing = false;
  try {
    // With no version number a newer database opens as it is, and can be refused untouched.
    const database: Database = await openDB<Schema>(PREFIX + name, undefined, {
      upgrade(created, _from, _to, transaction) {
        if (create) {
          created.createObjectStore('records');
          created.createObjectStore('head').createIndex('only', 'only', { unique: true });
        } else {
          missing = true;
          transaction.abort();
        }
        // The open request reports the failure.
        transaction.done.catch(() => {});
      },
      blocking(_current, version) {
        database.close();
        events.onVersionChange?.(version);
      },
      terminated: () => events.onTerminated?.(),
    });
    return database;
  } catch (error) {
    if (missing) return undefined;
    throw unavailable(error);
  }
}

function connectInTime(name: string, create: boolean, events: ConnectionEvents): Promise<Database | undefined> {
  return new Promise((resolve, reject) => {
    const opening = connect(name, create, events);
    const timer = setTimeout(() => {
      reject(fsError('EBUSY', { detail: 'IndexedDB does not answer; a frozen tab may be holding the volume' }));
      opening.then((late) => late?.close(), reject);
    }, OPEN_TIMEOUT_MS);
    void opening.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

/** Opens a volume's database. Without `create` a missing one gives `undefined`, and nothing is made. */
export async function openDatabase(
  name: string,
  create: boolean,
  events: ConnectionEvents,
): Promise<Database | undefined> {
  const database = await connectInTime(name, create, events);
  if (!database) return undefined;
  const isNewer = database.version > SCHEMA_VERSION;
  if (!isNewer && OBJECT_STORES.every((store) => database.objectStoreNames.contains(store))) return database;
  database.close();
  throw isNewer ? newerFormat() : fsError('EMEDIUMTYPE', { detail: `the database ${PREFIX}${name} is not a volume` });
}

/** The names of this origin's volumes. */
export async function listDatabases(): Promise<string[]> {
  try {
    const databases = await indexedDB.databases();
    return databases.flatMap(({ name }) => (name?.startsWith(PREFIX) ? [name.slice(PREFIX.length)] : []));
  } catch (error) {
    throw unavailable(error);
  }
}

/**
 * Deletes a volume's database. A frozen tab cannot close its connection and would block that for ever, so the
 * content goes first, in an ordinary transaction; the empty database follows whenever it can.
 */
export async function deleteDatabase(name: string): Promise<void> {
  const database = await connectInTime(name, false, {});
  if (!database) return;
  try {
    const stores = [...database.objectStoreNames];
    if (stores.length > 0) {
      const transaction = unwrap(database).transaction(stores, 'readwrite');
      for (const store of stores) transaction.objectStore(store).clear();
      if (stores.includes('head')) transaction.objectStore('head').add({ only: 0 }, NO_HEAD);
      await completion(transaction).catch((error: unknown) => {
        // A full quota refuses the mark, and must not keep the volume from being deleted.
        if (!isQuotaError(error)) throw error;
      });
    }
    database.close();
    await new Promise<void>((resolve, reject) => {
      // Chromium fires `blocked` only once every connection has been told, which a frozen tab's never is.
      const timer = setTimeout(resolve, BLOCKED_DELETE_MS);
      void deleteDB(PREFIX + name)
        .then(resolve, reject)
        .finally(() => clearTimeout(timer));
    });
  } catch (error) {
    database.close();
    throw unavailable(error);
  }
}
