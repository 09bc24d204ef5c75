/**
 * Keeps requests in the order they were made, without making them wait for each other more than that needs.
 *
 * Paths are looked up ahead, many at once. Requests then go to their drivers in order, and a driver keeps the order of
 * its own, so a burst still shares its commits. A request of several steps, or one that changes where paths lead, has
 * the table to itself, and what was looked up ahead of it is looked up again.
 *
 * The other requests can still make a directory, or make and remove a file, after a lookup has been made ahead. So such
 * a lookup may only say which driver gets a request. Any other conclusion is drawn again when the request's turn comes.
 */

import { type DriverRequest, fsError, onlyReads, type Op } from '@cairnfs/core';
import type { Route } from './forward.ts';
import { type Mount, mayShareFiles, namesOf } from './mount.ts';
import { MustWait, type Plan, run, runNow } from './plan.ts';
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
const ifForwarded = (found: Route): Route | undefined => found.mount && found;

const MAKE_DIRECTORIES: readonly Op[] = ['mkdir', 'writeBeneath'];
/** Whether these change where paths lead depends on whether they meet a file or a directory. */
const TAKE_EITHER: readonly Op[] = ['rename', 'rm'];

/** Whether a request whose lookup has come to some mount ends there too, unless a link leads out. */
const staysInMount = (request: DriverRequest): boolean =>
  !('dest' in request) && !namesOf(pathIn(request) ?? '').includes('..');

export class Queue {
  /** Those that have not been started, in order. */
  readonly #waiting = new Set<Entry>();
  /** Under `undefined` are the requests of several steps. */
  readonly #flights = new Map<Mount | undefined, Flight>();
  #working: Promise<void> | undefined;
  #tableChanges = 0;
  /** How many requests of several steps have taken some of them. */
  #halfDone = 0;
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

  callSync(view: View, request: DriverRequest): unknown {
    if (this.#tableChanges > 0)
      throw fsError('EAGAIN', { detail: 'await mount() and umount() before a synchronous call' });
    this.#epoch++;
    this.#startWaiting();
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

  /**
   * Starts the requests that a synchronous call must come after. A driver without `callSync` may hold one up. If that
   * request involves no other driver, those for the others go ahead. Otherwise nothing does.
   */
  #startWaiting(): void {
    let isAnyHeld = false;
    for (const entry of this.#waiting) {
      const { work } = entry;
      if (typeof work === 'function' || this.#halfDone > 0) return;
      try {
        const found = runNow(route(work.view, work.request));
        if (!isAnyHeld || found.mount?.driver.callSync) void this.#start(entry, found);
        else if (!found.mount) return;
      } catch (error) {
        if (!(error instanceof MustWait)) this.#fail(entry, error);
        else if (staysInMount(work.request)) isAnyHeld = true;
        else return;
      }
    }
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
    let makesDirectory = false;
    for (const entry of this.#waiting) {
      const { work } = entry;
      if (typeof work === 'function') return [...batch, [entry, undefined]];
      const { view, request } = work;
      // A lookup now might find a file where there will be a directory.
      if (makesDirectory && TAKE_EITHER.includes(request.op)) break;
      const isEarly = pathIn(request) !== undefined && stagedIn(request) === undefined;
      batch.push([entry, isEarly ? run(route(view, request)).then(ifForwarded, ignore) : undefined]);
      makesDirectory ||= MAKE_DIRECTORIES.includes(request.op);
      if (batch.length === width) break;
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
      // A lookup in its turn must see what earlier requests make, also through another mount of the same files.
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
      return isChange && mount && mayShareFiles(mount, other) ? 'all' : 'changes';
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
    const done: Promise<unknown> = run(mount || waits ? plan : this.#counted(plan), isEager).then(
      land(entry.resolve),
      land(entry.reject),
    );
    kind.add(done);
    this.#flights.set(mount, flight);
    return done;
  }

  *#counted(plan: Plan<unknown>): Plan<unknown> {
    this.#halfDone++;
    try {
      return yield* plan;
    } finally {
      this.#halfDone--;
    }
  }

  #fail(entry: Entry, error: unknown): void {
    this.#waiting.delete(entry);
    entry.reject(error);
  }
}
