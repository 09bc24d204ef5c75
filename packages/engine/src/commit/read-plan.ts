/** Turns what work lacks into few requests. In IndexedDB a range of records costs much less than each by itself. */

import type { Entry, Query } from '@cairnfs/store';
import { idOf, inodeKey, listingOf, withPrefix } from '../format/keys.ts';
import type { Inode } from '../format/records.ts';
import type { Need, RecordView } from '../state/view.ts';

/** A miss costs about as much as listing this many entries. A directory is listed once its misses have cost that. */
const ENTRIES_PER_MISS = 12;
const MAX_LISTED = 32_768;
const MAX_TRACKED = 1024;
/** Inodes whose numbers are no further apart than this are read as one range, if there are enough of them. */
const MAX_GAP = 8;
const MIN_RUN = 4;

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
  readonly #misses = new Map<string, number>();

  constructor(view: RecordView) {
    this.#view = view;
  }

  plan({ records = [], listings = [], slices = [] }: Need): Plan {
    const listed = new Set(listings);
    for (const key of records) {
      const prefix = listingOf(key);
      if (prefix !== undefined && !listed.has(prefix) && this.#isWorthListing(prefix)) listed.add(prefix);
    }
    const runs = runsOf(records.filter((key) => !listed.has(listingOf(key) ?? '')));
    const prefixes = [...listed];
    return {
      queries: [
        ...runs.map((run) => (run.length > 1 ? { from: run[0]!, to: `${run.at(-1)}\0` } : { key: run[0]! })),
        ...prefixes.map((prefix) => withPrefix(prefix)),
        ...slices.map(({ key, start, end }) => ({ key, start, end })),
      ],
      sort: (answers) => ({
        records: runs.flatMap((run, index) => {
          const found = new Map(answers[index]);
          return run.map((key): [string, Entry[1] | undefined] => [key, found.get(key)]);
        }),
        listings: new Map(prefixes.map((prefix, index) => [prefix, new Map(answers[runs.length + index])])),
        slices: answers.slice(runs.length + prefixes.length),
      }),
    };
  }

  #isWorthListing(prefix: string): boolean {
    const { entries = Infinity } = Object(this.#view.record(inodeKey(idOf(prefix)))) as Partial<Inode>;
    if (entries > MAX_LISTED) return false;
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
