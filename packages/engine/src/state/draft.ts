/**
 * Changes that are not stored yet, laid over a view. Each call works in a draft of its own, which is merged
 * into its batch's if it succeeds and dropped if it fails. That is what makes a call all or nothing.
 */

import type { Bytes, Change } from '@cairnfs/core';
import type { Lock } from '@cairnfs/store';
import { listingOf } from '../format/keys.ts';
import { type Descriptor, type DescriptorView, type Listing, NOT_LOADED, type RecordView, type Slice } from './view.ts';

export class DescriptorDraft implements DescriptorView {
  /** `undefined` closes one. */
  readonly edits = new Map<number, Descriptor | undefined>();
  readonly #base: DescriptorView;
  #added = 0;

  constructor(base: DescriptorView) {
    this.#base = base;
  }

  get size(): number {
    return this.#base.size + this.#added;
  }

  get(fd: number): Descriptor | undefined {
    return this.edits.has(fd) ? this.edits.get(fd) : this.#base.get(fd);
  }

  keys(): Iterable<number> {
    return [...new Set([...this.#base.keys(), ...this.edits.keys()])].filter((fd) => this.get(fd));
  }

  set(fd: number, descriptor: Descriptor | undefined): void {
    this.#added += (descriptor ? 1 : 0) - (this.get(fd) ? 1 : 0);
    this.edits.set(fd, descriptor);
  }
}

export class Draft implements RecordView {
  /** `undefined` deletes a record. */
  readonly writes = new Map<string, unknown>();
  readonly changes: Change[] = [];
  readonly descriptors: DescriptorDraft;
  /** The listings of the directories made here, of which the store can hold nothing. */
  readonly newListings = new Set<string>();
  /** What the volume's counters gain. */
  files = 0;
  bytes = 0;
  /** The bytes of the blocks made here. */
  blockBytes = 0;
  /** Whether the commit has to reach the disk. */
  strict = false;
  /** A new lock for the head. Only the draft that is committed may have one. */
  lock: Lock | undefined;

  /** The records without these changes. */
  readonly base: RecordView;
  readonly #keysByListing = new Map<string, Set<string>>();

  constructor(records: RecordView, descriptors: DescriptorView) {
    this.base = records;
    this.descriptors = new DescriptorDraft(descriptors);
  }

  /** A draft on top of this one. */
  fork(): Draft {
    return new Draft(this, this.descriptors);
  }

  get isEmpty(): boolean {
    return !this.needsCommit && this.descriptors.edits.size === 0;
  }

  get needsCommit(): boolean {
    return this.writes.size > 0 || this.strict;
  }

  /** Whether this draft, or one that it is a fork of, has changed a record. */
  hasWritten(key: string): boolean {
    return this.writes.has(key) || (this.base instanceof Draft && this.base.hasWritten(key));
  }

  record(key: string): unknown {
    const written = this.writes.get(key);
    if (written !== undefined || this.writes.has(key)) return written;
    if (this.newListings.size > 0 && this.newListings.has(listingOf(key) ?? '')) return undefined;
    return this.base.record(key);
  }

  listing(prefix: string): Listing | typeof NOT_LOADED {
    const base = this.newListings.has(prefix) ? new Map() : this.base.listing(prefix);
    const keys = this.#keysByListing.get(prefix);
    if (base === NOT_LOADED || !keys) return base;
    const merged = new Map(base);
    for (const key of keys) setOrDelete(merged, key, this.writes.get(key));
    return merged;
  }

  slice(slice: Slice): Bytes | typeof NOT_LOADED {
    const block = this.writes.get(slice.key) as Bytes | undefined;
    return block ? block.subarray(slice.start, slice.end) : this.base.slice(slice);
  }

  set(key: string, record: unknown): void {
    this.writes.set(key, record);
    const prefix = listingOf(key);
    if (prefix === undefined) return;
    this.#keysByListing.set(prefix, (this.#keysByListing.get(prefix) ?? new Set<string>()).add(key));
  }

  /** Takes over what was done in a fork. */
  merge(fork: Draft): void {
    this.mergeRecords(fork);
    for (const [fd, descriptor] of fork.descriptors.edits) this.descriptors.set(fd, descriptor);
  }

  /** The same, without its descriptors. */
  mergeRecords(fork: Draft): void {
    for (const prefix of fork.newListings) this.newListings.add(prefix);
    for (const [key, record] of fork.writes) this.set(key, record);
    for (const change of fork.changes) this.changes.push(change);
    this.files += fork.files;
    this.bytes += fork.bytes;
    this.blockBytes += fork.blockBytes;
    this.strict ||= fork.strict;
  }
}

export function setOrDelete<K, V>(map: Map<K, V>, key: K, value: V | undefined): void {
  if (value === undefined) map.delete(key);
  else map.set(key, value);
}
