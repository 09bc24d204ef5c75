/** Tells the formats apart by their content. */

import { archiveTruncated, fsError, isFsError } from '@cairnfs/core';
import { BlobReader } from '../blob-reader.ts';
import { hasText } from '../bytes.ts';
import type { Source } from '../entry.ts';
import { DEFAULT_MAX_ENTRIES, type ImportArchiveOptions } from '../options.ts';
import { BLOCK, hasMagic, startsTar } from '../tar/header.ts';
import { openTar, openTarGz } from '../tar/source.ts';
import { openZip } from '../zip/source.ts';

const OTHER_FORMATS = {
  bzip2: 'BZh',
  xz: '\xfd7zXZ\0',
  Zstandard: '\x28\xb5\x2f\xfd',
  '7z': '7z\xbc\xaf\x27\x1c',
  RAR: 'Rar!\x1a\x07',
};

function describe(head: Uint8Array): string {
  const other = Object.entries(OTHER_FORMATS).find(([, magic]) => hasText(head, magic));
  if (other) return `this is ${other[0]}, and only zip, tar and tar.gz can be read`;
  // What a server sends in place of a missing archive.
  const isPage = /^\s*<(!doctype html|html)/i.test(new TextDecoder().decode(head));
  return `this is ${isPage ? 'an HTML page, and ' : ''}not a zip, tar or tar.gz archive`;
}

export async function openArchive(blob: Blob, options: ImportArchiveOptions): Promise<Source> {
  const { encoding, maxEntries = DEFAULT_MAX_ENTRIES } = options;
  const decoder = encoding === undefined ? undefined : new TextDecoder(encoding);
  const reader = new BlobReader(blob);
  const head = await reader.read(0, BLOCK);
  if (head.length === 0) throw archiveTruncated('it is empty');
  // A tar starts with a name, which may start as another format does.
  if (startsTar(head)) return openTar(reader, decoder);
  if (hasText(head, '\x1f\x8b')) return openTarGz(reader, decoder);
  if (hasMagic(head) && !hasText(head, 'PK\x03\x04')) return openTar(reader, decoder);
  // A zip is known by its end: it may start with anything, such as a program that extracts it.
  return openZip(reader, { maxEntries, decoder }).catch((error: unknown) => {
    throw isFsError(error, 'EMEDIUMTYPE') ? fsError('EMEDIUMTYPE', { detail: describe(head) }) : error;
  });
}
