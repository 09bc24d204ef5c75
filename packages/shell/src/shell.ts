import { invalidType } from '@cairnfs/core';
import { type Place, toOptions } from './arguments.ts';
import { cat, type CatOptions, enter, mkdirp, rm, type RmOptions, touch, type TouchOptions } from './basics.ts';
import { cp, type CpOptions } from './cp.ts';
import { type DiskUsage, du, type DuOptions } from './du.ts';
import { type Done, exec } from './exec.ts';
import { find, type FindOptions } from './find.ts';
import type { ShellFs } from './fs.ts';
import { ls, type LsEntry, type LsOptions } from './ls.ts';
import { mv } from './mv.ts';
import type { TargetOptions } from './targets.ts';

/** The options of `new Shell`. */
export interface ShellOptions {
  /** Variables to start with, over the defaults `TMP: '/tmp'` and `PATH: ''`. They are copied. */
  env?: Record<string, string | undefined> | undefined;
}

type Paths = string | readonly string[];
type Callback<Result> = (error: (Error & { code?: string }) | null, result: Result) => void;

/** The promise form, and with `Both`, the forms that end in a callback. */
type Command<Both, Needed extends unknown[], Optional extends unknown[], Result = void> = (Both extends true
  ? ((...args: [...Needed, callback: Callback<Result>]) => void) &
      ((...args: [...Needed, ...Optional, callback: Callback<Result>]) => void)
  : unknown) &
  ((...args: [...Needed, ...Partial<Optional>]) => Promise<Result>);

interface Commands<Both> {
  /** Changes the working directory. */
  cd: Command<Both, [path: string], []>;
  /** Gives the absolute paths in a tree, depth first. Those of directories end in `/`. */
  find: Command<Both, [directory: string], [options: FindOptions], string[]>;
  /** Gives the entries of a directory, by name. */
  ls: Command<Both, [directory: string], [options: LsOptions], LsEntry[]>;
  /** Runs a file as the body of `function (fs, args, callback)`, **with all the rights of the app**. */
  exec: Command<Both, [path: string], [args: readonly unknown[]], unknown>;
  /** Sets a file's times, and makes it if it is missing. */
  touch: Command<Both, [path: string], [options: TouchOptions]>;
  /** Gives the text of files, with a newline between each two. */
  cat: Command<Both, [files: Paths], [options: CatOptions], string>;
  /** Removes a file, a link or an empty directory, or with `recursive` a tree. It never follows a link. */
  rm: Command<Both, [path: string], [options: RmOptions]>;
  /** Makes the directory that the variable `TMP` names, and gives its path. */
  tempDir: Command<Both, [], [], string>;
  /** Makes a directory and those above it. */
  mkdirp: Command<Both, [path: string], []>;
  /** Copies to a new name, or into a directory that exists. */
  cp: Command<Both, [sources: Paths, dest: string], [options: CpOptions]>;
  /** Moves to a new name, or into a directory that exists, also on another mount. */
  mv: Command<Both, [sources: Paths, dest: string], [options: TargetOptions]>;
  /** Measures the space that trees take. */
  du: Command<Both, [paths: Paths], [options: DuOptions], DiskUsage>;
}

/** The commands of a `Shell`, returning promises. */
export type ShellPromises = Commands<false>;

// The commands are described once, above, and put on the prototype below.
// oxlint-disable-next-line typescript/no-unsafe-declaration-merging
export interface Shell<Fs extends ShellFs = ShellFs> extends Commands<true> {
  /** What the commands work on. */
  readonly fs: Fs;
}

/**
 * Shell commands on an `fs`, with a working directory and variables. Each takes a callback last, or returns a promise.
 *
 * ```ts
 * const sh = new Shell(volume.fs);
 * await sh.mkdirp('/src/lib');
 * const scripts = await sh.find('/src', { name: '*.js' });
 * ```
 */
// oxlint-disable-next-line typescript/no-unsafe-declaration-merging
export class Shell<Fs extends ShellFs = ShellFs> {
  /** The variables. */
  readonly env: Map<string, string>;
  /** The commands, returning promises. They work detached. */
  readonly promises: ShellPromises;
  #cwd = '/';

  constructor(fs: Fs, options?: ShellOptions) {
    if (typeof fs?.promises?.stat !== 'function') throw invalidType('fs', 'an fs with promises, such as volume.fs', fs);
    const { env = {} } = toOptions(options, { env: 'any' });
    if (typeof env !== 'object' || env === null) throw invalidType('options.env', 'of type object', env);
    Object.defineProperty(this, 'fs', { value: fs, enumerable: true });
    this.env = new Map(Object.entries({ TMP: '/tmp', PATH: '' }));
    for (const [name, value] of Object.entries(env)) if (value !== undefined) this.env.set(name, value);
    const files = fs.promises;
    const at = (command: string): Place => this.#place(command);
    this.promises = {
      cd: async (path) => void (this.#cwd = await enter(files, at('cd'), path)),
      find: (path, options) => find(files, at('find'), path, options),
      ls: (path, options) => ls(files, at('ls'), path, options),
      exec: (path, args) =>
        new Promise((resolve, reject) => {
          void exec(fs, at('exec'), path, args, (error, result) => (error ? reject(error) : resolve(result)));
        }),
      touch: (path, options) => touch(files, at('touch'), path, options),
      cat: (paths, options) => cat(files, at('cat'), paths, options),
      rm: (path, options) => rm(files, at('rm'), path, options),
      tempDir: () => mkdirp(files, at('tempDir'), this.env.get('TMP') || '/tmp'),
      mkdirp: async (path) => void (await mkdirp(files, at('mkdirp'), path)),
      cp: (sources, dest, options) => cp(files, at('cp'), sources, dest, options),
      mv: (sources, dest, options) => mv(files, at('mv'), sources, dest, options),
      du: (paths, options) => du(files, at('du'), paths, options),
    };
  }

  /** The working directory, as `cd` was given it: links are not resolved. It starts as `/`. */
  pwd(): string {
    return this.#cwd;
  }

  #place(command: string): Place {
    return { cwd: this.#cwd, command };
  }

  static {
    const names = ['cd', 'find', 'ls', 'exec', 'touch', 'cat', 'rm', 'tempDir', 'mkdirp', 'cp', 'mv', 'du'] as const;
    for (const name of names) {
      const value = function (this: Shell, ...args: unknown[]): Promise<unknown> | void {
        const run = this.promises[name] as (...args: unknown[]) => Promise<unknown>;
        if (typeof args.at(-1) !== 'function') return run(...args);
        const done = args.pop() as Done;
        if (name === 'exec') return void exec(this.fs, this.#place(name), args[0], args[1], done);
        run(...args).then((result) => (result === undefined ? done(null) : done(null, result)), done);
      };
      Object.defineProperty(this.prototype, name, { value, writable: true, configurable: true });
    }
  }
}
