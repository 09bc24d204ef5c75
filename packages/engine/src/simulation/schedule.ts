/** One schedule: tabs open a volume, work through a storm of faults, and are audited. Its seed decides all of it. */

import { type Change, type Driver, isFsError } from '@cairnfs/core';
import { plainCodec, type Store } from '@cairnfs/store';
import { openDeferred } from '../write-behind/deferred.ts';
import { openMirror } from '../write-behind/mirror.ts';
import { type EngineOptions, openEngine } from '../open.ts';
import { writeRequest } from '../testing/rig.ts';
import {
  readBack,
  requireCleanVolume,
  requireLinearizable,
  requireNoLocks,
  requireWholeStory,
  SETTLE_MS,
} from './audit.ts';
import { openCached } from './cached-client.ts';
import { FaultyStore } from './faulty-store.ts';
import type { Entry } from './history.ts';
import { SHARED } from './model.ts';
import { Tab } from './tab.ts';
import type { Tally } from './tally.ts';
import { User } from './user.ts';
import { newText } from './workload.ts';
import { Violation, World } from './world.ts';
import { WriteBehindUser } from './write-behind.ts';

/** A way to build a tab's driver. All its timers, locks and hints have to come from `options.environment`. */
export interface Client {
  readonly open: (store: Store, options: EngineOptions, tab: Tab) => Promise<Driver>;
  /** It acknowledges from memory, and so promises only a prefix. */
  readonly writesBehind?: boolean;
  /** Though it writes behind, it reads other tabs' changes as soon as they are acknowledged. */
  readonly readsFresh?: boolean;
}

const ENGINE: Client = { open: openEngine };
export const CACHED: Client = { open: openCached };
const MIRROR: Client = { open: openMirror, writesBehind: true };
export const DEFERRED: Client = { open: openDeferred, writesBehind: true, readsFresh: true };
/** Each tab is one of these. */
export const CLIENTS: readonly Client[] = [ENGINE, ENGINE, ENGINE, CACHED, CACHED, CACHED, MIRROR, DEFERRED];

/** A schedule that is still going at this time has hung. */
const LIMIT_MS = 600_000;

class Schedule {
  readonly history: Entry[] = [];
  readonly #world: World;
  readonly #clients: readonly Client[];
  readonly #users = new Set<User>();
  readonly #writersBehind: WriteBehindUser[] = [];
  /** For a user who writes behind and reads fresh, a second on the same driver, who reads the shared files. */
  readonly #readers = new Map<User, User>();

