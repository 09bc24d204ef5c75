/** Giving something a new name: directories, symbolic links and hard links. */

import { fsError, isDirectory, isFsError, nameToBytes, S_IFDIR, S_IFLNK, S_IFMT, W_OK, X_OK } from '@cairnfs/core';
import { addEntry } from '../files/directory.ts';
import { createInode, type File, loadFile, updateInode } from '../files/inode.ts';
import { findExisting, type Found, locate, look, requireUsablePath } from '../files/lookup.ts';
import { requireAccess } from '../files/permissions.ts';
import { entryKey } from '../format/keys.ts';
import type { Context } from '../state/context.ts';
import type { Step } from '../state/view.ts';
import { during, type Operation } from './operation.ts';

function* giveName(context: Context, place: Found, ino: number, type: number, linked: boolean): Step {
  yield* addEntry(context, place.directory.ino, place.name, { ino, type, linked, born: 0 });
  context.draft.changes.push({ kind: 'create', path: place.path, ino, type });
}

/** Makes an inode at a place that is free. */
export function* createAt(context: Context, place: Found, mode: number): Step<File> {
  requireAccess(context, place.directory.inode, W_OK | X_OK);
  const file = yield* createInode(context, mode, place.directory.inode, place.path);
  yield* giveName(context, place, file.ino, mode & S_IFMT, false);
  return file;
}

function* findFreePlace(context: Context, path: string, forDirectory: boolean): Step<Found> {
  const place = yield* look(context, yield* locate(context, path));
  if (place.entry) throw fsError('EEXIST');
  if (place.slash && !forDirectory) throw fsError('ENOENT');
  return place;
}

function* makeDirectory(context: Context, path: string, mode: number): Step {
  const place = yield* findFreePlace(context, path, true);
  yield* createAt(context, place, S_IFDIR | (mode & 0o1777 & ~context.caller.umask));
}

/** Like Node, it works on the path's text: what is missing is tried again after the text before its last slash. */
function* makeDirectories(context: Context, path: string, mode: number): Step<string | undefined> {
  let first: string | undefined;
  const missed = new Set<string>();
  for (const pending = [path]; pending.length > 0;) {
    const next = pending.pop()!;
    try {
      yield* during({ path: next }, makeDirectory(context, next, mode));
      first ??= next;
    } catch (error) {
      if (isFsError(error, 'ENOENT') && next.lastIndexOf('/') > 0 && !missed.has(next)) {
        missed.add(next);
        pending.push(next, next.slice(0, next.lastIndexOf('/')));
      } else if (!isFsError(error, 'EEXIST')) {
        throw error;
      } else if (!isDirectory((yield* during({ path: next }, findExisting(context, next, true))).entry.type)) {
        throw fsError(pending.length > 0 ? 'ENOTDIR' : 'EEXIST', { path: next });
      }
    }
  }
  return first;
}

export const mkdir: Operation<'mkdir'> = function* (context, { path, mode, recursive }) {
  if (recursive) return yield* makeDirectories(context, path, mode);
  yield* makeDirectory(context, path, mode);
  return undefined;
};

export const symlink: Operation<'symlink'> = function* (context, { target, path }) {
  requireUsablePath(target);
  const file = yield* createAt(context, yield* findFreePlace(context, path, false), S_IFLNK | 0o777);
  const tail = nameToBytes(target);
  updateInode(context, file, { size: tail.length, tail });
  context.draft.bytes += tail.length;
};

export const link: Operation<'link'> = function* (context, { path, dest }) {
  const source = yield* findExisting(context, path, false);
  const place = yield* findFreePlace(context, dest, false);
  const { ino, type } = source.entry;
  requireAccess(context, place.directory.inode, W_OK | X_OK);
  if (isDirectory(type)) throw fsError('EPERM');
  const file = yield* loadFile(context, ino);
  updateInode(context, file, { nlink: file.inode.nlink + 1 });
  context.put(entryKey(source.directory.ino, source.name), { ...source.entry, linked: true });
  yield* giveName(context, place, ino, type, true);
};
