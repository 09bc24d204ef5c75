/**
 * What the drivers that acknowledge from memory have in common. Callers see a draft of the backlog's calls. Each
 * round stores the backlog, and then makes a new draft, of the calls that came meanwhile, on the result.
 */

import {
  type ChangeListener,
  type Driver,
  type DriverEvents,
  type DriverRequest,
  type DriverResult,
  type Op,
  volumeClosed,
} from '@cairnfs/core';
import type { Store } from '@cairnfs/store';
import { isFatal } from '../commit/faults.ts';
import type { Engine } from '../engine.ts';
import { type EngineOptions, openEngine } from '../open.ts';
import { callFor } from '../operations/index.ts';
import type { Call } from '../state/context.ts';
import { Backlog } from './backlog.ts';
import { givenUp, Losses, survivesLoss } from './losses.ts';
import { patientStore } from './patient-store.ts';
import { Unanswered } from './unanswered.ts';

/** These are about what is stored, so the engine answers them, after the backlog. */
const FOR_THE_ENGINE = new Set<Op>(['usage', 'check', 'begin', 'survey', 'rekey', 'dataKey']);
/** These take their place in the backlog, so that not even a synchronous call gets ahead of them. */
const ON_SNAPSHOTS = new Set<Op>(['snapshot', 'restore', 'deleteSnapshot']);
const RETRY_MS = 1000;

export abstract class WriteBehind implements Driver {
  protected readonly engine: Engine;
  protected readonly backlog: Backlog;
  protected isInRound = false;
  /** How many requests have been made. */
  protected arrivals = 0;
  protected ownRefusal: Error | undefined;
  readonly #events: DriverEvents;
  /** The round that has not started yet. */
  #nextRound: Promise<void> | undefined;
  readonly #losses = new Losses();
  /** The flushes that are waiting. Each of them has to report a loss, not only the first to end. */
  readonly #flushes = new Set<{ loss: Error | undefined }>();
  /** While there are holds, calls wait in `#held`. */
  #holds = 0;
  readonly #held: (() => void)[] = [];
  /** What starts each call that waits, for a hold or for a transaction with priority. */
  readonly #waiting = new Map<() => void, DriverRequest>();
  readonly #unanswered = new Unanswered((request) => this.#admit(request));
  #closing: Promise<void> | undefined;

  constructor(engine: Engine, events: DriverEvents) {
    this.engine = engine;
    this.#events = events;
    this.backlog = new Backlog(engine);
  }

  /** Answers a request about files. */
  protected abstract answer(request: DriverRequest): Promise<unknown>;
  /** Shows a call that waits in the backlog to the synchronous calls behind it, and gives whether it succeeded. */
  protected anticipate?(call: Call): boolean;
  /**
   * Starts what has to be done before a request can be answered, if anything. Later requests wait for it too.
   * `arrival` is the request's number in `arrivals`.
   */
  protected prepare?(request: DriverRequest, arrival: number): Promise<void> | undefined;
  /** Ends a round. */
  protected abstract redraft(): Promise<void> | void;
  abstract watch(listener: ChangeListener, since?: number): () => void;

