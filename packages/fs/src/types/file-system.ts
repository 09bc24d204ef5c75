import type { constants } from '../constants.ts';
import type { Dir } from '../dir.ts';
import type { Dirent, Stats } from '../stats.ts';
import type { DescriptorCalls, PathCalls } from './calls.ts';
import type { DescriptorXattrCalls } from './extended-attributes.ts';
import type { Promisified } from './forms.ts';
import type { Mode, NameOptions, PathLike, TimeLike } from './options.ts';
import type { StreamMembers } from './streams.ts';
import type { AsyncTemporaryDirectory, TemporaryDirectory } from './trees.ts';
import type { PromiseWatch, WatchMembers } from './watch.ts';

/** The shape of `node:fs/promises`. */
export interface FileSystemPromises extends PathCalls<'promise'>, DescriptorXattrCalls<'promise'> {
  /** As `mkdtemp`, for `await using`. */
  mkdtempDisposable: (prefix: PathLike, options?: NameOptions | string | null) => Promise<AsyncTemporaryDirectory>;
  /** Gives the changes to a file or directory, from any tab. */
  watch: PromiseWatch;
  /** Always rejects, as on Linux, where a link has no mode of its own. */
  lchmod: (path: PathLike, mode: Mode) => Promise<void>;
  /** Flags and mode bits, with Linux's values. */
  constants: typeof constants;
}

type Blocking = PathCalls<'sync'> & DescriptorCalls<'sync'> & DescriptorXattrCalls<'sync'>;
type SyncCalls = { [Name in keyof Blocking as `${Name}Sync`]: Blocking[Name] };

/** The shape of `node:fs`. The `*Sync` functions need a volume that was opened with the `sync` option. */
export interface FileSystem
  extends
    PathCalls<'callback'>,
    DescriptorCalls<'callback'>,
    DescriptorXattrCalls<'callback'>,
    SyncCalls,
    StreamMembers,
    WatchMembers {
  /** The same functions, returning promises. */
  promises: FileSystemPromises;
  /** Flags and mode bits, with Linux's values. */
  constants: typeof constants;
  /** Says whether a path leads to something. The callback gets no error. */
  exists: ((path: PathLike, callback: (exists: boolean) => void) => void) &
    Promisified<(path: PathLike) => Promise<boolean>>;
  /** Whether a path leads to something. */
  existsSync: (path: PathLike) => boolean;
  /** As `mkdtempSync`, for `using`. */
  mkdtempDisposableSync: (prefix: PathLike, options?: NameOptions | string | null) => TemporaryDirectory;
  /** Gives a file's content as it is now. */
  openAsBlob: (path: PathLike, options?: { type?: string | undefined }) => Promise<Blob>;
  /** Has no value, as in Node on Linux. */
  lchmod: undefined;
  /** Has no value, as in Node on Linux. */
  lchmodSync: undefined;
  /** Seconds since 1970. Node exports it without documenting it. */
  _toUnixTimestamp: (time: TimeLike) => number;
  /** The class of what `opendir` gives. */
  Dir: typeof Dir;
  /** The class of what `stat` gives. */
  Stats: typeof Stats;
  /** The class of what `readdir` gives with `withFileTypes`. */
  Dirent: typeof Dirent;
}
