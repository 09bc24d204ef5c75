/** What an engine does unasked, between calls: reclaiming space, and emptying the journal. */

import { isFsError } from '@cairnfs/core';
import type { Session } from '../commit/session.ts';
import { CATALOG_KEY } from '../format/keys.ts';
import type { Scheduler } from '../scheduler.ts';
import { FIRST_GARBAGE, reclaim, type Reclaimed, RECORDS_PER_STEP } from './reclaim.ts';

/** How long after a change the work starts. It is not put off by further changes, so a busy writer gets it too. */
const DELAY_MS = 1000;
/** The journal is emptied only after a pause this long. Until then its own limits bound it. */
const QUIET_MS = 250;
/** How soon garbage that was in use is looked at again. */
const RETRY_MS = 30_000;

export class Housekeeping {
  readonly #session: Session;
  readonly #scheduler: Scheduler;
  readonly #onError: (error: unknown) => void;
  #timer: { dueAt: number; cancel: () => void } | undefined;
  /** At first it may have: a tab that died leaves its garbage to the next. */
  #mayHaveGarbage = true;
  /** Since the last time that we emptied the journal. */
  #hasWritten = false;
  #writtenAt = 0;
  #madeSinceTurn = 0;
  #isStopped = false;

  constructor(session: Session, scheduler: Scheduler, onError: (error: unknown) => void) {
    this.#session = session;
    this.#scheduler = scheduler;
    this.#onError = onError;
    session.replica.listeners.add(({ keys, isOwn }) => isOwn && this.#noteCommit(keys));
    session.holds.onRelease = () => this.#noteRelease();
    this.#schedule(DELAY_MS);
  }

  #noteCommit(keys: readonly string[] | undefined): void {
    this.#hasWritten = true;
    this.#writtenAt = this.#session.environment.now();
    const garbage = keys?.filter((key) => key.startsWith(FIRST_GARBAGE) || key === CATALOG_KEY).length ?? 1;
    this.#mayHaveGarbage ||= garbage > 0;
    this.#madeSinceTurn += garbage;
    this.#schedule(DELAY_MS);
  }

  /** A descriptor that closes may have been all that kept some garbage. */
  #noteRelease(): void {
    this.#mayHaveGarbage = true;
    this.#schedule(DELAY_MS);
  }

  /** Does one step before the engine closes, so that short-lived engines take their share. */
  async finish(): Promise<void> {
    this.stop();
    if (!this.#hasWritten) return;
    this.#madeSinceTurn = 0;
    // Whatever is left undone, the next engine does.
    await this.#reclaim(FIRST_GARBAGE).catch(() => {});
    await this.#checkpoint().catch(() => {});
  }

  /** Frees now what would be freed in a moment. If it cannot, that is left to the usual round. */
  async reclaimNow(): Promise<void> {
    if (await this.#reclaimAll().catch(() => true)) this.#noteRelease();
  }

  stop(): void {
    this.#isStopped = true;
    this.#timer?.cancel();
  }

  #schedule(delay: number): void {
    const { now, after } = this.#session.environment;
    const dueAt = now() + delay;
    if (this.#isStopped || (this.#timer && this.#timer.dueAt <= dueAt)) return;
    this.#timer?.cancel();
    this.#timer = { dueAt, cancel: after(delay, () => void this.#work()) };
  }

  async #work(): Promise<void> {
    let isUnfinished = false;
    const isQuiet = this.#session.environment.now() - this.#writtenAt >= QUIET_MS;
    try {
      if (this.#mayHaveGarbage) isUnfinished = await this.#reclaimAll();
      if (this.#hasWritten && isQuiet && !this.#isStopped) await this.#checkpoint();
    } catch (error) {
      [isUnfinished, this.#hasWritten] = [true, false];
      // Nothing is lost by it, and the call that runs into a full quota reports it.
      if (!isFsError(error, 'ENOSPC') && !this.#isStopped) this.#onError(error);
    }
    this.#timer = undefined;
    if (this.#mayHaveGarbage || this.#hasWritten) this.#schedule(DELAY_MS);
    else if (isUnfinished) this.#schedule(RETRY_MS);
    this.#mayHaveGarbage ||= isUnfinished;
  }

  /** Gives whether some garbage was in use. Each step joins the back of the queue, so calls do not wait for all. */
  async #reclaimAll(): Promise<boolean> {
    let kept = 0;
    [this.#mayHaveGarbage, this.#madeSinceTurn] = [false, 0];
    for (let from: string | undefined = FIRST_GARBAGE; from !== undefined && !this.#isStopped;) {
      const step: Omit<Reclaimed, 'freed'> = await this.#reclaim(from);
      kept += step.kept;
      from = step.next;
    }
    return kept > 0;
  }

  /** One turn in the queue. It takes more steps the more garbage was made since the last, so it is not outrun. */
  #reclaim(from: string): Promise<Omit<Reclaimed, 'freed'>> {
    return this.#scheduler.alone(async () => {
      let [next, kept]: [string | undefined, number] = [from, 0];
      for (let steps = 1 + (3 * this.#madeSinceTurn) / RECORDS_PER_STEP; steps >= 1 && next !== undefined; steps--) {
        const step: Reclaimed = await reclaim(this.#session, next, false);
        [next, kept] = [step.next, kept + step.kept];
      }
      this.#madeSinceTurn = 0;
      return { next, kept };
    });
  }

  /** An empty journal makes the volume quicker to open. */
  #checkpoint(): Promise<void> {
    const session = this.#session;
    return this.#scheduler.alone(async () => {
      const isNeeded = (): boolean => !session.replica.isCheckpointed;
      if (isNeeded()) await session.run(() => {}, isNeeded);
      this.#hasWritten = false;
    });
  }
}
