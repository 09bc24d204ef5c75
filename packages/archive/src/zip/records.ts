/** The bytes of the records that a zip is written in. */

import {
  type Bytes,
  nameToBytes,
  nameToText,
  S_IFDIR,
  S_IFLNK,
  S_IFREG,
  ZIP_CENTRAL,
  ZIP_DESCRIPTOR,
  ZIP_END,
  ZIP_END_64,
  ZIP_FIELD_64,
  ZIP_FIELD_NTFS,
  ZIP_FIELD_TIMES,
  ZIP_FIELD_UNICODE_PATH,
  ZIP_IN_64,
  ZIP_LOCAL,
  ZIP_LOCATOR_64,
  zipCrc32,
} from '@cairnfs/core';
import { concat, NO_BYTES } from '../bytes.ts';
import type { Header } from '../entry.ts';

const [VERSION, VERSION_64, ON_UNIX] = [20, 45, 3 << 8];
const [HAS_DESCRIPTOR, UTF8] = [0x0008, 0x0800];
const MS_FROM_1601_TO_1970 = 11_644_473_600_000n;
/** From this size on, deflating might take content past 32 bits, and that has to be said before it starts. */
const WIDE_FROM = 0xff000000;

export interface Written {
  header: Header;
  method: number;
  crc: number;
  size: number;
  compressedSize: number;
  offset: number;
  /** The checksum and the sizes follow the content. */
  isStreamed: boolean;
}

/** Little-endian numbers. Each digit of `widths` is the bytes that one takes. */
function pack(widths: string, ...values: (number | bigint)[]): Bytes {
  const bytes: number[] = [];
  for (const [index, value] of values.entries()) {
    const width = Number(widths[index]);
    for (let at = 0; at < width; at++) {
      bytes.push(width < 8 ? Number(value) >>> (8 * at) : Number((BigInt(value) >> BigInt(8 * at)) & 255n));
    }
  }
  return Uint8Array.from(bytes);
}

const field = (id: number, body: Bytes): Bytes => concat([pack('22', id, body.length), body]);
const wideField = (values: number[]): Bytes =>
  values.length > 0 ? field(ZIP_FIELD_64, pack('888', ...values)) : NO_BYTES;
const isWide = ({ header }: Written): boolean => header.size >= WIDE_FROM;

/** Local time in steps of two seconds, from 1980 to 2107: the time, and then the date. */
function dosTime(ms: number): number {
  const [first, last] = [new Date(1980, 0, 1).getTime(), new Date(2107, 11, 31).getTime()];
  const at = new Date(Math.min(Math.max(ms, first), last));
  const date = ((at.getFullYear() - 1980) << 9) | ((at.getMonth() + 1) << 5) | at.getDate();
  return (date << 16) | (at.getHours() << 11) | (at.getMinutes() << 5) | (at.getSeconds() >> 1);
}

/** Unix's field has whole seconds in 32 bits, and NTFS's has the rest. */
function timeFields(ms: number, isCentral: boolean): Bytes[] {
  const seconds = Math.floor(ms / 1000);
  const fits = seconds >= -(2 ** 31) && seconds < 2 ** 32;
  const fields = fits ? [field(ZIP_FIELD_TIMES, pack('14', 1, seconds))] : [];
  const ticks = (BigInt(Math.round(ms)) + MS_FROM_1601_TO_1970) * 10_000n;
  if (isCentral && (!fits || ms % 1000 !== 0) && ticks > 0n && ticks < 2n ** 63n) {
    fields.push(field(ZIP_FIELD_NTFS, pack('422888', 0, 1, 24, ticks, ticks, ticks)));
  }
  return fields;
}

/** What the local header and the directory's record share: the fields from the version on, the name and the extras. */
function shared(written: Written, [crc, compressedSize, size]: number[], wide: number[], isCentral: boolean): Bytes[] {
  const { header, method, isStreamed } = written;
  const { type, mtimeMs = 0 } = header;
  const name = nameToBytes(type === 'directory' ? `${header.name}/` : header.name);
  const isText = nameToText(header.name) === header.name;
  // This tells a backslash that is part of a name from one that a tool wrote for a slash.
  const exact = isText && header.name.includes('\\') ? [concat([pack('14', 1, zipCrc32(name)), name])] : [];
  const extras = concat([
    wideField(wide),
    ...timeFields(mtimeMs, isCentral),
    ...exact.map((body) => field(ZIP_FIELD_UNICODE_PATH, body)),
  ]);
  const version = isWide(written) || written.offset >= ZIP_IN_64 ? VERSION_64 : VERSION;
  const flags = (isText ? UTF8 : 0) | (isStreamed ? HAS_DESCRIPTOR : 0);
  const numbers = [version, flags, method, dosTime(mtimeMs), crc!, compressedSize!, size!, name.length, extras.length];
  return [pack('222444422', ...numbers), name, extras];
}

export function localHeader(written: Written): Bytes {
  const { crc, compressedSize, size } = written;
  const [sizes, wide] = isWide(written)
    ? [
        [0, ZIP_IN_64, ZIP_IN_64],
        [0, 0],
      ]
    : [[crc, compressedSize, size], []];
  return concat([pack('4', ZIP_LOCAL), ...shared(written, sizes, wide, false)]);
}

export const descriptor = (written: Written): Bytes =>
  pack(isWide(written) ? '4488' : '4444', ZIP_DESCRIPTOR, written.crc, written.compressedSize, written.size);

export function centralRecord(written: Written): Bytes {
  const { header, crc, compressedSize, size, offset } = written;
  const sizes = isWide(written) ? [crc, ZIP_IN_64, ZIP_IN_64] : [crc, compressedSize, size];
  const wide = [...(isWide(written) ? [size, compressedSize] : []), ...(offset >= ZIP_IN_64 ? [offset] : [])];
  const [fixed, ...rest] = shared(written, sizes, wide, true);
  const kind = header.type === 'directory' ? S_IFDIR : header.type === 'symlink' ? S_IFLNK : S_IFREG;
  const dosAttributes = kind === S_IFDIR ? 0x10 : 0;
  const place = pack('222224', 0, 0, 0, dosAttributes, kind | (header.mode ?? 0o644), Math.min(offset, ZIP_IN_64));
  return concat([pack('42', ZIP_CENTRAL, ON_UNIX | VERSION_64), fixed!, place, ...rest]);
}

/** What follows a directory of `count` records, that starts at `offset` and takes `size` bytes. */
export function endRecords(count: number, offset: number, size: number): Bytes {
  const few = Math.min(count, 0xffff);
  const end = pack('42222442', ZIP_END, 0, 0, few, few, Math.min(size, ZIP_IN_64), Math.min(offset, ZIP_IN_64), 0);
  if (count < 0xffff && Math.max(offset, size) < ZIP_IN_64) return end;
  return concat([
    pack('4822448888', ZIP_END_64, 44, ON_UNIX | VERSION_64, VERSION_64, 0, 0, count, count, size, offset),
    pack('4484', ZIP_LOCATOR_64, 0, offset + size, 1),
    end,
  ]);
}
