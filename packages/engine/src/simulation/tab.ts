/** One thread, which can be frozen or die, and its view of the world's locks, hints and time. */

import type { Write } from '@cairnfs/store';
import type { Channel, Environment, LockRequest, Locks } from '../tabs/environment.ts';
import type { World } from './world.ts';

/** Tasks of one source keep their order. A browser promises none between sources. */
type Source = 'store' | 'locks' | 'hints' | 'timers' | 'user';

export class Tab {
  readonly world: World;
  readonly name: string;
  readonly environment: Environment;
  readonly death: Promise<void>;
  isDead = false;
  thawedAt = 0;
  storeOperations = 0;
  /** How many of them were made to fail. */
  storeFaults = 0;
  /** A write that the store has rejected, and applies after this many more operations, unless it is dropped. */
  lateWrite: { write: Write; operationsLeft: number } | undefined;
  readonly #toLocks: (delay: number, action: () => void) => void;
  readonly #fromLocks: (delay: number, action: () => void) => void;
  /** What ends each lock that it holds or waits for, with the lock's name. */
  readonly #claims = new Map<() => void, string>();
  /** While it is frozen, what waits for it. */
  #backlog: Map<Source, (() => void)[]> | undefined;
  #onDeath!: () => void;

  constructor(world: World, name: string) {
    const { clock, settings } = world;
    this.world = world;
    this.name = name;
    this.death = new Promise((resolve) => (this.#onDeath = resolve));
    this.#toLocks = clock.queue();
    this.#fromLocks = clock.queue();
    const origin = world.random.real(10_000);
    this.environment = {
      locks: settings.hasLocks ? this.#locks() : undefined,
      leases: settings.hasLocks && !settings.isOwnStore,
      openChannel: (channel, listener) => (settings.hasHints ? this.#openChannel(channel, listener) : undefined),
      now: () => origin + clock.now,
      timeOfDay: () => world.epoch + Math.floor(clock.now),
      after: (ms, action) => this.#after(ms, action),
      token: () => `${world.random.below(36 ** 3).toString(36)}x${world.serial()}`,
    };
  }

  /** Runs a task on this thread: now, or when it thaws, or if it is dead never. */
  run(source: Source, task: () => void): void {
    if (this.isDead) return;
    if (this.#backlog) this.#backlog.set(source, [...(this.#backlog.get(source) ?? []), task]);
    else task();
  }

  sleep(ms: number): Promise<void> {
    const { clock } = this.world;
    return new Promise((resolve) => clock.at(clock.now + ms, () => this.run('user', resolve)));
  }

  freeze(): void {
    if (this.#backlog || this.isDead || !this.world.isStormy) return;
    const { clock, random, tally } = this.world;
    const ms = random.pick([300, 1500, 1500, 4000]) * (0.5 + random.real());
    tally['fault: freeze']++;
    this.#backlog = new Map();
    clock.at(clock.now + ms, () => this.#thaw());
  }

  die(): void {
    this.isDead = true;
    if ([...this.#claims.values()].some((name) => !name.endsWith('/lease'))) {
      this.world.tally['fault: death with a hold']++;
    }
    this.#toLocks(this.world.latency(), () => {
      for (const end of this.#claims.keys()) end();
    });
    this.#onDeath();
  }

  #thaw(): void {
    const { clock, random } = this.world;
    const backlog = this.#backlog!;
    this.thawedAt = clock.now;
    if (backlog.size === 0 || this.isDead) {
      this.#backlog = undefined;
      return;
    }
    const [source, tasks] = random.pick([...backlog]);
    const task = tasks.shift()!;
    if (tasks.length === 0) backlog.delete(source);
    clock.at(clock.now, () => this.#thaw());
    task();
  }

  #after(ms: number, action: () => void): () => void {
    const { clock, random, tally } = this.world;
    const isLate = this.world.strikes('lateTimer');
    let isCancelled = false;
    const cancel = clock.at(clock.now + ms + random.real(isLate ? 1000 : 1), () => {
      if (isLate) tally['fault: late timer']++;
      this.run('timers', () => isCancelled || action());
    });
    return () => {
      isCancelled = true;
      cancel();
    };
  }

  #openChannel(name: string, listener: (hint: unknown) => void): Channel {
    const { world } = this;
    const { channels, clock, tally } = world;
    const hear = (hint: unknown): void => {
      if (this.isDead) return;
      if (world.strikes('lostHint')) return void tally['fault: hint lost']++;
      const isLate = world.strikes('lateHint');
      if (isLate) tally['fault: hint late']++;
      const delay = isLate ? world.random.real(2000) : world.latency();
      clock.at(clock.now + delay, () => this.run('hints', () => channels.has(self) && listener(hint)));
    };
    const self = { name, hear };
    channels.add(self);
    return {
      post: (hint) => {
        if (this.isDead || !channels.has(self)) return;
        for (const other of channels) if (other !== self && other.name === name) other.hear(hint);
      },
      close: () => void channels.delete(self),
    };
  }

  /** The lock manager is elsewhere: every request, grant, release and loss takes time to arrive. */
  #locks(): Locks {
    return {
      acquire: (name, request) => new Promise((resolve) => this.#acquire(name, request, resolve)),
      held: () =>
        new Promise((resolve) =>
          this.#send(() => void this.world.locks.held().then((names) => this.#reply(() => resolve(names)))),
        ),
    };
  }

  #acquire(name: string, request: LockRequest, resolve: (release: (() => void) | undefined) => void): void {
    const { locks, tally } = this.world;
    const withdrawal = request.signal && new AbortController();
    let release: (() => void) | undefined;
    let hasEnded = false;
    const end = (): void => {
      hasEnded = true;
      this.#claims.delete(end);
      if (release) release();
      else withdrawal?.abort('withdrawn');
    };
    const onLost = (): void => {
      tally[this.#backlog ? 'fault: lock stolen from a frozen tab' : 'fault: lock stolen']++;
      this.#reply(() => request.onLost?.());
    };
    request.signal?.addEventListener('abort', () => this.#send(() => withdrawal!.abort('withdrawn')));
    this.#send(() => {
      this.#claims.set(end, name);
      void locks.acquire(name, { ...request, onLost, signal: withdrawal?.signal }).then((granted) => {
        release = granted;
        if (hasEnded || !granted) end();
        this.#reply(() => resolve(granted && (() => this.#send(end))));
      });
    });
  }

  #send(action: () => void): void {
    if (!this.isDead) this.#toLocks(this.world.latency(), action);
  }

  #reply(task: () => void): void {
    this.#fromLocks(this.world.latency(), () => this.run('locks', task));
  }
}
