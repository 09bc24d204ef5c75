/** A volume as a check sees it: every record, with content reduced to checksums so that all of it fits in memory. */

import type { Bytes, Problem } from '@cairnfs/core';
import type { Image } from '../commit/image.ts';
import { checksum } from '../format/checksum.ts';
import type { Counters } from '../format/head.ts';
import { idOf, inodeKey, orphanKey } from '../format/keys.ts';
import { DAMAGED, type Inode, PAGE_BYTES } from '../format/records.ts';
import type { Context } from '../state/context.ts';
import type { Step } from '../state/view.ts';

export type InodeDigest = Omit<Inode, 'tail'> & { readonly tailBytes: number };
/** The checksum of each whole page. */
export type BlockDigest = readonly number[];

/** A problem, and what mends it if anything does. `recover` is told of each path that it makes under `/lost+found`. */
export interface Finding extends Problem {
  fix?: (context: Context, recover: (path: string) => void) => Step | void;
}

export function digest(key: string, record: unknown): unknown {
  if (key[0] === 'b') {
    const block = record as Bytes;
    const pageAt = (page: number): number => checksum(block.subarray(page * PAGE_BYTES, (page + 1) * PAGE_BYTES));
    return Array.from({ length: Math.floor(block.length / PAGE_BYTES) }, (_, page) => pageAt(page));
  }
  if (key[0] === 'x') return true;
  if (key[0] !== 'i' && key[0] !== 'u') return record;
  const { tail, ...inode } = record as Inode;
  return { ...inode, tailBytes: tail.length };
}

export class Census {
  readonly image: Image;
  readonly counters: Counters;

  constructor(image: Image, counters: Counters) {
    this.image = image;
    this.counters = counters;
  }

  /** The record, if it is there and sound. */
  sound<T>(key: string): T | undefined {
    const record = this.image.record(key);
    return record === DAMAGED ? undefined : (record as T | undefined);
  }

  inode(ino: number): InodeDigest | undefined {
    return this.sound(inodeKey(ino));
  }

  /** Those that are sound. */
  inodes(): InodeDigest[] {
    return this.idsOf('i').flatMap((ino) => this.inode(ino) ?? []);
  }

  /** The same for those in the snapshots' layers. */
  oldInodes(): InodeDigest[] {
    const layers = [...this.image.listings].filter(([prefix]) => prefix[0] === 'u');
    return layers.flatMap(([, listing]) => [...listing.keys()].flatMap((key) => this.sound<InodeDigest>(key) ?? []));
  }

  isOrphan(ino: number): boolean {
    return this.image.records.has(orphanKey(ino));
  }

  keysOf(kind: string): string[] {
    return [...this.image.records.keys()].filter((key) => key[0] === kind).toSorted();
  }

  idsOf(kind: string): number[] {
    return this.keysOf(kind).map(idOf);
  }
}
