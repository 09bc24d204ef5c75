/**
 * Room in a full IndexedDB. At a full quota Chromium refuses every transaction that puts anything, whatever it also
 * deletes, and accepts one that only deletes. A Blob's room comes back at once, so the reserve is one.
 */

import type { Bytes } from '@cairnfs/core';
import { isFirefox } from './blobs.ts';
import { forceCleanUp } from './clean-up.ts';
import { retireLog } from './leveldb.ts';
import type { KeyRange, Room } from './store.ts';
import { withRecords } from './transaction.ts';

/** No kind of record starts with this. */
const RESERVE_KEY = '~reserve';
/** Enough for a removal and a checkpoint. A journal whose checkpoint needs more sets that aside as it grows. */
const RESERVE_BYTES = 1024 * 1024;
/** What writes have set aside is under this, and the key that each claimed. */
export const SET_ASIDE: KeyRange = { from: '~reserve.', to: '~reserve/' };
/**
 * Another tab may give the reserve up and close before it has put it back, and nothing tells us. Looking costs a
 * transaction, so a look is trusted for this long, and for writes that could use up only a small part of that room.
 */
const TRUST_MS = 100;
const TRUST_BYTES = RESERVE_BYTES / 16;
/** The most that `getRandomValues` gives at once. */
const RANDOM_BYTES = 65_536;

const COMPACTION_ROUNDS = 3;
/** LevelDB merges a table into the next once a lookup for each 16 KiB of it has missed. A new table has 4 MiB. */
const MISSES = 300;
const BULKY_KINDS = ['b', 'i', 'j'];
/** Compaction goes on in the background, and nothing reports its end. */
const SETTLE_MS = 50;
const MAX_SWEEPS = 10;
/** A sweep adds a little to LevelDB's own notes. */
const STEADY_BYTES = 32 * 1024;

/** Random, since a store may compress what it keeps. */
export function ballast(length: number): Bytes {
  const bytes = new Uint8Array(length);
  for (let at = 0; at < bytes.length; at += RANDOM_BYTES) crypto.getRandomValues(bytes.subarray(at, at + RANDOM_BYTES));
  return bytes;
}

const settle = (): Promise<void> => new Promise((resolve) => setTimeout(resolve, SETTLE_MS));

/**
 * Tables that were being read when their merge ended stay on disk, and count against the quota, until the next merge.
 * So this retires the log, with nothing reading, until the origin's usage stands still.
 */
async function sweep(): Promise<void> {
  for (let [sweeps, before] = [0, Infinity]; sweeps < MAX_SWEEPS; sweeps++) {
    await retireLog();
    await settle();
    const usage = (await navigator.storage?.estimate?.().catch(() => undefined))?.usage ?? 0;
    if (Math.abs(usage - before) < STEADY_BYTES) return;
    before = usage;
  }
}

/** Lends the store's connection, and turns a failure into the store's error. */
type WithDatabase = (use: (database: IDBDatabase) => Promise<unknown>) => Promise<unknown>;

export class IndexedDBRoom implements Room {
  readonly #withDatabase: WithDatabase;
  readonly #storable: (value: Bytes) => Blob | Bytes;
  /** What is left of the trust in the last look at the reserve. */
  #trust = { untilMs: 0, bytes: 0 };

  constructor(withDatabase: WithDatabase, storable: (value: Bytes) => Blob | Bytes) {
    this.#withDatabase = withDatabase;
    this.#storable = storable;
  }

  async reserve(adding = Infinity): Promise<void> {
    if ((this.#trust.bytes -= adding) > 0 && performance.now() < this.#trust.untilMs) return;
    this.#trust.bytes = 0;
    await this.#withDatabase(async (database) => {
      const found = await withRecords(database, 'readonly', (records) => records.count(RESERVE_KEY));
      if (found.result > 0) return;
      await withRecords(database, 'readwrite', (records) =>
        records.put(this.#storable(ballast(RESERVE_BYTES)), RESERVE_KEY),
      );
    });
    this.#trust = { untilMs: performance.now() + TRUST_MS, bytes: TRUST_BYTES };
  }

  async release(): Promise<void> {
    this.#trust.bytes = 0;
    await this.#withDatabase((database) =>
      withRecords(database, 'readwrite', (records) => records.delete(IDBKeyRange.lowerBound(RESERVE_KEY))),
    );
  }

  /**
   * Chromium keeps small values in LevelDB, where deleting them takes more room until their tables are merged. That
   * waits for further writes, which a full quota refuses. But retiring the log turns it into a table, and lookups
   * that miss have that table merged.
   */
  async compact(): Promise<void> {
    if (isFirefox()) return void (await this.#withDatabase(forceCleanUp));
    for (let round = 0; round < COMPACTION_ROUNDS; round++) {
      void retireLog();
      await settle();
      await this.#withDatabase((database) =>
        withRecords(database, 'readonly', (records) => {
          for (const kind of BULKY_KINDS) for (let miss = 0; miss < MISSES; miss++) records.get(kind);
        }),
      );
    }
    await sweep();
  }
}
