/** The IndexedDB database behind a volume: its schema, and opening, listing and deleting it. */

import { describeError, type FsError, fsError, isFsError } from '@cairnfs/core';
import { type DBSchema, deleteDB, type IDBPDatabase, openDB, unwrap } from 'idb';
import { findDataLoss, noteDataLoss } from './data-loss.ts';
import { newerFormat, quotaFull } from './store.ts';
import { TRANSACTION_TIMEOUT_MS, withinTime } from './time-limit.ts';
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

export interface Opening {
  create: boolean;
  timeoutMs?: number | undefined;
  /** The database had to be created, and the browser may have deleted an earlier one as damaged. */
  onDataLoss?: (loss: FsError) => void;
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

async function connect(name: string, opening: Opening): Promise<Database | undefined> {
  let creation: IDBVersionChangeEvent | undefined;
  let database: Database | undefined;
  try {
    // With no version number a newer database opens as it is, and can be refused untouched.
    database = await openDB<Schema>(PREFIX + name, undefined, {
      upgrade(created, _from, _to, transaction, event) {
        creation = event;
        if (opening.create) {
          created.createObjectStore('records');
          created.createObjectStore('head').createIndex('only', 'only', { unique: true });
        } else {
          transaction.abort();
        }
        // The open request reports the failure.
        transaction.done.catch(() => {});
      },
      blocking(_current, version) {
        database?.close();
        opening.onVersionChange?.(version);
      },
      terminated: () => opening.onTerminated?.(),
    });
  } catch (error) {
    if (opening.create || !creation) throw unavailable(error);
  } finally {
    if (creation) await noteDataLoss(creation);
  }
  const loss = database && creation && (await findDataLoss(name, creation));
  if (loss) opening.onDataLoss?.(loss);
  return database;
}

function connectInTime(name: string, opening: Opening): Promise<Database | undefined> {
  const connecting = connect(name, opening);
  return withinTime(connecting, Math.max(OPEN_TIMEOUT_MS, opening.timeoutMs ?? 0)).catch((error: unknown) => {
    connecting.then((late) => late?.close()).catch(() => {});
    throw error;
  });
}

/** Opens a volume's database. Without `create` a missing one gives `undefined`, and nothing is made. */
export async function openDatabase(name: string, opening: Opening): Promise<Database | undefined> {
  const database = await connectInTime(name, opening);
  if (!database) return undefined;
  const isNewer = database.version > SCHEMA_VERSION;
  if (!isNewer && OBJECT_STORES.every((store) => database.objectStoreNames.contains(store))) return database;
  database.close();
  throw isNewer ? newerFormat() : fsError('EMEDIUMTYPE', { detail: `the database ${PREFIX}${name} is not a volume` });
}

/** The names of this origin's volumes. */
export async function listDatabases(): Promise<string[]> {
  const list = async (): Promise<IDBDatabaseInfo[]> => withinTime(indexedDB.databases(), TRANSACTION_TIMEOUT_MS);
  try {
    // Chromium fails to list damaged storage, and replaces it only when a database is opened. No volume has this name.
    const databases = await list().catch(() =>
      connectInTime('', { create: false }).then((none) => (none?.close(), list())),
    );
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
  const database = await connectInTime(name, { create: false });
  if (!database) return;
  try {
    const stores = [...database.objectStoreNames];
    if (stores.length > 0) {
      const transaction = unwrap(database).transaction(stores, 'readwrite');
      for (const store of stores) transaction.objectStore(store).clear();
      if (stores.includes('head')) transaction.objectStore('head').add({ only: 0 }, NO_HEAD);
      await withinTime(completion(transaction), TRANSACTION_TIMEOUT_MS).catch((error: unknown) => {
        // A deletion that has been reported as failed must not happen later.
        if (isFsError(error, 'EBUSY')) transaction.abort();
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
