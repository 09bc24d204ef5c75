/**
 * Filer's API on a volume: change `'filer'` to `'cairnfs/filer'`.
 *
 * @module
 */
import { Buffer } from '@cairnfs/cairnfs';
import { Errors } from './errors.ts';
import { FileSystem, ON_FIRST_USE } from './file-system.ts';
import { path } from './path.ts';
import { Shell } from './shell.ts';

export type { FilerError } from './errors.ts';
export type { FileSystemOptions } from './file-system.ts';
export type { Provider, ProviderContext } from './providers.ts';
export type { Stats } from './stats.ts';
export type { FSWatcher } from './watcher.ts';
export { Buffer, Errors, FileSystem, path, path as Path, Shell };

/** The file system named `local`. It opens on first use. */
export const fs: FileSystem = new FileSystem(ON_FIRST_USE);

// The cast keeps the name of Buffer's type, which declarations could not otherwise spell.
export default { Buffer: Buffer as typeof Buffer, Errors, FileSystem, fs, path, Path: path, Shell };
