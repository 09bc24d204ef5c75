/**
 * The change log has two parts. A journal entry is a commit since the last checkpoint, and carries the records
 * that it wrote. A history entry is what a checkpoint keeps of the commits that it took in: only what they touched.
 */

import type { Bytes, Change } from '@cairnfs/core';
import { Reader, Writer } from './binary.ts';
import type { Counters } from './head.ts';

/** What another engine needs to know of a commit. */
export interface Summary {
  readonly generation: number;
  /** Random. It lets a writer find out whether a commit whose outcome it never heard was stored. */
  readonly token: string;
  /** When it was sent to the store. It tells a new watcher what came after it. */
  readonly timeMs: number;
  /** Absent when there were too many to list. */
  readonly keys: readonly string[] | undefined;
  readonly changes: readonly Change[];
}

/** Encoded records by key. `undefined` deletes one. */
export type Writes = Map<string, Bytes | undefined>;

export interface JournalEntry extends Summary {
  readonly counters: Counters;
  /** Those of `keys` that are missing here are blocks, which were stored in their places by the same write. */
  readonly writes: Writes;
}

const KINDS = ['unknown', 'create', 'remove', 'write', 'attributes', 'move'] as const;

function writeChange(writer: Writer, change: Change): void {
  writer.integer(KINDS.indexOf(change.kind));
  if (change.kind === 'unknown') return;
  writer.text(change.path).integer(change.ino).integer(change.type);
  if (change.kind === 'move') writer.text(change.dest);
}

function readChange(reader: Reader): Change {
  const kind = KINDS[reader.integer()] ?? 'unknown';
  if (kind === 'unknown') return { kind };
  const subject = { path: reader.text(), ino: reader.integer(), type: reader.integer() };
  return kind === 'move' ? { kind, ...subject, dest: reader.text() } : { kind, ...subject };
}

export function encodeJournalEntry(key: string, entry: JournalEntry): Bytes {
  const { nextId, files, bytes } = entry.counters;
  return new Writer()
    .integer(entry.generation)
    .text(entry.token)
    .double(entry.timeMs)
    .integer(nextId)
    .double(files)
    .double(bytes)
    .list(entry.changes, writeChange)
    .list([...entry.writes], (writer, [name, value]) => writer.text(name).bytes(value ?? new Uint8Array()))
    .list(entry.keys?.filter((name) => !entry.writes.has(name)) ?? [], (writer, name) => writer.text(name))
    .finish(key);
}

export function decodeJournalEntry(key: string, value: Bytes): JournalEntry | undefined {
  return Reader.decode(key, value, (reader) => {
    const generation = reader.integer();
    const token = reader.text();
    const timeMs = reader.double();
    const counters = { nextId: reader.integer(), files: reader.double(), bytes: reader.double() };
    const changes = reader.list(readChange);
    const writes: Writes = new Map();
    reader.list(() => {
      const name = reader.text();
      const record = reader.bytes();
      // A copy, so that a cached record does not keep the whole entry in memory.
      return writes.set(name, record.length > 0 ? record.slice() : undefined);
    });
    const keys = [...writes.keys(), ...reader.list(() => reader.text())];
    return { generation, token, timeMs, counters, changes, writes, keys };
  });
}

export function encodeHistoryEntry(key: string, summaries: readonly Summary[]): Bytes {
  return new Writer()
    .list(summaries, (writer, { generation, token, timeMs, keys, changes }) => {
      writer.integer(generation).text(token).double(timeMs).list(changes, writeChange);
      writer.integer(keys ? 1 : 0).list(keys ?? [], (_, name) => writer.text(name));
    })
    .finish(key);
}

export function decodeHistoryEntry(key: string, value: Bytes): Summary[] | undefined {
  return Reader.decode(key, value, (reader) =>
    reader.list(() => {
      const commit = {
        generation: reader.integer(),
        token: reader.text(),
        timeMs: reader.double(),
        changes: reader.list(readChange),
      };
      const isListed = reader.integer() !== 0;
      const keys = reader.list(() => reader.text());
      return { ...commit, keys: isListed ? keys : undefined };
    }),
  );
}
