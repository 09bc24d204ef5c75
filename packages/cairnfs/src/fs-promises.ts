/** `cairnfs/fs/promises`: `node:fs/promises` on the default volume, as the target of a bundler's alias. */
import { promises } from './fs.ts';

export const {
  access,
  appendFile,
  chmod,
  chown,
  constants,
  copyFile,
  cp,
  glob,
  lchmod,
  lchown,
  link,
  lstat,
  lutimes,
  mkdir,
  mkdtemp,
  mkdtempDisposable,
  open,
  opendir,
  readFile,
  readdir,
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
  watch,
  writeFile,
} = promises;

// `require` gives the second of these where a bundler knows it: an object that libraries can patch, as Node's is.
export { promises as default, promises as 'module.exports' };
