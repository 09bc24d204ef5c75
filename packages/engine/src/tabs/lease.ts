/**
 * The lease is one lock per volume. Writers hold it exclusively, so that they take turns instead of conflicting.
 * While an engine holds it in either mode nobody else commits, so the engine may answer from its cache.
 *
 * A cache is trusted only until `TRUST_MS` after the lock was *asked for*. Whoever is ahead of a waiter asked
 * before it did, so once the waiter has waited longer than that, no holder trusts its cache any more, and the
 * lock can be stolen from a frozen tab. Readers never wait: without the lease they ask the store.
 */

import type { Channel, Environment, Locks } from './environment.ts';

export const TRUST_MS = 500;
const STEAL_MS = 1000;
const IDLE_MS = 100;
const LOAN_MS = 50;
/** After another engine has wanted the lock there are no loans for this long, since each would make it wait. */
const SHY_MS = 1000;
/** A waiter repeats its request this often, and a holder that is at work answers. */
const ASK_MS = 250;
const PULSES_PER_LOOK = 256;
/**
 * Without locks, a writer that has been busy for `TURN_MS` stands back, or a slower one might never commit. Every
 * fourth pause is twice as long, every sixteenth four times, and so on, so that work of any length finds a gap.
 */
const TURN_MS = 50;
const STAND_BACK_MS = 10;

/** One spell of holding the lock. */
export interface Tenure {
  readonly mode: 'shared' | 'exclusive';
  readonly trustedUntil: number;
  readonly release: () => void;
  /** The store has confirmed our generation since the lock was granted. */
  isConfirmed: boolean;
  isLost: boolean;
  /** A stolen lock's old holder may be about to commit, so the thief has to move the generation. */
  owesCommit: boolean;
}

export class Lease {
  readonly #environment: Environment;
  readonly #name: string;
  readonly #channel: () => Channel | undefined;
  #tenure: Tenure | undefined;
  /** The pieces of work that have begun and not ended. */
  #users = 0;
  #isClosed = false;
  #isWaiting = false;
  #trying: Promise<void> | undefined;
  #lentUntil = -Infinity;
  #lastWanted = -Infinity;
  #isWanted = false;
  #lastHeard = -Infinity;
  #lastEnded = -Infinity;
  #lastSpoke = -Infinity;
  #pulses = 0;
  #turnStarted = 0;
  #turns = 0;
  /** With no channel a holder cannot say that it is at work, so each theft makes us wait longer for the next. */
  #patience = STEAL_MS;
  #cancelIdle: (() => void) | undefined;

  constructor(environment: Environment, name: string, channel: () => Channel | undefined) {
    this.#environment = environment;
    this.#name = name;
    this.#channel = channel;
  }

  get tenure(): Tenure | undefined {
    return this.#tenure;
  }

  /** Whether the cache is sure to be current. */
  get isTrusted(): boolean {
    const tenure = this.#tenure;
    return this.#environment.leases && tenure?.isConfirmed === true && this.#environment.now() < tenure.trustedUntil;
  }

