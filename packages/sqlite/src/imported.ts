/** What a database that another SQLite wrote may bring with it. */

import type { FileSystem } from '@cairnfs/cairnfs';
import { fsError, isFsError } from '@cairnfs/core';
import type { StoredFile } from './stored-file.ts';

/** The header's write and read versions, which are 1 for a rollback journal and 2 for WAL. */
const VERSION_OFFSETS = [18, 19];
const ENCODING_OFFSET = 59;
const MAGIC = 'SQLite format 3\0';
const SIDE_FILES = { '-wal': 'committed transactions', '-journal': 'what undoes an unfinished transaction' };

/** With its log checkpointed, a database in WAL mode differs in these bytes alone. The next commit stores them. */
export function hideWalMode(bytes: Uint8Array, offset: number): void {
  for (const at of VERSION_OFFSETS) if (bytes[at - offset] === 2) bytes[at - offset] = 1;
}

/** The WebAssembly build leaves out UTF-16, and would call such a database corrupt. */
export function requireUtf8(file: StoredFile, path: string): void {
  const header = new Uint8Array(ENCODING_OFFSET + 1);
  file.read(header, 0);
  if (header[ENCODING_OFFSET]! < 2 || !String.fromCharCode(...header).startsWith(MAGIC)) return;
  const detail = "the database is in UTF-16, which this SQLite cannot read; convert it with sqlite3's .clone command";
  throw fsError('EINVAL', { syscall: 'open', path, detail });
}

/** A side file that is missing or empty, or whose header is zeroed, holds nothing. */
function isInUse(fs: FileSystem, path: string): boolean {
  let fd: number;
  try {
    fd = fs.openSync(path, 'r');
  } catch (error) {
    if (isFsError(error, 'ENOENT') || isFsError(error, 'ENAMETOOLONG')) return false;
    throw error;
  }
  try {
    const first = new Uint8Array(1);
    fs.readSync(fd, first, 0, 1, 0);
    return first[0] !== 0;
  } finally {
    fs.closeSync(fd);
  }
}

export function requireSelfContained(fs: FileSystem, path: string): void {
  for (const [suffix, content] of Object.entries(SIDE_FILES)) {
    if (!isInUse(fs, path + suffix)) continue;
    const detail =
      `'${path}${suffix}' may hold ${content}, and is not read here; run PRAGMA journal_mode=DELETE on the two ` +
      'files with a native SQLite, and import the database alone';
    throw fsError('EINVAL', { syscall: 'open', path, detail });
  }
}
