/** Writes POSIX tar. An entry has an extended header only for what the plain one cannot hold. */

import { type Bytes, nameToBytes, nameToText } from '@cairnfs/core';
import { NO_BYTES } from '../bytes.ts';
import type { Entry } from '../entry.ts';
import { BLOCK, checksumOf, type Field, FIELDS, paddingOf, POSIX_MAGIC } from './header.ts';
import { formatPax } from './pax.ts';

const FLAGS = { file: '0', link: '1', symlink: '2', directory: '5', other: '6' };
/** The most that eleven octal digits hold. */
const MAX_OCTAL = 8 ** 11 - 1;
const FITS = /^[ -~]{0,100}$/;

function headerBlock(flag: string, name: string, target: string, mode: number, size: number, seconds: number): Bytes {
  const block = new Uint8Array(BLOCK);
  const text = ([at, length]: Field, value: string): void => block.set(nameToBytes(value).subarray(0, length), at);
  const octal = (field: Field, value: number): void => text(field, value.toString(8).padStart(field[1] - 1, '0'));
  text(FIELDS.name, name);
  octal(FIELDS.mode, mode);
  octal(FIELDS.uid, 0);
  octal(FIELDS.gid, 0);
  octal(FIELDS.size, size);
  octal(FIELDS.mtime, seconds);
  text(FIELDS.flag, flag);
  text(FIELDS.target, target);
  text(FIELDS.magic, POSIX_MAGIC);
  text(FIELDS.checksum, `${checksumOf(block).toString(8).padStart(6, '0')}\0 `);
  return block;
}

export function* tarHeaders({ header, target = '' }: Entry): Generator<Bytes> {
  const { type, size, mode = 0o644, mtimeMs = 0 } = header;
  const name = type === 'directory' ? `${header.name}/` : header.name;
  const seconds = Math.min(Math.max(Math.floor(mtimeMs / 1000), 0), MAX_OCTAL);
  // Extended headers are UTF-8, so other bytes stay in the plain one if they fit.
  const needsRecord = (text: string): boolean =>
    nameToText(text) === text ? !FITS.test(text) : nameToBytes(text).length > FIELDS.name[1];
  const records: [string, string][] = [];
  if (needsRecord(name)) records.push(['path', name]);
  if (needsRecord(target)) records.push(['linkpath', target]);
  if (size > MAX_OCTAL) records.push(['size', String(size)]);
  if (seconds * 1000 !== Math.round(mtimeMs)) records.push(['mtime', (mtimeMs / 1000).toFixed(3)]);
  if (records.length > 0) {
    const body = formatPax(records);
    yield headerBlock('x', 'PaxHeader', '', 0o644, body.length, seconds);
    yield body;
    yield new Uint8Array(paddingOf(body.length));
  }
  yield headerBlock(FLAGS[type], name, target, mode, size > MAX_OCTAL ? 0 : size, seconds);
}

export async function* writeTar(entries: AsyncIterable<Entry>): AsyncGenerator<Bytes> {
  for await (const entry of entries) {
    const { content = NO_BYTES } = entry;
    yield* tarHeaders(entry);
    yield* Symbol.asyncIterator in content ? content : [content];
    yield new Uint8Array(paddingOf(entry.header.size));
  }
  yield new Uint8Array(2 * BLOCK);
}
