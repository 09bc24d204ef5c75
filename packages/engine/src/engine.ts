/** A `Driver` on a store: it turns requests into queued work, and owns the parts that do it. */

import {
  type ChangeListener,
  type DataKey,
  describeError,
  type Driver,
  type DriverEvents,
  type DriverRequest,
  type DriverResult,
  fsError,
  onlyReads,
  type Op,
  type Space,
  type Usage,
  volumeClosed,
  type VolumeKey,
} from '@cairnfs/core';
import type { Keyring, Store } from '@cairnfs/store';
import { ChangeFeed } from './change-feed.ts';
import type { Checks } from './check/checks.ts';
import { Session, type SessionOptions } from './commit/session.ts';
import { bytesOf, isLargeWrite, writeInStages } from './large-write.ts';
import { callFor } from './operations/index.ts';
import { Scheduler } from './scheduler.ts';
import { spaceOf } from './space.ts';
import { Surveyor } from './survey.ts';
import { Transactions } from './transactions/transactions.ts';
import { Housekeeping } from './upkeep/housekeeping.ts';
import { runWithRoom } from './upkeep/room.ts';

export type EngineSettings = Omit<SessionOptions, 'onHint'> &
  DriverEvents & {
    readonly batchBytes: number;
    readonly keyring: Keyring | undefined;
    readonly Checker: typeof Checks | undefined;
  };

const cannotCheck = (): Error => fsError('ENOSYS', { detail: 'for check(), the worker must be cairnfs-worker.js' });

export class Engine implements Driver {
  readonly #store: Store;
  readonly #settings: EngineSettings;
  readonly session: Session;
  readonly scheduler: Scheduler;
  readonly #feed: ChangeFeed;
  readonly #transactions: Transactions;
  readonly #checks: Checks | undefined;
  readonly #surveyor: Surveyor;
  readonly #housekeeping: Housekeeping | undefined;
  readonly #stopListening: (() => void) | undefined;
  #refusal: Error | undefined;
  #closing: Promise<void> | undefined;
  #hasEnded = false;

  constructor(store: Store, head: string, settings: EngineSettings) {
    this.#store = store;
    this.#settings = settings;
    this.session = new Session(store, head, { ...settings, onHint: () => this.#feed.hint() });
    this.scheduler = new Scheduler(this.session, settings.batchBytes, (reason) => this.fail(reason));
    this.#feed = new ChangeFeed(this.session, this.scheduler);
    this.#transactions = new Transactions(this.session, this.scheduler);
    this.#checks = settings.Checker && new settings.Checker(this.session, this.scheduler);
    this.#surveyor = new Surveyor(this.session, this.scheduler);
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
    if (this.#refusal) return Promise.reject(this.#refusal);
    const asked = request as DriverRequest;
    if (!onlyReads(asked)) this.#surveyor.noteWrite();
    return this.admit(asked, () => this.#answer(asked)) as Promise<never>;
  }

  /** Has a request answered now, or in its order once a transaction with priority has had its turn. */
  admit(request: DriverRequest, answer: () => Promise<unknown>): Promise<unknown> {
    return this.#transactions.admit(request, answer);
  }

  /** See `ChangeFeed.watch` for `hearsOwn`. */
  watch(listener: ChangeListener, since?: number, hearsOwn?: () => boolean): () => void {
    return this.#feed.watch(listener, since, hearsOwn);
  }

  close(): Promise<void> {
    this.#refusal ??= volumeClosed();
    return (this.#closing ??= this.#finish());
  }

  #answer(request: DriverRequest): Promise<unknown> {
    const { timeOfDay } = this.session.environment;
    if (request.op === 'flush') return this.scheduler.alone(async () => {});
    if (request.op === 'statfs') return this.#space(request);
    if (request.op === 'survey') return this.#surveyor.survey(request);
    if (request.op === 'usage') return this.#usage();
    if (request.op === 'rekey') return this.scheduler.alone(() => this.#rekey(request.key));
    if (request.op === 'dataKey') return Promise.resolve(this.#dataKey);
    if (request.op === 'check') return this.#checks?.step(request) ?? Promise.reject(cannotCheck());
    if (request.op === 'begin') return this.#transactions.begin(request.priority);
    if (request.op === 'within') return this.#transactions.call(request.transaction, request.request);
    if (request.op === 'end') return this.#transactions.end(request.transaction, request.commit);
    const call = callFor(request, timeOfDay());
    if (isLargeWrite(this.scheduler, request))
      return this.scheduler.alone(() => writeInStages(this.scheduler, request, call));
    return this.scheduler.call(call, bytesOf(request));
  }

  async #space(request: DriverRequest<'statfs'>): Promise<Space> {
    await this.#answer({ ...request, op: 'realpath' });
    return spaceOf(this.session.replica.counters, await this.session.environment.quota?.());
  }

  /** What waits to be reclaimed would count, so that is freed first. */
  async #usage(): Promise<Usage> {
    await this.#housekeeping?.reclaimNow();
    const { total, free, files } = await this.#space({ op: 'statfs', path: '/' });
    return { files, bytes: this.session.replica.counters.bytes, quota: total, free };
  }

  get #dataKey(): DataKey | undefined {
    const { keyring } = this.#settings;
    return keyring && { dataKey: keyring.dataKey };
  }

  /** The lock is in the head, so this is one checkpoint. */
  async #rekey(key: VolumeKey): Promise<void> {
    const { keyring, credentials } = this.#settings;
    if (!keyring) throw fsError('EINVAL', { syscall: 'rekey', detail: 'the volume is not encrypted' });
    if (credentials.readOnly) throw fsError('EROFS', { syscall: 'rekey' });
    const lock = await keyring.lockWith(key);
    await runWithRoom(this.session, async (draft) => {
      draft.lock = lock;
      draft.strict = true;
    });
  }

  async #finish(): Promise<void> {
    this.#transactions.stopPriority();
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
    this.#transactions.stopPriority();
    this.session.close();
    this.#stopListening?.();
    this.#store.close();
  }
}
