import type { Bytes } from '@cairnfs/core';
import type { Inode } from '../format/records.ts';

/** A view's answer for what it would have to ask the store about. */
export const NOT_LOADED: unique symbol = Symbol('not loaded');

/** A directory's records by key. */
export type Listing = ReadonlyMap<string, unknown>;

/** Part of a block. */
export interface Slice {
  readonly key: string;
  readonly start: number;
  readonly end: number;
}

/** An open file. Descriptors belong to one engine and are never stored, but they change with a draft. */
export interface Descriptor {
  readonly ino: number;
  readonly flags: number;
  readonly position: number;
  /** The name under which its writes are reported. A staged file has none. */
  readonly path?: string;
  /** For a descriptor on one version of a file, that version. */
  readonly version?: Inode;
  /** For a staged file, the offset at which its data starts. */
  readonly origin?: number;
}

/** The stored records at one moment, as far as they are in memory. Nothing here waits. */
export interface RecordView {
  /** A record, `undefined` if there is none, `DAMAGED` or `NOT_LOADED`. */
  record(key: string): unknown;
  listing(prefix: string): Listing | typeof NOT_LOADED;
  /** The bytes are fewer than asked for, or none, if the block is damaged. They must not be changed. */
  slice(slice: Slice): Bytes | typeof NOT_LOADED;
}

export interface DescriptorView {
  readonly size: number;
  get(fd: number): Descriptor | undefined;
  keys(): Iterable<number>;
}

/** What an operation lacks when it suspends. */
export interface Need {
  readonly records?: readonly string[];
  readonly listings?: readonly string[];
  readonly slices?: readonly Slice[];
  /** The engine has used up its range of ids. */
  readonly ids?: boolean;
}

/** Work that suspends on each miss and goes on once that is loaded. No operation awaits anything. */
export type Step<T = void> = Generator<Need, T, void>;
