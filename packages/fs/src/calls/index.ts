/** The table of calls. A line here, and its type in `types/calls.ts`, gives a function all its forms. */

import type { Call } from '../call.ts';
import type { DescriptorCalls, PathCalls } from '../types/calls.ts';
import type { DescriptorXattrCalls } from '../types/extended-attributes.ts';
import {
  access,
  chmod,
  chown,
  fchmod,
  fchown,
  fstat,
  futimes,
  lchown,
  lstat,
  lutimes,
  stat,
  statfs,
  utimes,
} from './attributes.ts';
import { appendFile, copyFile, ftruncate, readFile, truncate, writeFile } from './content.ts';
import { cp } from './copy.ts';
import { close, fdatasync, fsync, open, read, readv, write, writev } from './descriptors.ts';
import { mkdir, rm, rmdir } from './directories.ts';
import { onDescriptor, onPath } from './extended-attributes.ts';
import { glob } from './glob.ts';
import { link, readlink, realpath, rename, symlink, unlink } from './links.ts';
import { opendir, readdir } from './listing.ts';
import { mknod } from './mknod.ts';
import { mkdtemp } from './temporary.ts';

/** These are also in `fs.promises`. */
export const pathCalls: Record<keyof PathCalls<'sync'>, Call> = {
  access,
  appendFile,
  chmod,
  chown,
  copyFile,
  cp,
  getxattr: onPath.get,
  glob,
  lchown,
  link,
  listxattr: onPath.list,
  lstat,
  lutimes,
  mkdir,
  mkdtemp,
  mknod,
  open,
  opendir,
  readdir,
  readFile,
  readlink,
  realpath,
  removexattr: onPath.remove,
  rename,
  rm,
  rmdir,
  setxattr: onPath.set,
  stat,
  statfs,
  symlink,
  truncate,
  unlink,
  utimes,
  writeFile,
};

/** The promise forms of these are the methods of `FileHandle`. */
export const descriptorCalls: Record<keyof DescriptorCalls<'sync'>, Call> = {
  close,
  fchmod,
  fchown,
  fdatasync,
  fstat,
  fsync,
  ftruncate,
  futimes,
  read,
  readv,
  write,
  writev,
};

/** These take a descriptor, and are in `fs.promises` too, where a `FileHandle` can stand for it. */
export const descriptorXattrCalls: Record<keyof DescriptorXattrCalls<'sync'>, Call> = {
  fgetxattr: onDescriptor.get,
  flistxattr: onDescriptor.list,
  fremovexattr: onDescriptor.remove,
  fsetxattr: onDescriptor.set,
};
