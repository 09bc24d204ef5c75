/** The files that a user has dropped or picked, as a source. */

import { archiveTooLarge, type Bytes, invalidType, nameFromText } from '@cairnfs/core';
import { inBatches } from '../batches.ts';
import { BlobReader } from '../blob-reader.ts';
import { type Admit, type Admitted, type Header, SMALL_BYTES, type Source } from '../entry.ts';
import { DEFAULT_MAX_ENTRIES, type ImportFilesOptions } from '../options.ts';

type Item = File | FileSystemHandle | FileSystemEntry;
type Named = [path: string, item: Item];
/** A directory has no `file`. */
type Found = { path: string; file: File | undefined };

const has = (value: unknown, key: PropertyKey): boolean => typeof value === 'object' && value !== null && key in value;
const isFile = (value: unknown): value is File => has(value, 'arrayBuffer') && has(value, 'name');
const isHandle = (value: unknown): value is FileSystemHandle => has(value, 'kind') && has(value, 'name');
const isTransfer = (value: unknown): value is DataTransfer => has(value, 'items') && has(value, 'files');
const named = (item: Item): Named => [(isFile(item) && item.webkitRelativePath) || item.name, item];

/** It must be called at once: a `DataTransfer` is emptied when its event ends, and a `FileList` with its input. */
export function takeItems(source: unknown): Named[] {
  if (isHandle(source) && source.kind === 'directory') return [['.', source]];
  if (isHandle(source) || isFile(source)) return [named(source)];
  if (isTransfer(source)) {
    return Array.from(source.items).flatMap((item) => {
      const entry = item.webkitGetAsEntry?.();
      const taken = entry?.isDirectory ? entry : item.getAsFile();
      return taken ? [named(taken)] : [];
    });
  }
  const items = has(source, Symbol.iterator) ? Array.from(source as Iterable<unknown>) : [undefined];
  if (items.every((item) => isFile(item) || isHandle(item))) return items.map(named);
  throw invalidType('source', 'a DataTransfer, a FileList, a directory handle, or a list of files or handles', source);
}

async function fileOf(item: Item): Promise<File | undefined> {
  if (isFile(item)) return item;
  if (isHandle(item)) return item.kind === 'file' ? (item as FileSystemFileHandle).getFile() : undefined;
  return item.isFile
    ? new Promise((resolve, reject) => (item as FileSystemFileEntry).file(resolve, reject))
    : undefined;
}

async function* childrenOf(directory: Item): AsyncGenerator<Item> {
  if (isHandle(directory)) return yield* (directory as FileSystemDirectoryHandle).values();
  const reader = (directory as FileSystemDirectoryEntry).createReader();
  // Chromium gives 100 at a time.
  for (;;) {
    const some = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
    if (some.length === 0) return;
    yield* some;
  }
}

/** Lists everything, and reads no content. */
async function list(
  items: Named[],
  { signal, maxEntries = DEFAULT_MAX_ENTRIES }: ImportFilesOptions,
): Promise<Found[]> {
  const found: Found[] = [];
  const open = async ([path, item]: Named) => ({ path, item, file: await fileOf(item) });
  for (let level = items; level.length > 0;) {
    const next: Named[] = [];
    for await (const { path, item, file } of inBatches(level, () => 0, open)) {
      signal?.throwIfAborted();
      found.push({ path, file });
      if (!file) for await (const child of childrenOf(item)) next.push([`${path}/${child.name}`, child]);
      if (found.length + next.length > maxEntries + 1) {
        throw archiveTooLarge(`it has more entries than the limit of ${maxEntries}`);
      }
    }
    level = next;
  }
  return found.filter(({ path }) => path !== '.');
}

function headerOf({ path, file }: Found): Header {
  const type = file ? 'file' : 'directory';
  return { name: nameFromText(path), type, size: file?.size ?? 0, mode: undefined, mtimeMs: file?.lastModified };
}

export async function openPicked(items: Named[], options: ImportFilesOptions): Promise<Source> {
  const found = await list(items, options);
  const source = { done: 0, total: found.reduce((sum, { file }) => sum + (file?.size ?? 0), 0), entries };

  async function* entries(admit: Admit): AsyncGenerator<Admitted> {
    let end = 0;
    const wanted = found.flatMap((each) => {
      const header = headerOf(each);
      const parts = admit(header);
      end += header.size;
      return parts ? [{ header, parts, file: each.file, end }] : [];
    });
    const load = async ({ file, end, ...entry }: (typeof wanted)[number]): Promise<[Admitted, number]> => {
      if (!file) return [entry, end];
      if (file.size <= SMALL_BYTES) return [{ ...entry, content: new Uint8Array(await file.arrayBuffer()) }, end];
      const start = end - file.size;
      const onRead = (at: number): void => void (source.done = start + at);
      const content: AsyncIterable<Bytes> = new BlobReader(file).pieces(0, file.size, SMALL_BYTES, onRead);
      return [{ ...entry, content }, start];
    };
    for await (const [entry, done] of inBatches(wanted, ({ header }) => header.size, load)) {
      source.done = done;
      yield entry;
    }
  }
  return source;
}
