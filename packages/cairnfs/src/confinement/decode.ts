/**
 * The one way in for what a guest sends. A request is built anew from the fields that are listed here, so nothing
 * else that the message holds reaches a driver. A request that is not listed is refused.
 */

import {
  type DriverRequest,
  exceedsBytes,
  type FsError,
  fsError,
  lexical,
  MAX_FILE_BYTES,
  MAX_NAME_BYTES,
  MAX_PATH_BYTES,
  MAX_XATTR_BYTES,
  nameFromBytes,
  nameToBytes,
  type Op,
} from '@cairnfs/core';
import { MAX_BYTES, MAX_CALLS, type SharedRequest } from './protocol.ts';

/** Gives the value to use, or throws. */
type Field = (value: unknown, name: string) => unknown;
type Shape = Record<string, Field>;
type ShapeOf<K extends Op> = Record<Exclude<keyof DriverRequest<K>, 'op' | 'chroot'>, Field>;

const malformed = (name: string): FsError => fsError('EINVAL', { detail: `the request's ${name} is not valid` });

export const tooLarge = (): FsError =>
  fsError('E2BIG', { detail: 'one call on a share can read or write at most 256 MiB; use a stream' });

const field =
  (accepts: (value: unknown) => boolean): Field =>
  (value, name) => {
    if (!accepts(value)) throw malformed(name);
    return value;
  };

const integer = (least: number, most: number): Field =>
  field((value) => typeof value === 'number' && Number.isInteger(value) && value >= least && value <= most);

const or =
  (absent: null | undefined, present: Field): Field =>
  (value, name) =>
    value === absent ? absent : present(value, name);

const record =
  (shape: Shape): Field =>
  (value, name) => {
    if (typeof value !== 'object' || value === null) throw malformed(name);
    return Object.fromEntries(Object.entries(shape).map(([key, each]) => [key, each(Reflect.get(value, key), key)]));
  };

/** Two spellings of the same bytes would be two keys in a cache and one in the store, so only ours is taken. */
const text =
  (limit: number): Field =>
  (value, name) => {
    if (typeof value !== 'string') throw malformed(name);
    if (value.length > limit || exceedsBytes(value, limit)) throw fsError('ENAMETOOLONG');
    if (value.includes('\0') || (/\p{Cs}/u.test(value) && nameFromBytes(nameToBytes(value)) !== value)) {
      throw malformed(name);
    }
    return value;
  };

const bytes =
  (least: number, most: number): Field =>
  (value, name) => {
    // Shared memory could change after it was looked at.
    if (!(value instanceof Uint8Array && value.buffer instanceof ArrayBuffer)) throw malformed(name);
    if (value.length > MAX_BYTES) throw tooLarge();
    if (value.length < least || value.length > most) throw malformed(name);
    return value;
  };

const boolean = field((value) => typeof value === 'boolean');
const count = integer(0, MAX_FILE_BYTES);
const fd = integer(0, 2 ** 31 - 1);
const flags = integer(-(2 ** 31), 2 ** 31 - 1);
const mode = integer(0, 0o7777);
const threeBits = integer(0, 7);
const id = integer(-1, 2 ** 32 - 2);
const time = field((value) => typeof value === 'number' && Math.abs(value) < 2 ** 63 * 1000);
const position = or(null, count);
const path = text(MAX_PATH_BYTES);
const data = bytes(0, MAX_BYTES);
const file: Field = (value, name) => (typeof value === 'number' ? fd : path)(value, name);
const attribute: Field = (value, name) => text(MAX_NAME_BYTES)(value || undefined, name);
const subject = { file, follow: boolean };
const confined = { path, beneath: or(undefined, path) };
const guarded = { ...confined, expected: or(undefined, or(null, count)) };

const length: Field = (value, name) => {
  if (typeof value === 'number' && value > MAX_BYTES) throw tooLarge();
  return count(value, name);
};

const root: Field = (value, name) => {
  if (lexical.resolve(path(value, name) as string) !== value) throw malformed(name);
  return value;
};

