/** Walks the headers of a tar, and folds into each entry the extended ones before it. */

import {
  archiveDamaged,
  archiveTooLarge,
  archiveTruncated,
  type Bytes,
  fsError,
  type NameDecoder,
  nameFromBytes,
  nameToText,
} from '@cairnfs/core';
import { isZero } from '../bytes.ts';
import { type Header, SMALL_BYTES } from '../entry.ts';
import type { Cursor } from './cursor.ts';
import { BLOCK, checkedSize, FIELDS, isHeader, nameAt, numberAt, paddingOf, textAt, untilNull } from './header.ts';
import { decimal, parsePax, type PaxRecord } from './pax.ts';
import { readOldSparse, type Sparse, sparseInPax } from './sparse.ts';

/** For all the extended headers of one entry. */
const MAX_EXTENSION_BYTES = 8 * 1024 * 1024;

/** As POSIX asks, any other type is a file. `D` is a directory in an incremental dump. */
const TYPES: Record<string, Header['type']> = {
  1: 'link',
  2: 'symlink',
  3: 'other',
  4: 'other',
  5: 'directory',
  6: 'other',
  D: 'directory',
};

export interface Member {
  header: Header;
  target: string;
  sparse: Sparse | undefined;
  /** Where what is stored of its content ends. The cursor is at its start. */
  end: number;
}

/** Gives nothing at the blocks of zeros that end a tar. */
async function nextHeader(cursor: Cursor): Promise<Bytes | undefined> {
  const block = await cursor.upTo(BLOCK);
  if (block.length < BLOCK) throw archiveTruncated('the blocks that end a tar are missing');
  if (isHeader(block)) return block;
  if (isZero(block) && isZero(await cursor.upTo(BLOCK))) return undefined;
  throw archiveDamaged('a header has not the checksum given');
}

/**
 * Zeros where a header was look like the end of a tar, and any file that starts with zeros like an empty one. Reading
 * on also reaches gzip's checksum, which comes last.
 */
async function readTail(cursor: Cursor): Promise<void> {
  const isEmpty = cursor.position <= 2 * BLOCK;
  for (let tail = await cursor.upTo(SMALL_BYTES); tail.length > 0; tail = await cursor.upTo(SMALL_BYTES)) {
    if (isEmpty && !isZero(tail)) throw archiveDamaged('it starts with zeros, and not with an entry');
    for (let at = 0; at < tail.length; at += BLOCK) {
      const block = tail.subarray(at, at + BLOCK);
      if (block[0] !== 0 && isHeader(block)) throw archiveDamaged('entries follow the blocks that end a tar');
    }
  }
}

function decodeName(bytes: Bytes, decoder: NameDecoder | undefined): string {
  const name = nameFromBytes(bytes);
  return decoder && nameToText(name) !== name ? decoder.decode(bytes) : name;
}

async function describe(block: Bytes, records: PaxRecord[], cursor: Cursor, decoder?: NameDecoder): Promise<Member> {
  const flag = String.fromCharCode(block[FIELDS.flag[0]]!);
  const extended = new Map(records.filter(([, value]) => value.length > 0));
  const numberOf = (key: 'size' | 'mtime'): number =>
    extended.has(key) ? decimal(extended.get(key)!) : numberAt(block, FIELDS[key]);
  const name = decodeName(extended.get('GNU.sparse.name') ?? extended.get('path') ?? nameAt(block), decoder);
  if (flag === 'M') throw fsError('ENOTSUP', { path: name, detail: 'this is one part of a tar of several volumes' });

  // Before POSIX, a directory was a file whose name ends in a slash.
  const type = TYPES[flag] ?? (name.endsWith('/') ? 'directory' : 'file');
  // Links, devices and directories have no content, whatever size they state.
  const stored = /[1-6]/.test(flag) ? 0 : checkedSize(numberOf('size'), name);
  const sparse = flag === 'S' ? await readOldSparse(block, cursor) : sparseInPax(records);
  const [mode, mtimeMs] = [numberAt(block, FIELDS.mode), Math.round(numberOf('mtime') * 1000)];
  const header = {
    name,
    type,
    size: type === 'file' ? (sparse?.size ?? stored) : 0,
    mode: Number.isNaN(mode) ? undefined : mode & 0o7777,
    mtimeMs: Number.isNaN(mtimeMs) ? undefined : mtimeMs,
  };
  const target = decodeName(extended.get('linkpath') ?? textAt(block, FIELDS.target), decoder);
  return { header, target, sparse, end: cursor.position + stored };
}

/** Content that the caller does not read is skipped. */
export async function* readMembers(cursor: Cursor, decoder: NameDecoder | undefined): AsyncGenerator<Member> {
  let records: PaxRecord[] = [];
  let extensionBytes = 0;
  // Of what a global header can say, only a time means anything here.
  let globalTime: PaxRecord[] = [];
  for (let block = await nextHeader(cursor); block; block = await nextHeader(cursor)) {
    const flag = String.fromCharCode(block[FIELDS.flag[0]]!);
    if (!'xXgLKV'.includes(flag)) {
      const member = await describe(block, [...globalTime, ...records], cursor, decoder);
      [records, extensionBytes] = [[], 0];
      yield member;
      await cursor.skipTo(member.end + paddingOf(member.end), member.header.name);
      continue;
    }
    const size = checkedSize(numberAt(block, FIELDS.size));
    extensionBytes += BLOCK + size;
    if (extensionBytes > MAX_EXTENSION_BYTES) throw archiveTooLarge("an entry's headers take more than 8 MiB");
    const body = (await cursor.take(size + paddingOf(size))).subarray(0, size);
    if (flag === 'L' || flag === 'K') records.push([flag === 'L' ? 'path' : 'linkpath', untilNull(body)]);
    else if (flag === 'g') globalTime = [...globalTime, ...parsePax(body)].filter(([key]) => key === 'mtime').slice(-1);
    else if (flag !== 'V') for (const record of parsePax(body)) records.push(record);
  }
  if (records.length > 0) throw archiveDamaged('an extended header has no entry after it');
  await readTail(cursor);
}
