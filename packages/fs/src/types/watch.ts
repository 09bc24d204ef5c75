import type { Buffer } from '../buffer.ts';
import type { BigIntStats, Stats } from '../stats.ts';
import type { Encoding } from './buffer.ts';
import type { PathLike } from './options.ts';
import type { Emitter, NodeMember } from './streams.ts';

/** `rename`: a name came or went. `change`: content or attributes changed. */
export type WatchEventType = 'rename' | 'change';
type Ignore = string | RegExp | ((filename: string) => boolean);

/** The options of `watch`. */
export interface WatchOptions {
  /** Of the names in events. Default: `'utf8'`. */
  encoding?: Encoding | 'buffer' | null | undefined;
  /** Watches the whole tree. */
  recursive?: boolean | undefined;
  /** Globs, patterns or tests for names that get no event. */
  ignore?: Ignore | readonly Ignore[] | undefined;
  /** `false` accepts a missing path, and watches nothing. */
  throwIfNoEntry?: boolean | undefined;
  /** Accepted for Node's sake: no watcher keeps a process alive. */
  persistent?: boolean | undefined;
  signal?: AbortSignal | undefined;
}

/** The options of `fs.promises.watch`. */
export interface PromiseWatchOptions extends WatchOptions {
  /** How many events may wait for the loop. Default: 2048. */
  maxQueue?: number | undefined;
  /** What becomes of one more. Default: `'ignore'`. */
  overflow?: 'ignore' | 'error' | undefined;
}

/** The options of `watchFile`. */
export interface WatchFileOptions {
  bigint?: boolean | undefined;
  /** The least time between two looks at the file, in milliseconds. Default: 5007. */
  interval?: number | undefined;
  /** Accepted for Node's sake. */
  persistent?: boolean | undefined;
}

/** A `null` name means that anything in the directory may have changed. */
export type WatchEvent<Name = string | Buffer> = [eventType: WatchEventType, filename: Name | null];
export type WatcherEvents = { change: WatchEvent; close: []; error: [error: Error] };
export type StatEvents<Found = Stats | BigIntStats> = { change: [current: Found, previous: Found]; stop: [] };

interface Watcher<Events> extends Emitter<Events> {
  ref(): this;
  unref(): this;
}

type Made<Factory> = Factory extends (...args: never[]) => infer Result ? Result : never;

/** What `watch` gives. */
export type FSWatcher = Made<NodeMember<'watch', () => Watcher<WatcherEvents> & { close(): void }>>;
/** What `watchFile` gives. */
export type StatWatcher = Made<NodeMember<'watchFile', () => Watcher<StatEvents>>>;

type Listener<Name> = (...event: WatchEvent<Name>) => void;
type StatListener<Found> = (current: Found, previous: Found) => void;
type AsBytes = { encoding: 'buffer' };
type AsText = { encoding?: Encoding | null | undefined };

interface PortableWatch {
  (path: PathLike, listener?: Listener<string>): FSWatcher;
  (path: PathLike, options: (WatchOptions & AsBytes) | 'buffer', listener?: Listener<Buffer>): FSWatcher;
  (path: PathLike, options: (WatchOptions & AsText) | Encoding | null, listener?: Listener<string>): FSWatcher;
  (path: PathLike, options: WatchOptions, listener?: Listener<string | Buffer>): FSWatcher;
}

interface PortableWatchFile {
  (path: PathLike, listener: StatListener<Stats>): StatWatcher;
  (path: PathLike, options: WatchFileOptions & { bigint: true }, listener: StatListener<BigIntStats>): StatWatcher;
  (path: PathLike, options: WatchFileOptions | undefined, listener: StatListener<Stats>): StatWatcher;
}

export interface WatchMembers {
  /** Reports the changes that any tab makes to a file or a directory. */
  watch: NodeMember<'watch', PortableWatch>;
  /** Reports each change of what `stat` finds at a path. */
  watchFile: NodeMember<'watchFile', PortableWatchFile>;
  /** Removes one listener of `watchFile`, or all of a path's. */
  unwatchFile: (path: PathLike, listener?: StatListener<never>) => void;
}

type Events<Name> = AsyncGenerator<{ eventType: WatchEventType; filename: Name | null }, undefined>;

interface PortablePromiseWatch {
  (path: PathLike, options: PromiseWatchOptions & AsBytes): Events<Buffer>;
  (path: PathLike, options?: PromiseWatchOptions & AsText): Events<string>;
  (path: PathLike, options: PromiseWatchOptions): Events<string | Buffer>;
}

/** The events of `watch`, from the first `next()` on. */
export type PromiseWatch = PortablePromiseWatch & NodeMember<'watch', unknown, 'mkdtempDisposable'>;
