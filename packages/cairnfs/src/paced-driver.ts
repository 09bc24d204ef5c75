/**
 * The driver that all of a handle's calls pass through first. It shares the thread with the rest of the app:
 *
 * - A request that has a signal is held until the next tick, so that an abort can still withdraw it. Whatever is asked
 *   meanwhile is held behind it, and so the order of calls is kept.
 * - An answer waits for the event loop to turn when that is due, so a loop of awaited calls cannot starve timers.
 */

import {
  type AbortableDriver,
  afterNextTick,
  type ChangeListener,
  type Driver,
  type DriverRequest,
  type DriverResult,
  type Op,
  yieldIfDue,
} from '@cairnfs/core';

interface Held {
  isReady: boolean;
  start(): void;
}

export class PacedDriver implements AbortableDriver {
  readonly callSync: Driver['callSync'];
  readonly #driver: Driver;
  readonly #held = new Set<Held>();

  constructor(driver: Driver) {
    this.#driver = driver;
    this.callSync =
      driver.callSync &&
      ((request) => {
        this.#release('all');
        return driver.callSync!(request);
      });
  }

  call<K extends Op>(request: DriverRequest<K> & { op: K }, signal?: AbortSignal): Promise<DriverResult<K>> {
    return this.inOrder(() => this.#driver.call<K>(request), signal);
  }

  watch(listener: ChangeListener, since?: number): () => void {
    this.#release('all');
    return this.#driver.watch(listener, since);
  }

  close(): Promise<void> {
    return this.inOrder(() => this.#driver.close());
  }

  /** Starts `action` in its place among the handle's calls, unless `signal` has aborted by then. */
  inOrder<T>(action: () => Promise<T>, signal?: AbortSignal): Promise<T> {
    return (signal || this.#held.size > 0 ? this.#hold(action, signal) : action()).finally(yieldIfDue);
  }

  #hold<T>(action: () => Promise<T>, signal: AbortSignal | undefined): Promise<T> {
    const run = async (): Promise<T> => (signal?.aborted ? Promise.reject(signal.reason) : action());
    return new Promise((resolve) => {
      const held = { isReady: !signal, start: () => resolve(run()) };
      this.#held.add(held);
      if (!signal) return;
      void afterNextTick().then(() => {
        held.isReady = true;
        this.#release('ready');
      });
    });
  }

  /** What is synchronous cannot wait behind the held calls, so it has them `'all'` start at once. */
  #release(which: 'ready' | 'all'): void {
    for (const held of this.#held) {
      if (which === 'ready' && !held.isReady) return;
      this.#held.delete(held);
      held.start();
    }
  }
}
