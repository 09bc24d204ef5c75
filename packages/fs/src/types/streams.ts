/**
 * The types of streams. An app that has `@types/node` gets Node's own, so that they pass to `pipeline` and the like.
 * Any other app gets the declarations here, and needs no other package.
 */

import type { Buffer } from '../buffer.ts';
import type { Encoding } from './buffer.ts';
import type { Mode, OpenFlags, PathLike } from './options.ts';

/** An import of `node:fs` would fail without `@types/node`, but this global leads to the same types. */
type Builtins = typeof globalThis extends {
  process: { getBuiltinModule: { (id: never): infer Module; (id: string): unknown } };
}
  ? Module
  : never;

/** The member `Name` of the Node module that has it, or else `Portable`. */
export type NodeMember<Name extends string, Portable, Beside extends string = 'watchFile'> = [
  Extract<Builtins, Record<Name | Beside, unknown>>,
] extends [infer Module]
  ? [Module] extends [never]
    ? Portable
    : Module[Name & keyof Module]
  : never;

type Listen<Events, Self> = <Name extends keyof Events>(
  event: Name,
  listener: (...values: Events[Name] & unknown[]) => void,
) => Self;

/** Node's `EventEmitter`. `Events` gives the arguments of each event. */
export interface Emitter<Events> {
  on: Listen<Events, this>;
  once: Listen<Events, this>;
  off: Listen<Events, this>;
  addListener: Listen<Events, this>;
  prependListener: Listen<Events, this>;
  removeListener: Listen<Events, this>;
  removeAllListeners(event?: keyof Events): this;
  listenerCount(event: keyof Events): number;
  emit<Name extends keyof Events>(event: Name, ...values: Events[Name] & unknown[]): boolean;
}

export type Done = (error?: Error | null) => void;

export interface StreamOptions {
  /** Default: `'r'` for reading and `'w'` for writing. */
  flags?: OpenFlags | undefined;
  encoding?: Encoding | null | undefined;
  /** A descriptor or a `FileHandle` to use in place of the path. */
  fd?: number | { readonly fd: number } | null | undefined;
  /** Of a new file, before the umask. Default: `0o666`. */
  mode?: Mode | undefined;
  /** Closes the file at the end and on an error. Default: `true`. */
  autoClose?: boolean | undefined;
  /** Default: `true`. */
  emitClose?: boolean | undefined;
  /** Where in the file to begin. Default: the descriptor's position. */
  start?: number | undefined;
  /** How many bytes the stream holds before it pushes back. Default: 64 KiB. */
  highWaterMark?: number | undefined;
  signal?: AbortSignal | null | undefined;
  /** Functions to call in place of those of `fs`. */
  fs?: object | null | undefined;
}

/** The options of `createReadStream`. */
export interface ReadStreamOptions extends StreamOptions {
  /** The last byte to read. */
  end?: number | undefined;
}

/** The options of `createWriteStream`. */
export interface WriteStreamOptions extends StreamOptions {
  /** Flushes the file to disk before closing it. */
  flush?: boolean | undefined;
}

type FileEvents = { open: [fd: number]; ready: []; close: []; error: [error: Error] };

export interface PortableStream<Events = object> extends Emitter<Events & FileEvents> {
  path: string | Buffer | undefined;
  /** Whether the file has yet to be opened. */
  readonly pending: boolean;
  readonly destroyed: boolean;
  readonly closed: boolean;
  readonly errored: Error | null;
  destroy(error?: Error | null): this;
  close(callback?: Done): void;
}

type ReadEvents = { data: [chunk: Buffer | string] } & Record<'end' | 'readable' | 'pause' | 'resume', []>;

export interface PortableReadStream extends PortableStream<ReadEvents>, AsyncIterable<Buffer | string> {
  bytesRead: number;
  readonly readable: boolean;
  readonly readableEnded: boolean;
  readonly readableLength: number;
  readonly readableHighWaterMark: number;
  read(size?: number): Buffer | string | null;
  setEncoding(encoding: Encoding): this;
  pause(): this;
  resume(): this;
  isPaused(): boolean;
  pipe<Target extends { write: unknown }>(target: Target, options?: { end?: boolean }): Target;
  unpipe(target?: { write: unknown }): this;
  unshift(chunk: Uint8Array | string, encoding?: Encoding): void;
  toArray(): Promise<(Buffer | string)[]>;
}

