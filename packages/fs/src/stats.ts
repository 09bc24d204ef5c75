import {
  S_IFBLK,
  S_IFCHR,
  S_IFDIR,
  S_IFIFO,
  S_IFLNK,
  S_IFMT,
  S_IFREG,
  S_IFSOCK,
  type Space,
  type Stat,
} from '@cairnfs/core';
import type { Buffer } from './buffer.ts';

const BLOCK_SIZE = 4096;
const TYPE = Symbol('type');

/** The questions that `Stats` and `Dirent` both answer. */
abstract class FileType {
  protected abstract [TYPE](): number;

  /** Whether it is a regular file. */
  isFile(): boolean {
    return this[TYPE]() === S_IFREG;
  }
  /** Whether it is a directory. */
  isDirectory(): boolean {
    return this[TYPE]() === S_IFDIR;
  }
  /** Whether it is a symbolic link. `stat` follows links, so only `lstat` and `readdir` find one. */
  isSymbolicLink(): boolean {
    return this[TYPE]() === S_IFLNK;
  }
  /** Whether it is a block device. */
  isBlockDevice(): boolean {
    return this[TYPE]() === S_IFBLK;
  }
  /** Whether it is a character device. */
  isCharacterDevice(): boolean {
    return this[TYPE]() === S_IFCHR;
  }
  /** Whether it is a named pipe. */
  isFIFO(): boolean {
    return this[TYPE]() === S_IFIFO;
  }
  /** Whether it is a socket. */
  isSocket(): boolean {
    return this[TYPE]() === S_IFSOCK;
  }
}

type TimeName = 'atime' | 'mtime' | 'ctime' | 'birthtime';

/** Most callers never look at a `Date`, so each is made on first use, and is a plain property from then on. */
function keepDate(
  stats: StatsBase<number | bigint>,
  name: TimeName,
  value = new Date(Math.round(Number(stats[`${name}Ms`]))),
): Date {
  Object.defineProperty(stats, name, { value, writable: true, enumerable: true, configurable: true });
  return value;
}

abstract class StatsBase<T extends number | bigint> extends FileType {
  /** Identifies the volume. */
  dev: T;
  /** Type and permission bits. */
  mode: T;
  /** The number of hard links. */
  nlink: T;
  uid: T;
  gid: T;
  rdev: T;
  blksize: T;
  /** Identifies the file on its volume. */
  ino: T;
  /** In bytes. */
  size: T;
  /** Stored content in units of 512 bytes. Holes count for nothing. */
  blocks: T;
  atimeMs: T;
  mtimeMs: T;
  ctimeMs: T;
  birthtimeMs: T;

  constructor(stat: Stat, convert: (value: number) => T) {
    super();
    this.dev = convert(stat.dev);
    this.mode = convert(stat.mode);
    this.nlink = convert(stat.nlink);
    this.uid = convert(stat.uid);
    this.gid = convert(stat.gid);
    this.rdev = convert(0);
    this.blksize = convert(BLOCK_SIZE);
    this.ino = convert(stat.ino);
    this.size = convert(stat.size);
    this.blocks = convert(stat.blocks);
    this.atimeMs = convert(stat.atimeMs);
    this.mtimeMs = convert(stat.mtimeMs);
    this.ctimeMs = convert(stat.ctimeMs);
    this.birthtimeMs = convert(stat.birthtimeMs);
  }

  protected [TYPE](): number {
    return Number(this.mode) & S_IFMT;
  }

  /** The access time. Reading does not move it; `utimes` does. */
  get atime(): Date {
    return keepDate(this, 'atime');
  }
  set atime(value: Date) {
    keepDate(this, 'atime', value);
  }
  /** When the content last changed. */
  get mtime(): Date {
    return keepDate(this, 'mtime');
  }
  set mtime(value: Date) {
    keepDate(this, 'mtime', value);
  }
  /** When the content or an attribute last changed. */
  get ctime(): Date {
    return keepDate(this, 'ctime');
  }
  set ctime(value: Date) {
    keepDate(this, 'ctime', value);
  }
  /** When the file was made. */
  get birthtime(): Date {
    return keepDate(this, 'birthtime');
  }
  set birthtime(value: Date) {
    keepDate(this, 'birthtime', value);
  }
}

/** What `stat` finds. */
export class Stats extends StatsBase<number> {
  constructor(stat: Stat) {
    super(stat, Number);
  }
}

const wholePart = (value: number): bigint => BigInt(Math.trunc(value));
const nanoseconds = (ms: number): bigint => wholePart(ms) * 1_000_000n + BigInt(Math.round((ms % 1) * 1e6));

/** What `stat` finds with `bigint: true`. */
export class BigIntStats extends StatsBase<bigint> {
  atimeNs: bigint;
  mtimeNs: bigint;
  ctimeNs: bigint;
  birthtimeNs: bigint;

  constructor(stat: Stat) {
    super(stat, wholePart);
    this.atimeNs = nanoseconds(stat.atimeMs);
    this.mtimeNs = nanoseconds(stat.mtimeMs);
    this.ctimeNs = nanoseconds(stat.ctimeMs);
    this.birthtimeNs = nanoseconds(stat.birthtimeMs);
  }
}

/** "cair" in ASCII, where Linux has a magic number for each kind of filesystem. */
const FILESYSTEM_TYPE = 0x63616972;

/** What `statfs` finds. The space is the origin's quota, which volumes share. */
export class StatFs<T extends number | bigint = number> {
  type: T;
  /** The size of a block, in bytes. */
  bsize: T;
  frsize: T;
  blocks: T;
  bfree: T;
  bavail: T;
  /** Inodes, used and free. They have no limit of their own, so each free block counts as one. */
  files: T;
  ffree: T;

  constructor({ total, free, files }: Space, convert: (value: number) => T) {
    const freeBlocks = Math.floor(free / BLOCK_SIZE);
    this.type = convert(FILESYSTEM_TYPE);
    this.bsize = this.frsize = convert(BLOCK_SIZE);
    this.blocks = convert(Math.floor(total / BLOCK_SIZE));
    this.bfree = this.bavail = convert(freeBlocks);
    this.files = convert(files + freeBlocks);
    this.ffree = convert(freeBlocks);
  }
}

/** By the `UV_DIRENT_*` numbers, which code written for Node gives to the constructor. */
const DIRENT_TYPES = [0, S_IFREG, S_IFDIR, S_IFLNK, S_IFIFO, S_IFSOCK, S_IFCHR, S_IFBLK];

/** An entry of a directory, from `readdir` with `withFileTypes`. */
export class Dirent<Name extends string | Buffer = string> extends FileType {
  name: Name;
  /** The path of the directory that holds the entry. */
  parentPath: string;
  readonly #type: number;

  constructor(name: Name, type: number, parentPath: string) {
    super();
    this.name = name;
    this.parentPath = parentPath;
    this.#type = DIRENT_TYPES[type] ?? type;
  }

  protected [TYPE](): number {
    return this.#type;
  }
}
