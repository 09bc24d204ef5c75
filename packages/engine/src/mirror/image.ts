/**
 * A whole volume in memory, at one generation. It notes what each commit touches, and takes that in only when
 * it is told to, in one step, so that an operation on it never misses and never sees half of a commit.
 */

import type { Bytes } from '@cairnfs/core';
import type { Commit } from '../commit/replica.ts';
import type { Session } from '../commit/session.ts';
import { listingOf, withPrefix } from '../format/keys.ts';
import { setOrDelete } from '../state/draft.ts';
import { type Listing, NOT_LOADED, type RecordView, type Slice } from '../state/view.ts';

/** The kinds of record, and how many of each are loaded at a time. */
const KINDS = { b: 16, d: 4096, g: 4096, i: 1024, n: 1024, r: 4096 };
/** After this many rounds of falling behind again, other writers are asked to wait. */
const PATIENCE = 3;
const NO_ENTRIES: Listing = /* @__PURE__ */ new Map();

export class Image implements RecordView {
  readonly #session: Session;
  #records = new Map<string, unknown>();
  #listings = new Map<string, Map<string, unknown>>();
  /** What has changed since: a record, its absence, or `NOT_LOADED`. */
  readonly #news = new Map<string, unknown>();
  /** `lost`: anything may have changed. `found`: `#news` is the whole volume. */
  #state: 'tracking' | 'lost' | 'found' = 'lost';

  constructor(session: Session) {
    this.#session = session;
    session.replica.listeners.add((commit) => this.#note(commit));
  }

  record(key: string): unknown {
    const prefix = listingOf(key);
    return prefix === undefined ? this.#records.get(key) : this.#listings.get(prefix)?.get(key);
  }

  listing(prefix: string): Listing {
    return this.#listings.get(prefix) ?? NO_ENTRIES;
  }

  slice({ key, start, end }: Slice): Bytes {
    return (this.#records.get(key) as Bytes | undefined)?.subarray(start, end) ?? new Uint8Array();
  }

  /** Loads what has changed. `admit` may throw to refuse the volume as it now is. Run it as the session's work. */
  async prepare(admit: () => void): Promise<void> {
    const { replica } = this.#session;
    for (let round = 1; ; round++) {
      admit();
      if (round === PATIENCE) await this.#session.excludeWriters();
      if (this.#state === 'lost') await this.#loadAll();
      const missing: string[] = [];
      for (const [key, record] of this.#news) {
        const known = record === NOT_LOADED ? replica.record(key) : record;
        if (known === NOT_LOADED) missing.push(key);
        else this.#news.set(key, known);
      }
      if (missing.length === 0 && this.#state !== 'lost') return;
      const records = await replica.fetch(missing);
      for (const [index, key] of missing.entries()) this.#news.set(key, records[index]);
    }
  }

  /** Moves to the replica's generation. `prepare` has to be the last that the replica did. */
  advance(): void {
    if (this.#state === 'found') [this.#records, this.#listings] = [new Map(), new Map()];
    this.#state = 'tracking';
    for (const [key, record] of this.#news) {
      const prefix = listingOf(key);
      if (prefix === undefined) {
        setOrDelete(this.#records, key, record);
        continue;
      }
      const listing = this.#listings.get(prefix) ?? new Map<string, unknown>();
      setOrDelete(listing, key, record);
      setOrDelete(this.#listings, prefix, listing.size > 0 ? listing : undefined);
    }
    this.#news.clear();
  }

  #note({ keys, records }: Commit): void {
    if (!keys) this.#state = 'lost';
    for (const key of keys ?? []) this.#news.set(key, records ? records.get(key) : NOT_LOADED);
  }

  /** Commits that come meanwhile are noted as ever, so the pieces need not be of one generation. */
  async #loadAll(): Promise<void> {
    this.#news.clear();
    this.#state = 'found';
    try {
      for (const [kind, limit] of Object.entries(KINDS)) {
        for (let from: string | undefined = kind; from !== undefined;) {
          const { records, next } = await this.#session.replica.scan(withPrefix(kind, from), limit);
          for (const [key, record] of records) this.#news.set(key, record);
          from = next;
        }
      }
    } catch (error) {
      this.#state = 'lost';
      throw error;
    }
  }
}
