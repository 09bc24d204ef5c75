import type { Space } from '@cairnfs/core';

type Awaitable<T> = T | Promise<T>;

/** What a tree knows of one name. It may add fields of its own, and gets them back. */
export interface TreeEntry {
  type: 'file' | 'directory' | 'symlink';
  /** A file's bytes. It may be missing only if the tree has `inspect`. */
  size?: number | undefined;
  /** A link's target. */
  target?: string | undefined;
  /** Permission bits, which are reported and not enforced. */
  mode?: number | undefined;
  mtimeMs?: number | undefined;
  /** Differs whenever the content does. Without it, `size`, `mtimeMs` and the driver's own writes stand in. */
  version?: string | number | undefined;
}

/**
 * The few things that `treeBackend` needs of a place where files are kept. A path is absolute and holds no link, `.`,
 * `..` or spare slash, and `parent` is the entry of its directory. Whatever Linux would refuse never gets here.
 * Calls that only read may overlap, and one that changes something runs alone.
 *
 * A thrown error keeps its `code` if that is a system error's. A `DOMException` gets the nearest, and the rest `EIO`.
 */
export interface Tree<E extends TreeEntry = TreeEntry> {
  /** The entry of `/`. */
  readonly root: E;
  /** Names these files among all others, so that `dev` and ETags last from one mount to the next. */
  readonly id?: string | undefined;

  lookup(path: string, parent: E): Awaitable<E | undefined>;
  /** In any order. */
  list(path: string, directory: E): Awaitable<Iterable<readonly [name: string, type: TreeEntry['type']]>>;
  /** The bytes from `start` up to `end`, which is within `size`, or `Infinity` for a file that has none. */
  read(path: string, start: number, end: number, file: E): Awaitable<Uint8Array | Blob>;
  /** Gives a file's entry with what `lookup` left out because it is costly. */
  inspect?(path: string, file: E): Awaitable<E>;

  /** Makes or replaces a file, all or nothing. A tree without it is read-only. */
  write?(path: string, content: Blob, parent: E): Awaitable<unknown>;
  mkdir?(path: string, parent: E): Awaitable<unknown>;
  /** Removes a file, a link or an empty directory. */
  remove?(path: string, parent: E): Awaitable<unknown>;
  /** Removes a directory with all that it holds. Without it, that is done an entry at a time. */
  removeAll?(path: string, parent: E): Awaitable<unknown>;
  /** Renames, replacing any file at `dest`. If it is missing or gives false, the entry is copied and then removed. */
  move?(path: string, dest: string, entry: E, destParent: E): Awaitable<boolean>;
  /** Runs a request while other tabs are kept from changing anything, and if it is `'exclusive'` from reading too. */
  lock?<T>(mode: 'shared' | 'exclusive', request: () => Promise<T>): Promise<T>;

  space?(): Awaitable<Space>;
  close?(): Awaitable<unknown>;
}
