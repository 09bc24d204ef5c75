/** The signatures of Filer's calls. Each is written once, as it is on `promises`. */

import type { Buffer, Encoding } from '@cairnfs/cairnfs';
import type { FilerError } from './errors.ts';
import type { Stats } from './stats.ts';

/** An absolute path: text, UTF-8 bytes or a `file:` URL. */
export type PathLike = string | Uint8Array | URL;
/** Gets an error, or `null` and the results. */
export type Callback<Results extends unknown[] = []> = (error: FilerError | null, ...results: Results) => void;

type Form = 'promise' | 'callback';
type Flags = `${'r' | 'w' | 'wx' | 'a' | 'ax'}${'' | '+'}`;
type Mode = number | string;
/** A date, or milliseconds since 1970. `null` is now. */
type Time = Date | number | null;
type TextEncoding = Exclude<Encoding, 'binary'>;
type Data = string | number | ArrayBufferView | ArrayBuffer;
type WriteOptions = Encoding | { encoding?: Encoding | null; flag?: Flags } | null;
type AttributeFlag = 'CREATE' | 'REPLACE' | null;
type Range = [offset: number, length: number, position: number | null];

/** One overload for each number of optional arguments that come before the callback, which is optional too. */
type WithCallback<Needed extends unknown[], Optional extends unknown[], Results extends unknown[]> = ((
  ...args: [...Needed, ...Optional, callback?: Callback<Results>]
) => void) &
  (Optional extends [...infer Fewer, unknown] ? WithCallback<Needed, Fewer, Results> : unknown);

type Fn<F extends Form, Needed extends unknown[], Optional extends unknown[] = [], Result = void> = F extends 'promise'
  ? (...args: [...Needed, ...Partial<Optional>]) => Promise<Result>
  : WithCallback<Needed, Optional, [Result] extends [void] ? [] : [result: Result]>;

type OnPath = [path: PathLike];
type OnDescriptor = [fd: number];

/** The calls that take a path, in one form. */
export interface PathCalls<F extends Form> {
  access: Fn<F, OnPath, [mode: number]>;
  appendFile: Fn<F, [...OnPath, data: Data], [options: WriteOptions]>;
  chmod: Fn<F, [...OnPath, mode: Mode]>;
  chown: Fn<F, [...OnPath, uid: number, gid: number]>;
  getxattr: Fn<F, [...OnPath, name: string], [], unknown>;
  link: Fn<F, [existingPath: PathLike, newPath: PathLike]>;
  lstat: Fn<F, OnPath, [], Stats>;
  /** Makes one directory. `mode` is ignored. */
  mkdir: Fn<F, OnPath, [mode: Mode]>;
  /** Makes a directory named by the prefix, a dash and six random characters. `options` is ignored. */
  mkdtemp: Fn<F, [prefix: string], [options: Encoding | { encoding?: Encoding }], string>;
  mknod: Fn<F, [...OnPath, type: 'FILE' | 'DIRECTORY']>;
  /** Gives a descriptor, in both forms. */
  open: Fn<F, [...OnPath, flags: Flags], [mode: Mode], number>;
  readdir: Fn<F, [...OnPath, options: { withFileTypes: true; encoding?: Encoding }], [], Stats[]> &
    Fn<F, [...OnPath, options: 'buffer' | { encoding: 'buffer' }], [], Buffer[]> &
    Fn<F, OnPath, [options: Encoding | { encoding?: Encoding; withFileTypes?: false }], string[]>;
  readFile: Fn<F, [...OnPath, options: TextEncoding | { encoding: TextEncoding; flag?: Flags }], [], string> &
    Fn<F, OnPath, [options: 'binary' | { encoding?: 'binary' | null; flag?: Flags } | null], Buffer>;
  readlink: Fn<F, OnPath, [], string>;
  removexattr: Fn<F, [...OnPath, name: string]>;
  /** Fails with `EEXIST` if a file would replace something. */
  rename: Fn<F, [oldPath: PathLike, newPath: PathLike]>;
  rmdir: Fn<F, OnPath>;
  setxattr: Fn<F, [...OnPath, name: string, value: unknown], [flag: AttributeFlag]>;
  stat: Fn<F, OnPath, [], Stats>;
  /** `target` may be relative. `type` is ignored. */
  symlink: Fn<F, [target: PathLike, path: PathLike], [type: string]>;
  truncate: Fn<F, OnPath, [length: number]>;
  unlink: Fn<F, OnPath>;
  utimes: Fn<F, [...OnPath, atime: Time, mtime: Time]>;
  writeFile: Fn<F, [...OnPath, data: Data], [options: WriteOptions]>;
}

/** Every call in its callback form. With no callback, a failure is an uncaught exception. */
export interface Calls extends PathCalls<'callback'> {
  close: Fn<'callback', OnDescriptor>;
  exists: (path: PathLike, callback: (exists: boolean) => void) => void;
  fchmod: Fn<'callback', [...OnDescriptor, mode: Mode]>;
  fchown: Fn<'callback', [...OnDescriptor, uid: number, gid: number]>;
  fgetxattr: Fn<'callback', [...OnDescriptor, name: string], [], unknown>;
  fremovexattr: Fn<'callback', [...OnDescriptor, name: string]>;
  fsetxattr: Fn<'callback', [...OnDescriptor, name: string, value: unknown], [flag: AttributeFlag]>;
  fstat: Fn<'callback', OnDescriptor, [], Stats>;
  fsync: Fn<'callback', OnDescriptor>;
  ftruncate: Fn<'callback', OnDescriptor, [length: number]>;
  futimes: Fn<'callback', [...OnDescriptor, atime: Time, mtime: Time]>;
  /** Moves the descriptor's position, and gives the new one. */
  lseek: Fn<'callback', [...OnDescriptor, offset: number, whence: 'SET' | 'CUR' | 'END'], [], number>;
  read: WithCallback<[...OnDescriptor, buffer: Uint8Array], Range, [count: number, buffer: Uint8Array]>;
  write: WithCallback<[...OnDescriptor, buffer: Uint8Array], Range, [count: number]>;
}
