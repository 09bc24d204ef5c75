/**
 * One engine's picture of the volume, at one generation. Once it is open, all its records are read and written here.
 *
 * Everything in the cache is true at `generation`. Each read of the store also asks whether the generation has
 * moved; if it has, the replica catches up from the change log and throws `Stale`, and the work starts again.
 * Its methods are called one at a time.
 */

import type { Bytes, Change } from '@cairnfs/core';
import { type Entry, type KeyRange, type Query, type Store, volumeDeleted, type Write } from '@cairnfs/store';
import { type Counters, type Head, parseHead } from '../format/head.ts';
import {
  generationOf,
  historyKey,
  isNameless,
  isUnlisted,
  journalPrefix,
  listingOf,
  withPrefix,
} from '../format/keys.ts';
import { decodeHistoryEntry, decodeJournalEntry, type JournalEntry, type Summary, type Writes } from '../format/log.ts';
import { decodeRecord, encodeRecord } from '../format/records.ts';
import { RecordCache } from '../state/cache.ts';
import { type Draft, setOrDelete } from '../state/draft.ts';
import { SliceBuffer } from '../state/slice-buffer.ts';
import { type Listing, type Need, NOT_LOADED, type RecordView, type Slice } from '../state/view.ts';
import type { Environment } from '../tabs/environment.ts';
import { damagedJournal, readWithRetries, Stale } from './faults.ts';
import { Journal, type LogLimits } from './journal.ts';
import { PendingCommit } from './pending-commit.ts';
import { ReadPlanner } from './read-plan.ts';

/** A commit, as the replica comes to know of it. */
export interface Commit {
  readonly changes: readonly Change[];
  /** Absent if any record may have changed. */
  readonly keys: readonly string[] | undefined;
  readonly isOwn: boolean;
  /** For another engine's commit, a time that it was not after, if one is known. */
  readonly timeMs?: number | undefined;
  /** The records that it wrote, where they are at hand. */
  readonly records?: ReadonlyMap<string, unknown>;
}

export interface ReplicaOptions {
  readonly cacheBytes: number;
  readonly limits: LogLimits;
  readonly environment: Pick<Environment, 'token' | 'timeOfDay'>;
}

export interface CommitOptions {
  /** How many ids to reserve. */
  readonly ids?: number;
  /** Write the journal out, even if it has room. */
  readonly checkpoint?: boolean;
  /** Runs at the moment that the commit is known to be stored, before anyone hears of it. */
  readonly onStored?: () => void;
}

export interface Scanned {
  readonly records: [key: string, record: unknown][];
  /** Where to go on, if there may be more. */
  readonly next: string | undefined;
}

export class Replica implements RecordView {
  /** Counts the times that the store has confirmed our generation. */
  looks = 0;
  /** They hear of every commit, in order, and must not throw. */
  readonly listeners = new Set<(commit: Commit) => void>();
  readonly #store: Store;
  readonly #options: ReplicaOptions;
  readonly #cache: RecordCache;
  readonly #slices = new SliceBuffer();
  readonly #planner = new ReadPlanner(this);
  #journal: Journal;
  #isSalvaging = false;
  /** The commit that is being made. Catching up may find it in the change log. */
  #pending: PendingCommit | undefined;

  /** The replica starts at the head's checkpoint; `refresh` takes in the journal. */
  constructor(store: Store, head: string, options: ReplicaOptions) {
    this.#store = store;
    this.#options = options;
    this.#cache = new RecordCache(options.cacheBytes);
    this.#journal = new Journal(head);
  }

  get head(): Head {
    return this.#journal.head;
  }

  get counters(): Counters {
    return this.#journal.counters;
  }

  get generation(): number {
    return this.#journal.generation;
  }

  get room(): Store['room'] {
    return this.#store.room;
  }

  get isCheckpointed(): boolean {
    return this.#journal.isEmpty;
  }

  record(key: string): unknown {
    const cached = this.#cache.record(key);
    if (cached !== NOT_LOADED || !this.#journal.writes.has(key)) return cached;
    return this.#remember(key, this.#journal.writes.get(key));
  }

  listing(prefix: string): Listing | typeof NOT_LOADED {
    return this.#cache.listing(prefix);
  }

  slice(slice: Slice): Bytes | typeof NOT_LOADED {
    const block = this.#journal.writes.get(slice.key);
    return block?.subarray(slice.start, slice.end) ?? this.#slices.get(slice) ?? NOT_LOADED;
  }

  /** Lets go of what is over the budget. Nothing may be suspended at the time. */
  trim(): void {
    this.#cache.trim();
    this.#slices.clear();
  }

