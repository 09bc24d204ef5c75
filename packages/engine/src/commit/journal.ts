/**
 * The commits since the last checkpoint. The state of a volume is its stored records with these laid over them.
 *
 * A small commit is one more journal entry, which is a single request to the store. When the journal is full, a
 * commit is a checkpoint: it writes the journal's records and its own to their places, and replaces the head.
 * Either way it claims the journal key of its generation under the head that it saw, so of two writers that start
 * from the same state exactly one succeeds.
 */

import type { Bytes } from '@cairnfs/core';
import type { Entry, KeyRange, Write } from '@cairnfs/store';
import { type Counters, type Head, parseHead } from '../format/head.ts';
import { historyKey, journalKey, journalPrefix, withPrefix } from '../format/keys.ts';
import { encodeHistoryEntry, encodeJournalEntry, type JournalEntry, type Summary, type Writes } from '../format/log.ts';

/** How much of the change log is kept. */
export interface LogLimits {
  /** These two bound what opening a volume has to read. */
  readonly journalBytes: number;
  readonly journalEntries: number;
  /** History takes up to about twice this. */
  readonly historyBytes: number;
}

export const LOG_LIMITS: LogLimits = { journalBytes: 512 * 1024, journalEntries: 256, historyBytes: 128 * 1024 };

/** History lists no more keys or changes than this for one commit. */
const MAX_LISTED = 4096;
/** What an entry costs the store beside its bytes. */
const ENTRY_OVERHEAD_BYTES = 128;

function weigh(writes: Writes): number {
  let bytes = 0;
  for (const [key, value] of writes) bytes += key.length + (value?.length ?? 0);
  return bytes;
}

function summarise({ generation, token, keys, changes }: Summary): Summary {
  return {
    generation,
    token,
    keys: keys && keys.length <= MAX_LISTED ? keys : undefined,
    changes: changes.length <= MAX_LISTED ? changes : [{ kind: 'unknown' }],
  };
}

export class Journal {
  readonly headText: string;
  readonly head: Head;
  /** The latest value of each record that the entries wrote. */
  readonly writes: Writes = new Map();
  generation: number;
  counters: Counters;
  readonly #summaries: Summary[] = [];
  #bytes = 0;

  constructor(headText: string) {
    this.headText = headText;
    this.head = parseHead(headText);
    this.generation = this.head.generation;
    const { nextId, files, bytes } = this.head;
    this.counters = { nextId, files, bytes };
  }

  get isEmpty(): boolean {
    return this.generation === this.head.generation;
  }

  /** The key that the next commit claims. */
  get nextKey(): string {
    return journalKey(this.head.token, this.generation + 1);
  }

  /** Where entries that we have not seen would be. */
  get unseen(): KeyRange {
    return withPrefix(journalPrefix(this.head.token), this.nextKey);
  }

  append(entry: JournalEntry): void {
    for (const [key, value] of entry.writes) this.writes.set(key, value);
    this.#summaries.push(summarise(entry));
    this.#bytes += weigh(entry.writes);
    this.generation = entry.generation;
    this.counters = entry.counters;
  }

  /** Passes over entries that cannot be read. */
  skipTo(generation: number): void {
    this.generation = generation;
  }

  hasRoomFor(entry: JournalEntry, limits: LogLimits): boolean {
    return this.#summaries.length < limits.journalEntries && this.#bytes + weigh(entry.writes) <= limits.journalBytes;
  }

  /** The write that commits `entry` to the journal. */
  appendWrite(entry: JournalEntry): Write {
    return { head: this.headText, claim: [this.nextKey, encodeJournalEntry(this.nextKey, entry)] };
  }

  /** The write that commits `entry` as a checkpoint. */
  checkpointWrite(entry: JournalEntry, limits: LogLimits): Write & Required<Pick<Write, 'changes'>> {
    const { generation, token, counters } = entry;
    const key = historyKey(generation);
    const history = encodeHistoryEntry(key, [...this.#summaries, summarise(entry)]);
    const puts: Entry[] = [[key, history]];
    const deletes: string[] = [];
    for (const [name, value] of new Map<string, Bytes | undefined>([...this.writes, ...entry.writes])) {
      if (value) puts.push([name, value]);
      else deletes.push(name);
    }

    const clears = [withPrefix('j')];
    let { historyMark, historyBytes } = this.head;
    historyBytes += history.length + ENTRY_OVERHEAD_BYTES;
    if (historyBytes > limits.historyBytes) {
      clears.push({ from: 'h', to: historyKey(historyMark + 1) });
      [historyMark, historyBytes] = [generation, 0];
    }
    const head = JSON.stringify({ ...this.head, ...counters, generation, token, historyMark, historyBytes });
    return { head: this.headText, claim: [this.nextKey, new Uint8Array()], changes: { clears, deletes, puts, head } };
  }
}
