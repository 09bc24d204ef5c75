/** Turns what work lacks into few requests. In IndexedDB a range of records costs much less than each by itself. */

import type { Entry, Query } from '@cairnfs/store';
import { idOf, inodeKey, listingOf, withPrefix } from '../format/keys.ts';
import type { Inode } from '../format/records.ts';
import { type Need, NOT_LOADED, type RecordView } from '../state/view.ts';

/** A miss costs about as much as listing this many entries. A directory is listed once its misses have cost that. */
const ENTRIES_PER_MISS = 12;
const MAX_LISTED = 32_768;
const MAX_TRACKED = 1024;
/** Inodes whose numbers are no further apart than this are read as one range, if there are enough of them. */
const MAX_GAP = 8;
const MIN_RUN = 4;

/** Inodes are numbered as they are made. Misses that follow that order read ahead, twice as far each time. */
const [MIN_AHEAD, MAX_AHEAD] = [8, 128];

export interface Plan {
  readonly queries: Query[];
  /** Sorts the store's answers to `queries`. Each listing is the directory's stored entries. */
  sort(answers: Entry[][]): {
    records: [key: string, stored: Entry[1] | undefined][];
    listings: Map<string, Map<string, Entry[1]>>;
    slices: Entry[][];
  };
}

function runsOf(keys: readonly string[]): string[][] {
  const runs: string[][] = [];
  let last = -Infinity;
  for (const key of keys.toSorted()) {
    const ino = key[0] === 'i' ? idOf(key) : Infinity;
    if (Math.abs(ino - last) <= MAX_GAP) runs.at(-1)!.push(key);
    else runs.push([key]);
    last = ino;
  }
  return runs.flatMap((run) => (run.length >= MIN_RUN ? [run] : run.map((key) => [key])));
}

export class ReadPlanner {
  readonly #view: RecordView;
  #sequence = { last: -Infinity, ahead: 0 };
  readonly #misses = new Map<string, number>();

  constructor(view: RecordView) {
    this.#view = view;
  }

  plan({ records = [], listings = [], slices = [] }: Need): Plan {
    const listed = new Set(listings);
    for (const key of records) {
      const prefix = listingOf(key);
      if (prefix?.[0] === 'd' && !listed.has(prefix) && this.#isWorthListing(prefix)) listed.add(prefix);
    }
    const runs = runsOf(records.filter((key) => !listed.has(listingOf(key) ?? '')));
    const prefixes = [...listed];
    const ahead = runs.length === 1 && records.length === 1 ? this.#ahead(records[0]!) : 0;
    return {
      queries: [
        ...runs.map((run) => {
          if (ahead > 0) return { ...withPrefix('i', run[0]), limit: ahead };
          return run.length > 1 ? { from: run[0]!, to: `${run.at(-1)}\0` } : { key: run[0]! };
        }),
        ...prefixes.map((prefix) => withPrefix(prefix)),
        ...slices.map(({ key, start, end }) => ({ key, start, end })),
      ],
      sort: (answers) => ({
        records: runs.flatMap((run, index) => {
          const found = new Map(answers[index]);
          const keys = ahead > 0 ? [...new Set([...run, ...found.keys()])] : run;
          if (ahead > 0) this.#sequence.last = idOf(keys.at(-1)!);
          return keys.map((key): [string, Entry[1] | undefined] => [key, found.get(key)]);
        }),
        listings: new Map(prefixes.map((prefix, index) => [prefix, new Map(answers[runs.length + index])])),
        slices: answers.slice(runs.length + prefixes.length),
      }),
    };
  }

  #ahead(key: string): number {
    if (key[0] !== 'i') return 0;
    const { last, ahead } = this.#sequence;
    const follows = idOf(key) > last && idOf(key) - last <= MAX_GAP;
    this.#sequence = { last: idOf(key), ahead: follows ? Math.min(MAX_AHEAD, Math.max(MIN_AHEAD / 2, 2 * ahead)) : 0 };
    // One step in order is no sequence yet: a directory and its first file make one.
    return this.#sequence.ahead >= MIN_AHEAD ? this.#sequence.ahead : 0;
  }

  #isWorthListing(prefix: string): boolean {
    const { entries = Infinity } = Object(this.#view.record(inodeKey(idOf(prefix)))) as Partial<Inode>;
    // A listing that is loaded, and has not answered, is partial.
    if (entries > MAX_LISTED || this.#view.listing(prefix) !== NOT_LOADED) return false;
    const misses = (this.#misses.get(prefix) ?? 0) + 1;
    if (misses * ENTRIES_PER_MISS >= entries) {
      this.#misses.delete(prefix);
      return true;
    }
    if (this.#misses.size === MAX_TRACKED) this.#misses.clear();
    this.#misses.set(prefix, misses);
    return false;
  }
}
