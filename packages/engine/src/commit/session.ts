/**
 * The bracket that all work runs in: on a fresh draft, again after each conflict, until its result is known to
 * hold at the store's current generation and its changes, if any, are stored. One piece of work runs at a time.
 */

import type { Store } from '@cairnfs/store';
import { followChanges } from '../files/descriptors.ts';
import { keySeed } from '../format/checksum.ts';
import type { Call, Caller, Credentials } from '../state/context.ts';
import { Draft, setOrDelete } from '../state/draft.ts';
import type { Descriptor, Need } from '../state/view.ts';
import type { Channel, Environment } from '../tabs/environment.ts';
import { Holds } from '../tabs/holds.ts';
import { Lease, TRUST_MS } from '../tabs/lease.ts';
import type { LogLimits } from './journal.ts';
import { Stale } from './faults.ts';
import { type CommitOptions, Replica } from './replica.ts';

/** An engine reserves ids this many at a time, with a commit of its own. */
const ID_RANGE = 2 ** 20;
/** After this many runs that other commits have spoiled, even work that only reads makes the writers wait. */
const PATIENCE = 3;
const FIRST_DESCRIPTOR = 3;
const LAST_DESCRIPTOR = 2 ** 31 - 1;

export interface SessionOptions {
  readonly credentials: Credentials;
  readonly environment: Environment;
  readonly strict: boolean;
  readonly cacheBytes: number;
  readonly limits: LogLimits;
  /** Another engine says that it has committed. */
  readonly onHint: () => void;
}

export class Session {
  readonly replica: Replica;
  readonly holds: Holds;
  readonly caller: Caller;
  readonly environment: Environment;
  readonly lease: Lease;
  readonly #channel: Channel | undefined;
  readonly #descriptors = new Map<number, Descriptor>();
  readonly #strict: boolean;
  #ids = { next: 0, end: 0 };
  #lastDescriptor = LAST_DESCRIPTOR;
  /** The replica's count of looks when the current work last had to doubt it. */
  #doubtedAt = -1;

  constructor(store: Store, head: string, options: SessionOptions) {
    const { environment, cacheBytes, limits } = options;
    this.environment = environment;
    this.#strict = options.strict;
    this.replica = new Replica(store, head, { cacheBytes, limits, environment });
    this.replica.listeners.add(({ changes, isOwn }) =>
      isOwn ? this.#channel?.post('committed') : followChanges(this.#descriptors, changes),
    );
    const { id } = this.replica.head;
    const name = `cairnfs/${id}`;
    this.holds = new Holds(environment.locks, name);
    this.lease = new Lease(environment, `${name}/lease`, () => this.#channel);
    this.#channel = environment.openChannel(name, (hint) => {
      this.lease.hear(hint);
      if (hint === 'committed') options.onHint();
    });
    this.caller = {
      ...options.credentials,
      dev: keySeed(id) >>> 1,
      pulse: () => this.lease.pulse(),
      nextId: () => (this.#ids.next < this.#ids.end ? this.#ids.next++ : undefined),
      nextDescriptor: () =>
        (this.#lastDescriptor = this.#lastDescriptor === LAST_DESCRIPTOR ? FIRST_DESCRIPTOR : this.#lastDescriptor + 1),
    };
  }

  /** `checkpoint` is asked once the work is done. */
  async run<T>(work: (draft: Draft) => Promise<T> | T, checkpoint?: () => boolean): Promise<T> {
    const { lease } = this;
    lease.begin();
    const { tenure } = lease;
    this.#doubt();
    try {
      for (let runs = 1; ; runs++) {
        try {
          if (runs > PATIENCE) await lease.acquireExclusive();
          const draft = this.newDraft();
          const result = await work(draft);
          await this.#conclude(draft, checkpoint?.() ?? false);
          if (tenure && this.#doubtedAt >= 0) tenure.isConfirmed = true;
          return result;
        } catch (error) {
          if (error instanceof Stale) continue;
          // The store may hold a commit, even our own, that the replica has not seen.
          if (lease.tenure) lease.tenure.isConfirmed = false;
          throw error;
        }
      }
    } finally {
      this.holds.releaseUnused();
      this.replica.trim();
      lease.end();
    }
  }

  /** Catches up with the store, outside any other work. */
  async look(): Promise<void> {
    await this.replica.refresh();
    this.replica.trim();
  }

  newDraft(): Draft {
    return new Draft(this.replica, this.#descriptors);
  }

  /** Gets what suspended work lacks. */
  async supply(need: Need): Promise<void> {
    const { replica } = this;
    if (need.ids) await this.reserveIds();
    const wantsRecords = need.records?.length || need.listings?.length;
    if (wantsRecords || (need.slices?.length && this.#isInDoubt)) await replica.load(need, this.#isInDoubt);
    else if (need.slices?.length) await replica.loadSlices(need.slices);
  }

  /** Takes a new range of ids, in place of what is left of the last. Only work that is running may ask. */
  async reserveIds(ids = ID_RANGE): Promise<void> {
    const { generation, counters } = this.replica;
    const next = counters.nextId;
    await this.#commit(this.newDraft(), { ids, onStored: () => (this.#ids = { next, end: next + ids }) });
    // Finding out what became of the commit may have brought in others, and the work goes on from here.
    if (this.replica.generation !== generation + 1) throw new Stale();
  }

  get idsLeft(): number {
    return this.#ids.end - this.#ids.next;
  }

  get descriptors(): ReadonlyMap<number, Descriptor> {
    return this.#descriptors;
  }

  /** Closes the descriptors that calls which were given up would have. No work may be running. */
  abandon(calls: readonly Pick<Call, 'closes'>[]): void {
    const draft = this.newDraft();
    for (const { closes } of calls) if (closes !== undefined) draft.descriptors.set(closes, undefined);
    this.#keepDescriptors(draft);
    this.holds.releaseUnused();
  }

  close(): void {
    this.lease.close();
    this.holds.releaseAll();
    this.#channel?.close();
  }

  #doubt(): void {
    this.#doubtedAt = this.lease.isTrusted ? -1 : this.replica.looks;
  }

  get #isInDoubt(): boolean {
    return this.#doubtedAt === this.replica.looks;
  }

  async #conclude(draft: Draft, checkpoint: boolean): Promise<void> {
    const taking = this.holds.take(draft.descriptors.edits.values());
    if (taking) {
      await taking;
      this.#doubt();
    }
    const onStored = (): void => this.#keepDescriptors(draft);
    if (draft.needsCommit || checkpoint || this.lease.tenure?.owesCommit) {
      draft.strict ||= this.#strict;
      return this.#commit(draft, { checkpoint, onStored });
    }
    if (this.#isInDoubt && (await this.replica.refresh())) throw new Stale();
    onStored();
  }

  async #commit(draft: Draft, options: CommitOptions): Promise<void> {
    const tenure = await this.lease.acquireExclusive();
    await this.replica.commit(draft, options);
    if (!tenure) return;
    tenure.isConfirmed = true;
    tenure.owesCommit = false;
    // We committed without the lock, so another engine may be trusting a cache that lacks this commit.
    if (tenure.isLost) await new Promise<void>((resolve) => this.environment.after(TRUST_MS, resolve));
  }

  #keepDescriptors(draft: Draft): void {
    for (const [fd, descriptor] of draft.descriptors.edits) {
      const before = this.#descriptors.get(fd);
      if (descriptor && !before) this.holds.count(descriptor, 1);
      if (before && !descriptor) this.holds.count(before, -1);
      setOrDelete(this.#descriptors, fd, descriptor);
    }
  }
}
