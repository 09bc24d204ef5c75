/**
 * A `Driver` that answers at once, from a volume that is wholly in memory, and writes behind.
 *
 * What callers see is the image, with a draft of the backlog's calls on top. Each round stores the backlog, moves
 * the image on to the result, which takes in other tabs' commits too, and makes a new draft of what is left.
 */

import {
  type Change,
  type ChangeListener,
  type Driver,
  type DriverRequest,
  type DriverResult,
  fsError,
  isFsError,
  type Op,
  type Space,
  volumeClosed,
} from '@cairnfs/core';
import type { Store } from '@cairnfs/store';
import { attempt, unwrap } from '../commit/batch.ts';
import { isFatal } from '../commit/faults.ts';
import { Image } from '../commit/image.ts';
import type { Engine } from '../engine.ts';
import { type EngineOptions, openEngine } from '../open.ts';
import { perform } from '../operations/index.ts';
import { spaceOf } from '../space.ts';
import { type Call, newCall } from '../state/context.ts';
import { Draft } from '../state/draft.ts';
import type { Quota } from '../tabs/environment.ts';
import { Backlog } from './backlog.ts';

const MIRROR_BYTES = 256 * 1024 * 1024;
/** What an inode and its entry take in memory. */
const FILE_OVERHEAD_BYTES = 400;
/** A synchronous call cannot wait for ids, so a mirror keeps many in hand. */
const ID_RANGE = 2 ** 24;
/** These are about what is stored, so the engine answers them, after the backlog. */
const FOR_THE_ENGINE = new Set<Op>(['usage', 'check', 'begin', 'within', 'end']);
const RETRY_MS = 1000;
/** How old the quota that `statfs` reports may be. */
const QUOTA_MS = 5000;

export interface MirrorOptions extends EngineOptions {
  /** The most memory that the volume may take. */
  mirrorBytes?: number;
}

class Mirror implements Driver {
  readonly #engine: Engine;
  readonly #options: MirrorOptions;
  readonly #image: Image;
  readonly #backlog: Backlog;
  readonly #listeners = new Set<{ listener: ChangeListener }>();
  #draft: Draft;
  #counters = { files: 0, bytes: 0 };
  #quota: Quota | undefined;
  #quotaDueAt = -Infinity;
  /** Committed, and not yet to be seen in the image. */
  readonly #changes: Change[] = [];
  #isInRound = false;
  /** The round that has not started yet. */
  #nextRound: Promise<void> | undefined;
  /** The first loss that no `flush` has reported yet. */
  #loss: Error | undefined;
  /** The flushes that are waiting. Each of them has to report a loss, not only the first to end. */
  readonly #flushes = new Set<{ loss: Error | undefined }>();
  /** A loss that the draft does not show yet. */
  #unreckonedLoss: Error | undefined;
  #refusal: Error | undefined;
  #closing: Promise<void> | undefined;