  /** Catches up with the store. Gives whether the generation had moved. */
  async refresh(): Promise<boolean> {
    return (await this.#read([])).moved;
  }

  /** Catches up through a damaged journal, without what cannot be read. A checkpoint has to follow. */
  async salvage(): Promise<void> {
    this.#isSalvaging = true;
    await this.refresh().finally(() => (this.#isSalvaging = false));
  }

  /**
   * Without `look`, it does not ask for newer journal entries. They leave the stored records as they were, so what
   * is loaded is true at our generation in any case.
   */
  async load(need: Need, look = true): Promise<void> {
    const plan = this.#planner.plan(need);
    const { moved, entries } = await this.#read(plan.queries, look);
    const { records, listings: loaded, slices } = plan.sort(entries);
    const { writes, listed } = this.#journal;
    for (const [key, stored] of records) this.#remember(key, this.#current(key, stored));
    for (const [prefix, listing] of loaded) {
      for (const key of listed.get(prefix) ?? []) setOrDelete(listing, key, writes.get(key));
      const named = [...listing].filter(([key]) => !isUnlisted(key));
      this.#cache.setListing(prefix, new Map(named.map(([key, value]) => [key, decodeRecord(key, value)])), {
        bytes: named.reduce((sum, [, value]) => sum + value.length, 0),
        isPartial: [...listing.keys()].some(isNameless),
      });
    }
    this.#slices.keep(need.slices ?? [], slices);
    if (moved) throw new Stale();
  }

  /**
   * Loads parts of blocks without asking about the generation. Blocks never change, so a long read is not
   * disturbed by other writers, unless what it reads is reclaimed.
   */
  async loadSlices(slices: readonly Slice[]): Promise<void> {
    const queries = slices.map(({ key, start, end }) => ({ key, start, end }));
    const { head, entries } = await readWithRetries(this.#store, queries);
    const isOurs = head === this.#journal.headText || (head !== undefined && parseHead(head).id === this.head.id);
    if (isOurs && entries.every((found) => found.length > 0)) this.#slices.keep(slices, entries);
    else await this.load({ slices });
  }

  /** Records past the cache, as they are once the replica has caught up. */
  async fetch(keys: readonly string[]): Promise<unknown[]> {
    const { entries } = await this.#read(keys.map((key) => ({ key })));
    return keys.map((key, index) => {
      const value = this.#current(key, entries[index]![0]?.[1]);
      return value && decodeRecord(key, value);
    });
  }

  /**
   * The same for about `limit` records of a range. A codec has its own order within a listing, so the journal's
   * records of a listing that spans several pages come with each of them.
   */
  async scan(range: KeyRange, limit: number): Promise<Scanned> {
    const { entries } = await this.#read([{ ...range, limit }]);
    const found = new Map(entries[0]);
    const last = found.size === limit ? entries[0]!.at(-1)![0] : undefined;
    const placeOf = (key: string): string => listingOf(key) || key;
    const [from, to] = [placeOf(range.from), last === undefined ? range.to : `${placeOf(last)}\0`];
    for (const [key, value] of this.#journal.writes) {
      if (placeOf(key) >= from && placeOf(key) < to) setOrDelete(found, key, value);
    }
    const keys = [...found.keys()].toSorted();
    const rest = keys.length > limit && !listingOf(keys[0]!) ? keys.splice(limit) : [];
    const records = keys.map((key): [string, unknown] => [key, decodeRecord(key, found.get(key)!)]);
    return { records, next: rest[0] ?? (last && `${last}\0`) };
  }

  /** Stores a draft, or throws `Stale`. Any other error means that it was not stored, unless it says otherwise. */
  async commit(draft: Draft, { ids = 0, checkpoint = false, onStored = () => {} }: CommitOptions = {}): Promise<void> {
    const journal = this.#journal;
    const { limits } = this.#options;
    const writes: Writes = new Map();
    for (const [key, record] of draft.writes)
      writes.set(key, record === undefined ? record : encodeRecord(key, record));
    const { nextId, files, bytes } = journal.counters;
    const counters = { nextId: nextId + ids, files: files + draft.files, bytes: bytes + draft.bytes };
    const entry = this.#entryFor(writes, draft.changes, counters);

    const appending = checkpoint || draft.lock ? undefined : journal.appendWrite(entry, limits);
    const pending = (this.#pending = new PendingCommit(entry.token, onStored, {
      write: (write) => this.#store.write({ ...write, strict: draft.strict }),
      refresh: () => this.refresh(),
      fence: () => this.#fence(),
    }));
    const stored = await pending
      .store(appending?.write, () => journal.checkpointWrite(entry, limits, draft.lock))
      .finally(() => (this.#pending = undefined));
    // It was found in the change log, so catching up has done the rest.
    if (!stored) return;

    if (stored === appending?.write) journal.append(appending.entry);
    else this.#journal = new Journal(stored.changes!.head);
    for (const prefix of draft.newListings) this.#cache.setListing(prefix, new Map());
    for (const [key, record] of draft.writes) {
      if (key[0] !== 'b') this.#cache.setRecord(key, record, writes.get(key)?.length ?? 0);
    }
    this.looks++;
    onStored();
    this.#tell({ changes: entry.changes, keys: entry.keys, isOwn: true, records: draft.writes });
  }

  /** The journal entry of the next generation. */
  #entryFor(writes: Writes, changes: readonly Change[], counters: Counters): JournalEntry {
    const { environment } = this.#options;
    const [generation, token, timeMs] = [this.generation + 1, environment.token(), environment.timeOfDay()];
    return { generation, token, timeMs, counters, changes, keys: [...writes.keys()], writes };
  }

  /** The write of a commit that changes nothing, and only takes the next generation. */
  #fence(): Write {
    const { limits } = this.#options;
    const entry = this.#entryFor(new Map(), [], this.counters);
    return this.#journal.appendWrite(entry, limits)?.write ?? this.#journal.checkpointWrite(entry, limits);
  }

