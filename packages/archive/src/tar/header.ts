/** One block of a tar that describes an entry, in any of V7's, POSIX's and GNU's layouts. */

import { archiveDamaged, type Bytes } from '@cairnfs/core';
import { concat, hasText, isZero } from '../bytes.ts';

export const BLOCK = 512;

/** Where each field starts, and its length. */
export const FIELDS = {
  name: [0, 100],
  mode: [100, 8],
  uid: [108, 8],
  gid: [116, 8],
  size: [124, 12],
  mtime: [136, 12],
  checksum: [148, 8],
  flag: [156, 1],
  target: [157, 100],
  magic: [257, 8],
  prefix: [345, 155],
} as const;

export type Field = readonly [at: number, length: number];

export const POSIX_MAGIC = 'ustar\x0000';
const SPACE = 0x20;

export const paddingOf = (size: number): number => (BLOCK - (size % BLOCK)) % BLOCK;
export const hasMagic = (block: Uint8Array): boolean => hasText(block, 'ustar', FIELDS.magic[0]);

export function untilNull(bytes: Bytes): Bytes {
  const end = bytes.indexOf(0);
  return end < 0 ? bytes : bytes.subarray(0, end);
}

export const textAt = (block: Bytes, [at, length]: Field): Bytes => untilNull(block.subarray(at, at + length));

/** Octal, or with the top bit set GNU's signed base 256. `NaN` if it is neither. */
export function numberAt(block: Bytes, field: Field): number {
  const [at, length] = field;
  const first = block[at]!;
  if (first & 0x80) {
    return block.subarray(at + 1, at + length).reduce((sum, byte) => sum * 256 + byte, (first << 25) >> 25);
  }
  const digits = String.fromCharCode(...textAt(block, field)).trim();
  return /^[0-7]*$/.test(digits) ? Number.parseInt(digits || '0', 8) : Number.NaN;
}

export function checkedSize(size: number, name?: string): number {
  if (!Number.isSafeInteger(size) || size < 0) throw archiveDamaged('a size is not a number', name);
  return size;
}

/** Some old tools add the bytes as signed. */
export function checksumOf(block: Uint8Array, isSigned = false): number {
  const [from, length] = FIELDS.checksum;
  let sum = 0;
  for (let at = 0; at < BLOCK; at++) {
    const byte = at >= from && at < from + length ? SPACE : block[at]!;
    sum += isSigned ? (byte << 24) >> 24 : byte;
  }
  return sum;
}

export function isHeader(block: Bytes): boolean {
  const stated = block.length === BLOCK ? numberAt(block, FIELDS.checksum) : undefined;
  return stated === checksumOf(block) || stated === checksumOf(block, true);
}

/** A tar with no entries starts with its end. */
export const startsTar = (block: Bytes): boolean => isHeader(block) || (block.length === BLOCK && isZero(block));

/** GNU keeps other things where POSIX has the prefix. */
export function nameAt(block: Bytes): Bytes {
  const name = textAt(block, FIELDS.name);
  const prefix = textAt(block, FIELDS.prefix);
  const hasPrefix = prefix.length > 0 && hasText(block, 'ustar\0', FIELDS.magic[0]);
  return hasPrefix ? concat([prefix, Uint8Array.of(0x2f), name]) : name;
}
