/**
 * A whole volume in memory, at one generation. It notes what each commit touches, and takes that in only when
 * it is told to, in one step, so that an operation on it never misses and never sees half of a commit.
 */

import type { Bytes } from '@cairnfs/core';
import type { Commit } from './replica.ts';
import type { Session } from './session.ts';
import { isUnlisted, listingOf, withPrefix } from '../format/keys.ts';
import { DAMAGED } from '../format/records.ts';
import { setOrDelete } from '../state/draft.ts';
import { type Listing, NOT_LOADED, type RecordView, type Slice } from '../state/view.ts';

/** The kinds of record, and how many of each are loaded at a time. */
const KINDS = { b: 16, d: 4096, g: 4096, i: 1024, n: 1024, r: 4096, s: 1, u: 1024, v: 4096, x: 256 };
/** After this many rounds of falling behind again, other writers are asked to wait. */
const PATIENCE = 3;
const NO_ENTRIES: Listing = /* @__PURE__ */ new Map();

/** What is kept of a record. */
type Digest = (key: string, record: unknown) => unknown;

export class Image implements RecordView {
  readonly #session: Session;
  #records = new Map<string, unknown>();
  #listings = new Map<string, Map<string, unknown>>();
  /** What has changed since: a record, its absence, or `NOT_LOADED`. */
  readonly #news = new Map<string, unknown>();
  /** `lost`: anything may have changed. `found`: `#news` is the whole volume. */
  #state: 'tracking' | 'lost' | 'found' = 'lost';

  /** The kinds that are still to load, and where the first has got to. */
  #cursor: { kinds: [string, number][]; from: string | undefined } = { kinds: [], from: undefined };
  readonly #digest: Digest | undefined;
  readonly #listener = (commit: Commit): void => this.#note(commit);

  constructor(session: Session, digest?: Digest) {
    this.#session = session;
    this.#digest = digest;
    session.replica.listeners.add(this.#listener);
    this.#restart();
  }

  /** Every record that is in no listing. */
  get records(): ReadonlyMap<string, unknown> {
    return this.#records;
  }

  get listings(): ReadonlyMap<string, Listing> {
    return this.#listings;
  }

  close(): void {
    this.#session.replica.listeners.delete(this.#listener);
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

  /**
   * Loads the next piece of the volume, and gives false when there is none. Commits that come meanwhile are noted
   * as ever, so the pieces need not be of one generation.
   */
  async loadSome(): Promise<boolean> {
    const cursor = this.#cursor;
    if (cursor.kinds.length === 0 || this.#state === 'lost') return false;
    const [kind, limit] = cursor.kinds[0]!;
    const { records, next } = await this.#session.replica.scan(withPrefix(kind, cursor.from), limit);
    for (const [key, record] of records) this.#learn(key, record);
    cursor.from = next;
    if (next === undefined) cursor.kinds.shift();
    return true;
  }

  /** Loads what has changed. `admit` may throw to refuse the volume as it now is. Run it as the session's work. */
  async prepare(admit: () => void): Promise<void> {
    const { replica } = this.#session;
    for (let round = 1; ; round++) {
      admit();
      if (round === PATIENCE) await this.#session.lease.acquireExclusive();
      if (this.#state === 'lost') this.#restart();
      while (await this.loadSome());
      const missing: string[] = [];
      for (const [key, record] of this.#news) {
        if (record !== NOT_LOADED) continue;
        const known = replica.record(key);
        if (known === NOT_LOADED) missing.push(key);
        else this.#learn(key, known);
      }
      if (missing.length === 0 && this.#state !== 'lost') return;
      const records = await replica.fetch(missing);
      for (const [index, key] of missing.entries()) this.#learn(key, records[index]);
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
    for (const key of keys ?? []) {
      if (records) this.#learn(key, records.get(key));
      else this.#news.set(key, NOT_LOADED);
    }
  }

  #learn(key: string, record: unknown): void {
    const digest = this.#digest;
    // To operations, as to a replica's, an entry whose name is lost is missing. A check has to find it.
    if (!digest && isUnlisted(key)) return void this.#news.delete(key);
    this.#news.set(key, !digest || record === undefined || record === DAMAGED ? record : digest(key, record));
  }

  #restart(): void {
    this.#news.clear();
    this.#state = 'found';
    this.#cursor = { kinds: Object.entries(KINDS), from: undefined };
  }
}
