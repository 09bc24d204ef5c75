/**
 * Keeps requests in the order they were made, without making them wait for each other more than that needs.
 *
 * Paths are looked up ahead, many at once. Requests then go to their drivers in order, and a driver keeps the order of
 * its own, so a burst still shares its commits. A request of several steps, or one that changes where paths lead, has
 * the table to itself, and what was looked up ahead of it is looked up again.
 */

import { type DriverRequest, fsError, onlyReads } from '@cairnfs/core';
import type { Route } from './forward.ts';
import type { Mount } from './mount.ts';
import { MustWait, run, runNow } from './plan.ts';
import { pathIn, stagedIn } from './requests.ts';
import { route } from './route.ts';
import type { View } from './view.ts';

const MAX_AHEAD = 512;

interface Entry {
  /** A request, or a change to the table itself. */
  work: { view: View; request: DriverRequest } | (() => Promise<unknown>);
  resolve(result: unknown): void;
  reject(error: unknown): void;
}

/** Requests that a driver has been given and has not answered. */
interface Flight {
  changes: Set<Promise<unknown>>;
  reads: Set<Promise<unknown>>;
}

const ignore = (): undefined => undefined;

export class Queue {
  /** Those that have not been started, in order. */
  readonly #waiting = new Set<Entry>();
  /** Under `undefined` are the requests of several steps. */
  readonly #flights = new Map<Mount | undefined, Flight>();
  #working: Promise<void> | undefined;
  #tableChanges = 0;
  /** Moves on whenever a route that was found before may be wrong. */
  #epoch = 0;

  get isIdle(): boolean {
    return !this.#working && this.#flights.size === 0;
  }

  call(view: View, request: DriverRequest): Promise<unknown> {
    return this.#add({ view, request });
  }

  /** Runs `change` once every earlier request has been answered, and before any later one is looked at. */
  alone<T>(change: () => Promise<T>): Promise<T> {
    this.#tableChanges++;
    return this.#add(() => change().finally(() => this.#tableChanges--)) as Promise<T>;
  }

  /** First starts the requests that wait, but for those that wait for a driver without `callSync`. */
  callSync(view: View, request: DriverRequest): unknown {
    if (this.#tableChanges > 0)
      throw fsError('EAGAIN', { detail: 'await mount() and umount() before a synchronous call' });
    this.#epoch++;
    for (const entry of this.#waiting) {
      if (typeof entry.work === 'function') continue;
      try {
        void this.#start(entry, runNow(route(entry.work.view, entry.work.request)));
      } catch (error) {
        if (!(error instanceof MustWait)) this.#fail(entry, error);
      }
    }
    try {
      return runNow(runNow(route(view, request)).plan);
    } catch (error) {
      throw error instanceof MustWait ? fsError('ENOTSUP', { detail: error.message }) : error;
    }
  }

  /** Resolves once there is nothing left to do. */
  async drained(): Promise<void> {
    while (!this.isIdle) await Promise.all([this.#working, ...this.#inFlight(() => 'all')]);
  }

  #add(work: Entry['work']): Promise<unknown> {
    return new Promise((resolve, reject) => {
      this.#waiting.add({ work, resolve, reject });
      this.#working ??= this.#work();
    });
  }

  async #work(): Promise<void> {
    // The calls of one task are looked up together.
    await undefined;
    for (let width = MAX_AHEAD; this.#waiting.size > 0;) {
      const epoch = this.#epoch;
      let done = 0;
      for (const [entry, early] of this.#lookAhead(width)) {
        const found = await early;
        if (epoch !== this.#epoch) break;
        await this.#take(entry, found);
        done++;
        if (epoch !== this.#epoch) break;
      }
      // So what is looked up in vain is never much more than what was of use.
      width = Math.min(MAX_AHEAD, epoch === this.#epoch ? width * 2 : done * 2 + 1);
    }
    this.#working = undefined;
  }

  /** A descriptor may be closed before its turn, so only paths are looked up ahead. */
  #lookAhead(width: number): [Entry, Promise<Route | undefined> | undefined][] {
    const batch: [Entry, Promise<Route | undefined> | undefined][] = [];
    for (const entry of this.#waiting) {
      const { work } = entry;
      const isEarly =
        typeof work !== 'function' && pathIn(work.request) !== undefined && stagedIn(work.request) === undefined;
      batch.push([entry, isEarly ? run(route(work.view, work.request)).catch(ignore) : undefined]);
      if (typeof work === 'function' || batch.length === width) break;
    }
    return batch;
  }

  async #take(entry: Entry, early: Route | undefined): Promise<void> {
    const { work } = entry;
    if (typeof work === 'function') {
      await Promise.all(this.#inFlight(() => 'all'));
      this.#waiting.delete(entry);
      await work().then(entry.resolve, entry.reject);
      this.#epoch++;
      return;
    }
    const epoch = this.#epoch;
    let found = early;
    try {
      // A lookup that failed ahead of its turn may have missed what an earlier request was to make.
      if (!found && pathIn(work.request) !== undefined) await Promise.all(this.#inFlight(() => 'changes'));
      found ??= await run(route(work.view, work.request));
    } catch (error) {
      if (epoch === this.#epoch) this.#fail(entry, error);
      return;
    }
    const before = this.#conflicts(found, work.request);
    if (before.length > 0) await Promise.all(before);
    if (epoch !== this.#epoch) return;
    const done = this.#start(entry, found);
    if (found.mount && !found.reshapes) return;
    await done;
    if (found.reshapes || !onlyReads(work.request)) this.#epoch++;
  }

  /** A slow read holds up nothing on another mount, unless that has the same files. */
  #conflicts({ mount }: Route, request: DriverRequest): Promise<unknown>[] {
    const isChange = !onlyReads(request);
    return this.#inFlight((other) => {
      if (!other) return 'all';
      if (other === mount) return 'none';
      return isChange && other.dev === mount?.dev ? 'all' : 'changes';
    });
  }

  #inFlight(which: (mount: Mount | undefined) => 'all' | 'changes' | 'none'): Promise<unknown>[] {
    return [...this.#flights].flatMap(([mount, { changes, reads }]) => {
      const wanted = which(mount);
      return wanted === 'none' ? [] : wanted === 'all' ? [...changes, ...reads] : [...changes];
    });
  }

  /** A request of several steps takes them at once where it can, so that no synchronous call finds it half done. */
  #start(entry: Entry, { plan, mount, waits }: Route): Promise<unknown> {
    const { view, request } = entry.work as Exclude<Entry['work'], () => unknown>;
    this.#waiting.delete(entry);
    const flight = this.#flights.get(mount) ?? { changes: new Set(), reads: new Set() };
    const kind = onlyReads(request) ? flight.reads : flight.changes;
    const isEager = !mount && !waits && view.transaction === undefined && view.mounts.own.driver.callSync !== undefined;
    const land = (settle: (outcome: unknown) => void) => (outcome: unknown) => {
      kind.delete(done);
      if (flight.changes.size + flight.reads.size === 0) this.#flights.delete(mount);
      settle(outcome);
    };
    const done: Promise<unknown> = run(plan, isEager).then(land(entry.resolve), land(entry.reject));
    kind.add(done);
    this.#flights.set(mount, flight);
    return done;
  }

  #fail(entry: Entry, error: unknown): void {
    this.#waiting.delete(entry);
    entry.reject(error);
  }
}