  async call<K extends Op>(request: DriverRequest<K> & { op: K }): Promise<DriverResult<K>> {
    this.requireOpen();
    return (await this.#unanswered.call(request as DriverRequest)) as DriverResult<K>;
  }

  close(): Promise<void> {
    this.ownRefusal ??= this.engine.refusal ?? volumeClosed();
    // A volume that was lost has reported what went with it.
    const flushing = this.#closing ?? (this.engine.refusal ? Promise.resolve() : this.#admit({ op: 'flush' }));
    return (this.#closing ??= flushing.then(() => {}).finally(() => this.engine.close()));
  }

  /** Answers requests in their order. A transaction's own requests wait for no hold, since they may be its cause. */
  #admit(request: DriverRequest): Promise<unknown> {
    if ('transaction' in request) return this.engine.admit(request, () => this.forward(request));
    const before = this.#losses.count;
    const arrival = ++this.arrivals;
    return new Promise((resolve) => {
      const start = (): void => {
        this.#waiting.delete(start);
        resolve(this.#start(request, this.#losses.count > before ? this.#losses.last : undefined));
      };
      const attempt = (): void =>
        void this.engine.admit(request, async () => {
          if (!this.#waiting.has(start)) return;
          const isFull = this.backlog.calls.length > 0 && !this.backlog.hasRoomFor(request);
          if (isFull && this.#holds === 0) void this.#holding(this.round().catch(() => {}));
          const preparing = this.#holds === 0 ? this.prepare?.(request, arrival) : undefined;
          if (preparing) void this.#holding(preparing);
          if (this.#holds > 0) this.#held.push(attempt);
          else start();
        });
      this.#waiting.set(start, request);
      attempt();
    });
  }

  /** A synchronous call cannot wait, and comes after the calls that do. So they stop waiting. */
  protected startWaiting(): void {
    for (const start of this.#waiting.keys()) start();
  }

  /** `missed` is a loss that came while the request waited. */
  async #start(request: DriverRequest, missed: Error | undefined): Promise<unknown> {
    if (request.op === 'flush') return this.flush(request, missed);
    if (this.engine.refusal) throw this.engine.refusal;
    // A change that was made behind one that has been lost meanwhile is given up with it. So may a descriptor be.
    if (missed && request.op === 'close') return this.answer(request).catch(() => {});
    if (missed && !survivesLoss(request)) throw givenUp(missed);
    if (!ON_SNAPSHOTS.has(request.op))
      return FOR_THE_ENGINE.has(request.op) ? this.forward(request) : this.answer(request);
    const call = this.newCall(request);
    const answering = this.backlog.wait(request, call, this.anticipate?.(call) && request.op === 'restore');
    this.schedule();
    return this.#holding(answering);
  }

  async #holding<T>(work: Promise<T>): Promise<T> {
    this.#holds++;
    try {
      return await work;
    } finally {
      if (--this.#holds === 0) for (const resume of this.#held.splice(0)) resume();
    }
  }

  /** Has the engine answer a request, after the backlog. */
  protected forward(request: DriverRequest): Promise<unknown> {
    if (this.backlog.calls.length > 0) this.schedule();
    const answering = this.engine.call(request);
    const commits = request.op === 'end' ? request.commit : request.op === 'check' && request.repair;
    if (!commits) return answering;
    // No call may be acknowledged from a draft that lacks this commit. A round that fails is tried again by itself.
    return this.#holding(answering.finally(() => this.round().catch(() => this.schedule())));
  }

  /** Gets ready for the first call. */
  async load(): Promise<void> {}

  /** Reports what can no longer be stored, now that the engine has ended. */
  noteEnd(reason: Error): void {
    this.report(this.backlog.abandon(reason));
    this.backlog.answerWaiting();
  }

  /**
   * The store has not answered in time. Acknowledged calls go on waiting for it until the handle closes. Calls whose
   * callers wait fail now, though one that has reached the backlog is still stored in its turn.
   */
  async noteTimeout(error: unknown): Promise<void> {
    if (this.ownRefusal || this.engine.refusal || !this.backlog.hasPromises) throw error;
    const { lease, environment } = this.engine.session;
    lease.forfeit();
    this.#unanswered.failAll(error);
    this.#flushes.clear();
    for (const [start, { op }] of this.#waiting) if (op !== 'close') this.#waiting.delete(start);
    await new Promise<void>((resolve) => environment.after(RETRY_MS, resolve));
  }

  protected requireOpen(): void {
    const refusal = this.ownRefusal ?? this.engine.refusal;
    if (refusal) throw refusal;
  }

  protected newCall(request: DriverRequest): Call {
    if (request.op === 'close') this.#losses.noteClosed(request.fd);
    return callFor(request, this.engine.session.environment.timeOfDay());
  }

  /** Waits for the backlog on behalf of `request`. `missed` is a loss that came while that was held. */
  protected async flush(request: DriverRequest, missed?: Error): Promise<void> {
    const flush = { loss: this.#losses.untold(request) ?? missed };
    this.#flushes.add(flush);
    try {
      await this.round();
    } catch (error) {
      if (isFatal(error) || this.engine.refusal) throw flush.loss ?? error;
    } finally {
      // One that has timed out tells nobody, so a loss is left for the next.
      if (!this.#flushes.delete(flush)) flush.loss = undefined;
    }
    if (!flush.loss) return;
    this.#losses.noteTold(request);
    // To these two a loss is the answer. A write that only asked to be flushed must not take it for its own.
    throw request.op === 'flush' || request.op === 'fsync' ? flush.loss : givenUp(flush.loss);
  }

  protected report(loss: Error | undefined): void {
    if (!loss) return;
    this.#losses.add(loss, this.engine.session.descriptors.keys());
    for (const flush of this.#flushes) flush.loss ??= loss;
    this.#events.onError?.(loss);
  }

  protected schedule(): void {
    if (this.#nextRound) return;
    this.round().catch(() => {
      if (!this.engine.refusal) this.engine.session.environment.after(RETRY_MS, () => this.schedule());
    });
  }

  protected round(): Promise<void> {
    return (this.#nextRound ??= this.engine.scheduler.alone(async () => {
      this.#nextRound = undefined;
      this.isInRound = true;
      try {
        await this.backlog.store((loss) => this.report(loss));
        await this.redraft();
      } finally {
        this.isInRound = false;
        this.backlog.answerWaiting();
      }
    }));
  }
}

export async function openWriteBehind<T extends WriteBehind>(
  store: Store,
  options: EngineOptions,
  make: (engine: Engine) => T,
): Promise<T> {
  let isLoaded = false;
  const patient = patientStore(store, (error) => (isLoaded ? driver.noteTimeout(error) : Promise.reject(error)));
  const engine = await openEngine(patient, {
    ...options,
    onClose(reason) {
      driver.noteEnd(reason);
      if (isLoaded) options.onClose?.(reason);
    },
  });
  const driver: T = make(engine);
  try {
    await driver.load();
  } catch (error) {
    await engine.close();
    throw error;
  }
  isLoaded = true;
  return driver;
}
