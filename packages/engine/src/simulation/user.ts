/** The program in one tab. It makes calls on a driver, and writes down what it is told. */

import { type Driver, type DriverRequest, isFsError, LOST_WRITE, onlyReads } from '@cairnfs/core';
import { isInDoubt } from '../commit/faults.ts';
import type { Entry, Step } from './history.ts';
import type { Action } from './model.ts';
import { Requests } from './requests.ts';
import type { Tab } from './tab.ts';
import { pickAction, pickLook, pickPathAction } from './workload.ts';
import { Violation } from './world.ts';

/** A call that takes longer than this, in a tab that is not frozen, has been starved. */
const PATIENCE_MS = 30_000;
/** A call in doubt takes effect within this time, or never. */
const DOUBT_MS = 1000;

/** The workload gives no call these answers, so they come from the store. */
const FAULTS = new Set(['EIO', 'ENOSPC', 'EBUSY', 'ECANCELED']);

type Reply = { kind: 'value'; value: unknown } | { kind: 'error'; code: string } | { kind: 'refused' | 'unknown' };

export class User {
  readonly tab: Tab;
  readonly driver: Driver;
  readonly root: string;
  readonly pending = new Set<Promise<unknown>>();
  /** How many it has under way. */
  transactions = 0;
  readonly #history: Entry[];
  readonly #requests: Requests;
  #last: Entry | undefined;

  constructor(tab: Tab, driver: Driver, root: string, history: Entry[]) {
    this.tab = tab;
    this.driver = driver;
    this.root = root;
    this.#history = history;
    this.#requests = new Requests(tab.world.settings.cellBytes);
    void tab.death.then(() => {
      for (const entry of history) if (entry.tab === tab.name && entry.end === Infinity) this.#endSoon(entry);
    });
  }

  /** Lets work go on while the next call is made. */
  detach(work: Promise<unknown>): void {
    const tracked: Promise<unknown> = work
      .catch((error: unknown) => this.tab.world.fail(error))
      .then(() => this.pending.delete(tracked));
    this.pending.add(tracked);
  }

