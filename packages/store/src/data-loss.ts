/**
 * When Chromium finds its storage damaged, it deletes all of the origin's databases, and says so once: to the first
 * request that opens any of them. That may be a service worker's, or another volume's. So whoever hears of it leaves a
 * note, and each volume that is created in the following weeks reads the note once.
 */

import { type FsError, fsError } from '@cairnfs/core';
import { type DBSchema, type IDBPDatabase, openDB } from 'idb';
import { isChromium } from './leveldb.ts';
import { withinTime } from './time-limit.ts';

interface Note {
  readonly timeMs: number;
  /** Chromium's own words for the damage. */
  readonly cause: string;
  /** The volumes that have been told. */
  readonly told: readonly string[];
}

interface Schema extends DBSchema {
  note: { key: 0; value: Note };
}

const NOTES = 'cairnfs-data-loss';
/** Nothing says which volumes there were. After this time a volume that is created is taken to be a new one. */
const NEWS_MS = 30 * 24 * 60 * 60 * 1000;
/** The note must not hold up the opening of a volume. */
const PATIENCE_MS = 3000;

/** The note that a database's `upgradeneeded` event calls for, if any. */
function noteFrom(event: IDBVersionChangeEvent): Note | undefined {
  const { dataLoss, dataLossMessage = '' } = event as { dataLoss?: string; dataLossMessage?: string };
  return dataLoss === 'total' ? { timeMs: Date.now(), cause: dataLossMessage, told: [] } : undefined;
}

async function withNotes<T>(create: boolean, use: (notes: IDBPDatabase<Schema>) => Promise<T>): Promise<T | undefined> {
  const work = async (): Promise<T> => {
    const notes = await openDB<Schema>(NOTES, 1, {
      upgrade(created, _from, _to, transaction) {
        transaction.done.catch(() => {});
        if (create) created.createObjectStore('note');
        else transaction.abort();
      },
    });
    return use(notes).finally(() => notes.close());
  };
  return withinTime(work(), PATIENCE_MS).catch(() => undefined);
}

/** Takes the `upgradeneeded` event of any database, and leaves the note if one is due. It never rejects. */
export async function noteDataLoss(event: IDBVersionChangeEvent): Promise<void> {
  const note = noteFrom(event);
  if (note) await withNotes(true, (notes) => notes.put('note', note, 0));
}

async function takeNote(notes: IDBPDatabase<Schema>, volume: string): Promise<Note | undefined> {
  const { store, done } = notes.transaction('note', 'readwrite');
  done.catch(() => {});
  const note = await store.get(0);
  if (!note || Date.now() - note.timeMs > NEWS_MS || note.told.includes(volume)) return undefined;
  await Promise.all([store.put({ ...note, told: [...note.told, volume] }, 0), done]);
  return note;
}

/** What to tell the owner of a volume whose database `event` has just created, after `noteDataLoss`. */
export async function findDataLoss(volume: string, event: IDBVersionChangeEvent): Promise<FsError | undefined> {
  if (!isChromium()) return undefined;
  const note = (await withNotes(false, (notes) => takeNote(notes, volume))) ?? noteFrom(event);
  if (!note) return undefined;
  const detail =
    `data loss: on ${new Date(note.timeMs).toISOString()} the browser found its storage damaged and deleted it, ` +
    `so whatever this volume held before is gone${note.cause && `: ${note.cause}`}`;
  return Object.assign(fsError('EIO', { detail }), { reason: 'data-loss' });
}
