/**
 * `durability: 'deferred'`: a change is acknowledged from memory, if all that it needs is in the engine's cache.
 * Any other call waits in the backlog and is answered as it is stored.
 * A read is as fresh as on any handle: it is answered from memory only once the cache is known to be current.
 */

import { type ChangeListener, type Driver, type DriverRequest, onlyReads } from '@cairnfs/core';
import type { Store } from '@cairnfs/store';
import { attempt, unwrap } from '../commit/batch.ts';
import type { Engine } from '../engine.ts';
import { CATALOG_KEY } from '../format/keys.ts';
import type { EngineOptions } from '../open.ts';
import { Draft } from '../state/draft.ts';
import { replayOf } from './replay.ts';
import { openWriteBehind, WriteBehind } from './write-behind.ts';

/** How long calls gather before they are stored, so that they share a commit. */
const GATHER_MS = 20;

class Deferred extends WriteBehind {
  /** The backlog's calls on the replica. It is absent while their effect is not known. */
  #draft: Draft | undefined;
  #isGathering = false;
  /** The cache has been validated since the requests with numbers up to this one arrived. */
  #validatedUpTo = 0;

  constructor(engine: Engine, options: EngineOptions) {
    super(engine, options);
    // What a round commits is in the draft already.
    engine.session.replica.listeners.add(({ isOwn, changes, keys }) => {
      if ((changes.length > 0 || keys?.includes(CATALOG_KEY)) && !(isOwn && this.isInRound)) this.#draft = undefined;
    });
  }

  watch(listener: ChangeListener, since?: number): () => void {
    const from = this.backlog.cut();
    return this.engine.watch(listener, since, () => this.backlog.firstSerial >= from);
  }

  /** Catches up with other engines' commits before a read is answered from the draft. Any of those ends the draft. */
  protected override prepare(request: DriverRequest, arrival: number): Promise<void> | undefined {
    const { session, scheduler } = this.engine;
    const isCurrent = arrival <= this.#validatedUpTo || session.lease.isTrusted;
    if (isCurrent || !this.#draft || !this.#isReadBehindWrites(request) || request.op === 'close') return undefined;
    const validating = scheduler.alone(async () => {
      const { arrivals } = this;
      await session.run(() => {});
      this.#validatedUpTo = arrivals;
    });
    // With no draft the read waits in the backlog, and meets the store's failure there.
    return validating.catch(() => void (this.#draft = undefined));
  }

  #isReadBehindWrites(request: DriverRequest): boolean {
    return this.backlog.calls.length > 0 && onlyReads(request);
  }

  protected async answer(request: DriverRequest): Promise<unknown> {
    if (request.op === 'statfs') return this.forward(request);
    const { backlog } = this;
    const call = this.newCall(request);
    const fork = backlog.hasRoomFor(request) ? this.#draft?.fork() : undefined;
    const step = fork && attempt(fork, this.engine.session.caller, call).next();
    // What changes nothing here might on the real volume, and a descriptor has to be bound to the real file.
    const isPlainRead = this.#isReadBehindWrites(request) && call.fd === undefined;
    if (fork && step?.done && !fork.strict && (fork.needsCommit || isPlainRead)) {
      const replay = replayOf(request, call, fork);
      if (replay) {
        this.#draft!.merge(fork);
        backlog.add({ request, call: replay });
        this.#scheduleSoon();
      }
      return unwrap(step.value);
    }
    this.#draft = undefined;
    const answer = backlog.wait(request, call);
    if (request.op === 'fsync') {
      // It vouches for the writes before it. A loss is told only once, so it goes before an error of the call's own.
      answer.catch(() => {});
      await this.flush(request);
    } else {
      this.schedule();
    }
    return answer;
  }

  #scheduleSoon(): void {
    if (this.#isGathering) return;
    this.#isGathering = true;
    this.engine.session.environment.after(GATHER_MS, () => {
      this.#isGathering = false;
      if (this.backlog.calls.length > 0) this.schedule();
    });
  }

  protected override report(loss: Error | undefined): void {
    if (loss) this.#draft = undefined;
    super.report(loss);
  }

  protected redraft(): void {
    const { replica, descriptors, caller } = this.engine.session;
    const draft = new Draft(replica, new Map(descriptors));
    const isKnown = this.backlog.calls.every(({ call, settle }) => !settle && attempt(draft, caller, call).next().done);
    this.#draft = isKnown ? draft : undefined;
  }
}

/** An engine on the volume in `store` that writes behind. */
export function openDeferred(store: Store, options: EngineOptions = {}): Promise<Driver> {
  return openWriteBehind(store, options, (engine) => new Deferred(engine, options));
}
