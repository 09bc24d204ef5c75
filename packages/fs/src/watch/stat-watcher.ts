/** `watchFile`. Any change may alter what a path leads to, so each causes a look, but at most one an interval. */

import { type Driver, isFsError, type Stat } from '@cairnfs/core';
import { MAX_INT32 } from '../arguments.ts';
import { BigIntStats, Stats } from '../stats.ts';
import type { StatEvents } from '../types/watch.ts';
import { Unreferenced } from './watcher.ts';

const COMPARED = ['dev', 'ino', 'mode', 'uid', 'gid', 'size', 'version', 'mtimeMs', 'ctimeMs', 'birthtimeMs'] as const;
const NOTHING = /* @__PURE__ */ Object.fromEntries(
  [...COMPARED, 'nlink', 'blocks', 'atimeMs'].map((field) => [field, 0]),
) as Record<keyof Stat, number>;

export class StatWatcher extends Unreferenced<StatEvents> {
  readonly #driver: Driver;
  readonly #path: string;
  readonly #interval: number;
  readonly #isBigInt: boolean;
  #unsubscribe: (() => void) | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #isBusy = false;
  #isStale = false;
  /** What the last look found, or the code that it failed with. */
  #seen: Stat | string | undefined;
  #lastFound: Stat = NOTHING;

  constructor(driver: Driver, path: string, interval: number, isBigInt: boolean) {
    super();
    this.#driver = driver;
    this.#path = path;
    this.#interval = Math.min(interval, MAX_INT32);
    this.#isBigInt = isBigInt;
    this.#unsubscribe = driver.watch(() => {
      this.#isStale = true;
      if (!this.#isBusy) void this.#look();
    });
    void this.#look();
  }

  stop(): void {
    if (!this.#unsubscribe) return;
    this.#unsubscribe();
    this.#unsubscribe = undefined;
    clearTimeout(this.#timer);
    queueMicrotask(() => this.emit('stop'));
  }

  async #look(): Promise<void> {
    this.#isBusy = true;
    this.#isStale = false;
    const now = await this.#driver
      .call({ op: 'stat', file: this.#path, follow: true })
      .catch((error: unknown) => (isFsError(error) ? error.code : 'EIO'));
    if (!this.#unsubscribe) return;
    const before = this.#seen;
    const previous = this.#present(this.#lastFound);
    this.#seen = now;
    if (typeof now !== 'string') this.#lastFound = now;
    const isSame =
      typeof now === 'string' || typeof before === 'string'
        ? now === before
        : before === undefined || COMPARED.every((field) => now[field] === before[field]);
    if (!isSame) {
      const current = this.#present(typeof now === 'string' ? NOTHING : now);
      queueMicrotask(() => this.emit('change', current, previous));
    }
    const rested = (): void => {
      this.#isBusy = false;
      if (this.#isStale) void this.#look();
    };
    if (before === undefined) rested();
    else this.#timer = setTimeout(rested, this.#interval);
  }

  #present(stat: Stat): Stats | BigIntStats {
    const stats = this.#isBigInt ? new BigIntStats(stat) : new Stats(stat);
    if (stat === NOTHING) stats.blksize = stats.size;
    return stats;
  }
}
