/** Linux's permission rules, for a user with one group. Root passes all but the need for some execute bit. */

import { fsError, isDirectory, S_ISVTX, W_OK, X_OK } from '@cairnfs/core';
import type { Inode } from '../format/records.ts';
import type { Context } from '../state/context.ts';
import type { Step } from '../state/view.ts';
import { loadFile } from './inode.ts';

export function requireWritableVolume({ caller }: Context): void {
  if (caller.readOnly) throw fsError('EROFS');
}

/** `access` is a sum of `R_OK`, `W_OK` and `X_OK`. */
export function mayAccess({ caller }: Context, { mode, uid, gid }: Inode, access: number): boolean {
  let granted: number;
  if (caller.uid === 0) granted = isDirectory(mode) || mode & 0o111 ? 7 : 6;
  else granted = mode >> (caller.uid === uid ? 6 : caller.gid === gid ? 3 : 0);
  return !(access & ~granted);
}

export function requireAccess(context: Context, inode: Inode, access: number): void {
  if (access & W_OK) requireWritableVolume(context);
  if (!mayAccess(context, inode, access)) throw fsError('EACCES');
}

export function requireOwner(context: Context, inode: Inode): void {
  requireWritableVolume(context);
  if (context.caller.uid !== 0 && context.caller.uid !== inode.uid) throw fsError('EPERM');
}

/** In a sticky directory only its owner and the file's may remove a name. */
export function* requireRemovable(context: Context, directory: Inode, ino: number): Step {
  requireAccess(context, directory, W_OK | X_OK);
  const { uid } = context.caller;
  if (directory.mode & S_ISVTX && uid !== 0 && uid !== directory.uid) {
    requireOwner(context, (yield* loadFile(context, ino)).inode);
  }
}
