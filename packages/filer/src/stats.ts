import type { Stats as VolumeStats } from '@cairnfs/cairnfs';
import { path as paths } from './path.ts';

const never = (): boolean => false;

/** What `stat` gives, and `readdir` with `withFileTypes`. Times are whole milliseconds. */
export class Stats {
  /** The file system's name. */
  dev: string;
  /** An id that a file shares only with its hard links. */
  node: string;
  type: 'FILE' | 'DIRECTORY' | 'SYMLINK';
  /** In bytes, and 0 for a directory. */
  size: number;
  /** The number of hard links, and 1 for a directory. */
  nlinks: number;
  atime: Date;
  mtime: Date;
  ctime: Date;
  atimeMs: number;
  mtimeMs: number;
  ctimeMs: number;
  /** Has no value, as in Filer. */
  version: undefined;
  mode: number;
  uid: number;
  gid: number;
  /** The last name in the path. */
  name: string;
  declare isSocket: () => boolean;
  declare isFIFO: () => boolean;
  declare isCharacterDevice: () => boolean;
  declare isBlockDevice: () => boolean;

  constructor(path: string, found: VolumeStats, device: string) {
    const isDirectory = found.isDirectory();
    this.dev = device;
    this.node = String(found.ino);
    this.type = isDirectory ? 'DIRECTORY' : found.isSymbolicLink() ? 'SYMLINK' : 'FILE';
    this.size = isDirectory ? 0 : found.size;
    this.nlinks = isDirectory ? 1 : found.nlink;
    this.atime = new Date((this.atimeMs = Math.round(found.atimeMs)));
    this.mtime = new Date((this.mtimeMs = Math.round(found.mtimeMs)));
    this.ctime = new Date((this.ctimeMs = Math.round(found.ctimeMs)));
    this.mode = found.isSymbolicLink() ? 0o120644 : found.mode;
    this.uid = found.uid;
    this.gid = found.gid;
    this.name = paths.basename(path);
  }

  isFile(): boolean {
    return this.type === 'FILE';
  }

  isDirectory(): boolean {
    return this.type === 'DIRECTORY';
  }

  isSymbolicLink(): boolean {
    return this.type === 'SYMLINK';
  }
}

Object.assign(Stats.prototype, { isSocket: never, isFIFO: never, isCharacterDevice: never, isBlockDevice: never });
