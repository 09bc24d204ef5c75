/**
 * The volume as it was at one generation, for as long as that can be told. What was read is kept, and what was not
 * is still the same unless a commit has touched it since. Reading one of those makes the view outdated.
 */

import type { Bytes } from '@cairnfs/core';
import { Stale } from '../commit/faults.ts';
import type { Commit, Replica } from '../commit/replica.ts';
import { listingOf } from '../format/keys.ts';
import { type Listing, NOT_LOADED, type RecordView, type Slice } from '../state/view.ts';

export class IsolatedView implements RecordView {
  /** Something was asked for that it could not show. Whatever that led to is void. */
  isOutdated = false;
  /** Whether everything that was read is still as it was. */
  isCurrent = true;
  readonly #replica: Replica;
  readonly #records = new Map<string, unknown>();
  readonly #listings = new Map<string, Listing>();
  /** Keys and listings. Absent once anything may have been touched. */
  #touched: Set<string> | undefined = new Set();
  readonly #listener = (commit: Commit): void => this.#note(commit);

  constructor(replica: Replica) {
    this.#replica = replica;
    replica.listeners.add(this.#listener);
  }

  record(key: string): unknown {
    if (this.#records.has(key)) return this.#records.get(key);
    const listing = this.#listings.get(listingOf(key) ?? '');
    if (listing) return listing.get(key);
    this.#requireUntouched(key);
    const record = this.#replica.record(key);
    if (record !== NOT_LOADED) this.#records.set(key, record);
    return record;
  }

  listing(prefix: string): Listing | typeof NOT_LOADED {
    const kept = this.#listings.get(prefix);
    if (kept) return kept;
    this.#requireUntouched(prefix);
    const listing = this.#replica.listing(prefix);
    if (listing === NOT_LOADED) return listing;
    // The cache changes its listings in place.
    return this.#listings.set(prefix, new Map(listing)).get(prefix)!;
  }

  slice(slice: Slice): Bytes | typeof NOT_LOADED {
    this.#requireUntouched(slice.key);
    return this.#replica.slice(slice);
  }

  close(): void {
    this.#replica.listeners.delete(this.#listener);
  }

  #requireUntouched(key: string): void {
    if (this.#touched && !this.#touched.has(key)) return;
    this.isOutdated = true;
    throw new Stale();
  }

  #note({ keys }: Commit): void {
    if (!keys) [this.#touched, this.isCurrent] = [undefined, false];
    for (const key of keys ?? []) {
      const prefix = listingOf(key) ?? key;
      this.#touched?.add(key).add(prefix);
      if (this.#records.has(key) || this.#listings.has(prefix)) this.isCurrent = false;
    }
  }
}
