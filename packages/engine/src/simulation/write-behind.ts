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
  readonly #inDoubt: Entry[] = [];
  /** The calls that wait for an answer, each with the tab's count of store faults when it was made. */
  readonly #unanswered = new Map<Entry, number>();
  /** The calls that were waiting when a loss was reported. One that is answered sees only what was stored. */
  readonly #behindLoss = new Set<Entry>();
  #hasReportedLoss = false;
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
    this.#hasReportedLoss = true;
    this.tab.lateWrite = undefined;
    for (const entry of this.#unanswered.keys()) this.#behindLoss.add(entry);
    this.#lossAt = Math.min(this.#lossAt, this.#calls.length);
    this.tab.world.tally['write-behind: loss reported']++;
  }

  /** A call that waited for the store may have no known outcome. The user then stops, as after a loss. */
  override async send(request: DriverRequest, isOnDescriptor?: boolean): ReturnType<User['send']> {
    const entry = request.op === 'flush' ? undefined : this.#calls.at(-1);
    if (entry) this.#unanswered.set(entry, this.tab.storeFaults);
    const reply = await super.send(request, isOnDescriptor);
    if (entry) this.#unanswered.delete(entry);
    if (reply.kind === 'unknown' && entry) {
      this.#inDoubt.push(entry);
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
    // A call that met a fault may have been refused, in a tab that died before it was told.
    const untold = [...this.#unanswered].filter(([, faults]) => this.tab.storeFaults > faults).map(([entry]) => entry);
    // Each call in doubt was stored or was not. One way of choosing has to explain everything.
    const choices = [...this.#inDoubt, ...untold].reduce<Entry[][]>(
      (all, entry) => all.flatMap((some) => [some, [...some, entry]]),
      [[]],
    );
    const faults = choices.map((unstored) => this.#faultIn(reads, unstored));
    if (faults.includes(undefined)) return;
    throw new Violation([`${this.tab.name} ${faults[0]}`, ...[...this.#calls, ...reads].map(describeEntry)].join('\n'));
  }

  #faultIn(reads: readonly Entry[], unstored: readonly Entry[]): string | undefined {
    const states = [EMPTY];
    // After a loss the user only closes descriptors, which may have been lost too.
    const calls = this.#calls.slice(0, this.#lossAt);
    for (const entry of calls) {
      const { action, answer } = entry.steps[0]!;
      const [next, expected] = apply(states.at(-1)!, action);
      const seesPrefix =
        this.#behindLoss.has(entry) && states.slice(this.#flushed).some((state) => apply(state, action)[1] === answer);
      if (answer !== undefined && answer !== expected && !seesPrefix) {
        return `expected ${expected} from ${describeEntry(entry)}`;
      }
      states.push(entry.effect === 'none' || unstored.includes(entry) ? states.at(-1)! : next);
    }
    const found = reads.flatMap(({ steps }) => steps);
    const stored = states.findLastIndex((state) => found.every((read) => apply(state, read.action)[1] === read.answer));
    if (stored < 0) return 'stored something that is no prefix of its calls';
    if (stored < this.#flushed) return `flushed ${this.#flushed} calls, but stored ${stored}`;
    if (stored === calls.length) return undefined;
    if (!this.#hasReportedLoss && !this.tab.isDead) return 'dropped calls in silence';
    this.tab.world.tally['write-behind: only a prefix stored']++;
    return undefined;
  }

  protected override isExcused(): boolean {
    // The loss of a staged write is reported by whichever call comes next.
    return this.tab.storeFaults > 0 || (this.#hasReportedLoss && this.tab.world.mayTakeOpenFiles);
  }
}
