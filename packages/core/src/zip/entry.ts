/** One record of a zip's central directory. */

import { S_IFDIR, S_IFLNK, S_IFMT, S_IFREG } from '../constants.ts';
import { fsError } from '../errors.ts';
import { nameFromBytes } from '../names.ts';
import { zipCrc32 } from './crc32.ts';
import { decodeUnflagged, type NameDecoder } from './entry-name.ts';
import { archiveDamaged, archiveEncrypted } from './faults.ts';
import {
  uint16,
  uint32,
  uint64,
  ZIP_CENTRAL_BYTES,
  ZIP_DEFLATED,
  ZIP_FIELD_64,
  ZIP_FIELD_NTFS,
  ZIP_FIELD_OLD_UNIX,
  ZIP_FIELD_TIMES,
  ZIP_FIELD_UNICODE_PATH,
  ZIP_IN_64,
  ZIP_LOCAL,
  ZIP_LOCAL_BYTES,
  ZIP_STORED,
} from './layout.ts';

export interface ZipEntry {
  /** With `/` between names, but otherwise as the archive spells it: see `archivePathParts`. */
  name: string;
  /** A link's content is its target. */
  type: 'file' | 'directory' | 'symlink';
  /** The permission bits, if the archive has them. */
  mode: number | undefined;
  mtimeMs: number;
  size: number;
  compressedSize: number;
  method: number;
  crc: number;
  isEncrypted: boolean;
  /** Where its local header is in the source. */
  headerOffset: number;
}

const UNIX = 3;
const MACOS = 19;
const ENCRYPTED = 0x0001;
const UTF8 = 0x0800;
const DOS_DIRECTORY = 0x10;
const MS_FROM_1601_TO_1970 = 11_644_473_600_000;

function findField(fields: Uint8Array, id: number, atLeast: number): Uint8Array | undefined {
  for (let at = 0; at + 4 <= fields.length; at += 4 + uint16(fields, at + 2)) {
    if (uint16(fields, at) !== id) continue;
    const field = fields.subarray(at + 4, at + 4 + uint16(fields, at + 2));
    return field.length >= atLeast ? field : undefined;
  }
  return undefined;
}

function readTime(date: number, time: number, fields: Uint8Array): number {
  const year = 1980 + (date >> 9);
  const ntfs = findField(fields, ZIP_FIELD_NTFS, 16);
  if (ntfs && uint16(ntfs, 4) === 1 && uint64(ntfs, 8) > 0) {
    return Math.round(uint64(ntfs, 8) / 10_000) - MS_FROM_1601_TO_1970;
  }
  const times = findField(fields, ZIP_FIELD_TIMES, 5);
  const old = findField(fields, ZIP_FIELD_OLD_UNIX, 8);
  const seconds = times && times[0]! & 1 ? uint32(times, 1) : old && uint32(old, 4);
  // The top bit means before 1970 or after 2037, and the DOS date says which.
  if (seconds !== undefined) return (year >= 2038 ? seconds : seconds | 0) * 1000;
  const month = Math.max((date >> 5) & 15, 1) - 1;
  return new Date(year, month, Math.max(date & 31, 1), time >> 11, (time >> 5) & 63, (time & 31) * 2).getTime();
}

/** The name in a Unicode path field, unless a tool that does not know the field has renamed the entry since. */
function unicodePath(raw: Uint8Array, fields: Uint8Array): string | undefined {
  const field = findField(fields, ZIP_FIELD_UNICODE_PATH, 6);
  return field?.[0] === 1 && uint32(field, 1) === zipCrc32(raw) ? nameFromBytes(field.subarray(5)) : undefined;
}

/** Reads the record at `at`, all of which is in `bytes`. */
export function readZipEntry(bytes: Uint8Array, at: number, decoder: NameDecoder | undefined): ZipEntry {
  const isUnix = bytes[at + 5] === UNIX || bytes[at + 5] === MACOS;
  const flags = uint16(bytes, at + 8);
  const nameEnd = at + ZIP_CENTRAL_BYTES + uint16(bytes, at + 28);
  const raw = bytes.subarray(at + ZIP_CENTRAL_BYTES, nameEnd);
  const fields = bytes.subarray(nameEnd, nameEnd + uint16(bytes, at + 30));

  const unicode = unicodePath(raw, fields);
  const spelled = unicode ?? (flags & UTF8 ? nameFromBytes(raw) : decodeUnflagged(raw, decoder));
  // Tools that write `\` for `/` claim any system. One that also gives a Unicode path on Unix means the character.
  const name = isUnix && unicode !== undefined ? spelled : spelled.replaceAll('\\', '/');

  const wide = findField(fields, ZIP_FIELD_64, 0);
  let wideAt = 0;
  const widened = (offset: number): number => {
    const value = uint32(bytes, at + offset);
    if (value !== ZIP_IN_64 || !wide) return value;
    if ((wideAt += 8) > wide.length) throw archiveDamaged('a zip64 field is too short', name);
    return uint64(wide, wideAt - 8);
  };
  const size = widened(24);
  const compressedSize = widened(20);
  const headerOffset = widened(42);

  const unixMode = isUnix ? uint16(bytes, at + 40) : 0;
  const kind = unixMode & S_IFMT;
  const isMarkedDirectory = kind === S_IFDIR || (kind !== S_IFREG && (bytes[at + 38]! & DOS_DIRECTORY) !== 0);
  const isDirectory = name.endsWith('/') || (isMarkedDirectory && size === 0);
  // A directory that was written as a file has a file's mode, with which nobody could enter it.
  const hasMode = unixMode !== 0 && (!isDirectory || kind === S_IFDIR || (unixMode & 0o100) !== 0);
  return {
    name,
    type: isDirectory ? 'directory' : kind === S_IFLNK ? 'symlink' : 'file',
    mode: hasMode ? unixMode & 0o7777 : undefined,
    mtimeMs: readTime(uint16(bytes, at + 14), uint16(bytes, at + 12), fields),
    size,
    compressedSize,
    method: uint16(bytes, at + 10),
    crc: uint32(bytes, at + 16),
    isEncrypted: (flags & ENCRYPTED) !== 0,
    headerOffset,
  };
}

const METHODS: Record<number, string> = {
  9: 'Deflate64',
  12: 'bzip2',
  14: 'LZMA',
  93: 'Zstandard',
  95: 'xz',
  98: 'PPMd',
};

/** Throws unless the entry's content is stored or deflated, and not encrypted. */
export function assertZipReadable({ name, isEncrypted, method }: ZipEntry): void {
  if (isEncrypted) throw archiveEncrypted(name);
  if (method === ZIP_STORED || method === ZIP_DEFLATED) return;
  const detail = `it is compressed with ${METHODS[method] ?? `method ${method}`}, and only Deflate can be read`;
  throw fsError('ENOTSUP', { path: name, detail });
}

/** Where an entry's content starts in the source. `header` is the `ZIP_LOCAL_BYTES` at its `headerOffset`. */
export function zipContentOffset(entry: ZipEntry, header: Uint8Array, sourceSize: number): number {
  const offset = entry.headerOffset + ZIP_LOCAL_BYTES + uint16(header, 26) + uint16(header, 28);
  if (uint32(header, 0) !== ZIP_LOCAL || offset + entry.compressedSize > sourceSize) {
    throw archiveDamaged('an entry is not where the directory says', entry.name);
  }
  return offset;
}
