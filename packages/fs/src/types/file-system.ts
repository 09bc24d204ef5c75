import type { constants } from '../constants.ts';
import type { Dirent, Stats } from '../stats.ts';
import type { DescriptorCalls, PathCalls } from './calls.ts';
import type { Mode, PathLike } from './options.ts';

/** The shape of `node:fs/promises`. */
export interface FileSystemPromises extends PathCalls<'promise'> {
  /** Always rejects, as on Linux, where a link has no mode of its own. */
  lchmod: (path: PathLike, mode: Mode) => Promise<void>;
  /** Flags and mode bits, with Linux's values. */
  constants: typeof constants;
}

type Blocking = PathCalls<'sync'> & DescriptorCalls<'sync'>;
type SyncCalls = { [Name in keyof Blocking as `${Name}Sync`]: Blocking[Name] };

/** The shape of `node:fs`. The `*Sync` functions need a volume that was opened with the `sync` option. */
export interface FileSystem extends PathCalls<'callback'>, DescriptorCalls<'callback'>, SyncCalls {
  /** The same functions, returning promises. */
  promises: FileSystemPromises;
  /** Flags and mode bits, with Linux's values. */
  constants: typeof constants;
  /** The class of what `stat` gives. */
  Stats: typeof Stats;
  /** The class of what `readdir` gives with `withFileTypes`. */
  Dirent: typeof Dirent;
}
