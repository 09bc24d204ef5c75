export { Buffer } from './buffer.ts';
export { constants } from './constants.ts';
export { Dir } from './dir.ts';
export { ASYNC_DISPOSE } from './disposal.ts';
export { createFs } from './file-system.ts';
export { createPromises } from './promises.ts';
export { BigIntStats, Dirent, type StatFs, Stats } from './stats.ts';
export type { Encoding } from './types/buffer.ts';
export type { XattrFlag, XattrValue } from './types/extended-attributes.ts';
export type { FileHandle } from './types/file-handle.ts';
export type { FileSystem, FileSystemPromises } from './types/file-system.ts';
export type { Callback, FileSystemError } from './types/forms.ts';
export type * from './types/options.ts';
export type {
  AsyncTemporaryDirectory,
  CopyOptions,
  GlobOptions,
  OpendirOptions,
  TemporaryDirectory,
} from './types/trees.ts';
export type { ReadStream, ReadStreamOptions, WriteStream, WriteStreamOptions } from './types/streams.ts';
export type { FSWatcher, StatWatcher, WatchFileOptions, WatchOptions } from './types/watch.ts';
