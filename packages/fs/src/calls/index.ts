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
  utimes,
} from './attributes.ts';
import { appendFile, copyFile, ftruncate, readFile, truncate, writeFile } from './content.ts';
import { close, fdatasync, fsync, open, read, readv, write, writev } from './descriptors.ts';
import { mkdir, rm, rmdir } from './directories.ts';
import { link, readlink, realpath, rename, symlink, unlink } from './links.ts';
import { readdir } from './listing.ts';

/** These are also in `fs.promises`. */
export const pathCalls: Record<keyof PathCalls<'sync'>, Call> = {
  access,
  appendFile,
  chmod,
  chown,
  copyFile,
  lchown,
  link,
  lstat,
  lutimes,
  mkdir,
  open,
  readdir,
  readFile,
  readlink,
  realpath,
  rename,
  rm,
  rmdir,
  stat,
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
