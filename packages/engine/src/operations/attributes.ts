/** Reading and setting what an inode says of itself. */

import { fsError, isDirectory, isSymlink, S_IFMT, S_ISGID } from '@cairnfs/core';
import { fileOf, getDescriptor, subjectOf } from '../files/descriptors.ts';
import { report, statOf, updateInode, withoutSetId } from '../files/inode.ts';
import { findExisting, fromRoot, linkTarget, resolve } from '../files/lookup.ts';
import { requireAccess, requireOwner, requireWritableVolume } from '../files/permissions.ts';
import { orphanKey } from '../format/keys.ts';
import type { Operation } from './operation.ts';

export const stat: Operation<'stat'> = function* (context, { file, follow }) {
  if (typeof file === 'string') return statOf(context, yield* resolve(context, file, follow));
  const open = statOf(context, yield* fileOf(context, getDescriptor(context, file)));
  return (yield* context.probe(orphanKey(open.ino))) ? { ...open, nlink: 0 } : open;
};

export const access: Operation<'access'> = function* (context, { path, mode }) {
  requireAccess(context, (yield* resolve(context, path, true)).inode, mode);
};

export const realpath: Operation<'realpath'> = function* (context, { path }) {
  return fromRoot(context, (yield* findExisting(context, path, true)).path);
};

export const readlink: Operation<'readlink'> = function* (context, { path }) {
  const file = yield* resolve(context, path, false);
  if (!isSymlink(file.inode.mode)) throw fsError('EINVAL');
  return linkTarget(file);
};

export const chmod: Operation<'chmod'> = function* (context, request) {
  const file = yield* subjectOf(context, request.file, request.follow);
  const { caller } = context;
  if (isSymlink(file.inode.mode)) throw fsError('ENOTSUP');
  requireOwner(context, file.inode);
  const allowed = caller.uid === 0 || caller.gid === file.inode.gid ? 0o7777 : 0o7777 & ~S_ISGID;
  const mode = (file.inode.mode & S_IFMT) | (request.mode & allowed);
  report(context, 'attributes', updateInode(context, file, { mode }));
};

export const chown: Operation<'chown'> = function* (context, request) {
  const file = yield* subjectOf(context, request.file, request.follow);
  const { caller } = context;
  const { inode } = file;
  requireWritableVolume(context);
  const uid = request.uid === -1 ? inode.uid : request.uid;
  const gid = request.gid === -1 ? inode.gid : request.gid;
  const mode = isDirectory(inode.mode) ? inode.mode : withoutSetId(inode.mode);
  if (request.uid !== -1 || request.gid !== -1 || mode !== inode.mode) requireOwner(context, inode);
  if (caller.uid !== 0 && (uid !== inode.uid || (gid !== inode.gid && gid !== caller.gid))) throw fsError('EPERM');
  report(context, 'attributes', updateInode(context, file, { uid, gid, mode }));
};

export const utimes: Operation<'utimes'> = function* (context, { file: subject, follow, atimeMs, mtimeMs }) {
  const file = yield* subjectOf(context, subject, follow);
  requireOwner(context, file.inode);
  report(context, 'attributes', updateInode(context, file, { atimeMs, mtimeMs }));
};