  /** A key's value, from what the store has under it and the journal. */
  #current(key: string, stored: Bytes | undefined): Bytes | undefined {
    const { writes } = this.#journal;
    return writes.has(key) ? writes.get(key) : stored;
  }

  #remember(key: string, value: Bytes | undefined): unknown {
    const record = value && decodeRecord(key, value);
    this.#cache.setRecord(key, record, value?.length ?? 0);
    return record;
  }

  /** Reads, and in the same transaction catches up, so that the answers belong to the new generation. */
  async #read(queries: readonly Query[], look = true): Promise<{ moved: boolean; entries: Entry[][] }> {
    const before = this.#journal;
    const { generation } = before;
    let { head, entries } = await readWithRetries(this.#store, look ? [...queries, before.unseen] : queries);
    if (!look && head === before.headText) return { moved: false, entries };
    let log = entries.pop() ?? [];
    if (head !== before.headText) {
      const history = withPrefix('h', historyKey(generation + 1));
      ({ head, entries } = await readWithRetries(this.#store, [...queries, withPrefix('j'), history]));
      if (head === undefined) throw volumeDeleted();
      this.#passCheckpoints(new Journal(head), entries.pop()!);
      log = entries.pop()!.filter(([key]) => key.startsWith(journalPrefix(this.head.token)));
    }
    for (const [key, value] of log) this.#takeEntry(key, value);
    this.looks++;
    return { moved: this.#journal !== before || this.generation !== generation, entries };
  }

  #passCheckpoints(journal: Journal, history: Entry[]): void {
    // A database that was deleted and made again can show any generation.
    if (journal.head.id !== this.head.id) throw volumeDeleted();
    const from = this.generation;
    const missed = history
      .flatMap(([key, value]) => decodeHistoryEntry(key, value) ?? [])
      .filter(({ generation }) => generation > from);
    this.#journal = journal;
    if (missed.length !== journal.generation - from) {
      if (missed[0]?.generation !== from + 1) this.#pending?.noteGap();
      this.#cache.clear();
      this.#tell({ changes: [{ kind: 'unknown' }], keys: undefined, isOwn: false, timeMs: missed[0]?.timeMs });
    }
    for (const summary of missed) {
      if (summary.keys) for (const key of summary.keys) this.#cache.forget(key);
      else this.#cache.clear();
      this.#announce(summary);
    }
  }

  #takeEntry(key: string, value: Bytes): void {
    const entry = decodeJournalEntry(key, value);
    if (!entry || key !== this.#journal.nextKey) {
      if (!this.#isSalvaging) throw damagedJournal();
      this.#journal.skipTo(generationOf(key));
      this.#tell({ changes: [{ kind: 'unknown' }], keys: undefined, isOwn: false });
      if (!entry) return;
    }
    this.#journal.append(entry);
    for (const [name, record] of entry.writes) if (name[0] !== 'b') this.#remember(name, record);
    this.#announce(entry);
  }

  #announce({ token, timeMs, changes, keys }: Summary): void {
    this.#tell({ changes, keys, timeMs, isOwn: this.#pending?.recognise(token) ?? false });
  }

  #tell(commit: Commit): void {
    // A repair has removed an entry whose name was lost, so nothing says under which key it is cached as damaged.
    if (commit.keys?.some(isNameless)) this.#cache.clear();
    for (const listener of this.listeners) listener(commit);
  }
}
