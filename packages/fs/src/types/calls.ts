import type { Buffer } from '../buffer.ts';
import type { Dir } from '../dir.ts';
import type { BigIntStats, Dirent, StatFs, Stats } from '../stats.ts';
import type { Encoding } from './buffer.ts';
import type { XattrCalls } from './extended-attributes.ts';
import type { FileHandle } from './file-handle.ts';
import type { Callback, Fn, Form, Promisified } from './forms.ts';
import type {
  FileData,
  FileSource,
  MkdirOptions,
  Mode,
  NameOptions,
  OpenFlags,
  PathLike,
  RangeOptions,
  ReaddirOptions,
  ReadFileOptions,
  ReadOptions,
  RmdirOptions,
  RmOptions,
  StatOptions,
  TimeLike,
  WriteFileOptions,
} from './options.ts';
import type { CopyOptions, Glob, OpendirOptions } from './trees.ts';

// In `Subject`, a function takes its file. A method of `FileHandle` takes none.
type OnPath = [path: PathLike];
type OnDescriptor = [fd: number];
/** Just enough of a `FileHandle` to tell one, so that a signature with Node's own type of it is satisfied too. */
type AnyHandle = Pick<FileHandle, 'fd' | 'datasync' | 'close'>;
type OnFile<F extends Form> = [file: PathLike | (F extends 'promise' ? AnyHandle : number)];

type AsText = { encoding?: Encoding | null | undefined };
type AsBytes = { encoding: 'buffer' };
type AsNumbers = { bigint?: false | undefined };
type AsNames = { withFileTypes?: false | undefined };
type MustExist = { throwIfNoEntry?: true | undefined };

export type ReadFile<F extends Form, Subject extends unknown[]> = Fn<
  F,
  Subject,
  [options: (ReadFileOptions & { encoding?: null | undefined }) | null],
  Buffer
> &
  Fn<F, [...Subject, options: (ReadFileOptions & { encoding: Encoding }) | Encoding], [], string> &
  Fn<F, Subject, [options: ReadFileOptions | Encoding | null], string | Buffer>;

export type WriteFile<F extends Form, Subject extends unknown[]> = Fn<
  F,
  [...Subject, data: FileData | (F extends 'promise' ? FileSource : never)],
  [options: WriteFileOptions | Encoding | null]
>;

/** `Missing` is what `throwIfNoEntry: false` adds to the result. */
export type Stat<F extends Form, Subject extends unknown[], Missing = never> = Fn<
  F,
  Subject,
  [options: AsNumbers & MustExist],
  Stats
> &
  Fn<F, [...Subject, options: { bigint: true } & MustExist], [], BigIntStats> &
  Fn<F, Subject, [options: StatOptions & AsNumbers], Stats | Missing> &
  Fn<F, [...Subject, options: StatOptions & { bigint: true }], [], BigIntStats | Missing> &
  Fn<F, Subject, [options: StatOptions & MustExist], Stats | BigIntStats> &
  Fn<F, Subject, [options: StatOptions], Stats | BigIntStats | Missing> &
  // No call gets as far as these. `@types/node` has them, so they are needed to stand in for its functions.
  Fn<F, Subject, [options: StatOptions & AsNumbers], Stats> &
  Fn<F, [...Subject, options: StatOptions & { bigint: true }], [], BigIntStats> &
  Fn<F, Subject, [options: StatOptions], Stats | BigIntStats>;

export type Chown<F extends Form, Subject extends unknown[]> = Fn<F, [...Subject, uid: number, gid: number]>;
export type Utimes<F extends Form, Subject extends unknown[]> = Fn<F, [...Subject, atime: TimeLike, mtime: TimeLike]>;

type FindName<F extends Form> = Fn<F, OnPath, [options: AsText | Encoding | null], string> &
  Fn<F, [...OnPath, options: AsBytes | 'buffer'], [], Buffer> &
  Fn<F, OnPath, [options: NameOptions | string | null], string | Buffer>;

type Readdir<F extends Form> = Fn<
  F,
  OnPath,
  [options: (ReaddirOptions & AsText & AsNames) | Encoding | null],
  string[]
> &
  Fn<F, [...OnPath, options: (ReaddirOptions & AsBytes & AsNames) | 'buffer'], [], Buffer[]> &
  Fn<F, [...OnPath, options: ReaddirOptions & AsText & { withFileTypes: true }], [], Dirent[]> &
  Fn<F, [...OnPath, options: ReaddirOptions & AsBytes & { withFileTypes: true }], [], Dirent<Buffer>[]> &
  Fn<
    F,
    OnPath,
    [options: ReaddirOptions | Encoding | 'buffer' | null],
    string[] | Buffer[] | Dirent[] | Dirent<Buffer>[]
  >;