  act(): Promise<unknown> {
    return this.perform(pickAction(this.tab.world, this.root, this.#requests.descriptors));
  }

  async perform(action: Action): Promise<string | undefined> {
    const { tab } = this;
    const { clock, tally, settings } = tab.world;
    const step: Step = { action };
    const entry = (this.#last = this.#begin([step], 'maybe'));
    const request = this.#requests.requestFor(action);
    if (action.op === 'close') this.#requests.descriptors.delete(action.handle);
    const operations = tab.storeOperations;
    const isStaged = 'text' in action && action.text.length * settings.cellBytes > settings.engine.batchBytes;
    const reply = await this.send(request, isStaged || 'handle' in action);
    if (reply.kind === 'unknown') return void this.#endSoon(entry);
    entry.end = clock.stamp();
    entry.effect = this.#note(step, reply) ? 'applied' : 'none';
    if (tab.storeOperations === operations) tally['call: answered with no store operation']++;
    if (action.op === 'writeFile' && step.answer === 'EEXIST') tally['call: exclusive create lost']++;
    if (reply.kind === 'value' && 'snapshot' in action) tally[`snapshot: ${action.op}`]++;
    if (isStaged && reply.kind === 'value') tally['call: write in stages']++;
    return step.answer;
  }

  /** Reads one thing again and again, as a page that polls does. It may be frozen between two of the reads. */
  async poll(): Promise<void> {
    const { world } = this.tab;
    let look = pickLook(world, this.root);
    for (let left = 2 + world.random.below(5); left > 0; left--) {
      if (world.random.chance(0.2)) look = pickLook(world, this.root);
      await this.perform({ ...look, id: world.serial() });
      if (world.strikes('idleFreeze')) this.tab.freeze();
      if (left > 1) await this.tab.sleep(world.latency() * 4);
    }
  }

  transact(): Promise<void> {
    this.transactions++;
    return this.#transact().finally(() => this.transactions--);
  }

  async #transact(): Promise<void> {
    const { world } = this.tab;
    const { random, tally } = world;
    const priority = random.chance(0.3);
    const entry = this.#begin([], 'none');
    const begun = await this.send({ op: 'begin', priority });
    if (begun.kind === 'value') {
      const transaction = begun.value as number;
      for (let rounds = 1 + random.below(3); rounds > 0; rounds--) {
        const steps = Array.from({ length: 1 + random.below(2) }, () => ({ action: pickPathAction(world, this.root) }));
        const requests = steps.map(({ action }) => this.#requests.requestFor(action));
        const replies = await Promise.all(requests.map((request) => this.send({ op: 'within', transaction, request })));
        entry.steps.push(...steps.filter((step, index) => this.#note(step, replies[index]!)));
        if (random.chance(0.5)) await this.tab.sleep(random.real(world.settings.pauseMs * 2));
      }
      const commit = random.chance(0.85);
      if (commit) entry.effect = 'maybe';
      const ended = await this.send({ op: 'end', transaction, commit });
      if (ended.kind === 'unknown') return this.#endSoon(entry);
      const stands = ended.kind === 'value' && ended.value === true;
      entry.effect = commit && stands ? 'applied' : 'none';
      if (commit && stands) tally[priority ? 'transaction: committed with priority' : 'transaction: committed']++;
      else if (ended.kind === 'value') tally[stands ? 'transaction: rolled back' : 'transaction: conflict']++;
    }
    entry.end = world.clock.stamp();
  }

  async closeDescriptors(): Promise<void> {
    for (const handle of this.#requests.descriptors.keys()) {
      await this.perform({ id: this.tab.world.serial(), op: 'close', handle });
    }
  }

  /** A failure of the store is accepted only from a call that one was injected into. */
  async send(request: DriverRequest, needsOpenFile = false): Promise<Reply> {
    const { tab } = this;
    const { world, storeFaults } = tab;
    const { clock, tally } = world;
    const asked = clock.now;
    let reply: Reply;
    try {
      reply = { kind: 'value', value: await this.driver.call(request) };
    } catch (error) {
      if (!isFsError(error)) throw error;
      reply = { kind: 'error', code: error.code };
      if (onlyReads(request) && error.detail?.startsWith(LOST_WRITE)) {
        throw new Violation(`${tab.name}: ${request.op} failed with another call's error: ${error.message}`);
      }
      // The history gives a call in doubt a bounded time in which to take effect.
      if (isInDoubt(error)) tab.lateWrite = undefined;
      if (FAULTS.has(error.code)) {
        const mayBeGone = needsOpenFile && world.mayTakeOpenFiles;
        const isExcused = tab.storeFaults > storeFaults || mayBeGone || this.isExcused();
        if (!isExcused) throw new Violation(`${tab.name}: ${request.op} failed with no fault: ${error.message}`);
        reply = { kind: isInDoubt(error) ? 'unknown' : 'refused' };
        tally[isInDoubt(error) ? 'call: outcome unknown' : 'call: refused by a fault']++;
      }
    }
    tally['call: answered']++;
    const waited = clock.now - Math.max(asked, tab.thawedAt);
    if (waited > PATIENCE_MS) throw new Violation(`${tab.name} starved: ${request.op} took ${Math.round(waited)} ms`);
    return reply;
  }

  /** Whether a call may fail for a fault that came before it. */
  protected isExcused(): boolean {
    return false;
  }

  /** Gives whether the call was carried out. */
  #note(step: Step, reply: Reply): boolean {
    if (reply.kind === 'value') step.answer = this.#requests.answerFor(step.action, reply.value);
    else if (reply.kind === 'error' && reply.code !== 'EAGAIN') step.answer = reply.code;
    return step.answer !== undefined;
  }

  #begin(steps: Step[], effect: Entry['effect']): Entry {
    const { name, world } = this.tab;
    const entry = { tab: name, steps, previous: this.#last, start: world.clock.stamp(), end: Infinity, effect };
    this.#history.push(entry);
    return entry;
  }

  #endSoon(entry: Entry): void {
    const { clock, transactions } = this.tab.world;
    transactions(0, () => (entry.end = clock.stamp()));
    clock.at(clock.now + DOUBT_MS, () => (entry.latestEnd = clock.stamp()));
  }
}
