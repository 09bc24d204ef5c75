import { fsError, isDirectory, W_OK, X_OK } from '@cairnfs/core';
import { followMove } from '../files/descriptors.ts';
import { addEntry, removeEntry } from '../files/directory.ts';
import { loadFile, updateInode } from '../files/inode.ts';
import { isNamed, isWithin, locate, look } from '../files/lookup.ts';
import { requireAccess, requireRemovable } from '../files/permissions.ts';
import type { Operation } from './operation.ts';
import { findToRemove, removeName, requireEmpty } from './remove.ts';

/** Moves one entry, whatever lies below it. The checks come in Linux's order, which decides the error. */
export const rename: Operation<'rename'> = function* (context, { path, dest }) {
  const fromPlace = yield* locate(context, path);
  const toPlace = yield* locate(context, dest);
  if (!isNamed(fromPlace) || !isNamed(toPlace)) throw fsError('EBUSY');
  const from = yield* findToRemove(context, fromPlace);
  const to = yield* look(context, toPlace);
  const { ino, type } = from.entry;
  const replaced = to.entry;

  if (!isDirectory(type) && (from.slash || to.slash)) throw fsError('ENOTDIR');
  if (isWithin(to.directory, ino)) throw fsError('EINVAL');
  if (replaced && isWithin(from.directory, replaced.ino)) throw fsError('ENOTEMPTY');
  if (replaced?.ino === ino) return;

  yield* requireRemovable(context, from.directory.inode, ino);
  if (replaced) {
    yield* requireRemovable(context, to.directory.inode, replaced.ino);
    if (isDirectory(type) !== isDirectory(replaced.type)) throw fsError(isDirectory(type) ? 'ENOTDIR' : 'EISDIR');
  } else {
    requireAccess(context, to.directory.inode, W_OK | X_OK);
  }
  const file = yield* loadFile(context, ino);
  // On Linux this rewrites the directory's `..`.
  if (isDirectory(type) && from.directory.ino !== to.directory.ino) requireAccess(context, file.inode, W_OK);
  if (replaced && isDirectory(type)) yield* requireEmpty(context, replaced.ino);

  if (replaced) yield* removeName(context, to, replaced);
  yield* removeEntry(context, from.directory.ino, from.name, type);
  yield* addEntry(context, to.directory.ino, to.name, from.entry);
  updateInode(context, file, {});
  const move = { kind: 'move', path: from.path, dest: to.path, ino, type } as const;
  context.draft.changes.push(move);
  followMove(context.draft.descriptors, move);
};