/** The functions that take a path, in one form. */
export interface PathCalls<F extends Form> extends XattrCalls<F, OnPath> {
  /** Makes an empty file or a directory. A number holds the type and the permissions, as in Linux. */
  mknod: Fn<F, OnPath, [mode: 'FILE' | 'DIRECTORY' | number]>;
  /** Fails unless the path exists and allows `mode`: `R_OK`, `W_OK` and `X_OK`, combined with `|`. */
  access: Fn<F, OnPath, [mode: number]>;
  /** Adds to the end of a file, which it makes if need be. All of the data is stored, or none. */
  appendFile: WriteFile<F, OnFile<F>>;
  /** Sets the permission bits. */
  chmod: Fn<F, [...OnPath, mode: Mode]>;
  /** Sets the owner and the group. An id of -1 stays as it is. */
  chown: Chown<F, OnPath>;
  /** Copies a file. It replaces `dest` unless `mode` has `COPYFILE_EXCL`. */
  copyFile: Fn<F, [src: PathLike, dest: PathLike], [mode: number]>;
  /** Copies a file, a link or, with `recursive`, a tree. Without a `filter`, all of it is copied or none. */
  cp: Fn<F, [src: PathLike, dest: PathLike], [options: F extends 'sync' ? CopyOptions<boolean> : CopyOptions]>;
  /** Finds the paths that match a pattern. */
  glob: Glob<F>;
  /** Makes a directory whose name is the path with six random characters after it, and gives that name. */
  mkdtemp: FindName<F>;
  /** Gives a directory's entries one at a time. */
  opendir: Fn<F, OnPath, [options: OpendirOptions], Dir>;
  /** Gives the space that is used and free. */
  statfs: Fn<F, OnPath, [options: AsNumbers], StatFs> &
    Fn<F, [...OnPath, options: { bigint: true }], [], StatFs<bigint>> &
    Fn<F, OnPath, [options: Pick<StatOptions, 'bigint'>], StatFs | StatFs<bigint>>;
  /** As `chown`, but on a symbolic link itself. */
  lchown: Chown<F, OnPath>;
  /** Gives a file one more name: a hard link. */
  link: Fn<F, [existingPath: PathLike, newPath: PathLike]>;
  /** As `stat`, but describes a symbolic link itself. */
  lstat: Stat<F, OnPath, F extends 'sync' ? undefined : never>;
  /** As `utimes`, but on a symbolic link itself. */
  lutimes: Utimes<F, OnPath>;
  /** Makes a directory. With `recursive`, gives the first one that it had to make. */
  mkdir: Fn<F, OnPath, [options: Mode | (MkdirOptions & { recursive?: false | undefined }) | null]> &
    Fn<F, OnPath, [options: Mode | MkdirOptions | null], string | undefined>;
  /** Opens a file, by default for reading. It stays usable after a rename or an unlink. */
  open: Fn<F, OnPath, [flags: OpenFlags, mode: Mode | null], F extends 'promise' ? FileHandle : number>;
  /** Lists a directory, sorted by name. */
  readdir: Readdir<F>;
  /** Reads a whole file, of at most 2 GiB: as a string if given an encoding, or else as a `Buffer`. */
  readFile: ReadFile<F, OnFile<F>>;
  /** Gives the target of a symbolic link. */
  readlink: FindName<F>;
  /** Gives the absolute path, with every link resolved. */
  realpath: FindName<F> & (F extends 'promise' ? unknown : { native: FindName<F> });
  /** Moves a file or directory in one step, replacing what is at `newPath`. */
  rename: Fn<F, [oldPath: PathLike, newPath: PathLike]>;
  /** Removes a file or, with `recursive`, a tree. */
  rm: Fn<F, OnPath, [options: RmOptions]>;
  /** Removes an empty directory. */
  rmdir: Fn<F, OnPath, [options: RmdirOptions]>;
  /** Gives the type, size, owner and times of what a path leads to. */
  stat: Stat<F, OnPath, undefined>;
  /** Makes `path` a symbolic link to `target`, which need not exist. `type` matters only on Windows. */
  symlink: Fn<F, [target: PathLike, path: PathLike], [type: string | null]>;
  /** Cuts a file to `length` bytes, by default 0, or extends it with zeros. */
  truncate: Fn<F, OnPath, [length: number]>;
  /** Removes one name of a file or link. */
  unlink: Fn<F, OnPath>;
  /** Sets the access and modification times. */
  utimes: Utimes<F, OnPath>;
  /** Replaces the content of a file, which it makes if need be. After a crash it is wholly old or wholly new. */
  writeFile: WriteFile<F, OnFile<F>>;
}

type Maybe<T> = T | null | undefined;
type ReadRange = [offset: Maybe<number>, length: Maybe<number>, position: Maybe<number | bigint>];
type WriteRange = [offset?: Maybe<number>, length?: Maybe<number>, position?: Maybe<number>];
type TextRange = [position?: Maybe<number>, encoding?: Maybe<Encoding>];
type Counted<Data> = Callback<[count: number, buffer: Data]>;

type Read<View> = Promise<{ bytesRead: number; buffer: View }>;
type Written<Data> = Promise<{ bytesWritten: number; buffer: Data }>;

