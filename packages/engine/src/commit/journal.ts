/**
 * The commits since the last checkpoint. The state of a volume is its stored records with these laid over them.
 *
 * A small commit is one more journal entry, which is a single request to the store. When the journal is full, a
 * commit is a checkpoint: it writes the journal's records and its own to their places, and replaces the head.
 * Either way it claims the journal key of its generation under the head that it saw, so of two writers that start
 * from the same state exactly one succeeds.
 */

import type { Bytes, Change } from '@cairnfs/core';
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

/** History takes no more than this for the keys of one commit, nor for its changes. */
const MAX_LISTED_BYTES = 128 * 1024;
/** What an entry costs the store beside its bytes. */
const ENTRY_OVERHEAD_BYTES = 128;

function weighChanges(changes: readonly Change[]): number {
  let bytes = 0;
  for (const change of changes) {
    if (change.kind !== 'unknown') bytes += 10 + change.path.length + (change.kind === 'move' ? change.dest.length : 0);
  }
  return bytes;
}

function weigh({ writes, changes }: JournalEntry): number {
  let bytes = weighChanges(changes);
  for (const [key, value] of writes) bytes += key.length + (value?.length ?? 0);
  return bytes;
}

function summarise({ generation, token, timeMs, keys, changes }: Summary): Summary {
  return {
    generation,
    token,
    timeMs,
    keys: keys && keys.reduce((bytes, key) => bytes + key.length, 0) <= MAX_LISTED_BYTES ? keys : undefined,
    changes: weighChanges(changes) <= MAX_LISTED_BYTES ? changes : [{ kind: 'unknown' }],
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
  #hasGap = false;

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
    this.#bytes += weigh(entry);
    this.generation = entry.generation;
    this.counters = entry.counters;
  }

  /** Passes over entries that cannot be read. */
  skipTo(generation: number): void {
    this.generation = generation;
    this.#hasGap = true;
  }

  hasRoomFor(entry: JournalEntry, limits: LogLimits): boolean {
    return (
      !this.#hasGap &&
      this.#summaries.length < limits.journalEntries &&
      this.#bytes + weigh(entry) <= limits.journalBytes
    );
  }

  /** The write that commits `entry` to the journal. */
  appendWrite(entry: JournalEntry): Write {
    return { head: this.headText, claim: [this.nextKey, encodeJournalEntry(this.nextKey, entry)] };
  }

  /** The write that commits `entry` as a checkpoint. */
  checkpointWrite(entry: JournalEntry, limits: LogLimits): Write & Required<Pick<Write, 'changes'>> {
    const { generation, token } = entry;
    // Other engines may have read the entries that were passed over: the records, and ids that they reserved.
    const own: Summary = this.#hasGap ? { ...entry, keys: undefined, changes: [{ kind: 'unknown' }] } : entry;
    const counters = { ...entry.counters, nextId: entry.counters.nextId + (this.#hasGap ? 2 ** 32 : 0) };
    const key = historyKey(generation);
    const history = encodeHistoryEntry(key, [...this.#summaries, summarise(own)]);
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
