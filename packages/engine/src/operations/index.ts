import { type DriverRequest, fsError, type Op } from '@cairnfs/core';
import { diff } from '../snapshots/diff.ts';
import { deleteSnapshot, inSnapshot, snapshot, snapshots } from '../snapshots/operations.ts';
import { restore } from '../snapshots/restore.ts';
import { type Call, type Context, newCall } from '../state/context.ts';
import type { Step } from '../state/view.ts';
import { access, chmod, chown, readlink, realpath, stat, utimes } from './attributes.ts';
import { removeBeneath, statBeneath, writeBeneath } from './beneath.ts';
import { cp } from './copy.ts';
import { link, mkdir, symlink } from './create.ts';
import { copyFile, fsync, read, readFile, truncate, write, writeFile } from './data.ts';
import { getxattr, listxattr, removexattr, setxattr } from './extended-attributes.ts';
import { extents } from './extents.ts';
import { close, open, openVersion, stage } from './open.ts';
import type { Operation } from './operation.ts';
import { readdir } from './readdir.ts';
import { rm, rmdir, unlink } from './remove.ts';
import { rename } from './rename.ts';

/** The requests that are about files. The others are about the volume, and the engine answers them itself. */
type FileOp = Exclude<
  Op,
  'statfs' | 'flush' | 'usage' | 'survey' | 'rekey' | 'dataKey' | 'check' | 'begin' | 'within' | 'end'
>;

const OPERATIONS: { [K in FileOp]: Operation<K> } = {
  access,
  chmod,
  chown,
  close,
  copyFile,
  cp,
  deleteSnapshot,
  diff,
  extents,
  fsync,
  getxattr,
  inSnapshot: (context, request) => inSnapshot(context, request, perform),
  link,
  listxattr,
  mkdir,
  open,
  openVersion,
  read,
  readdir,
  readFile,
  readlink,
  realpath,
  removeBeneath,
  removexattr,
  rename,
  restore,
  rm,
  rmdir,
  setxattr,
  snapshot,
  snapshots,
  stage,
  stat,
  statBeneath,
  symlink,
  truncate,
  unlink,
  utimes,
  write,
  writeBeneath,
  writeFile,
};

export function perform(context: Context, request: DriverRequest): Step<unknown> {
  if (!Object.hasOwn(OPERATIONS, request.op)) throw fsError('ENOSYS');
  return OPERATIONS[request.op as FileOp](context.confined(request.chroot), request as never);
}

export function callFor(request: DriverRequest, timeMs: number): Call {
  const call = newCall((context) => perform(context, request), timeMs);
  if (request.op === 'close') call.closes = request.fd;
  return call;
}
