/** What the methods of one VFS share. */

import { isFsError } from '@cairnfs/core';
import type { Sqlite3Static } from '@sqlite.org/sqlite-wasm';
import type { DatabaseFile } from './database-file.ts';
import type { MemoryFile } from './memory-file.ts';

export class Connections {
  readonly sqlite3: Sqlite3Static;
  /** By the address of their `sqlite3_file`. */
  readonly files = new Map<number, DatabaseFile | MemoryFile>();
  /** The database whose lock was just refused. */
  wanted: DatabaseFile | undefined;
  lastError: Error | undefined;

  constructor(sqlite3: Sqlite3Static) {
    this.sqlite3 = sqlite3;
  }

  /** Gives a result code, since an exception would pass through SQLite's frames and leave them half done. */
  attempt(failure: number, action: () => number | void): number {
    const { SQLITE_OK, SQLITE_FULL } = this.sqlite3.capi;
    try {
      return action() ?? SQLITE_OK;
    } catch (error) {
      this.lastError = error instanceof Error ? error : new Error(String(error));
      return isFsError(error, 'ENOSPC') ? SQLITE_FULL : failure;
    }
  }

  /** A view of SQLite's memory, good until it next allocates. */
  bytes(address: number, length: number): Uint8Array {
    return new Uint8Array(this.sqlite3.wasm.heap8u().buffer, address >>> 0, length);
  }
}
