/** The records that make up the filesystem, and their bytes. A record is never changed, only replaced. */

import { type Bytes, type FsError, fsError } from '@cairnfs/core';
import { Reader, Writer } from './binary.ts';

/** Content is addressed in pages of this size. */
export const PAGE_BYTES = 16 * 1024;
/** Pointers in a node of a page tree. */
export const FANOUT = 256;
/** A block holds the consecutive pages of one write, up to this many. */
export const BLOCK_PAGES = 256;
/** Levels of nodes that the largest file needs below its inode. */
const MAX_HEIGHT = 4;

export const ROOT_INO = 1;

/** At height 0, a page: where it is, and its checksum. Above, a node. */
export interface Pointer {
  /** The block or node. */
  readonly id: number;
  /** How many pages are stored at or below this pointer. */
  readonly pages: number;
  readonly offset: number;
  readonly checksum: number;
}

/** A missing pointer is a hole. */
export type Pointers = readonly (Pointer | undefined)[];

/** The whole pages are in a tree whose top level is here. What follows them, less than a page, is `tail`. */
export interface Content {
  readonly size: number;
  readonly height: number;
  readonly pointers: Pointers;
  /** It may stop short of the end of the file; the rest is a hole. */
  readonly tail: Bytes;
}

/** A symbolic link's content is its target. A directory has none. */
export interface Inode extends Content {
  readonly mode: number;
  readonly uid: number;
  readonly gid: number;
  /** An inode that loses its last name keeps 1 here; its orphan record says that it is really 0. */
  readonly nlink: number;
  /** For a directory, how many it has. */
  readonly entries: number;
  /** A fresh id for each change of the content. */
  readonly version: number;
  readonly atimeMs: number;
  readonly mtimeMs: number;
  readonly ctimeMs: number;
  readonly birthtimeMs: number;
  /** The id of its extended attributes, or 0. */
  readonly attributes: number;
  /** Only snapshots with a higher number can see this record. */
  readonly born: number;
}

export type Attributes = readonly (readonly [name: string, value: Bytes])[];

export interface DirectoryRecord {
  readonly ino: number;
  /** The `S_IFMT` bits, so that a listing reads no inode. */
  readonly type: number;
  /** False if this is sure to be the inode's only name, so that removing it reads no inode either. */
  readonly linked: boolean;
  readonly born: number;
}

export interface Snapshot {
  readonly number: number;
  readonly name: string;
  readonly timeMs: number;
  /** Nothing is left of it but its layer, which older snapshots may still need. */
  readonly isDeleted: boolean;
}

export interface Catalog {
  /** The highest number that a snapshot has had. */
  readonly last: number;
  /** In the order of their numbers. */
  readonly snapshots: readonly Snapshot[];
}

/** References that are no longer wanted, to one block, node or record of attributes. */
export interface Release {
  readonly id: number;
  /** For a node, 1 more than the height of its pointers. Otherwise 0. */
  readonly height: number;
  readonly count: number;
  /** A `'shell'` is a node whose pointers a copy has taken over, so that only the node itself goes. */
  readonly of: (typeof RELEASED)[number];
}

const RELEASED = ['content', 'shell', 'attributes'] as const;

export interface Garbage {
  /** When it became garbage. */
  readonly timeMs: number;
  readonly releases: readonly Release[];
}

/** Stands in for a record whose bytes are not valid. */
export const DAMAGED: unique symbol = Symbol('damaged');

export function damagedRecord(key: string): FsError {
  return fsError('EIO', { detail: `the stored record ${key} is missing or damaged` });
}

interface Format<T> {
  write(writer: Writer, record: T): unknown;
  read(reader: Reader): T;
}

const pointers: Format<Pointers> = {
  write: (writer, list) =>
    writer.list(list, (_, pointer) =>
      pointer
        ? writer.integer(pointer.id).integer(pointer.pages).integer(pointer.offset).integer(pointer.checksum)
        : writer.integer(0),
    ),
  read(reader) {
    const list = reader.list(() => {
      const id = reader.integer();
      return id ? { id, pages: reader.integer(), offset: reader.integer(), checksum: reader.integer() } : undefined;
    });
    reader.expect(list.length <= FANOUT);
    return list;
  },
};

