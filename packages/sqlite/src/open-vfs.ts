import { openVolume, type Volume, type VolumeOptions } from '@cairnfs/cairnfs';
import { fsError, withCode } from '@cairnfs/core';
import type { Sqlite3Static } from '@sqlite.org/sqlite-wasm';
import { Connections } from './connections.ts';
import { register } from './register.ts';
import { canTestTokens } from './token.ts';
import { breakLock } from './write-lock.ts';

const BUSY_TIMEOUT_MS = 5000;

interface Connection {
  exec(sql: string): unknown;
  close(): void;
}

/** What the default export of `@sqlite.org/sqlite-wasm` resolves to. */
export interface Sqlite3<Database extends Connection> {
  capi: object;
  oo1: { DB: new (filename?: string, flags?: string, vfs?: string) => Database };
}

/** The options of `openVolume` that are safe under a database, and two for SQLite. */
export interface VfsOptions extends Omit<VolumeOptions, 'sync' | 'mirrorBytes' | 'durability' | 'nomtime'> {
  /** When `COMMIT` returns. `'committed'`, the default: once it is stored. `'strict'`: once it is on the disk. */
  durability?: 'committed' | 'strict' | undefined;
  /** The name that SQLite knows the VFS by. Default: `cairnfs:` and the volume's name. */
  vfsName?: string | undefined;
  /** Also serves the connections that name no VFS, as those of a library may not. */
  asDefault?: boolean | undefined;
}

/** The options of `vfs.open`. */
export interface DatabaseOptions {
  /** Opens for reading only. The database must exist. */
  readOnly?: boolean | undefined;
  /** How many milliseconds a write waits for another connection's, before it is `SQLITE_BUSY`. Default: 5,000. */
  busyTimeout?: number | undefined;
}

/** A volume that SQLite can open databases in. */
export interface Vfs<Database> {
  /** The name that SQLite knows it by. */
  readonly name: string;
  /** A handle with `sync: 'blocking'`, for everything else that a volume does. */
  readonly volume: Volume;
  /** The cause of the latest `SQLITE_IOERR`, `SQLITE_FULL` or `SQLITE_CANTOPEN`, which SQLite's message leaves out. */
  readonly lastError: Error | undefined;
  /** Opens or creates the database at a path, as a `sqlite3.oo1.DB`. If the volume refuses, it throws that error. */
  open(path: string, options?: DatabaseOptions): Database;
  /**
   * Takes a database's lock from a writer that is alive but stuck, as in a frozen tab. That writer's transaction fails,
   * and none of it is stored. The lock of a tab that has ended needs no breaking.
   */
  breakLock(path: string): void;
  /** Closes the databases from `open`, which rolls back what is not committed, and then the volume. */
  close(): Promise<void>;
}

const invalid = (message: string): Error => withCode('ERR_INVALID_ARG_VALUE', new TypeError(message));

function requireSafe({ sync = 'blocking', durability, nomtime }: VolumeOptions): void {
  if (sync !== 'blocking' || durability === 'deferred') {
    const option = sync === 'blocking' ? "durability: 'deferred'" : `sync: '${sync}'`;
    throw invalid(`SQLite cannot use ${option}: a lock or a commit must be stored before its call returns`);
  }
  if (nomtime) throw invalid('SQLite cannot use nomtime: it would miss that a database was overwritten');
}

function requirePlatform({ store = 'indexeddb' }: VolumeOptions): void {
  if (store !== 'indexeddb') return;
  if (!('WorkerGlobalScope' in globalThis && 'XMLHttpRequest' in globalThis)) {
    throw fsError('ENOSYS', { detail: "SQLite blocks its thread, so it needs a worker, or { store: 'memory' }" });
  }
  if (!canTestTokens()) {
    throw fsError('ENOSYS', { detail: "SQLite's locks need blob: in the connect-src of the worker's CSP" });
  }
}

function openDatabase<Database extends Connection>(
  connections: Connections,
  connect: (flags: string) => Database,
  { readOnly, busyTimeout = BUSY_TIMEOUT_MS, ...rest }: DatabaseOptions,
): Database {
  const [unknown] = Object.keys(rest);
  if (unknown) throw invalid(`There is no option '${unknown}'. The options are readOnly, busyTimeout`);
  if (!Number.isInteger(busyTimeout) || busyTimeout < 0 || busyTimeout >= 2 ** 31) {
    throw invalid("The option 'busyTimeout' must be an integer from 0 to 2147483647");
  }
  const earlier = connections.lastError;
  try {
    const database = connect(readOnly ? 'r' : 'c');
    database.exec(`PRAGMA busy_timeout = ${busyTimeout}`);
    return database;
  } catch (error) {
    throw connections.lastError === earlier ? error : connections.lastError;
  }
}

/**
 * Opens the volume called `volumeName` and registers it with SQLite. Call it in a worker, which the page starts after
 * `prepareBlocking()`.
 *
 * @example
 * const vfs = await openVfs(await sqlite3InitModule(), 'notes', { key: passphrase });
 * const db = vfs.open('/notes.db');
 */
export async function openVfs<Database extends Connection>(
  sqlite3: Sqlite3<Database>,
  volumeName: string,
  options: VfsOptions = {},
): Promise<Vfs<Database>> {
  const module = sqlite3 as unknown as Sqlite3Static;
  if (typeof module?.vfs?.installVfs !== 'function') {
    throw invalid("The first argument must be what the default export of '@sqlite.org/sqlite-wasm' resolves to");
  }
  if (typeof volumeName !== 'string') {
    throw invalid("The second argument must be a volume's name: the VFS opens a handle that is safe for SQLite");
  }
  if (typeof options !== 'object' || options === null) throw invalid('The options must be an object');
  const { vfsName: name = `cairnfs:${volumeName}`, asDefault = false, ...rest } = options;
  if (typeof name !== 'string' || !/^[^\0]+$/.test(name)) throw invalid("The option 'vfsName' must be a name");
  requireSafe(rest);
  requirePlatform(rest);

  const volume = await openVolume(volumeName, { ...rest, sync: 'blocking' });
  const connections = new Connections(module);
  try {
    if (module.capi.sqlite3_vfs_find(name)) {
      throw fsError('EEXIST', { detail: `SQLite has a VFS called '${name}'; close that one, or give a vfsName` });
    }
    volume.addEventListener('close', register(connections, volume, name, asDefault));
  } catch (error) {
    await volume.close();
    throw error;
  }

  const opened = new Set<Database & { isOpen?(): boolean }>();
  return {
    name,
    volume,
    get lastError() {
      return connections.lastError;
    },
    open(path, given = {}) {
      if (typeof path !== 'string' || !/^[^\0]+$/.test(path)) throw invalid("A database's path must be a file's name");
      // Some relative names mean something else to SQLite, such as ':memory:'.
      const connect = (flags: string) => new sqlite3.oo1.DB(path.replace(/^\/?/, '/'), flags, name);
      const database = openDatabase(connections, connect, given);
      for (const other of opened) if (other.isOpen?.() === false) opened.delete(other);
      opened.add(database);
      return database;
    },
    breakLock: (path) => breakLock(volume.fs, path),
    close() {
      for (const database of opened) database.close();
      return volume.close();
    },
  };
}
