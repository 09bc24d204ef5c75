/** `sqlite3_io_methods`: what SQLite does with an open file. */

import type { Connections } from './connections.ts';
import { DatabaseFile, isRefusal } from './database-file.ts';

const SECTOR_BYTES = 4096;

export function ioMethods(connections: Connections) {
  const { files, sqlite3 } = connections;
  const { capi, wasm } = sqlite3;

  /** Files in memory are private, so they have no locks and no commits. */
  function withDatabase(address: number, failure: number, action: (file: DatabaseFile) => number | void): number {
    const file = files.get(address);
    return file instanceof DatabaseFile ? connections.attempt(failure, () => action(file)) : capi.SQLITE_OK;
  }

  function lock(file: DatabaseFile, level: number): number | void {
    if (level === capi.SQLITE_LOCK_SHARED) return file.beginReading();
    try {
      const outcome = file.beginWriting();
      if (outcome === 'begun') return;
      connections.wanted = file;
      queueMicrotask(() => (connections.wanted = undefined));
      return outcome === 'busy' ? capi.SQLITE_BUSY : capi.SQLITE_BUSY_SNAPSHOT;
    } catch (error) {
      if (!isRefusal(error)) throw error;
      return capi.SQLITE_READONLY_DIRECTORY;
    }
  }

  /**
   * SQLite ignores a request for WAL where there is no shared memory, unless the locking mode is exclusive. This spoils
   * the mode's name, which makes the pragma a question there too.
   */
  function ignoreWal(words: number): void {
    const [name, value] = [1, 2].map((index) => wasm.peekPtr(words + index * 4));
    const matches = (word: number | undefined, pattern: RegExp) => word && pattern.test(wasm.cstrToJs(word) ?? '');
    if (matches(name, /^journal_mode$/i) && matches(value, /^w/i)) connections.bytes(value!, 1).fill(0x3f);
  }

  return {
    xClose(address: number) {
      const result = withDatabase(address, capi.SQLITE_IOERR_CLOSE, (file) => file.close());
      files.delete(address);
      return result;
    },
    xRead: (address: number, target: number, length: number, offset: bigint) =>
      connections.attempt(capi.SQLITE_IOERR_READ, () => {
        const file = files.get(address)!;
        file.read(connections.bytes(target, length), Number(offset));
        return Number(offset) + length > file.size ? capi.SQLITE_IOERR_SHORT_READ : capi.SQLITE_OK;
      }),
    xWrite: (address: number, data: number, length: number, offset: bigint) =>
      connections.attempt(capi.SQLITE_IOERR_WRITE, () =>
        files.get(address)!.write(connections.bytes(data, length), Number(offset)),
      ),
    xTruncate: (address: number, size: bigint) =>
      connections.attempt(capi.SQLITE_IOERR_TRUNCATE, () => files.get(address)!.truncate(Number(size))),
    // The volume's `durability` decides how far a commit has got when it returns.
    xSync: () => capi.SQLITE_OK,
    xFileSize(address: number, result: number) {
      wasm.poke(result, BigInt(files.get(address)!.size) as never, 'i64');
      return capi.SQLITE_OK;
    },
    xLock: (address: number, level: number) =>
      withDatabase(address, capi.SQLITE_IOERR_LOCK, (file) => lock(file, level)),
    xUnlock: (address: number) => withDatabase(address, capi.SQLITE_IOERR_UNLOCK, (file) => file.endWriting()),
    // SQLite asks this only about a journal that it has found, and it finds none.
    xCheckReservedLock(_address: number, result: number) {
      wasm.poke32(result, 0);
      return capi.SQLITE_OK;
    },
    xFileControl(address: number, operation: number, argument: number) {
      if (operation === capi.SQLITE_FCNTL_PRAGMA) ignoreWal(argument);
      // With a super-journal, whose name is the argument, SQLite would not report a failure in the second phase.
      const isCommit =
        operation === capi.SQLITE_FCNTL_COMMIT_PHASETWO || (operation === capi.SQLITE_FCNTL_SYNC && argument !== 0);
      return isCommit ? withDatabase(address, capi.SQLITE_IOERR_WRITE, (file) => file.commit()) : capi.SQLITE_NOTFOUND;
    },
    xSectorSize: () => SECTOR_BYTES,
    xDeviceCharacteristics: () =>
      capi.SQLITE_IOCAP_SAFE_APPEND | capi.SQLITE_IOCAP_SEQUENTIAL | capi.SQLITE_IOCAP_POWERSAFE_OVERWRITE,
  };
}
