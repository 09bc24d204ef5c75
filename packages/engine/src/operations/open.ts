/** Opening and closing. */

import {
  fsError,
  isDirectory,
  isFile,
  isSymlink,
  O_ACCMODE,
  O_CREAT,
  O_DIRECTORY,
  O_EXCL,
  O_NOFOLLOW,
  O_RDONLY,
  O_RDWR,
  O_TRUNC,
  O_WRONLY,
  R_OK,
  S_IFREG,
  W_OK,
} from '@cairnfs/core';
import { readContent, resizeContent } from '../files/content.ts';
import { addDescriptor, getDescriptor } from '../files/descriptors.ts';
import { changeContent, createInode, type File, loadFile, orphan, statOf } from '../files/inode.ts';
import { findForCreating, fromRoot, resolve } from '../files/lookup.ts';
import { requireAccess, requireWritableVolume } from '../files/permissions.ts';
import type { Context } from '../state/context.ts';
import type { Descriptor, Step } from '../state/view.ts';
import { requireBeneath } from './confinement.ts';
import { createAt } from './create.ts';
import type { Operation } from './operation.ts';

export function* resizeFile(context: Context, file: File, size: number): Step<File> {
  return yield* changeContent(context, file, (edit) => resizeContent(edit, file.inode, size));
}

/** Does all that `open` does, but gives the descriptor itself and no number for it. */
export function* openFile(context: Context, path: string, flags: number, mode: number): Step<Descriptor> {
  let file: File;
  if (flags & O_CREAT) {
    if (flags & O_DIRECTORY) throw fsError('EINVAL');
    const place = yield* findForCreating(context, path, !(flags & (O_EXCL | O_NOFOLLOW)));
    if (!place.entry) {
      const { ino } = yield* createAt(context, place, S_IFREG | (mode & 0o7777 & ~context.caller.umask));
      return { ino, flags, position: 0, path: place.path };
    }
    if (flags & O_EXCL) throw fsError('EEXIST');
    file = yield* loadFile(context, place.entry.ino, place.path);
  } else {
    file = yield* resolve(context, path, !(flags & O_NOFOLLOW));
  }

  const { inode } = file;
  const access = flags & O_ACCMODE;
  const writes = access !== O_RDONLY || (flags & O_TRUNC) !== 0;
  if (flags & O_DIRECTORY && !isDirectory(inode.mode)) throw fsError('ENOTDIR');
  if (isSymlink(inode.mode)) throw fsError('ELOOP');
  if (isDirectory(inode.mode) && (writes || flags & O_CREAT)) throw fsError('EISDIR');
  requireAccess(context, inode, (access === O_WRONLY ? 0 : R_OK) | (writes ? W_OK : 0));
  if (flags & O_TRUNC) yield* resizeFile(context, file, 0);
  return { ino: file.ino, flags, position: 0, path: file.path! };
}

export const open: Operation<'open'> = function* (context, { path, flags, mode }) {
  return addDescriptor(context, yield* openFile(context, path, flags, mode));
};

export const close: Operation<'close'> = function* (context, { fd }) {
  getDescriptor(context, fd);
  context.draft.descriptors.set(fd, undefined);
  yield* [];
};

/** A staged file is an orphan from the start, so it is reclaimed like any other if its tab dies. */
export function* openStaged(context: Context, origin: number): Step<number> {
  requireWritableVolume(context);
  const { ino } = yield* createInode(context, S_IFREG | 0o600);
  orphan(context, ino);
  return addDescriptor(context, { ino, flags: O_RDWR, position: origin, origin });
}

export const stage: Operation<'stage'> = (context) => openStaged(context, 0);

export const openVersion: Operation<'openVersion'> = function* (context, { path, beneath, maxBytes }) {
  const file = yield* resolve(context, path, true);
  yield* requireBeneath(context, file.path, beneath);
  const { ino, inode } = file;
  const found = { stat: statOf(context, file), realPath: fromRoot(context, file.path) };
  if (!isFile(inode.mode)) return found;
  requireAccess(context, inode, R_OK);
  if (inode.size <= maxBytes) return { ...found, data: yield* readContent(context, inode, 0, inode.size) };
  return { ...found, fd: addDescriptor(context, { ino, flags: O_RDONLY, position: 0, version: inode }) };
};
