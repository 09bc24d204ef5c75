/** `sync: 'mirror'`: the draft lies on an image of the whole volume, so every call is answered at once. */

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
} from '@cairnfs/core';
import type { Store } from '@cairnfs/store';
import { attempt, unwrap } from '../commit/batch.ts';
import { Image } from '../commit/image.ts';
import type { Engine } from '../engine.ts';
import { bytesOf } from '../large-write.ts';
import type { EngineOptions } from '../open.ts';
import { spaceOf } from '../space.ts';
import type { Call } from '../state/context.ts';
import { Draft } from '../state/draft.ts';
import type { Quota } from '../tabs/environment.ts';
import { givenUp } from './losses.ts';
import { replayOf } from './replay.ts';
import { openWriteBehind, WriteBehind } from './write-behind.ts';

const MIRROR_BYTES = 256 * 1024 * 1024;
/** What an inode and its entry take in memory. */
const FILE_OVERHEAD_BYTES = 400;
/** A synchronous call cannot wait for ids, so a mirror keeps many in hand. */
const ID_RANGE = 2 ** 24;
/** How old the quota that `statfs` reports may be. */
const QUOTA_MS = 5000;

export interface MirrorOptions extends EngineOptions {
  /** The most memory that the volume may take. */
  mirrorBytes?: number;
}

class Mirror extends WriteBehind {
  readonly #options: MirrorOptions;
  readonly #image: Image;
  /** A watcher hears the mirror's own calls only if their serial in the backlog is at least `from`. */
  readonly #watchers = new Set<{ listener: ChangeListener; from: number }>();
  #draft: Draft;
  #counters = { files: 0, bytes: 0 };
  #quota: Quota | undefined;
  #quotaDueAt = -Infinity;
  /** Commits that the image does not show yet. `serial` is that of the first call in one of the mirror's own. */
  readonly #commits: { changes: readonly Change[]; serial: number }[] = [];
  /** A loss that the draft does not show yet. */
  #unreckonedLoss: Error | undefined;

  constructor(engine: Engine, options: MirrorOptions) {
    super(engine, options);
    this.#options = options;
    this.#image = new Image(engine.session);
    this.#draft = new Draft(this.#image, new Map());
    engine.session.replica.listeners.add(({ changes, isOwn }) => {
      if (changes.length > 0) this.#commits.push({ changes, serial: isOwn ? this.backlog.firstSerial : Infinity });
      // A round takes in what is committed while it runs.
      if (!this.isInRound) this.schedule();
    });
  }

  override async load(): Promise<void> {
    await this.round();
    // A watcher keeps the engine looking for other tabs' commits.
    this.engine.watch(() => {});
  }

  callSync<K extends Op>(request: DriverRequest<K> & { op: K }): DriverResult<K> {
    this.requireOpen();
    this.startWaiting();
    return this.#answer(request as DriverRequest, true).value as DriverResult<K>;
  }

  protected async answer(request: DriverRequest): Promise<unknown> {
    const { value, strict } = this.#answer(request);
    if (strict) await this.flush(request);
    return value;
  }

  protected override anticipate(call: Call): boolean {
    const step = attempt(this.#draft, this.engine.session.caller, call).next();
    return step.done === true && step.value.ok;
  }

  watch(listener: ChangeListener): () => void {
    const watcher = { listener, from: this.backlog.cut() };
    this.#watchers.add(watcher);
    return () => void this.#watchers.delete(watcher);
  }

  /** An asynchronous call waits while the backlog is full. A synchronous one cannot, so for it the backlog counts. */
  #answer(request: DriverRequest, isSync = false): { value: unknown; strict: boolean } {
    if (request.op === 'flush') throw fsError('ENOTSUP', { detail: 'a mirror cannot wait for its writes' });
    if (request.op === 'statfs') return { value: this.#space(request), strict: false };
    const call = this.newCall(request);
    const fork = this.#draft.fork();
    const value = this.#run(fork, call);
    if (fork.needsCommit && this.#unreckonedLoss) throw givenUp(this.#unreckonedLoss);
    if (fork.bytes > 0 || fork.files > 0 || bytesOf(request) > 0) {
      // Data that has been overwritten since is still in the backlog.
      const superseded = { files: 0, bytes: Math.max(0, this.backlog.bytes - Math.max(0, this.#draft.bytes)) };
      this.#requireRoom(this.#counters, this.#draft, fork, ...(isSync ? [superseded] : []));
    }
    const replay = replayOf(request, call, fork);
    if (replay) {
      this.#draft.merge(fork);
      this.backlog.add({ request, call: replay });
      this.schedule();
    }
    return { value, strict: fork.strict };
  }

  #run(draft: Draft, call: Call): unknown {
    const step = attempt(draft, this.engine.session.caller, call).next();
    // The image lacks nothing, so only ids can be wanting.
    if (!step.done) throw fsError('ENOSPC', { detail: 'the mirror has to reach the store before it can take more' });
    return unwrap(step.value);
  }

  #space(request: DriverRequest<'statfs'>): Space {
    this.#answer({ ...request, op: 'realpath' });
    const { files, bytes } = this.#counters;
    return spaceOf({ files: files + this.#draft.files, bytes: bytes + this.#draft.bytes }, this.#quota);
  }

  #requireRoom(...parts: { files: number; bytes: number }[]): void {
    const { mirrorBytes = MIRROR_BYTES } = this.#options;
    const needed = parts.reduce((sum, { files, bytes }) => sum + bytes + files * FILE_OVERHEAD_BYTES, 0);
    if (needed <= mirrorBytes) return;
    throw fsError('ENOMEM', { detail: `the mirror needs ${needed} bytes; its option mirrorBytes is ${mirrorBytes}` });
  }

  protected override report(loss: Error | undefined): void {
    this.#unreckonedLoss = loss ?? this.#unreckonedLoss;
    super.report(loss);
  }

  /**
   * Until this succeeds, the draft still shows the calls that the round has stored or lost. So after a loss no
   * change is taken, since it could build on what is not there.
   */
  protected async redraft(): Promise<void> {
    const { session } = this.engine;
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
        this.ownRefusal = error;
        await this.backlog.store((loss) => this.report(loss));
        this.engine.fail(error);
      }
      throw error;
    }
    this.#image.advance();
    this.#counters = replica.counters;
    this.#draft = new Draft(this.#image, new Map(session.descriptors));
    this.#unreckonedLoss = undefined;
    // One that fails here will fail in the store too, and be reported then.
    for (const { call } of this.backlog.calls) this.anticipate(call);
    this.#tellWatchers();
  }

  #tellWatchers(): void {
    const commits = this.#commits.splice(0);
    for (const watcher of this.#watchers) {
      const news = commits.flatMap(({ changes, serial }) => (serial >= watcher.from ? changes : []));
      if (news.length > 0) queueMicrotask(() => this.#watchers.has(watcher) && watcher.listener(news));
    }
  }

  /** A full store can still be read, and files can be removed from it. */
  async #reserveIds(): Promise<void> {
    const { session } = this.engine;
    await session
      .run(() => (session.idsLeft < ID_RANGE / 2 ? session.reserveIds(ID_RANGE) : undefined))
      .catch((error: unknown) => {
        if (!isFsError(error, 'ENOSPC')) throw error;
      });
  }
}

/** Loads the volume in `store` into memory. It is `ENOMEM` if that would take more than `mirrorBytes`. */
export function openMirror(store: Store, options: MirrorOptions = {}): Promise<Driver & Pick<Mirror, 'callSync'>> {
  return openWriteBehind(store, options, (engine) => new Mirror(engine, options));
}
