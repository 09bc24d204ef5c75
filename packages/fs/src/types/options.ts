import type { Encoding } from './buffer.ts';

/** A path: text, bytes or a `file:` URL. A relative one starts at `/`. */
export type PathLike = string | Uint8Array | URL;
/** Permission bits, as a number or in octal digits. */
export type Mode = number | string;
/** `'r'`, `'r+'`, `'w'`, `'wx'`, `'a'` and the like, or `O_*` constants. */
export type OpenFlags = number | string;
/** A `Date`, or seconds since 1970. */
export type TimeLike = Date | number | string;
/** Text, or the bytes of any view. */
export type FileData = string | ArrayBufferView;
/** Data in pieces. The file changes only once the last has arrived. */
export type FileSource = Iterable<FileData> | AsyncIterable<FileData> | ReadableStream<FileData>;

/** The options of `readFile`. */
export interface ReadFileOptions {
  /** With one the result is a string, and without one a `Buffer`. */
  encoding?: Encoding | null | undefined;
  /** Default: `'r'`. */
  flag?: OpenFlags | undefined;
  signal?: AbortSignal | undefined;
  /** Memory for the content, or a function from its size to that. The result is a view of it. */
  buffer?: ArrayBufferView | ((size: number) => ArrayBufferView) | undefined;
}

/** The options of `writeFile` and `appendFile`. */
export interface WriteFileOptions {
  /** Of text. Default: `'utf8'`. */
  encoding?: Encoding | null | undefined;
  /** Of a new file, before the umask. Default: `0o666`. */
  mode?: Mode | undefined;
  /** Default: `'w'`, or `'a'` for `appendFile`. */
  flag?: OpenFlags | undefined;
  /** Waits until the data is flushed to disk. */
  flush?: boolean | undefined;
  /** After an abort the file is wholly old or wholly new. */
  signal?: AbortSignal | undefined;
}

/** The options of `stat`, `lstat` and `fstat`. */
export interface StatOptions {
  /** Gives `BigIntStats`. */
  bigint?: boolean | undefined;
  /** `false` gives `undefined` for a missing path. Among the forms of `lstat`, only `lstatSync` heeds it. */
  throwIfNoEntry?: boolean | undefined;
}

/** The options of `mkdir`. */
export interface MkdirOptions {
  /** Makes missing parents too, and accepts a directory that exists. */
  recursive?: boolean | undefined;
  /** Before the umask. Default: `0o777`. */
  mode?: Mode | undefined;
}

/** The options of a function that gives names or paths, such as `readlink`. */
export interface NameOptions {
  /** Of the names in the result. Default: `'utf8'`. */
  encoding?: Encoding | 'buffer' | null | undefined;
}

/** The options of `readdir`. */
export interface ReaddirOptions extends NameOptions {
  /** Gives a `Dirent` for each entry. */
  withFileTypes?: boolean | undefined;
  /** Lists the whole tree. */
  recursive?: boolean | undefined;
}

/** The options of `rmdir`. */
export interface RmdirOptions {
  /** Removes a directory with all that is in it. */
  recursive?: boolean | undefined;
  /** Accepted for Node's sake: nothing here needs a second try. */
  maxRetries?: number | undefined;
  /** Accepted for Node's sake. */
  retryDelay?: number | undefined;
}

/** The options of `rm`. */
export interface RmOptions extends RmdirOptions {
  /** Accepts a path that does not exist. */
  force?: boolean | undefined;
}

/** Which bytes of a buffer to read into or write from, and where they are in the file. */
export interface RangeOptions<Position = number> {
  /** In the buffer. Default: 0. */
  offset?: number | null | undefined;
  /** Default: the rest of the buffer. */
  length?: number | null | undefined;
  /** In the file. Default: the descriptor's own position, which then moves. */
  position?: Position | null | undefined;
}

/** The options of `read`. */
export interface ReadOptions<View extends ArrayBufferView = ArrayBufferView> extends RangeOptions<number | bigint> {
  /** Default: a new `Buffer` of 16 KiB. */
  buffer?: View | undefined;
}
