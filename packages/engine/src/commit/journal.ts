/**
 * The commits since the last checkpoint. The state of a volume is its stored records with these laid over them.
 *
 * A commit is one more journal entry, which is a single request to the store. Blocks never change and have new keys,
 * so large ones go straight to their places beside it. When the journal is full, a commit is a checkpoint: it writes
 * the journal's records and its own to their places, and replaces the head.
 * Either way it claims the journal key of its generation under the head that it saw, so of two writers that start
 * from the same state exactly one succeeds.
 */

import type { Bytes, Change } from '@cairnfs/core';
import type { Entry, KeyRange, Write } from '@cairnfs/store';
import { type Counters, type Head, parseHead } from '../format/head.ts';
import { historyKey, journalKey, journalPrefix, listingOf, withPrefix } from '../format/keys.ts';
import { encodeHistoryEntry, encodeJournalEntry, type JournalEntry, type Summary, type Writes } from '../format/log.ts';

/** How much of the change log is kept. */
export interface LogLimits {
  /** These two bound what opening a volume has to read. */
  readonly journalBytes: number;
  readonly journalEntries: number;
  /** History takes up to about twice this. */
  readonly historyBytes: number;
}

export const LOG_LIMITS: LogLimits = { journalBytes: 8 * 1024 * 1024, journalEntries: 1024, historyBytes: 128 * 1024 };

/** Opening decodes each of them, however small. */
const MAX_RECORDS = 32_768;
/** Blocks that take less than this part of the journal are quicker to store in it. */
const BLOCK_SHARE = 1 / 64;
/** The size of the store's reserve. A journal whose checkpoint needs more sets that aside, in steps of as much. */
const ROOM_STEP = 1024 * 1024;

/** History takes no more than this for the keys of one commit, nor for its changes. */
const MAX_LISTED_BYTES = 128 * 1024;
/** What a record costs the store beside its bytes. */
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

/** The entry as the journal is to hold it, and the blocks that go beside it. */
function withoutBlocks(entry: JournalEntry, limits: LogLimits): [JournalEntry, Entry[]] {
  const blocks: Entry[] = [];
  for (const [key, value] of entry.writes) if (value && key[0] === 'b') blocks.push([key, value]);
  if (blocks.reduce((bytes, [, { length }]) => bytes + length, 0) <= limits.journalBytes * BLOCK_SHARE)
    return [entry, []];
  const writes = new Map(entry.writes);
  for (const [key] of blocks) writes.delete(key);
  return [{ ...entry, writes }, blocks];
}

/** Chromium has refused a checkpoint with a third more room than it puts, so it gets twice that. */
const roomFor = (checkpointBytes: number): number =>
  Math.max(0, Math.ceil((2 * checkpointBytes) / ROOM_STEP) - 1) * ROOM_STEP;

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
  /** The keys in `writes` that are part of a listing, by its prefix. */
  readonly listed = new Map<string, Set<string>>();
  generation: number;
  counters: Counters;
  readonly #summaries: Summary[] = [];
  #bytes = 0;
  /** What a checkpoint would put, and what has been set aside for it. */
  #checkpointBytes = 0;
  #room = 0;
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
    this.#checkpointBytes = this.#checkpointBytesWith(entry);
    this.#room = Math.max(this.#room, roomFor(this.#checkpointBytes));
    for (const [key, value] of entry.writes) {
      this.writes.set(key, value);
      const prefix = listingOf(key);
      if (prefix) this.listed.set(prefix, (this.listed.get(prefix) ?? new Set<string>()).add(key));
    }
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

  /** The write that commits `given` to the journal, and the entry to `append` then. Nothing, if the journal is full. */
  appendWrite(given: JournalEntry, limits: LogLimits): { write: Write; entry: JournalEntry } | undefined {
    const [entry, puts] = withoutBlocks(given, limits);
    const isFull =
      this.#hasGap ||
      this.#summaries.length >= limits.journalEntries ||
      this.writes.size + entry.writes.size > MAX_RECORDS ||
      this.#bytes + weigh(entry) > limits.journalBytes;
    if (isFull) return undefined;
    const head = this.headText;
    const write: Write = { head, claim: [this.nextKey, encodeJournalEntry(this.nextKey, entry)] };
    if (puts.length > 0) write.changes = { clears: [], deletes: [], puts, head };
    const room = roomFor(this.#checkpointBytesWith(entry)) - this.#room;
    if (room > 0) write.room = room;
    return { write, entry };
  }

  #checkpointBytesWith({ writes, changes }: JournalEntry): number {
    let bytes = this.#checkpointBytes + weighChanges(changes);
    for (const [key, value] of writes) {
      const before = this.writes.get(key);
      // Each key is listed in the history, too.
      bytes += key.length + (value ? value.length + ENTRY_OVERHEAD_BYTES : 0);
      if (before) bytes -= before.length + ENTRY_OVERHEAD_BYTES;
    }
    return bytes;
  }

  /** The write that commits `entry` as a checkpoint. */
  checkpointWrite(entry: JournalEntry, limits: LogLimits, lock = this.head.lock): Write {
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
    const head = JSON.stringify({ ...this.head, lock, ...counters, generation, token, historyMark, historyBytes });
    return { head: this.headText, claim: [this.nextKey, new Uint8Array()], changes: { clears, deletes, puts, head } };
  }
}
