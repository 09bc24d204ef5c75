/** What the tabs of one schedule share, and the settings that its seed picks. */

import { MemoryStore, plainCodec } from '@cairnfs/store';
import { LOG_LIMITS } from '../commit/journal.ts';
import { PAGE_BYTES } from '../format/records.ts';
import type { EngineOptions } from '../open.ts';
import { LocalLocks } from '../tabs/local.ts';
import { simulatedEncryption } from './cipher.ts';
import { Clock } from './clock.ts';
import { Random } from './random.ts';
import type { Tally } from './tally.ts';

/** A schedule has only some of the faults, so that the frequent ones do not hide what the others would find. */
function pickSettings(random: Random) {
  const rate = (...rates: number[]): number => (random.chance(0.5) ? random.pick(rates) : 0);
  const hasBusyWriter = random.chance(0.02);
  const engine = {
    cacheBytes: random.pick([0, 2000, 2 ** 25, 2 ** 25]),
    batchBytes: random.pick([2 * PAGE_BYTES, 2 ** 24]),
    limits: random.pick([
      LOG_LIMITS,
      { journalBytes: 40_000, journalEntries: 6, historyBytes: 1500 },
      { journalBytes: 40_000, journalEntries: 2, historyBytes: 0 },
      { journalBytes: 0, journalEntries: 0, historyBytes: 400 },
    ]),
    codec: random.chance(0.1) ? simulatedEncryption : plainCodec,
  } satisfies EngineOptions;
  return {
    engine,
    hasBusyWriter,
    tabs: 2 + random.below(3),
    steps: 5 + random.below(12),
    hasLocks: random.chance(0.85),
    /** As with a user's own store: its engines trust no lease, and a write that it has rejected can land later. */
    isOwnStore: random.chance(0.15),
    hasHints: random.chance(0.85),
    /** The most that one hop to the store or the lock manager takes. */
    latencyMs: hasBusyWriter ? 4 : random.pick([0.5, 4, 20]),
    pauseMs: random.pick([5, 60, 60, 700]),
    /** How many of the workload's names are used. */
    names: random.pick([2, 4, Infinity, Infinity]),
    cellBytes: random.pick([8, 8, 5000, PAGE_BYTES / 2]),
    /** Whether some writes land so far out that the page tree needs nodes. */
    isSparse: random.chance(0.03),
    snapshots: random.pick(['none', 'none', 'taken', 'restored'] as const),
    rates: {
      abort: rate(0.02, 0.1),
      unknown: rate(0.05, 0.2),
      late: rate(0.1, 0.3),
      timeout: rate(0.01, 0.04),
      quota: rate(0.03, 0.15),
      death: rate(0.01, 0.04),
      freeze: rate(0.02, 0.08),
      idleFreeze: rate(0.2, 0.5),
      lateTimer: rate(0.1, 0.5),
      lostHint: rate(0.2, 0.9),
      lateHint: rate(0.2, 0.9),
    },
  };
}

export type Settings = ReturnType<typeof pickSettings>;

/** A guarantee did not hold. */
export class Violation extends Error {}

export class World {
  readonly clock = new Clock();
  readonly store = new MemoryStore();
  readonly locks = new LocalLocks();
  /** Transactions run in the order they were created. */
  readonly transactions = this.clock.queue();
  readonly channels = new Set<{ name: string; hear: (hint: unknown) => void }>();
  readonly random: Random;
  readonly tally: Tally;
  readonly settings: Settings;
  /** Faults are injected only in a storm. */
  isStormy = false;
  /** The time of day when the clock started. */
  epoch = 1_700_000_000_000;
  /** How many writes the quota has refused. */
  quotaFaults = 0;
  /** The first error that ends the schedule. */
  failure: unknown;
  #serial = 0;

  constructor(seed: number, tally: Tally) {
    this.random = new Random(seed);
    this.tally = tally;
    this.settings = pickSettings(this.random);
  }

  /** Without locks, a full quota reclaims what another tab has open or is staging, and that call then fails. */
  get mayTakeOpenFiles(): boolean {
    return !this.settings.hasLocks && this.quotaFaults > 0;
  }

  strikes(fault: keyof Settings['rates']): boolean {
    return this.isStormy && this.random.chance(this.settings.rates[fault]);
  }

  latency(): number {
    return this.random.real(this.settings.latencyMs);
  }

  /** A number that nothing else in the schedule has. */
  serial(): number {
    return ++this.#serial;
  }

  fail(error: unknown): void {
    this.failure ??= error;
  }
}
