/** Filer's `Shell`: the commands of `cairnfs/shell`, with Filer's errors, stats and loose arguments. */

import type { FileSystem as VolumeFs, Stats as VolumeStats } from '@cairnfs/cairnfs';
import { isFsError, path as posix } from '@cairnfs/core';
import { type FindOptions, type LsEntry, Shell as Commands, type ShellFs, type TouchOptions } from '@cairnfs/shell';
import { Errors, type FilerError, toFilerError } from './errors.ts';
import type { FileSystem } from './file-system.ts';
import { promised } from './promised.ts';
import { Stats } from './stats.ts';

/** Runs a job on the volume once the file system is ready, and gives its error in Filer's form. */
export type Run = <T>(job: (fs: VolumeFs) => Promise<T>) => Promise<T>;

/** The options of `new fs.Shell`. */
export interface ShellOptions {
  /** The shell reads and writes its variables in this very object. */
  env?: Record<string, unknown> | undefined;
}

/** What `ls` gives. */
export type ShellEntry = Stats & { contents?: ShellEntry[] };

type Callback<T = void> = (error: FilerError | null, result: T) => void;
type Recursive = { recursive?: boolean | undefined };
type Search = Omit<FindOptions, 'dereference'>;

/** The commands of a `Shell`, returning promises. */
export interface ShellPromises {
  cd(path: string): Promise<void>;
  exec(path: string, args?: unknown[]): Promise<unknown>;
  touch(path: string, options?: TouchOptions): Promise<void>;
  cat(files: string | string[]): Promise<string>;
  ls(dir: string, options?: Recursive): Promise<ShellEntry[]>;
  rm(path: string, options?: Recursive): Promise<void>;
  tempDir(): Promise<string>;
  mkdirp(path: string): Promise<void>;
  find(dir: string, options?: Search): Promise<string[]>;
}

const NAMES = ['cd', 'exec', 'touch', 'cat', 'ls', 'rm', 'tempDir', 'mkdirp', 'find'] as const;
const runners = new WeakMap<FileSystem, Run>();

/** The options may be left out before the callback. */
const sort = <O, T>(options?: O | Callback<T>, callback?: Callback<T>): [Partial<O>, Callback<T> | undefined] =>
  typeof options === 'function' ? [{}, options as Callback<T>] : [options || {}, callback];

/** Without a callback, a failure goes unreported. What a callback throws is an uncaught exception. */
function answer<T>(outcome: Promise<T>, callback: Callback<T> | undefined): void {
  const call = (...values: unknown[]): void => queueMicrotask(() => callback && Reflect.apply(callback, null, values));
  outcome.then((result) => (result === undefined ? call(null) : call(null, result)), call);
}

function toEntry(found: LsEntry, device: string): ShellEntry {
  const entry: ShellEntry = new Stats(found.path, found as LsEntry & VolumeStats, device);
  if (found.contents) entry.contents = found.contents.map((inner) => toEntry(inner, device));
  return entry;
}

/** Shell commands on a file system, with a working directory. Callbacks are optional. */
export class Shell {
  readonly fs: FileSystem;
  /** The variables. `TMP` is the directory that `tempDir` makes. */
  readonly env: { get(name: string): unknown; set(name: string, value: unknown): void };
  readonly promises: ShellPromises;
  readonly #run: Run;
  /** For the commands that Filer's own calls are enough for, and give their habits to. */
  readonly #onFiler: Commands;
  #cwd = '/';

  constructor(fs: FileSystem, options?: ShellOptions | null) {
    const run = runners.get(fs);
    if (!run) throw new Errors.EINVAL('a Shell needs a FileSystem: use new fs.Shell()');
    this.fs = fs;
    this.#run = run;
    this.#onFiler = new Commands(fs as unknown as ShellFs);
    const variables = options?.env || {};
    this.env = {
      get: (name) => (Object.hasOwn(variables, name) ? variables[name] : undefined),
      set(name, value) {
        Object.defineProperty(variables, name, { value, writable: true, enumerable: true, configurable: true });
      },
    };
    variables.TMP ||= '/tmp';
    variables.PATH ||= '';
    const forms = NAMES.map((name) => [
      name,
      (...args: unknown[]) => promised((done) => Reflect.apply(this[name], this, [...args, done])),
    ]);
    this.promises = Object.fromEntries(forms) as ShellPromises;
  }

  /** The working directory. */
  pwd(): string {
    return this.#cwd;
  }

