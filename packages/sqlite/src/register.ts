/** `sqlite3_vfs`: how SQLite opens files by name. Only databases are in the volume. */

import type { Volume } from '@cairnfs/cairnfs';
import { fsError, MAX_PATH_BYTES } from '@cairnfs/core';
import type { Connections } from './connections.ts';
import { type Access, DatabaseFile } from './database-file.ts';
import { ioMethods } from './io-methods.ts';
import { MemoryFile } from './memory-file.ts';
import { sleep } from './waiting.ts';

function vfsMethods(connections: Connections, volume: Volume, io: number) {
  const { capi, wasm } = connections.sqlite3;
  const textAt = (address: number): string => (address && wasm.cstrToJs(address)) || '';
  /** The only files in memory that SQLite looks for again, when it rolls back a transaction on several databases. */
  const superJournals = new Map<string, MemoryFile>();

  function accessOf(flags: number): Access {
    if (!(flags & capi.SQLITE_OPEN_READWRITE)) return 'read';
    return flags & capi.SQLITE_OPEN_CREATE ? 'create' : 'write';
  }

  function open(path: string, flags: number): DatabaseFile | MemoryFile {
    if (path && flags & capi.SQLITE_OPEN_MAIN_DB) return new DatabaseFile(volume, path, accessOf(flags));
    if (flags & capi.SQLITE_OPEN_WAL) throw fsError('EINVAL', { path, detail: 'WAL mode is not supported' });
    const file = superJournals.get(path) ?? new MemoryFile();
    if (flags & capi.SQLITE_OPEN_SUPER_JOURNAL && accessOf(flags) === 'create') superJournals.set(path, file);
    return file;
  }

  return {
    xOpen: (_vfs: number, name: number, address: number, flags: number, result: number) =>
      connections.attempt(capi.SQLITE_CANTOPEN, () => {
        // The methods are the first field of a `sqlite3_file`. Without them SQLite does not close what failed to open.
        wasm.pokePtr(address, 0);
        const file = open(textAt(name), flags);
        connections.files.set(address, file);
        wasm.pokePtr(address, io);
        const reading = (flags & ~(capi.SQLITE_OPEN_READWRITE | capi.SQLITE_OPEN_CREATE)) | capi.SQLITE_OPEN_READONLY;
        if (result) wasm.poke32(result, file instanceof DatabaseFile && file.isReadOnly ? reading : flags);
      }),
    xDelete(_vfs: number, name: number) {
      superJournals.delete(textAt(name));
      return capi.SQLITE_OK;
    },
    xAccess(_vfs: number, name: number, _flags: number, result: number) {
      wasm.poke32(result, Number(superJournals.has(textAt(name))));
      return capi.SQLITE_OK;
    },
    xFullPathname: (_vfs: number, name: number, room: number, result: number) =>
      connections.attempt(capi.SQLITE_CANTOPEN, () => {
        const path = textAt(name).replace(/^\/?/, '/');
        const bytes = new TextEncoder().encode(`${path}\0`);
        if (bytes.length > room) throw fsError('ENAMETOOLONG', { syscall: 'open', path });
        connections.bytes(result, room).set(bytes);
      }),
    xSleep(_vfs: number, microseconds: number) {
      const { wanted } = connections;
      connections.wanted = undefined;
      // SQLite's next try meets the same failure, and reports it.
      connections.attempt(capi.SQLITE_IOERR_LOCK, () => sleep(microseconds / 1000, wanted));
      return microseconds;
    },
    xGetLastError: () => 0,
  };
}

/** Gives the function that unregisters it. The structures stay, since a connection may still point at them. */
export function register(connections: Connections, volume: Volume, name: string, asDefault: boolean): () => void {
  const { capi, vfs } = connections.sqlite3;
  const io = Object.assign(new capi.sqlite3_io_methods(), { $iVersion: 1 });
  const builtIn = new capi.sqlite3_vfs(capi.sqlite3_vfs_find('memdb'));
  // SQLite's declarations leave out the fields that hold addresses.
  const { $pAppData, $xRandomness, $xCurrentTimeInt64 } = builtIn as unknown as Record<string, number>;
  const struct = Object.assign(new capi.sqlite3_vfs(), {
    $iVersion: 2,
    $szOsFile: 8,
    $mxPathname: MAX_PATH_BYTES,
    $pAppData,
    $xRandomness,
    $xCurrentTimeInt64,
  });
  vfs.installVfs({
    io: { struct: io, methods: ioMethods(connections) as never },
    vfs: { struct, methods: vfsMethods(connections, volume, io.pointer) as never, name, asDefault },
  });
  return () => void capi.sqlite3_vfs_unregister(struct.pointer);
}
