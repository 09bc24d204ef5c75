import type { Chown, PromisedRead, PromisedWrite, ReadFile, Stat, Utimes, WriteFile } from './calls.ts';
import type { Mode } from './options.ts';
import type {
  Emitter,
  Lines,
  NodeMember,
  ReadStream,
  ReadStreamOptions,
  WriteStream,
  WriteStreamOptions,
} from './streams.ts';

type NodeWebStream = NodeMember<'ReadableStream', { prototype: unknown }, 'ReadableStreamBYOBReader'>;
type WebStream = ReadableStream<Uint8Array<ArrayBuffer>> & NodeWebStream['prototype'];
type Views = readonly ArrayBufferView[];
type OfHandle<Options> = Omit<Options, 'fd' | 'flags' | 'mode' | 'fs'>;

/** An open file, from `fs.promises.open`. It stays usable after a rename or an unlink, until it is closed. */
export interface FileHandle extends Disposal, Emitter<{ close: [] }> {
  /** The descriptor, or -1 once closed. */
  readonly fd: number;
  /** Reads into a buffer. The count is short only at the end of the file. */
  read: PromisedRead<[]>;
  /** Writes all of the data. */
  write: PromisedWrite<[]>;
  /** Fills the buffers in turn. */
  readv<Buffers extends Views>(
    buffers: Buffers,
    position?: number | null,
  ): Promise<{ bytesRead: number; buffers: Buffers }>;
  /** Writes the buffers as one. */
  writev<Buffers extends Views>(
    buffers: Buffers,
    position?: number | null,
  ): Promise<{ bytesWritten: number; buffers: Buffers }>;
  /** A readable stream, which closes the handle at its end unless `autoClose` is `false`. */
  createReadStream(options?: OfHandle<ReadStreamOptions>): ReadStream;
  /** A writable stream, which closes the handle at its end unless `autoClose` is `false`. */
  createWriteStream(options?: OfHandle<WriteStreamOptions>): WriteStream;
  /** The lines of the file, to loop over or as `line` events. */
  readLines(options?: OfHandle<ReadStreamOptions>): Lines;
  /** A web stream from the current position. A handle gives only one, and stays open unless `autoClose` is set. */
  readableWebStream(options?: { autoClose?: boolean | undefined }): WebStream;
  /** Reads from the current position to the end. */
  readFile: ReadFile<'promise', []>;
  /** Writes at the current position. All of the data is stored, or none. */
  writeFile: WriteFile<'promise', []>;
  /** The same as `writeFile`: it appends if the file was opened for that. */
  appendFile: WriteFile<'promise', []>;
  /** Gives the file's type, size, owner and times. */
  stat: Stat<'promise', []>;
  /** Cuts the file to `length` bytes, by default 0, or extends it with zeros. */
  truncate(length?: number): Promise<void>;
  /** Sets the permission bits. */
  chmod(mode: Mode): Promise<void>;
  /** Sets the owner and the group. An id of -1 stays as it is. */
  chown: Chown<'promise', []>;
  /** Sets the access and modification times. */
  utimes: Utimes<'promise', []>;
  /** Waits until every earlier write is flushed to disk. */
  sync(): Promise<void>;
  /** The same as `sync`. */
  datasync(): Promise<void>;
  /** Closes the file, after the calls already made. Closing it again does nothing. */
  close(): Promise<void>;
}

/** `await using`, in an app whose `lib` setting has the symbol. */
type Disposal = Record<
  SymbolConstructor extends { asyncDispose: infer Key extends symbol } ? Key : never,
  () => Promise<void>
>;