  /** Changes the working directory. Whatever is wrong with the path, the error is `ENOTDIR`. */
  cd(path: string, callback?: Callback): void {
    const dir = this.#resolve(path);
    const entering = this.#run((fs) => new Commands(fs).cd(dir)).then(
      () => void (this.#cwd = dir),
      () => Promise.reject(new Errors.ENOTDIR(null, dir)),
    );
    answer(entering, callback);
  }

  /** Runs a file as the body of `function (fs, args, callback)`, **with all the rights of the app**. */
  exec(path: string, args?: unknown[] | Callback<unknown> | null, callback?: Callback<unknown>): void {
    const done = typeof args === 'function' ? args : callback;
    const list = typeof args === 'function' ? [] : args || [];
    this.#onFiler.exec(this.#resolve(path), list, (...values: unknown[]) => {
      if (isFsError(values[0]) && values[0].syscall === 'exec') values[0] = toFilerError(values[0]);
      if (done) Reflect.apply(done, null, values);
    });
  }

  /** Sets a file's times, and makes it if it is missing. */
  touch(path: string, options?: TouchOptions | Callback, callback?: Callback): void {
    const [{ updateOnly, date }, done] = sort(options, callback);
    const file = this.#resolve(path);
    const touching = this.#run(async () => {
      if (!(await this.fs.promises.stat(file).catch(() => undefined))) {
        if (updateOnly === true) return;
        // A bad path then fails as it does in a write.
        await this.fs.promises.appendFile(file, '');
        if (!date) return;
      }
      await this.#onFiler.touch(file, { date: date || undefined });
    });
    answer(touching, done);
  }

  /** Gives the text of files, with a newline between each two. */
  cat(files: string | string[], callback?: Callback<string>): void {
    const paths = files ? [files].flat().map((file) => this.#resolve(file)) : '';
    const reading = this.#run(() => this.#onFiler.cat(paths));
    answer(reading, callback);
  }

  /** Gives the stats of a directory's entries. It follows links. */
  ls(dir: string, options?: Recursive | Callback<ShellEntry[]>, callback?: Callback<ShellEntry[]>): void {
    const [{ recursive }, done] = sort(options, callback);
    this.#onVolume(dir, done, async (sh, path) => {
      const entries = await sh.ls(path, { recursive: Boolean(recursive), dereference: true });
      return entries.map((entry) => toEntry(entry, this.fs.name));
    });
  }

  /** Removes a file, a link or an empty directory, or with `recursive` a tree. */
  rm(path: string, options?: Recursive | Callback, callback?: Callback): void {
    const [{ recursive }, done] = sort(options, callback);
    this.#onVolume(path, done, (sh, path) => sh.rm(path, { recursive: Boolean(recursive) }));
  }

  /** Makes the directory that the variable `TMP` names, and gives its path. */
  tempDir(callback?: Callback<string>): void {
    const named = String(this.env.get('TMP') || '/tmp');
    this.#onVolume(named, callback, (sh, path) => sh.mkdirp(path).then(() => (named.startsWith('/') ? named : path)));
  }

  /** Makes a directory and those above it. */
  mkdirp(path: string, callback?: Callback): void {
    this.#onVolume(path, callback, (sh, path) => sh.mkdirp(path));
  }

  /** Gives the absolute paths in a tree, depth first. Those of directories end in `/`. It follows links. */
  find(dir: string, options?: Search | Callback<string[]>, callback?: Callback<string[]>): void {
    const [{ regex, name, path, exec }, done] = sort(options, callback);
    const search: FindOptions = {
      regex: regex || undefined,
      name: name || undefined,
      path: path || undefined,
      // It waits for `next` however the function is declared.
      exec: exec ? (found, next) => exec(found, next) : undefined,
      dereference: true,
    };
    this.#onVolume(dir, done, (sh, top) => sh.find(top, search));
  }

  #resolve(path: string): string {
    return posix.resolve(this.pwd(), path);
  }

  /** A missing path stays missing, for the command to refuse. */
  #onVolume<T>(given: string, done: Callback<T> | undefined, job: (sh: Commands, path: string) => Promise<T>): void {
    const path = given ? this.#resolve(given) : '';
    const outcome = this.#run((fs) => job(new Commands(fs), path));
    answer(outcome, done);
  }
}

/** The constructor that is `fs.Shell`. After this, `new Shell(fs)` works too. */
export function bindShell(fs: FileSystem, run: Run): new (options?: ShellOptions | null) => Shell {
  runners.set(fs, run);
  return Shell.bind(undefined, fs);
}