  begin(): void {
    this.#users++;
    this.#cancelIdle?.();
    const now = this.#environment.now();
    if (now - this.#lastEnded >= STAND_BACK_MS) this.#turnStarted = now;
    if (now - this.#lastEnded >= TRUST_MS) this.#turns = 0;
  }

  /** Keeps the lock for the next batch, unless somebody wants it. */
  end(): void {
    if (--this.#users > 0 || this.#isClosed) return;
    const { now, after } = this.#environment;
    const isBurst = now() - this.#lastEnded < IDLE_MS;
    this.#lastEnded = now();
    const left = (this.#tenure?.trustedUntil ?? 0) - now();
    if (this.#tenure && left > 0 && !this.#isWanted) {
      this.#cancelIdle = after(Math.min(IDLE_MS, left), () => this.#release());
    } else if (this.#tenure) {
      this.#release();
    } else if (isBurst) {
      void this.tryShared();
    }
  }

  hear(hint: unknown): void {
    if (hint !== 'want-lease') {
      this.#lastHeard = this.#environment.now();
      return;
    }
    this.#isWanted = true;
    this.#lastWanted = this.#environment.now();
    if (this.#users === 0 || this.#tenure?.mode === 'shared') this.#release();
    else if (this.#tenure) this.#channel()?.post('busy');
  }

  /** Work that computes for long cannot hear a waiter ask, so it calls this often, and we speak up unasked. */
  pulse(): void {
    if (++this.#pulses % PULSES_PER_LOOK !== 0 || this.#tenure?.mode !== 'exclusive') return;
    const now = this.#environment.now();
    if (now - Math.max(this.#lastSpoke, this.#lastEnded) < ASK_MS) return;
    this.#lastSpoke = now;
    this.#channel()?.post('busy');
  }

  /** Takes the lease for reading, if that needs no wait. */
  tryShared(): Promise<void> | undefined {
    const { locks, leases } = this.#environment;
    return locks && leases && !this.#tenure ? (this.#trying ??= this.#takeShared(locks)) : undefined;
  }

  /**
   * Promises to keep the lock for a moment, so that a cache in front of the engine can be trusted too, and gives
   * for how long. That cache is never asked to give it back, so a blocked page holds nobody up.
   */
  lend(): number {
    const now = this.#environment.now();
    if (!this.isTrusted || now - this.#lastWanted < SHY_MS) return 0;
    this.#lentUntil = Math.min(now + LOAN_MS, this.#tenure!.trustedUntil);
    return this.#lentUntil - now;
  }

  recall(): void {
    this.#lentUntil = -Infinity;
  }

  /** Waits for our turn to write. */
  async acquireExclusive(): Promise<Tenure | undefined> {
    const { locks, now, after } = this.#environment;
    // After a freeze, word of a theft may be waiting behind this very task. It comes before the answer to any question.
    if (this.#tenure?.mode === 'exclusive' && now() >= this.#tenure.trustedUntil) await locks?.held();
    if (this.#tenure?.mode === 'exclusive') return this.#tenure;
    if (!locks) {
      if (now() - this.#turnStarted < TURN_MS) return undefined;
      let pause = STAND_BACK_MS;
      for (let turn = ++this.#turns; turn % 4 === 0; turn /= 4) pause *= 2;
      await new Promise<void>((resolve) => after(pause, resolve));
      this.#turnStarted = now();
      return undefined;
    }
    this.#release();
    this.#isWaiting = true;
    try {
      const tenure = await this.#wait(locks);
      if (this.#isClosed) tenure?.release();
      else if (!tenure?.isLost) this.#tenure = tenure;
      return tenure;
    } finally {
      this.#isWaiting = false;
    }
  }

  /** Lets go in the middle of work that is stuck, as if the lock had been stolen, so that nobody waits for us. */
  forfeit(): void {
    if (this.#tenure) this.#tenure.isLost = true;
    this.#release();
  }

  close(): void {
    this.#isClosed = true;
    this.#release();
  }

  async #wait(locks: Locks): Promise<Tenure | undefined> {
    const { now, after } = this.#environment;
    const asked = now();
    const withdrawal = new AbortController();
    const queued = this.#request(locks, 'exclusive', 'wait', withdrawal.signal);
    let cancel: (() => void) | undefined;
    const silence = new Promise<'silence'>((resolve) => {
      const ask = (): void => {
        if (now() - Math.max(asked, this.#lastHeard) >= this.#patience) return resolve('silence');
        cancel = after(ASK_MS, ask);
        this.#channel()?.post('want-lease');
      };
      ask();
    });
    const first = await Promise.race([queued, silence]).finally(() => cancel?.());
    if (first !== 'silence') return first;
    if (!this.#channel()) this.#patience *= 1.5;
    // Our place in the queue is given up only after the theft, so that no reader slips in between.
    const stolen = await this.#request(locks, 'exclusive', 'steal');
    withdrawal.abort();
    const late = await queued;
    if (late) {
      // We had left the queue unawares, so whoever we stole from may have asked after us, and still trust its cache.
      late.release();
      await new Promise<void>((resolve) => after(TRUST_MS, resolve));
    }
    return stolen;
  }

  async #takeShared(locks: Locks): Promise<void> {
    const tenure = await this.#request(locks, 'shared', 'try').catch(() => undefined);
    this.#trying = undefined;
    if (!tenure || tenure.isLost) return;
    if (this.#tenure || this.#isWaiting || this.#isWanted || this.#isClosed) return tenure.release();
    this.#tenure = tenure;
    if (this.#users === 0) this.#cancelIdle = this.#environment.after(IDLE_MS, () => this.#release());
  }

  async #request(
    locks: Locks,
    mode: Tenure['mode'],
    how: 'wait' | 'try' | 'steal',
    signal?: AbortSignal,
  ): Promise<Tenure | undefined> {
    const tenure: Tenure = {
      mode,
      trustedUntil: how === 'steal' ? -Infinity : this.#environment.now() + TRUST_MS,
      release: () => release?.(),
      isConfirmed: false,
      isLost: false,
      owesCommit: how === 'steal',
    };
    const onLost = (): void => {
      tenure.isLost = true;
      if (this.#tenure === tenure) this.#release();
    };
    this.#isWanted = false;
    const release = await locks.acquire(this.#name, { mode, how, onLost, ...(signal && { signal }) });
    return release && tenure;
  }

  #release(): void {
    this.#cancelIdle?.();
    const tenure = this.#tenure;
    this.#tenure = undefined;
    const release = (until: number): void => {
      const left = until - this.#environment.now();
      // A timer may fire a little early.
      if (left > 0) this.#environment.after(Math.ceil(left), () => release(until));
      else tenure?.release();
    };
    if (tenure) release(this.#lentUntil);
  }
}