export interface PromisedRead<Subject extends unknown[]> {
  <View extends ArrayBufferView>(...args: [...Subject, buffer: View, ...Partial<ReadRange>]): Read<View>;
  <View extends ArrayBufferView>(...args: [...Subject, buffer: View, options?: ReadOptions]): Read<View>;
  <View extends ArrayBufferView = Buffer>(...args: [...Subject, options?: ReadOptions<View>]): Read<View>;
}

export interface PromisedWrite<Subject extends unknown[]> {
  <Data extends ArrayBufferView>(...args: [...Subject, buffer: Data, ...WriteRange]): Written<Data>;
  <Data extends ArrayBufferView>(...args: [...Subject, buffer: Data, options?: RangeOptions]): Written<Data>;
  (...args: [...Subject, text: string, ...TextRange]): Written<string>;
}

interface CallbackRead extends Promisified<PromisedRead<OnDescriptor>> {
  <View extends ArrayBufferView>(fd: number, buffer: View, ...rest: [...ReadRange, callback: Counted<View>]): void;
  <View extends ArrayBufferView>(fd: number, buffer: View, options: ReadOptions, callback: Counted<View>): void;
  <View extends ArrayBufferView>(fd: number, buffer: View, callback: Counted<View>): void;
  <View extends ArrayBufferView = Buffer>(fd: number, options: ReadOptions<View>, callback: Counted<View>): void;
  (fd: number, callback: Counted<Buffer>): void;
}

interface CallbackWrite extends Promisified<PromisedWrite<OnDescriptor>> {
  <Data extends FileData>(fd: number, data: Data, callback: Counted<Data>): void;
  <View extends ArrayBufferView>(
    fd: number,
    buffer: View,
    offset: Maybe<number | RangeOptions>,
    callback: Counted<View>,
  ): void;
  <View extends ArrayBufferView>(
    fd: number,
    buffer: View,
    offset: Maybe<number>,
    length: Maybe<number>,
    callback: Counted<View>,
  ): void;
  <View extends ArrayBufferView>(
    fd: number,
    buffer: View,
    offset: Maybe<number>,
    length: Maybe<number>,
    position: Maybe<number>,
    callback: Counted<View>,
  ): void;
  (fd: number, text: string, position: Maybe<number>, callback: Counted<string>): void;
  (fd: number, text: string, position: Maybe<number>, encoding: Maybe<Encoding>, callback: Counted<string>): void;
}

interface SyncRead {
  (fd: number, buffer: ArrayBufferView, offset: number, length: number, position?: Maybe<number | bigint>): number;
  (fd: number, buffer: ArrayBufferView, options?: ReadOptions): number;
}

interface SyncWrite {
  (fd: number, buffer: ArrayBufferView, ...range: WriteRange): number;
  (fd: number, buffer: ArrayBufferView, options: RangeOptions): number;
  (fd: number, text: string, ...range: TextRange): number;
}

type Views = readonly ArrayBufferView[];

export type PromisedVector<Subject extends unknown[], Count extends string> = <List extends Views>(
  ...args: [...Subject, buffers: List, position?: Maybe<number>]
) => Promise<Record<Count, number> & { buffers: List }>;

interface CallbackVector<Count extends string> extends Promisified<PromisedVector<OnDescriptor, Count>> {
  <List extends Views>(fd: number, buffers: List, callback: Counted<List>): void;
  <List extends Views>(fd: number, buffers: List, position: Maybe<number>, callback: Counted<List>): void;
}

type SyncVector = (fd: number, buffers: Views, position?: Maybe<number>) => number;

/** The functions that take a descriptor, in one form. */
export interface DescriptorCalls<F extends 'sync' | 'callback'> {
  /** Closes a descriptor. */
  close: Fn<F, OnDescriptor> & ((fd: number) => void);
  /** As `chmod`, on a descriptor. */
  fchmod: Fn<F, [...OnDescriptor, mode: Mode]>;
  /** As `chown`, on a descriptor. */
  fchown: Chown<F, OnDescriptor>;
  /** The same as `fsync`. */
  fdatasync: Fn<F, OnDescriptor>;
  /** As `stat`, on a descriptor. */
  fstat: Stat<F, OnDescriptor>;
  /** Waits until every earlier write is flushed to disk. */
  fsync: Fn<F, OnDescriptor>;
  /** As `truncate`, on a descriptor. */
  ftruncate: Fn<F, OnDescriptor, [length: number]>;
  /** As `utimes`, on a descriptor. */
  futimes: Utimes<F, OnDescriptor>;
  /** Reads into a buffer and gives the number of bytes, which is short only at the end of the file. */
  read: F extends 'sync' ? SyncRead : CallbackRead;
  /** As `read`, filling several buffers in turn. */
  readv: F extends 'sync' ? SyncVector : CallbackVector<'bytesRead'>;
  /** As `write`, from several buffers. All of them are stored, or none. */
  writev: F extends 'sync' ? SyncVector : CallbackVector<'bytesWritten'>;
  /** Writes all of the data and gives the number of bytes. */
  write: F extends 'sync' ? SyncWrite : CallbackWrite;
}
