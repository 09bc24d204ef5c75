/** A tab's connection to the world's store. Any operation may do whatever the `Store` contract allows. */

import { fsError } from '@cairnfs/core';
import type { Answers, Query, Store, Write } from '@cairnfs/store';
import { isTimeout } from '../commit/faults.ts';
import type { Tab } from './tab.ts';

export class FaultyStore implements Store {
  readonly #tab: Tab;
  readonly #replies: (delay: number, action: () => void) => void;
  /** Faults come in runs, since the engine hides a single one by trying again. */
  #abortsLeft = 0;
  #refusalsLeft = 0;
  #timeoutsLeft = 0;

  constructor(tab: Tab) {
    this.#tab = tab;
    this.#replies = tab.world.clock.queue();
  }

  read(queries: readonly Query[]): Promise<Answers> {
    const { world } = this.#tab;
    if (this.#dies()) world.tally['fault: death at a read']++;
    if (this.#timesOut()) return this.#transact(() => this.#fail('EBUSY'));
    if (!this.#aborts()) return this.#transact(() => world.store.read(queries));
    world.tally['fault: read aborted']++;
    return this.#transact(() => this.#fail('EIO'));
  }

  write(write: Write): Promise<boolean> {
    const { world } = this.#tab;
    const { random, tally } = world;
    if (this.#dies()) {
      const applies = random.chance(0.5);
      if (!applies) tally['fault: death at a write that does not']++;
      return this.#transact(async () => {
        if (applies && (await this.#apply(write))) tally['fault: death at a write that applies']++;
        return false;
      });
    }
    if (this.#tab.isDead) return new Promise(() => {});
    if (this.#timesOut()) {
      return this.#transact(async () => {
        if (random.chance(0.5)) await this.#apply(write);
        return this.#fail('EBUSY');
      });
    }
    if (world.settings.isOwnStore && !this.#tab.lateWrite && world.strikes('late')) {
      this.#abortsLeft = random.pick([0, 0, 0, 2]);
      return this.#transact(() => {
        this.#tab.lateWrite = { write, operationsLeft: 1 + random.below(8) };
        return this.#fail('EIO');
      });
    }
    if (this.#aborts()) {
      tally['fault: write aborted']++;
      return this.#transact(() => this.#fail('EIO'));
    }
    if (this.#refusalsLeft === 0 && world.strikes('quota')) this.#refusalsLeft = random.pick([1, 1, 2, 5]);
    if (world.isStormy && this.#refusalsLeft > 0) {
      this.#refusalsLeft--;
      world.quotaFaults++;
      tally['fault: quota full']++;
      return this.#transact(() => this.#fail('ENOSPC'));
    }
    if (!world.strikes('unknown')) return this.#transact(() => this.#apply(write));
    this.#abortsLeft = random.pick([0, 0, 1, 3]);
    return this.#transact(async () => {
      if (await this.#apply(write)) tally['fault: write applied but reported as failed']++;
      return this.#fail('EIO');
    });
  }

  close(): void {}

  /** Kills the tab at this operation, or perhaps freezes it during the operation or soon after. */
  #dies(): boolean {
    const tab = this.#tab;
    const { world } = tab;
    const { clock, random } = world;
    if (tab.isDead) return false;
    if (world.strikes('death')) tab.die();
    else if (world.strikes('freeze')) {
      clock.at(clock.now + world.latency() * random.pick([0, 2, 6]), () => tab.freeze());
    }
    return tab.isDead;
  }

  #aborts(): boolean {
    const { world } = this.#tab;
    if (this.#abortsLeft === 0 && world.strikes('abort')) this.#abortsLeft = world.random.pick([1, 1, 1, 2, 4]);
    if (!world.isStormy || this.#abortsLeft === 0) return false;
    this.#abortsLeft--;
    return true;
  }

  #timesOut(): boolean {
    const { world } = this.#tab;
    if (this.#timeoutsLeft === 0 && world.strikes('timeout')) this.#timeoutsLeft = world.random.pick([1, 1, 2, 4]);
    if (!world.isStormy || this.#timeoutsLeft === 0) return false;
    this.#timeoutsLeft--;
    world.tally['fault: store timed out']++;
    return true;
  }

  async #landLateWrite(): Promise<void> {
    const tab = this.#tab;
    if (!tab.lateWrite || --tab.lateWrite.operationsLeft > 0) return;
    const { write } = tab.lateWrite;
    tab.lateWrite = undefined;
    if (await this.#apply(write)) tab.world.tally['fault: write rejected, and applied later']++;
  }

  async #fail(code: 'EIO' | 'ENOSPC' | 'EBUSY'): Promise<never> {
    this.#tab.storeFaults++;
    throw fsError(code, { detail: 'injected' });
  }

  async #apply(write: Write): Promise<boolean> {
    const { store, random, tally } = this.#tab.world;
    const { claim, changes } = write;
    if (await store.write(write)) {
      tally[changes && changes.head !== write.head ? 'store: checkpoint' : 'store: journal entry']++;
      if (changes && changes.head === write.head) tally['store: blocks beside a journal entry']++;
      if (changes?.clears.some(({ from }) => from === 'h')) tally['store: history trimmed']++;
      if (changes?.deletes.some((key) => key[0] === 'b')) tally['store: block reclaimed']++;
      return true;
    }
    tally['store: commit refused']++;
    if (!changes && random.chance(0.8)) {
      const { head } = await store.read([]);
      if (await store.write({ head, claim })) tally['fault: stray journal entry']++;
    }
    return false;
  }

  /** The store does not wait for the tab: only the answer does. */
  #transact<T>(body: () => Promise<T>): Promise<T> {
    const tab = this.#tab;
    const { world } = tab;
    tab.storeOperations++;
    return new Promise((resolve, reject) => {
      const reply = (task: () => void): void => this.#replies(world.latency(), () => tab.run('store', task));
      world.transactions(world.latency(), () => {
        (tab.lateWrite ? this.#landLateWrite().then(body) : body()).then(
          (value) => reply(() => resolve(value)),
          (error: unknown) =>
            reply(() => {
              // A time-out fails the calls that wait when the tab hears of it, which may have been made since.
              if (isTimeout(error)) tab.storeFaults++;
              reject(error);
            }),
        );
      });
    });
  }
}
