/**
 * The user of a driver that acknowledges from memory. It has a directory to itself, so what it is told has to follow
 * from its own calls, and what is stored there has to be a prefix of them that takes in every flush that resolved.
 */

import type { Driver, DriverRequest } from '@cairnfs/core';
import { describeEntry, type Entry } from './history.ts';
import { apply, EMPTY } from './model.ts';
import type { Tab } from './tab.ts';
import { User } from './user.ts';
import { Violation } from './world.ts';

export class WriteBehindUser extends User {
  readonly #calls: Entry[];
  /** The first `#flushed` calls have to be stored. */
  #flushed = 0;
  /** How many calls had been made when a loss was reported. */
  #lossAt = Infinity;
  #firstInDoubt = Infinity;
  #wasFlushRejected = false;

  constructor(tab: Tab, driver: Driver) {
    const calls: Entry[] = [];
    super(tab, driver, `/${tab.name}`, calls);
    this.#calls = calls;
  }

  /** Calls after a loss would start another prefix, so the user makes none. */
  get hasLoss(): boolean {
    return this.#lossAt < Infinity;
  }

  noteLoss(): void {
    this.#lossAt = Math.min(this.#lossAt, this.#calls.length);
    this.tab.world.tally['write-behind: loss reported']++;
  }

  /** A call that waited for the store and has no known outcome ends the prefix, as a loss does. */
  override async send(request: DriverRequest, isOnDescriptor?: boolean): ReturnType<User['send']> {
    const index = this.#calls.length - 1;
    const reply = await super.send(request, isOnDescriptor);
    if (reply.kind === 'unknown') {
      this.#firstInDoubt = Math.min(this.#firstInDoubt, index);
      this.#lossAt = Math.min(this.#lossAt, this.#calls.length);
    }
    return reply;
  }

  async flush(): Promise<void> {
    // A loss is reported to the flushes that are waiting, or else to the next, and not for ever.
    if (this.#wasFlushRejected) return;
    const { length } = this.#calls;
    if ((await this.send({ op: 'flush' })).kind === 'value') {
      this.#flushed = Math.max(this.#flushed, length);
      this.tab.world.tally['write-behind: flushed']++;
    } else {
      this.#wasFlushRejected = true;
    }
  }

  /** `reads` are what a new engine found in its directory. */
  verify(reads: readonly Entry[]): void {
    const fail = (reason: string): never => {
      throw new Violation([`${this.tab.name} ${reason}`, ...[...this.#calls, ...reads].map(describeEntry)].join('\n'));
    };
    const states = [EMPTY];
    // After a loss the user only closes descriptors, which may have been lost too.
    const calls = this.#calls.slice(0, this.#lossAt);
    for (const entry of calls) {
      const { action, answer } = entry.steps[0]!;
      const [next, expected] = apply(states.at(-1)!, action);
      if (answer !== undefined && answer !== expected) fail(`expected ${expected} from ${describeEntry(entry)}`);
      states.push(entry.effect === 'none' ? states.at(-1)! : next);
    }
    const found = reads.flatMap(({ steps }) => steps);
    const stored = states.findLastIndex((state) => found.every((read) => apply(state, read.action)[1] === read.answer));
    if (stored < 0) fail('stored something that is no prefix of its calls');
    if (stored < Math.min(this.#flushed, this.#firstInDoubt))
      fail(`flushed ${this.#flushed} calls, but stored ${stored}`);
    if (stored === calls.length) return;
    if (!this.hasLoss && !this.tab.isDead) fail('dropped calls in silence');
    this.tab.world.tally['write-behind: only a prefix stored']++;
  }

  protected override isExcused(): boolean {
    return this.tab.storeFaults > 0;
  }
}