export interface PortableWriteStream extends PortableStream<Record<'drain' | 'finish', []>> {
  bytesWritten: number;
  readonly writable: boolean;
  readonly writableEnded: boolean;
  readonly writableFinished: boolean;
  readonly writableLength: number;
  readonly writableHighWaterMark: number;
  /** `false` asks the caller to wait for `drain`. The callback runs once the chunk is stored. */
  write(chunk: Uint8Array | string, callback?: Done): boolean;
  write(chunk: string, encoding: Encoding, callback?: Done): boolean;
  end(callback?: Done): this;
  end(chunk: Uint8Array | string, callback?: Done): this;
  end(chunk: string, encoding: Encoding, callback?: Done): this;
  cork(): void;
  uncork(): void;
  setDefaultEncoding(encoding: Encoding): this;
}

type LineEvents = { line: [line: string]; error: [error: Error] } & Record<'close' | 'pause' | 'resume', []>;

export interface PortableLines extends Emitter<LineEvents>, AsyncIterable<string> {
  pause(): this;
  resume(): this;
  close(): void;
}

/** The options of `Utf8Stream`. */
export interface Utf8StreamOptions {
  /** The file to open, unless `fd` is given. */
  dest?: string | undefined;
  fd?: number | undefined;
  /** Default: `true`. */
  append?: boolean | undefined;
  /** Whether `write` takes text, which is the default, or bytes. */
  contentMode?: 'utf8' | 'buffer' | undefined;
  /** Nothing is written until this much has gathered. */
  minLength?: number | undefined;
  /** A write that would hold more than this is dropped, with a `drop` event. */
  maxLength?: number | undefined;
  /** How much is joined into one write. Default: 16 KiB. */
  maxWrite?: number | undefined;
  /** Milliseconds between calls of `flush`. */
  periodicFlush?: number | undefined;
  /** Makes the directory of `dest`. */
  mkdir?: boolean | undefined;
  mode?: Mode | undefined;
  /** Uses the `*Sync` functions. */
  sync?: boolean | undefined;
  /** Flushes each write to disk. */
  fsync?: boolean | undefined;
  /** Functions to call in place of those of `fs`. */
  fs?: object | undefined;
  /** Says whether to try again after `EAGAIN` or `EBUSY`. */
  retryEAGAIN?: ((error: Error, length: number, remaining: number) => boolean) | undefined;
}

export type Utf8Events = { write: [bytes: number]; drop: [data: string | Uint8Array]; error: [error: Error] } & Record<
  'ready' | 'drain' | 'finish' | 'close',
  []
>;

interface PortableUtf8Stream extends Emitter<Utf8Events> {
  readonly fd: number;
  readonly file: string | undefined;
  readonly writing: boolean;
  write(data: string | Uint8Array): boolean;
  flush(callback?: Done): void;
  flushSync(): void;
  reopen(file?: PathLike): void;
  end(): void;
  destroy(): void;
}

type Instance<Class> = Class extends { prototype: infer Made } ? Made : never;

/** What `createReadStream` gives. */
export type ReadStream = Instance<NodeMember<'ReadStream', { prototype: PortableReadStream }>>;
/** What `createWriteStream` gives. */
export type WriteStream = Instance<NodeMember<'WriteStream', { prototype: PortableWriteStream }>>;
/** What `readLines` gives. */
export type Lines = Instance<NodeMember<'Interface', { prototype: PortableLines }, 'emitKeypressEvents'>>;

type Open<Options> = [path: PathLike, options?: Options | Encoding];

export interface StreamMembers {
  /** A readable stream of a file, or of a range of it. */
  createReadStream: (...args: Open<ReadStreamOptions>) => ReadStream;
  /** A writable stream to a file. Each write is stored by itself. */
  createWriteStream: (...args: Open<WriteStreamOptions>) => WriteStream;
  /** The class of what `createReadStream` gives. */
  ReadStream: NodeMember<'ReadStream', new (...args: Open<ReadStreamOptions>) => ReadStream>;
  /** The class of what `createWriteStream` gives. */
  WriteStream: NodeMember<'WriteStream', new (...args: Open<WriteStreamOptions>) => WriteStream>;
  /** An old name of `ReadStream`. */
  FileReadStream: StreamMembers['ReadStream'];
  /** An old name of `WriteStream`. */
  FileWriteStream: StreamMembers['WriteStream'];
  /** A writer for logs, which joins small writes. */
  Utf8Stream: NodeMember<'Utf8Stream', new (options: Utf8StreamOptions) => PortableUtf8Stream>;
}
