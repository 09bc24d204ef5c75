/**
 * `localStorage` for several tabs. Each process has a copy of it that hears of the others' changes in order, but late,
 * so a lock alone would let a writer start from an old state. Each writer therefore also holds a lock whose name has
 * the serial number of its last write, and a call waits until its own copy has reached the highest of those.
 */

import { fsError, requestLock } from '@cairnfs/core';
import type { Answers, Query, Room, Store, Write } from '@cairnfs/store';
import { withLock } from '../lock-wait.ts';
import type { WebStore } from './store.ts';

const PATIENCE_MS = 5000;
/** How long a number stays up. After that every copy has heard, and a storage that was cleared can start again. */
const POSTED_MS = 2000;

export class SharedWebStore implements Store {
  readonly room: Room;
  readonly #store: WebStore;
  readonly #locks: LockManager;
  readonly #name: string;
  #takeDown: (() => void) | undefined;

  constructor(store: WebStore, locks: LockManager, name: string) {
    this.room = store.room;
    this.#store = store;
    this.#locks = locks;
    this.#name = name;
  }

  async read(queries: readonly Query[]): Promise<Answers> {
    await this.#catchUp();
    return this.#store.read(queries);
  }

  write(write: Write): Promise<boolean> {
    return withLock(this.#locks, this.#name, 'exclusive', async () => {
      await this.#catchUp();
      const applied = await this.#store.write(write);
      if (applied) await this.#post(this.#store.serial);
      return applied;
    });
  }

  /** The last number stays up for its time, since the others may not have heard yet. */
  close(): void {}

  async #catchUp(): Promise<void> {
    const prefix = `${this.#name}#`;
    const highest = async (): Promise<number> => {
      const names = (await this.#locks.query()).held?.map(({ name = '' }) => name) ?? [];
      return Math.max(0, ...names.map((name) => (name.startsWith(prefix) ? Number(name.slice(prefix.length)) : 0)));
    };
    const deadline = performance.now() + PATIENCE_MS;
    // A number that has come down is no longer waited for, and neither is one that went up after the call began.
    for (let wanted = await highest(); this.#store.serial < wanted; wanted = Math.min(wanted, await highest())) {
      if (performance.now() > deadline)
        throw fsError('EIO', { detail: "another tab's write has not reached this one" });
    }
  }

  #post(serial: number): Promise<void> {
    return new Promise((resolve, reject) => {
      const hold = (): Promise<void> =>
        new Promise((release) => {
          const timer = setTimeout(release, POSTED_MS);
          this.#takeDown?.();
          this.#takeDown = () => (clearTimeout(timer), release());
          resolve();
        });
      requestLock(this.#locks, `${this.#name}#${serial}`, { mode: 'shared' }, hold).catch(reject);
    });
  }
}
