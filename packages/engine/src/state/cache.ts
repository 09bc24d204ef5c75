/**
 * Decoded records and whole listings, within a byte budget. It knows absences too.
 *
 * What was used since the last turn is young; a turn drops what is old. Turns happen only in `trim`, between
 * batches, so that an operation finds what was loaded for it.
 */

import { listingOf } from '../format/keys.ts';
import { setOrDelete } from './draft.ts';
import { type Listing, NOT_LOADED } from './view.ts';

/** Roughly what a key, a record's object and a map's slot take, beside the record's bytes. */
const OVERHEAD_BYTES = 200;

const SMALL_BYTES = 512;

interface Slot {
  value: unknown;
  bytes: number;
  /** The listing lacks an entry whose name cannot be read, so a name that is not in it may yet exist. */
  isPartial?: boolean;
}

export class RecordCache {
  readonly #budget: number;
  #young = new Map<string, Slot>();
  #old = new Map<string, Slot>();
  #youngBytes = 0;

  constructor(budget: number) {
    this.#budget = budget;
  }

  record(key: string): unknown {
    const prefix = listingOf(key);
    const listing = prefix === undefined ? undefined : this.#use(prefix);
    const listed = (listing?.value as Listing | undefined)?.get(key);
    if (listed !== undefined || (listing && !listing.isPartial)) return listed;
    const slot = this.#use(key);
    return slot ? slot.value : NOT_LOADED;
  }

  listing(prefix: string): Listing | typeof NOT_LOADED {
    return (this.#use(prefix)?.value as Listing | undefined) ?? NOT_LOADED;
  }

  setRecord(key: string, record: unknown, bytes: number): void {
    const prefix = listingOf(key);
    const slot = prefix === undefined ? undefined : this.#use(prefix);
    if (!slot) return this.#set(key, { value: record, bytes: bytes + OVERHEAD_BYTES });
    const listing = slot.value as Map<string, unknown>;
    const before = listing.size;
    setOrDelete(listing, key, record);
    const growth = listing.size > before ? OVERHEAD_BYTES + bytes : (listing.size - before) * OVERHEAD_BYTES;
    slot.bytes += growth;
    this.#youngBytes += growth;
    if (slot.isPartial && record === undefined) this.#set(key, { value: record, bytes: OVERHEAD_BYTES });
    else this.#delete(key);
  }

  setListing(prefix: string, listing: Map<string, unknown>, { bytes = 0, isPartial = false } = {}): void {
    this.#set(prefix, { value: listing, bytes: bytes + (listing.size + 1) * OVERHEAD_BYTES, isPartial });
  }

  /** Forgets a record, and the listing that it is part of. */
  forget(key: string): void {
    this.#delete(key);
    const prefix = listingOf(key);
    if (prefix !== undefined) this.#delete(prefix);
  }

  clear(): void {
    this.#young = new Map();
    this.#old = new Map();
    this.#youngBytes = 0;
  }

  trim(): void {
    if (this.#youngBytes <= this.#budget / 2) return;
    let survivors = this.#young;
    if (this.#youngBytes > this.#budget) {
      // One batch has used too much. Names and attributes save more misses for their size than content does.
      let room = this.#budget / 2;
      const isKept = ({ value, bytes }: Slot): boolean =>
        (value instanceof Map || bytes <= SMALL_BYTES) && (room -= bytes) >= 0;
      survivors = new Map([...survivors].filter(([, slot]) => isKept(slot)));
    }
    this.clear();
    this.#old = survivors;
  }

  #use(key: string): Slot | undefined {
    const young = this.#young.get(key);
    if (young) return young;
    const old = this.#old.get(key);
    if (old) this.#set(key, old);
    return old;
  }

  #set(key: string, slot: Slot): void {
    this.#delete(key);
    this.#young.set(key, slot);
    this.#youngBytes += slot.bytes;
  }

  #delete(key: string): void {
    this.#youngBytes -= this.#young.get(key)?.bytes ?? 0;
    this.#young.delete(key);
    this.#old.delete(key);
  }
}
