import { toPath, toTarget } from './arguments.ts';
import { constants } from './constants.ts';
import { descriptorCalls } from './descriptors.ts';
import { toFilerError } from './errors.ts';
import { type Context, Line } from './line.ts';
import { mount } from './mount.ts';
import { path as paths } from './path.ts';
import { PATH_ARGUMENTS, pathCalls } from './path-calls.ts';
import { promised } from './promised.ts';
import { type Provider, providers } from './providers.ts';
import { bindShell } from './shell.ts';
import type { Calls, PathCalls, PathLike } from './types.ts';
import { FSWatcher, type WatchListener } from './watcher.ts';

/** The options of `new FileSystem`. */
export interface FileSystemOptions {
  /** Default: the provider's name, or `'local'`. */
  name?: string | undefined;
  /** `FORMAT` erases the file system. `NOCTIME` and `NOMTIME` stop changes from updating those times. */
  flags?: readonly string[] | undefined;
  /** Where the files are kept. Default: IndexedDB. */
  provider?: Provider | undefined;
}

type ReadyCallback = (error: Error | null, fs: FileSystem) => void;
type Method = (this: FileSystem, ...args: unknown[]) => void;

/** Given as the options, it puts off opening until the file system is used. */
export const ON_FIRST_USE: FileSystemOptions = {};

/** The calls are put on this prototype, from their tables. */
const WithCalls = function () {} as unknown as new () => Calls;

function throwIfFailed(error: unknown): void {
  if (error) throw error;
}

function logIfFailed(error: Error | null): void {
  if (error) console.error('Filer error: ', error);
}

/** Filer's file system, on a volume. Calls wait until it is ready, and apply in the order they were made. */
export class FileSystem extends WithCalls {
  static providers: typeof providers = providers;

  name: string;
  /** Why it could not be opened. */
  error: Error | null = null;
  readonly stdin = 0;
  readonly stdout = 1;
  readonly stderr = 2;
  readonly constants: typeof constants = constants;
  readonly F_OK = 0;
  readonly R_OK = 4;
  readonly W_OK = 2;
  readonly X_OK = 1;
  /** The calls that take a path, returning promises. They work detached. */
  readonly promises: PathCalls<'promise'>;
  /** Makes a shell on this file system. */
  readonly Shell: ReturnType<typeof bindShell>;
  readonly #line = new Line();
  #state: 'PENDING' | 'READY' | 'ERROR' = 'PENDING';
  #open: (() => void) | undefined;

  constructor(options?: FileSystemOptions | null, callback?: ReadyCallback) {
    super();
    const provider = options?.provider || new providers.Default(options?.name);
    const name = (this.name = options?.name || provider.name || 'local');
    const forms = Object.keys(pathCalls).map((method) => [
      method,
      (...args: unknown[]) => promised((done) => (Reflect.get(this, method) as Method).call(this, ...args, done)),
    ]);
    this.promises = Object.fromEntries(forms) as PathCalls<'promise'>;
    this.Shell = bindShell(this, (job) => this.#run(({ fs }) => job(fs)));
    this.#open = async () => {
      this.#open = undefined;
      const outcome = await mount(name, provider, options?.flags || []).then(
        (mounted) => ({ mount: mounted }),
        (error: unknown) => ({ failure: error instanceof Error ? error : new Error(String(error)) }),
      );
      if ('failure' in outcome) this.error = outcome.failure;
      this.#state = this.error ? 'ERROR' : 'READY';
      this.#line.settle(outcome);
      queueMicrotask(() => (callback ?? logIfFailed)(this.error, this));
    };
    if (options !== ON_FIRST_USE) this.#open();
  }

  /** Whether it has opened. Asking starts to open one that waits for its first use. */
  get readyState(): 'PENDING' | 'READY' | 'ERROR' {
    this.#open?.();
    return this.#state;
  }

  /** Reports the changes that any tab makes at a path, which need not exist, or with `recursive` also below it. */
  watch(path: PathLike, listener?: WatchListener): FSWatcher;
  watch(path: PathLike, options: { recursive?: boolean } | null | undefined, listener?: WatchListener): FSWatcher;
  watch(path: PathLike, options?: { recursive?: boolean } | WatchListener | null, listener?: WatchListener): FSWatcher {
    if (typeof options === 'function') return this.watch(path, null, options);
    const watcher = new FSWatcher(paths.normalize(toTarget(path)), options?.recursive === true, (start) => {
      // A failure to open has gone to the constructor's callback.
      this.#run(async ({ fs }) => start(fs)).catch(() => {});
    });
    return listener ? watcher.on('change', listener) : watcher;
  }

  #run<T>(job: (context: Context) => Promise<T>, path?: string): Promise<T> {
    this.#open?.();
    return this.#line.run(job).catch((error: unknown) => Promise.reject(toFilerError(error, path)));
  }

  static {
    /** `start` reads the arguments, and gives what the callback gets if all goes well. */
    const define = (name: string, start: (fs: FileSystem, args: unknown[]) => Promise<unknown[]>): void => {
      const method: Method = function (...args) {
        const callback = typeof args.at(-1) === 'function' ? (args.pop() as Method) : undefined;
        // What a callback throws is then an uncaught exception, and not a rejection.
        const answer = (values: unknown[], fallback: Method): void =>
          queueMicrotask(() => (callback ?? fallback).apply(this, values));
        start(this, args).then(
          (values) => answer(values, () => {}),
          (error: unknown) => answer([error], throwIfFailed),
        );
      };
      Reflect.set(WithCalls.prototype, name, method);
    };
    const succeeded = (result: unknown): unknown[] => (result === undefined ? [null] : [null, result]);

    for (const [name, call] of Object.entries(pathCalls)) {
      define(name, (fs, args) => {
        const [path = '', ...others] = (PATH_ARGUMENTS[name] ?? [toPath]).map((read) => read(args.shift()));
        return fs.#run((context) => call(context, path, ...others, ...args), path).then(succeeded);
      });
    }
    for (const [name, call] of Object.entries(descriptorCalls)) {
      define(name, async (fs, [fd, ...args]) => {
        const values = succeeded(await fs.#run((context) => call(context, fd, ...args)));
        return name === 'read' ? [...values, args[0]] : values;
      });
    }
    define('exists', (fs, [given]) => {
      const path = toPath(given);
      return fs
        .#run((context) => context.fs.promises.access(path))
        .then(
          () => [true],
          () => [false],
        );
    });
  }
}
