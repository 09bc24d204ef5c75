/** Taking names away. The inodes and their content stay until they are reclaimed. */

import { fsError, isDirectory, isFsError, R_OK } from '@cairnfs/core';
import { dropLink, joinPath, listEntries, removeEntry } from '../files/directory.ts';
import { loadFile } from '../files/inode.ts';
import { findExisting, type Found, isNamed, locate, look, type Place } from '../files/lookup.ts';
import { requireAccess, requireRemovable, requireWritableVolume } from '../files/permissions.ts';
import { entryKey, inodeKey, listingPrefix } from '../format/keys.ts';
import { DAMAGED, damagedRecord, type DirectoryRecord } from '../format/records.ts';
import type { Context } from '../state/context.ts';
import type { Step } from '../state/view.ts';
import { during, type Operation } from './operation.ts';

export function* findToRemove(context: Context, place: Place): Step<Found & { entry: DirectoryRecord }> {
  requireWritableVolume(context);
  const found = yield* look(context, place);
  if (!found.entry) throw fsError('ENOENT');
  return { ...found, entry: found.entry };
}

export function* requireEmpty(context: Context, ino: number): Step {
  if ((yield* loadFile(context, ino)).inode.entries > 0) throw fsError('ENOTEMPTY');
}

export function* removeName(context: Context, found: Found, entry: DirectoryRecord): Step {
  yield* removeEntry(context, found.directory.ino, found.name, entry.type);
  yield* dropLink(context, entry, found.path);
}

function* removeFile(context: Context, path: string): Step {
  const place = yield* locate(context, path);
  if (!isNamed(place)) throw fsError('EISDIR');
  const found = yield* findToRemove(context, place);
  const { ino, type } = found.entry;
  if (place.slash) throw fsError(isDirectory(type) ? 'EISDIR' : 'ENOTDIR');
  yield* requireRemovable(context, place.directory.inode, ino);
  if (isDirectory(type)) throw fsError('EISDIR');
  yield* removeName(context, found, found.entry);
}

function* removeDirectory(context: Context, path: string, recursive: boolean): Step {
  const place = yield* locate(context, path);
  if (!isNamed(place)) throw fsError(place.name === '.' ? 'EINVAL' : place.name === '..' ? 'ENOTEMPTY' : 'EBUSY');
  const found = yield* findToRemove(context, place);
  const { ino, type } = found.entry;
  yield* requireRemovable(context, place.directory.inode, ino);
  if (!isDirectory(type)) throw fsError('ENOTDIR');
  if (recursive) yield* emptyTree(context, { ino, path: found.path, spelled: path });
  else yield* requireEmpty(context, ino);
  yield* removeName(context, found, found.entry);
}

/** A directory in a tree that is being removed. Errors name it as the caller would have spelled it. */
interface Branch {
  ino: number;
  path: string;
  spelled: string;
}

function* listBranch(context: Context, ino: number): Step<[string, DirectoryRecord][]> {
  const entries = yield* listEntries(context, ino);
  if (entries.length > 0) requireAccess(context, (yield* loadFile(context, ino)).inode, R_OK);
  return entries.map(([name, entry]) => {
    if (entry === DAMAGED) throw damagedRecord(entryKey(ino, name));
    return [name, entry];
  });
}

/** Removes everything below a directory. It loads a level at a time, and reports the deepest entries first. */
function* emptyTree(context: Context, top: Branch): Step {
  const removed: [entry: DirectoryRecord, path: string][] = [];
  for (let level = [top]; level.length > 0;) {
    const inos = level.map(({ ino }) => ino);
    yield* context.preload(inos.map(inodeKey), inos.map(listingPrefix));
    const below: Branch[] = [];
    for (const branch of level) {
      const { inode } = yield* loadFile(context, branch.ino);
      const entries = yield* during({ syscall: 'scandir', path: branch.spelled }, listBranch(context, branch.ino));
      for (const [name, entry] of entries) {
        const child = { ino: entry.ino, path: joinPath(branch.path, name), spelled: `${branch.spelled}/${name}` };
        const syscall = isDirectory(entry.type) ? 'rmdir' : 'unlink';
        yield* during({ syscall, path: child.spelled }, requireRemovable(context, inode, entry.ino));
        context.delete(entryKey(branch.ino, name));
        removed.push([entry, child.path]);
        if (isDirectory(entry.type)) below.push(child);
      }
    }
    level = below;
  }
  yield* context.preload(removed.flatMap(([{ ino, linked }]) => (linked ? [inodeKey(ino)] : [])));
  for (const [entry, path] of removed.toReversed()) yield* dropLink(context, entry, path);
}

export const unlink: Operation<'unlink'> = (context, { path }) => removeFile(context, path);

export const rmdir: Operation<'rmdir'> = (context, { path }) => removeDirectory(context, path, false);

export const rm: Operation<'rm'> = function* (context, { path, recursive, force }) {
  let type: number;
  try {
    ({ type } = (yield* during({ syscall: 'lstat' }, findExisting(context, path, false))).entry);
  } catch (error) {
    if (force && isFsError(error, 'ENOENT')) return;
    throw error;
  }
  if (!isDirectory(type)) return yield* during({ syscall: 'unlink' }, removeFile(context, path));
  if (!recursive) throw fsError('EISDIR', { syscall: 'rm' });
  yield* during({ syscall: 'rmdir' }, removeDirectory(context, path, true));
};
