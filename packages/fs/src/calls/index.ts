/** The table of calls. A line here, and its type in `types/calls.ts`, gives a function all its forms. */

import type { Call } from '../call.ts';
import type { DescriptorCalls, PathCalls } from '../types/calls.ts';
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
import { glob } from './glob.ts';
import { link, readlink, realpath, rename, symlink, unlink } from './links.ts';
import { opendir, readdir } from './listing.ts';
import { mkdtemp } from './temporary.ts';

/** These are also in `fs.promises`. */
export const pathCalls: Record<keyof PathCalls<'sync'>, Call> = {
  access,
  appendFile,
  chmod,
  chown,
  copyFile,
  cp,
  glob,
  lchown,
  link,
  lstat,
  lutimes,
  mkdir,
  mkdtemp,
  open,
  opendir,
  readdir,
  readFile,
  readlink,
  realpath,
  rename,
  rm,
  rmdir,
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
