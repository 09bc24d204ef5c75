/** The types of the functions that work on whole trees, or make directories of their own. */

import type { Dirent } from '../stats.ts';
import type { Encoding } from './buffer.ts';
import type { Fn, Form } from './forms.ts';

/** The options of `cp`. */
export interface CopyOptions<Verdict = boolean | Promise<boolean>> {
  /** Copies a directory with all that is in it. */
  recursive?: boolean | undefined;
  /** Replaces files that exist. Default: `true`. */
  force?: boolean | undefined;
  /** With `force: false`, a file that exists is an error, and not skipped. */
  errorOnExist?: boolean | undefined;
  /** Copies what links lead to. */
  dereference?: boolean | undefined;
  /** Keeps a link's relative target, which otherwise becomes absolute. */
  verbatimSymlinks?: boolean | undefined;
  /** Gives files their sources' times. */
  preserveTimestamps?: boolean | undefined;
  /** The `COPYFILE_*` flags. */
  mode?: number | undefined;
  /** Says whether to copy an entry. With a filter, a copy that fails keeps what it has done. */
  filter?: ((source: string, destination: string) => Verdict) | undefined;
}

/** The options of `glob`. */
export interface GlobOptions<Entry = string | Dirent> {
  /** Where relative patterns start. Default: `/`. */
  cwd?: string | URL | undefined;
  /** Patterns to leave out, or a function that says whether to. */
  exclude?: ((entry: Entry) => boolean) | readonly string[] | undefined;
  /** Lets `**` enter links to directories. */
  followSymlinks?: boolean | undefined;
  /** Gives a `Dirent` for each match. */
  withFileTypes?: boolean | undefined;
}

type Patterns = [pattern: string | readonly string[]];
type Matches<F extends Form, Needed extends unknown[], Optional extends unknown[], Entry> = F extends 'promise'
  ? (...args: [...Needed, ...Partial<Optional>]) => AsyncGenerator<Entry, undefined>
  : Fn<F, Needed, Optional, Entry extends unknown ? Entry[] : never>;

export type Glob<F extends Form> = Matches<
  F,
  Patterns,
  [options: GlobOptions<string> & { withFileTypes?: false | undefined }],
  string
> &
  Matches<F, [...Patterns, options: GlobOptions<Dirent> & { withFileTypes: true }], [], Dirent> &
  Matches<F, [...Patterns, options: GlobOptions], [], string | Dirent>;

/** The options of `opendir`. */
export interface OpendirOptions {
  /** Of the entries' names. Default: `'utf8'`. */
  encoding?: Encoding | undefined;
  /** Accepted for Node's sake: a directory is read in one piece. */
  bufferSize?: number | undefined;
  /** Gives the entries of the whole tree. */
  recursive?: boolean | undefined;
}

/** A directory from `mkdtempDisposableSync`, which `using` removes. */
export interface TemporaryDirectory extends Disposable {
  path: string;
  /** Removes it with all that is in it, if it is still there. */
  remove(): void;
}

/** A directory from `mkdtempDisposable`, which `await using` removes. */
export interface AsyncTemporaryDirectory {
  path: string;
  /** Removes it with all that is in it, if it is still there. */
  remove(): Promise<void>;
  [Symbol.asyncDispose](): Promise<void>;
}
