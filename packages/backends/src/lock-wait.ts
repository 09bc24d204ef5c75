/**
 * Waiting for a Web Lock that guards data, and so must not be stolen. A holder may work for any length of time, but one
 * that is frozen would keep the others waiting for ever. So a waiter asks each second whether anyone is at work, and
 * gives up after ten questions with no answer. Work that ends within a second sends no message.
 */

import { fsError, requestLock } from '@cairnfs/core';

const TICK_MS = 1000;
const MAX_SILENT_TICKS = 10;

/** This thread's use of one lock. */
class LockUse {
  readonly #name: string;
  readonly #waiters = new Set<AbortController>();
  #holders = 0;
  #wasGranted = false;
  /** Ticks are counted, and not time, so that a waiter which was frozen itself does not give up when it wakes. */
  #silentTicks = 0;
  #gaveUpAt = -Infinity;
  #timer: ReturnType<typeof setInterval> | undefined;
  #channel: BroadcastChannel | undefined;

  constructor(name: string) {
    this.#name = name;
  }

  async run<T>(locks: LockManager, mode: LockMode, work: () => Promise<T>): Promise<T> {
    const waiter = new AbortController();
    // Calls that were queued behind one that has just given up would otherwise each wait as long, in turn.
    const isStuck = performance.now() - this.#gaveUpAt < TICK_MS;
    const options = isStuck ? { mode, ifAvailable: true } : { mode, signal: waiter.signal };
    let isHeld = false;
    this.#waiters.add(waiter);
    this.#timer ??= setInterval(() => this.#tick(), TICK_MS);
    try {
      return await requestLock(locks, this.#name, options, async (lock) => {
        if (lock === null || waiter.signal.aborted) throw this.#refusal();
        this.#waiters.delete(waiter);
        this.#holders++;
        isHeld = this.#wasGranted = true;
        this.#gaveUpAt = -Infinity;
        return work();
      });
    } catch (error) {
      throw waiter.signal.aborted ? this.#refusal() : error;
    } finally {
      this.#waiters.delete(waiter);
      if (isHeld) this.#holders--;
      if (this.#holders + this.#waiters.size === 0) this.#rest();
    }
  }

  get #isAtWork(): boolean {
    return this.#holders > 0 || this.#wasGranted;
  }

  #tick(): void {
    this.#channel ??= this.#listen();
    this.#silentTicks = this.#isAtWork ? 0 : this.#silentTicks + 1;
    this.#wasGranted = false;
    if (this.#silentTicks > 0) this.#channel.postMessage('waiting');
    if (this.#silentTicks < MAX_SILENT_TICKS) return;
    this.#gaveUpAt = performance.now();
    for (const waiter of this.#waiters) waiter.abort();
  }

  /** A holder answers and does not announce itself, since a hidden tab's timers may run only once a minute. */
  #listen(): BroadcastChannel {
    const channel = new BroadcastChannel(`cairnfs-lock ${this.#name}`);
    channel.addEventListener('message', ({ data }: MessageEvent<unknown>) => {
      if (data === 'working') this.#silentTicks = 0;
      else if (this.#isAtWork) channel.postMessage('working');
    });
    return channel;
  }

  #rest(): void {
    clearInterval(this.#timer);
    this.#channel?.close();
    [this.#timer, this.#channel, this.#silentTicks, this.#wasGranted] = [undefined, undefined, 0, false];
  }

  #refusal(): Error {
    return fsError('EBUSY', { detail: `another tab holds the lock ${this.#name} and does not answer` });
  }
}

const uses = /* @__PURE__ */ new Map<string, LockUse>();

/** Runs `work` under the lock, or fails with `EBUSY` and never runs it. */
export function withLock<T>(locks: LockManager, name: string, mode: LockMode, work: () => Promise<T>): Promise<T> {
  const use = uses.get(name) ?? new LockUse(name);
  uses.set(name, use);
  return use.run(locks, mode, work);
}