const chroot = or(undefined, record({ root, readOnly: boolean }));

const copyOptions = record({
  recursive: boolean,
  force: boolean,
  errorOnExist: boolean,
  dereference: boolean,
  verbatimSymlinks: boolean,
  preserveTimestamps: boolean,
  merge: boolean,
  mode: threeBits,
});

const ABOUT_FILES: { [K in Op]?: ShapeOf<K> } = {
  stat: subject,
  statfs: { path },
  access: { path, mode: threeBits },
  realpath: { path },
  readlink: { path },
  readdir: { ...confined, recursive: boolean },
  mkdir: { path, mode, recursive: boolean },
  rmdir: { path },
  unlink: { path },
  rm: { path, recursive: boolean, force: boolean },
  rename: { path, dest: path },
  link: { path, dest: path },
  symlink: { target: path, path },
  copyFile: { path, dest: path, mode: threeBits },
  cp: { path, dest: path, options: copyOptions, shallow: boolean },
  chmod: { ...subject, mode },
  chown: { ...subject, uid: id, gid: id },
  utimes: { ...subject, atimeMs: time, mtimeMs: time },
  getxattr: { file, name: attribute },
  listxattr: { file },
  setxattr: {
    file,
    name: attribute,
    // The first byte says what kind of value it is.
    data: bytes(1, MAX_XATTR_BYTES + 1),
    only: field((value) => value === undefined || value === 'create' || value === 'replace'),
  },
  removexattr: { file, name: attribute },
  open: { path, flags, mode },
  close: { fd },
  read: { fd, length, position },
  write: { fd, data, position },
  truncate: { file, length: count },
  fsync: { fd },
  readFile: { file, flags },
  writeFile: {
    file,
    data: (value, name) => (typeof value === 'number' ? fd : data)(value, name),
    flags,
    mode,
    flush: boolean,
    evenEmpty: or(undefined, boolean),
  },
  stage: {},
  openVersion: { ...confined, maxBytes: length },
  statBeneath: confined,
  writeBeneath: { ...guarded, data: fd },
  removeBeneath: guarded,
};

const ABOUT_THE_SHARE: Record<string, Shape> = {
  connect: { protocol: count },
  watch: { isOn: boolean },
  disconnect: {},
  flush: {},
  // Priority would let a guest hold the owner's work up.
  begin: { priority: () => false },
  within: { transaction: count, request: (value) => decodeWith(ABOUT_FILES, value, { chroot }) },
  end: { transaction: count, commit: boolean },
};

function opOf(value: unknown): string {
  const { op } = Object(value) as { op?: unknown };
  if (typeof op !== 'string') throw malformed('op');
  return op;
}

function decodeWith(shapes: Record<string, Shape | undefined>, value: unknown, more: Shape): unknown {
  const op = opOf(value);
  if (!Object.hasOwn(shapes, op)) {
    throw fsError('EPERM', { detail: 'a share gives its files, and nothing about the whole volume' });
  }
  return record({ op: () => op, ...shapes[op], ...more })(value, 'request');
}

/** The request that `value` stands for. Its bytes are still the message's. */
export function decodeRequest(value: unknown): SharedRequest {
  const isAboutShare = Object.hasOwn(ABOUT_THE_SHARE, opOf(value));
  return decodeWith(isAboutShare ? ABOUT_THE_SHARE : ABOUT_FILES, value, isAboutShare ? {} : { chroot }) as never;
}

/** The calls in a message, unless it is not one of ours. */
export function decodeCalls(message: unknown): [id: number, request: unknown][] | undefined {
  const { calls } = Object(message) as { calls?: unknown };
  if (!Array.isArray(calls) || calls.length > MAX_CALLS) return undefined;
  // Unlike `every`, this visits holes.
  const all: unknown[] = Array.from(calls);
  return all.every((call) => Array.isArray(call) && Number.isSafeInteger(call[0])) ? (all as never) : undefined;
}
