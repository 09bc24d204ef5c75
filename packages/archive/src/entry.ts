/** What the readers and writers of every format have in common. */

import type { Bytes } from '@cairnfs/core';

/** Content up to this size is handled in one piece. */
export const SMALL_BYTES = 1024 * 1024;

/** What an archive says of an entry. */
export interface Header {
  /** As the archive spells it. */
  name: string;
  /** A `link` is a second name for an earlier entry. `other` is a device, a pipe or a socket. */
  type: 'file' | 'directory' | 'symlink' | 'link' | 'other';
  size: number;
  /** The permission bits. */
  mode: number | undefined;
  mtimeMs: number | undefined;
}

/** A stream has to be read to its end before the next entry is asked for. */
export type Content = Bytes | AsyncIterable<Bytes>;

export interface Entry {
  header: Header;
  /** A file's. */
  content?: Content;
  /** A link's, of either kind. */
  target?: string;
}

/** An entry that is wanted, with the names on its path below the target. */
export interface Admitted extends Entry {
  parts: string[];
}

/** Gives the names on the path of an entry that is wanted, and throws for one that is refused. */
export type Admit = (header: Header) => string[] | undefined;

/** What an import reads. */
export interface Source {
  /** How far it has been read, in bytes. */
  readonly done: number;
  readonly total: number;
  /** `tick` is for long reads that give no entry. It throws if the import was cancelled. */
  entries(admit: Admit, tick: () => void): AsyncIterable<Admitted>;
}
