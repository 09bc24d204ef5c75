/** A `Driver` on a store: it turns requests into queued work, and owns the parts that do it. */

import {
  type ChangeListener,
  describeError,
  type Driver,
  type DriverEvents,
  type DriverRequest,
  type DriverResult,
  fsError,
  type Op,
  type Space,
  volumeClosed,
} from '@cairnfs/core';
import type { Store } from '@cairnfs/store';
import { ChangeFeed } from './change-feed.ts';
import { Session, type SessionOptions } from './commit/session.ts';
import { bytesOf, isLargeWrite, writeInStages } from './large-write.ts';
import { type FileOp, perform } from './operations/index.ts';
import { Scheduler } from './scheduler.ts';
import { spaceOf } from './space.ts';
import { newCall } from './state/context.ts';
import { Housekeeping } from './upkeep/housekeeping.ts';

export type EngineSettings = Omit<SessionOptions, 'onHint'> & DriverEvents;

export class Engine implements Driver {
  readonly #store: Store;
  readonly #settings: EngineSettings;
  readonly session: Session;
  readonly scheduler: Scheduler;
  readonly #feed: ChangeFeed;
  readonly #housekeeping: Housekeeping | undefined;
  readonly #stopListening: (() => void) | undefined;
  #refusal: Error | undefined;
  #closing: Promise<void> | undefined;
  #hasEnded = false;

  constructor(store: Store, head: string, settings: EngineSettings) {
    this.#store = store;
    this.#settings = settings;
    this.session = new Session(store, head, { ...settings, onHint: () => this.#feed.hint() });
    this.scheduler = new Scheduler(this.session, (reason) => this.fail(reason));
    this.#feed = new ChangeFeed(this.session, this.scheduler);
    if (!settings.credentials.readOnly) {
      this.#housekeeping = new Housekeeping(this.session, this.scheduler, (error) =>
        settings.onError?.(error instanceof Error ? error : fsError('EIO', { detail: describeError(error) })),
      );
    }
    // If the store has gone, the look finds out, and that ends the engine.
    this.#stopListening = store.onDisconnect?.(
      () => void this.scheduler.alone(() => this.session.look()).catch(() => {}),
    );
  }

  /** Why requests are refused, if they are. */
  get refusal(): Error | undefined {
    return this.#refusal;
  }

  call<K extends Op>(request: DriverRequest<K> & { op: K }): Promise<DriverResult<K>> {
    return this.#refusal ? Promise.reject(this.#refusal) : (this.#answer(request as DriverRequest) as Promise<never>);
  }

  watch(listener: ChangeListener): () => void {
    return this.#feed.watch(listener);
  }

  close(): Promise<void> {
    this.#refusal ??= volumeClosed();
    return (this.#closing ??= this.#finish());
  }

  #answer(request: DriverRequest): Promise<unknown> {
    const { timeOfDay } = this.session.environment;
    if (request.op === 'flush') return this.scheduler.alone(async () => {});
    if (request.op === 'statfs') return this.#space(request.path);
    const call = newCall((context) => perform<FileOp>(context, request), timeOfDay());
    if (isLargeWrite(request)) return this.scheduler.alone(() => writeInStages(this.scheduler, request, call));
    return this.scheduler.call(call, bytesOf(request));
  }

  async #space(path: string): Promise<Space> {
    await this.#answer({ op: 'realpath', path });
    return spaceOf(this.session.replica.counters, await this.session.environment.quota?.());
  }

  async #finish(): Promise<void> {
    await this.scheduler.alone(async () => {}).catch(() => {});
    await this.#housekeeping?.finish();
    await this.scheduler.alone(async () => this.#end(volumeClosed())).catch(() => {});
  }

  /** Ends the engine at once, and tells its owner why. */
  fail(reason: Error): void {
    if (this.#hasEnded) return;
    this.#end(reason);
    if (!this.#closing) this.#settings.onClose?.(reason);
  }

  #end(reason: Error): void {
    this.#hasEnded = true;
    this.#refusal ??= reason;
    this.scheduler.end(reason);
    this.#housekeeping?.stop();
    this.#feed.close();
    this.session.close();
    this.#stopListening?.();
    this.#store.close();
  }
}