  constructor(engine: Engine, options: MirrorOptions) {
    this.#engine = engine;
    this.#options = options;
    this.#image = new Image(engine.session);
    this.#backlog = new Backlog(engine);
    this.#draft = new Draft(this.#image, new Map());
    engine.session.replica.listeners.add(({ changes }) => {
      if (this.#listeners.size > 0) for (const change of changes) this.#changes.push(change);
      // A round takes in what is committed while it runs.
      if (!this.#isInRound) this.#schedule();
    });
  }

  async load(): Promise<void> {
    await this.#round();
    // A watcher keeps the engine looking for other tabs' commits.
    this.#engine.watch(() => {});
  }

  callSync<K extends Op>(request: DriverRequest<K> & { op: K }): DriverResult<K> {
    return this.#answer(request as DriverRequest).value as DriverResult<K>;
  }

  async call<K extends Op>(request: DriverRequest<K> & { op: K }): Promise<DriverResult<K>> {
    if (request.op === 'flush') return (await this.#flush()) as DriverResult<K>;
    if (FOR_THE_ENGINE.has(request.op)) return this.#forward(request);
    const { value, strict } = this.#answer(request as DriverRequest);
    if (strict) await this.#flush();
    return value as DriverResult<K>;
  }

  watch(listener: ChangeListener): () => void {
    const entry = { listener };
    this.#listeners.add(entry);
    return () => void this.#listeners.delete(entry);
  }

  close(): Promise<void> {
    this.#refusal ??= this.#engine.refusal ?? volumeClosed();
    // A volume that was lost has reported what went with it.
    const flushing = this.#closing ?? (this.#engine.refusal ? Promise.resolve() : this.#flush());
    return (this.#closing ??= flushing.finally(() => this.#engine.close()));
  }

  /** Reports what can no longer be stored, now that the engine has ended. */
  noteEnd(reason: Error): void {
    this.#report(this.#backlog.abandon(reason));
  }

  async #forward<K extends Op>(request: DriverRequest<K> & { op: K }): Promise<DriverResult<K>> {
    if (this.#refusal) throw this.#refusal;
    const result = await this.#engine.call<K>(request);
    // The caller's next read has to show what was committed. A round that fails is tried again by itself.
    if (request.op === 'end' || request.op === 'check') await this.#round().catch(() => {});
    return result;
  }

  #answer(request: DriverRequest): { value: unknown; strict: boolean } {
    const refusal = this.#refusal ?? this.#engine.refusal;
    if (refusal) throw refusal;
    if (request.op === 'flush') throw fsError('ENOTSUP', { detail: 'a mirror cannot wait for its writes' });
    if (request.op === 'statfs') return { value: this.#space(request.path), strict: false };
    const call = newCall((context) => perform(context, request), this.#engine.session.environment.timeOfDay());
    const fork = this.#draft.fork();
    const value = this.#run(fork, call);
    if (fork.needsCommit && this.#unreckonedLoss) throw this.#unreckonedLoss;
    if (fork.bytes > 0 || fork.files > 0) this.#requireRoom(this.#counters, this.#draft, fork);
    if (fork.needsCommit || fork.descriptors.edits.size > 0) {
      this.#draft.merge(fork);
      this.#backlog.calls.push({ request, call });
      this.#schedule();
    }
    return { value, strict: fork.strict };
  }

  #run(draft: Draft, call: Call): unknown {
    const step = attempt(draft, this.#engine.session.caller, call).next();
    // The image lacks nothing, so only ids can be wanting.
    if (!step.done) throw fsError('ENOSPC', { detail: 'the mirror has to reach the store before it can take more' });
    return unwrap(step.value);
  }

  #space(path: string): Space {
    this.#answer({ op: 'realpath', path });
    const { files, bytes } = this.#counters;
    return spaceOf({ files: files + this.#draft.files, bytes: bytes + this.#draft.bytes }, this.#quota);
  }

  #requireRoom(...parts: { files: number; bytes: number }[]): void {
    const { mirrorBytes = MIRROR_BYTES } = this.#options;
    const needed = parts.reduce((sum, { files, bytes }) => sum + bytes + files * FILE_OVERHEAD_BYTES, 0);
    if (needed <= mirrorBytes) return;
    throw fsError('ENOMEM', { detail: `the mirror needs ${needed} bytes; its option mirrorBytes is ${mirrorBytes}` });
  }

  async #flush(): Promise<void> {
    const flush = { loss: this.#loss };
    this.#flushes.add(flush);
    try {
      await this.#round();
    } catch (error) {
      if (isFatal(error) || this.#engine.refusal) throw flush.loss ?? error;
    } finally {
      this.#flushes.delete(flush);
    }
    if (this.#loss === flush.loss) this.#loss = undefined;
    if (flush.loss) throw flush.loss;
  }

  #report(loss: Error | undefined): void {
    if (!loss) return;
    this.#loss ??= loss;
    for (const flush of this.#flushes) flush.loss ??= loss;
    this.#unreckonedLoss = loss;
    this.#options.onError?.(loss);
  }

  #schedule(): void {
    if (this.#nextRound) return;
    this.#round().catch(() => {
      if (!this.#engine.refusal) this.#engine.session.environment.after(RETRY_MS, () => this.#schedule());
    });
  }

  #round(): Promise<void> {
    return (this.#nextRound ??= this.#engine.scheduler.alone(async () => {
      this.#nextRound = undefined;
      this.#isInRound = true;
      try {
        this.#report(await this.#backlog.store());
        await this.#catchUp();
      } finally {
        this.#isInRound = false;
      }
    }));
  }

  /**
   * Until this succeeds, the draft still shows the calls that the round has stored or lost. So after a loss no
   * change is taken, since it could build on what is not there.
   */
  async #catchUp(): Promise<void> {
    const { session } = this.#engine;
    const { replica, caller, environment } = session;
    try {
      if (!caller.readOnly && session.idsLeft < ID_RANGE / 2) await this.#reserveIds();
      if (environment.now() >= this.#quotaDueAt) {
        this.#quotaDueAt = environment.now() + QUOTA_MS;
        this.#quota = await environment.quota?.().catch(() => undefined);
      }
      await session.run(() => this.#image.prepare(() => this.#requireRoom(replica.counters)));
    } catch (error) {
      if (isFsError(error, 'ENOMEM')) {
        // Other tabs have made the volume too large. What was acknowledged meanwhile is still stored.
        this.#refusal = error;
        this.#report(await this.#backlog.store());
        this.#engine.fail(error);
      }
      throw error;
    }
    this.#image.advance();
    this.#counters = replica.counters;
    this.#draft = new Draft(this.#image, new Map(session.descriptors));
    this.#unreckonedLoss = undefined;
    // One that fails here will fail in the store too, and be reported then.
    for (const { call } of this.#backlog.calls) attempt(this.#draft, caller, call).next();
    const changes = this.#changes.splice(0);
    for (const entry of changes.length > 0 ? this.#listeners : []) {
      queueMicrotask(() => this.#listeners.has(entry) && entry.listener(changes));
    }
  }

  /** A full store can still be read, and files can be removed from it. */
  async #reserveIds(): Promise<void> {
    const { session } = this.#engine;
    await session
      .run(() => (session.idsLeft < ID_RANGE / 2 ? session.reserveIds(ID_RANGE) : undefined))
      .catch((error: unknown) => {
        if (!isFsError(error, 'ENOSPC')) throw error;
      });
  }
}

/** Loads the volume in `store` into memory. It is `ENOMEM` if that would take more than `mirrorBytes`. */
export async function openMirror(
  store: Store,
  options: MirrorOptions = {},
): Promise<Driver & Pick<Mirror, 'callSync'>> {
  let isLoaded = false;
  const engine = await openEngine(store, {
    ...options,
    onClose(reason) {
      mirror.noteEnd(reason);
      if (isLoaded) options.onClose?.(reason);
    },
  });
  const mirror = new Mirror(engine, options);
  try {
    await mirror.load();
  } catch (error) {
    await engine.close();
    throw error;
  }
  isLoaded = true;
  return mirror;
}
