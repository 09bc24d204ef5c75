/** A directory's entries: one record each, under the directory's number and the name. */

import { compareNames, exceedsBytes, fsError, isDirectory, MAX_NAME_BYTES } from '@cairnfs/core';
import { entryKey, inodeKey, listingPrefix, nameOf } from '../format/keys.ts';
import { DAMAGED, type DirectoryRecord } from '../format/records.ts';
import type { Context } from '../state/context.ts';
import { type Listing, NOT_LOADED, type Step } from '../state/view.ts';
import { type File, loadFile, modifiedAt, orphan, updateInode } from './inode.ts';

/** Up to this size a directory is loaded whole on a miss: it costs about the same, and answers the next ones. */
const SMALL_DIRECTORY = 64;

export type Entry = readonly [name: string, record: DirectoryRecord | typeof DAMAGED];

export const joinPath = (directory: string, name: string): string =>
  directory.endsWith('/') ? directory + name : `${directory}/${name}`;

export function* findEntry(context: Context, directory: File, name: string): Step<DirectoryRecord | undefined> {
  if (exceedsBytes(name, MAX_NAME_BYTES)) throw fsError('ENAMETOOLONG');
  const key = entryKey(directory.ino, name);
  const isSmall = directory.inode.entries <= SMALL_DIRECTORY && !context.caller.isInPast;
  if (isSmall && context.draft.record(key) === NOT_LOADED) yield { listings: [listingPrefix(directory.ino)] };
  const entry = yield* context.find(key);
  // Not once the batch has changed the directory, when it would cost a copy of the listing for each create.
  if (!entry && isSmall && !context.draft.hasWritten(inodeKey(directory.ino))) yield* wholeListing(context, directory);
  return entry;
}

/** A directory counts its entries, so one that the store has lost does not pass for one that was removed. */
function* wholeListing(context: Context, { ino, inode }: File): Step<Listing> {
  const listing = yield* context.listing(listingPrefix(ino));
  if (listing.size < inode.entries) throw fsError('EIO', { detail: 'an entry of the directory is missing' });
  return listing;
}

/** In the order of their names' bytes. */
export function* listEntries(context: Context, ino: number): Step<Entry[]> {
  const listing = yield* wholeListing(context, yield* loadFile(context, ino));
  const entries = Array.from(listing, ([key, record]) => [nameOf(key), record] as Entry);
  return entries.toSorted((a, b) => compareNames(a[0], b[0]));
}

/** Counts an entry of `type` into (1) or out of (-1) a directory. */
function* countEntry(context: Context, ino: number, type: number, step: 1 | -1): Step {
  const directory = yield* loadFile(context, ino);
  const { entries, nlink } = directory.inode;
  updateInode(context, directory, {
    entries: Math.max(0, entries + step),
    nlink: isDirectory(type) ? Math.max(2, nlink + step) : nlink,
    mtimeMs: modifiedAt(context, directory),
  });
}

export function* addEntry(context: Context, directory: number, name: string, record: DirectoryRecord): Step {
  context.put(entryKey(directory, name), record);
  yield* countEntry(context, directory, record.type, 1);
}

export function* removeEntry(context: Context, directory: number, name: string, type: number): Step {
  context.delete(entryKey(directory, name));
  yield* countEntry(context, directory, type, -1);
}

/** Takes from an inode the link of an entry that has gone, which was at `path`. */
export function* dropLink(context: Context, { ino, type, linked }: DirectoryRecord, path: string): Step {
  const file = linked ? yield* loadFile(context, ino) : undefined;
  if (file && file.inode.nlink > 1) updateInode(context, file, { nlink: file.inode.nlink - 1 });
  else orphan(context, ino);
  context.draft.changes.push({ kind: 'remove', path, ino, type });
}
