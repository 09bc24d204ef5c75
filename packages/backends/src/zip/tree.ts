import {
  archiveDamaged,
  archiveEncrypted,
  archivePathParts,
  fsError,
  MAX_PATH_BYTES,
  nameFromBytes,
  type ZipEntry,
  type ZipSource,
} from '@cairnfs/core';
import { ContentCache, Underway } from '../tree/cache.ts';
import { Catalog, type Listed, listListed, lookupListed } from '../tree/catalog.ts';
import { hashOf } from '../tree/hash.ts';
import type { Tree } from '../tree/tree.ts';
import { EntryReader } from './content.ts';

/** An entry up to this size is read whole, so none of it is given out before its CRC is checked. */
const WHOLE_BYTES = 4 * 1024 * 1024;

interface Entry extends Listed<ZipEntry> {
  /** Each descriptor has its own. */
  reader?: EntryReader;
}

const refused = ({ name }: ZipEntry, reason: string): Error =>
  fsError('EINVAL', { detail: `the archive's entry ${JSON.stringify(name)} ${reason}` });

function catalogOf(entries: ZipEntry[], strip: number): Catalog<ZipEntry> {
  const catalog = new Catalog<ZipEntry>(entries.reduce((latest, { mtimeMs }) => Math.max(latest, mtimeMs), 0));
  for (const item of entries) {
    const { name, type, size, mode, mtimeMs, crc } = item;
    const names = archivePathParts(name);
    if (!names) throw refused(item, 'would lie outside the archive');
    const entry = { type, mode, mtimeMs, item, ...(type === 'file' && { size, version: `${size} ${crc}` }) };
    const clash = catalog.add(names.slice(strip), entry);
    if (clash) throw refused(item, `makes ${JSON.stringify(clash)} both a directory and a file or link`);
  }
  return catalog;
}

export function zipTree(source: ZipSource, entries: ZipEntry[], strip: number): Tree<Entry> {
  const filled = entries.filter(({ type, size }) => type === 'file' && size > 0);
  if (filled.length > 0 && filled.every(({ isEncrypted }) => isEncrypted)) throw archiveEncrypted();
  const cache = new ContentCache<ZipEntry>();
  const underway = new Underway<ZipEntry, Uint8Array>();

  async function whole(item: ZipEntry): Promise<Uint8Array> {
    const bytes =
      cache.get(item) ?? (await underway.join(item, () => new EntryReader(source, item).read(0, item.size)));
    cache.set(item, bytes);
    return bytes;
  }

  async function targetOf(item: ZipEntry): Promise<string> {
    const target = item.size > 0 && item.size <= MAX_PATH_BYTES ? nameFromBytes(await whole(item)) : '';
    if (target !== '' && !target.includes('\0')) return target;
    throw archiveDamaged(`the link ${JSON.stringify(item.name)} has no valid target`);
  }

  return {
    id: `zip ${strip} ${entries.reduce((sum, { name, size, crc }) => hashOf(`${sum} ${name} ${size} ${crc}`), 0)}`,
    root: catalogOf(entries, strip).root,
    list: listListed,
    async lookup(path, parent) {
      const entry = lookupListed(path, parent);
      if (entry?.type === 'symlink') entry.target ??= await targetOf(entry.item!);
      return entry;
    },
    inspect: (_path, file) => ({ ...file, reader: new EntryReader(source, file.item!) }),
    async read(_path, start, end, { item, reader }) {
      if (item!.size <= WHOLE_BYTES) return (await whole(item!)).subarray(start, end);
      return (reader ?? new EntryReader(source, item!)).read(start, end);
    },
  };
}