  constructor(world: World, clients: readonly Client[]) {
    this.#world = world;
    // A restore takes back the whole volume, and with it the directories that those tabs have to themselves.
    this.#clients = clients.filter(({ writesBehind }) => !writesBehind || world.settings.snapshots !== 'restored');
    if (this.#clients.length === 0) this.#clients = [ENGINE];
  }

  async run(): Promise<void> {
    const world = this.#world;
    const { clock, random, settings, tally } = world;
    if (!settings.hasHints) tally['setting: no hints']++;
    if (settings.engine.codec !== plainCodec) tally['setting: encrypted']++;
    if (!settings.hasLocks) tally['setting: no locks']++;
    if (settings.engine.cacheBytes < 10_000) tally['setting: tiny cache']++;

    const first = await Promise.all(
      Array.from({ length: settings.tabs }, () => this.#open(random.pick(this.#clients))),
    );
    const stories = new Map<User, Change[]>(first.filter(() => random.chance(0.25)).map((user) => [user, []]));
    for (const [{ driver }, story] of stories) driver.watch((changes) => story.push(...changes));
    await Promise.all(first.map(({ driver }) => driver.call({ op: 'flush' })));
    const founder = await this.#open(ENGINE);
    await founder.perform({ id: world.serial(), op: 'mkdir', path: SHARED });

    world.isStormy = true;
    const busy = settings.hasBusyWriter ? this.#keepWriting(founder) : this.#close(founder);
    await Promise.all(first.map((user) => this.#work(user)));
    world.isStormy = false;
    await busy;

    // A freeze may still have some time to run.
    await this.#eachLiving((user) => user.tab.sleep(0).then(() => user.closeDescriptors()));
    await clock.sleep(SETTLE_MS);
    await requireNoLocks(world).catch(() => clock.sleep(SETTLE_MS).then(() => requireNoLocks(world)));
    const watchers = [...stories].filter(([user]) => this.#users.has(user) && !user.tab.isDead);
    await this.#eachLiving((user) => this.#close(user));

    const paths = await readBack(world, SHARED, this.history);
    requireLinearizable(world, this.history);
    for (const [, story] of watchers) requireWholeStory(world, story, SHARED, paths);
    for (const user of this.#writersBehind) {
      const reads: Entry[] = [];
      await readBack(world, user.root, reads);
      user.verify(reads);
    }
    await requireCleanVolume(world);
  }

  #eachLiving(action: (user: User) => Promise<unknown>): Promise<unknown> {
    return Promise.all([...this.#users].filter(({ tab }) => !tab.isDead).map(action));
  }

  /** Tries new tabs until one has opened the volume. */
  async #open(client: Client): Promise<User> {
    const world = this.#world;
    for (;;) {
      const tab = new Tab(world, `tab${world.serial()}`);
      const onError = (error: Error): void => {
        if (tab.storeFaults === 0 && !world.mayTakeOpenFiles) world.fail(error);
        if (error.message.includes('acknowledged')) this.#writersBehind.find((user) => user.tab === tab)?.noteLoss();
      };
      const onClose = (reason: Error): void => world.fail(reason);
      const options = { ...world.settings.engine, environment: tab.environment, onError, onClose };
      const opening = client.open(new FaultyStore(tab), options, tab).catch((error: unknown) => {
        if (!isFsError(error) || tab.storeFaults === 0) throw error;
      });
      const driver = await Promise.race([opening, tab.death]);
      if (!driver) continue;
      const user = client.writesBehind ? new WriteBehindUser(tab, driver) : new User(tab, driver, SHARED, this.history);
      if (user instanceof WriteBehindUser) this.#writersBehind.push(user);
      if (client.readsFresh) this.#readers.set(user, new User(tab, driver, SHARED, this.history));
      this.#users.add(user);
      return user;
    }
  }

  async #close(user: User): Promise<void> {
    this.#users.delete(user);
    if (user.tab.isDead) return;
    const closing = user.driver.close().catch((error: unknown) => {
      if (!(user instanceof WriteBehindUser && user.hasLoss)) throw error;
    });
    await Promise.race([Promise.all([closing, ...user.pending]), user.tab.death]);
  }

  /** Takes a tab's steps. If it dies or closes, a new tab takes the rest. */
  async #work(first: User): Promise<void> {
    const { random, settings, tally } = this.#world;
    const steps = { left: settings.steps };
    for (let user = first; ; tally['tab: reopened']++) {
      await Promise.race([this.#takeSteps(user, steps), user.tab.death]);
      if (steps.left <= 0) return;
      await this.#close(user);
      user = await this.#open(random.pick(this.#clients));
    }
  }

  async #takeSteps(user: User, steps: { left: number }): Promise<void> {
    const world = this.#world;
    const { random, settings, tally } = world;
    const behind = user instanceof WriteBehindUser ? user : undefined;
    await behind?.perform({ id: world.serial(), op: 'mkdir', path: user.root });
    while (steps.left > 0 && !user.tab.isDead) {
      if (behind?.hasLoss) break;
      steps.left--;
      const isOneCall = random.chance(behind ? 0.75 : 0.88);
      const work = isOneCall ? user.act() : behind ? behind.flush() : user.transact();
      if (user.pending.size < 3 && random.chance(0.3)) {
        tally['call: made without waiting']++;
        user.detach(work);
        if (steps.left === 0 || user.transactions > 0 || !random.chance(0.05)) continue;
        tally['tab: closed with calls pending']++;
        return;
      }
      await work;
      if (!behind && random.chance(0.2)) await user.poll();
      if (!behind && random.chance(0.05)) await this.#askAnother(user);
      if (behind && this.#readers.has(behind) && random.chance(0.25)) await this.#readBehindWrite(behind);
      if (random.chance(0.6)) await user.tab.sleep(random.real(settings.pauseMs) * random.pick([1, 1, 1, 4]));
    }
    await Promise.all(user.pending);
    if (behind && (behind.hasLoss || random.chance(0.5))) await behind.flush();
  }

  /** Reads another tab's change while an unrelated write waits to be stored. */
  async #readBehindWrite(user: WriteBehindUser): Promise<void> {
    const world = this.#world;
    world.tally['write-behind: read of the shared files']++;
    await this.#askAnother(this.#readers.get(user)!, async () => {
      const path = `${user.root}/a`;
      if (!user.hasLoss)
        await user.perform({ id: world.serial(), op: 'writeFile', path, how: 'append', text: newText(world) });
    });
  }

  /** Reads a file until every cache has it, has another tab change it, and reads it as soon as that has resolved. */
  async #askAnother(reader: User, beforeLastRead?: () => Promise<void>): Promise<void> {
    const world = this.#world;
    const path = `${SHARED}/a`;
    const read = (): Promise<unknown> => reader.perform({ id: world.serial(), op: 'readFile', path });
    // A page gets no loan of the lease just after another tab has wanted it.
    if (world.random.chance(0.5)) await reader.tab.sleep(1500);
    for (let times = 0; times < 3; times++) await read();
    const others = [...this.#users].filter((user) => user !== reader && user.root === SHARED && !user.tab.isDead);
    if (others.length === 0) return;
    const writer = world.random.pick(others);
    const writing = writer.perform({ id: world.serial(), op: 'writeFile', path, how: 'append', text: newText(world) });
    writer.detach(writing);
    await Promise.race([writing, writer.tab.death]);
    await reader.tab.sleep(0);
    await beforeLastRead?.();
    await read();
  }

  /** Commits without a pause whenever another tab is waiting for a call, which has to get through all the same. */
  async #keepWriting(user: User): Promise<void> {
    const world = this.#world;
    world.tally['setting: a writer that never pauses']++;
    const write = async (): Promise<void> => {
      while (world.isStormy) {
        if (this.history.some(({ end }) => end === Infinity)) await user.send(writeRequest('/busy', 'x'));
        else await user.tab.sleep(10);
      }
    };
    await Promise.race([write(), user.tab.death]);
  }
}

/** Runs the schedule of `seed`, adds to `tally`, and gives its history. Rejects if a guarantee did not hold. */
export async function simulate(seed: number, tally: Tally, clients = CLIENTS): Promise<readonly Entry[]> {
  const world = new World(seed, tally);
  const schedule = new Schedule(world, clients);
  let isDone = false;
  schedule.run().then(
    () => (isDone = true),
    (error: unknown) => world.fail(error),
  );
  const hasEnded = await world.clock.run(() => isDone || world.failure !== undefined, LIMIT_MS);
  if (!hasEnded) world.fail(new Violation('a call hangs'));
  if (world.failure === undefined) return schedule.history;
  const { failure, settings } = world;
  const reason = failure instanceof Violation ? failure.message : failure instanceof Error ? failure.stack : failure;
  throw new Violation(`seed ${seed}: ${String(reason)}\nsettings: ${JSON.stringify(settings)}`);
}