const inode: Format<Inode> = {
  write(writer, record) {
    writer.integer(record.mode).integer(record.uid).integer(record.gid);
    writer
      .integer(record.nlink)
      .integer(record.entries)
      .integer(record.version)
      .integer(record.attributes)
      .integer(record.born);
    writer.double(record.atimeMs).double(record.mtimeMs).double(record.ctimeMs).double(record.birthtimeMs);
    pointers.write(writer.integer(record.size).integer(record.height), record.pointers);
    writer.bytes(record.tail);
  },
  read(reader) {
    const record: Inode = {
      mode: reader.integer(),
      uid: reader.integer(),
      gid: reader.integer(),
      nlink: reader.integer(),
      entries: reader.integer(),
      version: reader.integer(),
      attributes: reader.integer(),
      born: reader.integer(),
      atimeMs: reader.double(),
      mtimeMs: reader.double(),
      ctimeMs: reader.double(),
      birthtimeMs: reader.double(),
      size: reader.integer(),
      height: reader.integer(),
      pointers: pointers.read(reader),
      tail: reader.bytes(),
    };
    reader.expect(record.height <= MAX_HEIGHT && record.tail.length <= record.size % PAGE_BYTES);
    return record;
  },
};

const entry: Format<DirectoryRecord> = {
  write: (writer, { ino, type, linked, born }) =>
    writer.integer(ino).integer(type).integer(Number(linked)).integer(born),
  read: (reader) => ({
    ino: reader.integer(),
    type: reader.integer(),
    linked: reader.integer() !== 0,
    born: reader.integer(),
  }),
};

const attributes: Format<Attributes> = {
  write: (writer, list) => writer.list(list, (_, [name, value]) => writer.text(name).bytes(value)),
  read: (reader) => reader.list(() => [reader.text(), reader.bytes()]),
};

const catalog: Format<Catalog> = {
  write: (writer, { last, snapshots }) =>
    writer
      .integer(last)
      .list(snapshots, (_, { number, name, timeMs, isDeleted }) =>
        writer.integer(number).text(name).double(timeMs).integer(Number(isDeleted)),
      ),
  read: (reader) => ({
    last: reader.integer(),
    snapshots: reader.list(() => ({
      number: reader.integer(),
      name: reader.text(),
      timeMs: reader.double(),
      isDeleted: reader.integer() !== 0,
    })),
  }),
};

const references: Format<number> = {
  write: (writer, count) => writer.integer(count),
  read: (reader) => reader.integer(),
};

const garbage: Format<Garbage> = {
  write: (writer, { timeMs, releases }) =>
    writer
      .double(timeMs)
      .list(releases, (_, { id, height, count, of }) =>
        writer.integer(id).integer(height).integer(count).integer(RELEASED.indexOf(of)),
      ),
  read: (reader) => ({
    timeMs: reader.double(),
    releases: reader.list(() => ({
      id: reader.integer(),
      height: reader.integer(),
      count: reader.integer(),
      of: RELEASED[reader.integer()] ?? 'shell',
    })),
  }),
};

/** By a key's first letter. A block has no format: it is bare bytes, and its pointers hold its checksums. */
const FORMATS: Record<string, Format<unknown>> = {
  i: inode,
  d: entry,
  n: pointers,
  r: references,
  g: garbage,
  x: attributes,
  s: catalog,
  u: inode,
  v: entry,
};

let sharedWriter: Writer | undefined;

export function encodeRecord(key: string, record: unknown): Bytes {
  const format = FORMATS[key[0]!];
  if (!format) return record as Bytes;
  // It is put back only once it is empty, so that a write which throws leaves nothing in front of the next record.
  const writer = sharedWriter ?? new Writer();
  sharedWriter = undefined;
  format.write(writer, record);
  const bytes = writer.finish(key);
  sharedWriter = writer;
  return bytes;
}

/** The record stored under `key`, or `DAMAGED`. */
export function decodeRecord(key: string, bytes: Bytes): unknown {
  const format = FORMATS[key[0]!];
  return format ? (Reader.decode(key, bytes, format.read) ?? DAMAGED) : bytes;
}
