/**
 * Nothing tells a page that its worker has died, and a call to a dead worker never settles. So while calls are
 * pending the client pings. A host that is too busy to answer is told from a dead one by a Web Lock, the beacon,
 * which it holds while it has work.
 */

import { requestLock } from '@cairnfs/core';

const TICK_MS = 1000;
/** Silence is counted in ticks, not by the clock, so that a frozen page or a sleeping machine counts for little. */
const TICKS_WITHOUT_BEACON = 4;
/** The limit where a beacon cannot help: before the host has started, and without Web Locks. */
const TICKS_BLIND = 20;
const BEACON_LINGER_MS = 100;

const lockManager = (): LockManager | undefined => globalThis.navigator?.locks;

/** The host's side. */
export class Beacon {
  readonly #name: string;
  #jobs = 0;
  #release: (() => void) | undefined;
  #isLingering = false;

  constructor(name: string) {
    this.#name = name;
  }

  async during<T>(job: () => Promise<T>): Promise<T> {
    this.#jobs++;
    if (!this.#release) {
      const held = new Promise<void>((resolve) => (this.#release = resolve));
      const locks = lockManager();
      // Without the lock we are only slower to be missed.
      if (locks) requestLock(locks, this.#name, {}, () => held).catch(() => {});
    }
    try {
      return await job();
    } finally {
      this.#jobs--;
      if (!this.#isLingering) setTimeout(() => this.#rest(), BEACON_LINGER_MS);
      this.#isLingering = true;
    }
  }

  #rest(): void {
    this.#isLingering = false;
    if (this.#jobs > 0) return;
    this.#release?.();
    this.#release = undefined;
  }
}

export interface Watched {
  readonly beacon: string;
  isWaiting(): boolean;
  ping(): Promise<unknown>;
  onDead(): void;
}

/** The client's side. */
export class Watchdog {
  readonly #watched: Watched;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #silentTicks = 0;
  #hasStarted = false;

  constructor(watched: Watched) {
    this.#watched = watched;
  }

  /** Call it after each message that expects an answer. */
  expect(): void {
    this.#timer ??= setTimeout(() => void this.#tick(), TICK_MS);
  }

  heard(): void {
    this.#silentTicks = 0;
    this.#hasStarted = true;
  }

  stop(): void {
    clearTimeout(this.#timer);
  }

  async #tick(): Promise<void> {
    const watched = this.#watched;
    const locks =
      this.#hasStarted && this.#silentTicks > 0
        ? await lockManager()
            ?.query()
            .catch(() => {})
        : undefined;
    if (locks?.held?.some(({ name }) => name === watched.beacon)) this.#silentTicks = 0;
    this.#timer = undefined;
    if (!watched.isWaiting()) return;
    if (++this.#silentTicks > (locks ? TICKS_WITHOUT_BEACON : TICKS_BLIND)) return watched.onDead();
    void watched.ping().then(() => this.heard());
    this.expect();
  }
}
