/**
 * Calls that were acknowledged from memory and are not stored yet. They are stored in order, by running them again
 * on the real volume, so what is stored is always a prefix of them: when one cannot be stored, those behind it are
 * given up too. Otherwise a copy could fail, and the removal of the original go through. Reads that wait for their
 * answers are kept, and see the volume without what was lost.
 */

import {
  describeError,
  type DriverRequest,
  type FsError,
  fsError,
  isFsError,
  LOST_WRITE,
  onlyReads,
} from '@cairnfs/core';
import { type Outcome, runCalls, unwrap } from '../commit/batch.ts';
import { isFatal, isInDoubt, maySplit } from '../commit/faults.ts';
import type { Engine } from '../engine.ts';
import { bytesOf, isLargeWrite, writeInStages } from '../large-write.ts';
import { BATCH_CALLS } from '../scheduler.ts';
import type { Call } from '../state/context.ts';
import { runWithRoom } from '../upkeep/room.ts';
import { givenUp, survivesLoss } from './losses.ts';

const MAX_CALLS = 4 * BATCH_CALLS;

export interface Pending {
  readonly request: DriverRequest;
  readonly call: Call;
  /** Only for a call that is not acknowledged yet, and so is not lost if it fails. */
  readonly settle?: (outcome: Outcome) => void;
  /** It is not acknowledged yet, but the calls behind it have seen its effect, and are lost if it fails. */
  readonly isBuiltOn?: boolean;
}

interface Queued extends Pending {
  /** Calls are numbered as they are added. */
  readonly serial: number;
  /** No later call shares its commit. */
  endsCommit?: boolean;
}

function lossOf({ request }: Pending, error: unknown, behind: number): FsError {
  const file = 'file' in request ? request.file : 'path' in request ? request.path : undefined;
  const fate = isInDoubt(error) ? 'perhaps not stored' : 'not stored';
  const cause = isFsError(error) ? error.detail : describeError(error);
  return fsError(isFsError(error) ? error.code : 'EIO', {
    syscall: request.op,
    path: typeof file === 'string' ? file : undefined,
    detail: `${LOST_WRITE} ${fate}, nor were the ${behind} changes after it${cause ? `: ${cause}` : ''}`,
  });
}

/** Whether the caller has been told of a change that would not be stored if this call failed. */
const isPromised = ({ request, settle, isBuiltOn }: Pending): boolean => isBuiltOn || (!settle && !onlyReads(request));

/** The index from which waiting reads can run again, after the store has failed `batch` with `error`. */
function firstToRerun(batch: readonly Pending[], error: unknown): number {
  const lastChange = batch.findLastIndex(({ request }) => !survivesLoss(request));
  // With no change among them, it is the reads themselves that have failed.
  if (lastChange < 0) return batch.length;
  // A read must not see a later change, which may have been stored.
  return isInDoubt(error) ? lastChange + 1 : 0;
}

export class Backlog {
  readonly calls: Queued[] = [];
  readonly #engine: Engine;
  #bytes = 0;
  #nextSerial = 0;
  readonly #answers: (() => void)[] = [];

  constructor(engine: Engine) {
    this.#engine = engine;
  }

  /** The data that the calls carry. */
  get bytes(): number {
    return this.#bytes;
  }

  /** Whether it holds a change that the caller has been told of. */
  get hasPromises(): boolean {
    return this.calls.some(isPromised);
  }

  /** The serial of the first call that is not stored yet. During a commit of calls, that is the first of them. */
  get firstSerial(): number {
    return this.calls[0]?.serial ?? this.#nextSerial;
  }

  /** Keeps the calls so far out of the commits of later ones, and gives the serial of the first later call. */
  cut(): number {
    const last = this.calls.at(-1);
    if (last) last.endsCommit = true;
    return this.#nextSerial;
  }

  hasRoomFor(request: DriverRequest): boolean {
    return this.calls.length < MAX_CALLS && this.#bytes + bytesOf(request) <= 2 * this.#engine.scheduler.batchBytes;
  }

  add(pending: Pending): void {
    this.calls.push({ ...pending, serial: this.#nextSerial++ });
    this.#bytes += bytesOf(pending.request);
  }

  /** Adds a call that gets its answer from the store. */
  wait(request: DriverRequest, call: Call, isBuiltOn = false): Promise<unknown> {
    return new Promise<Outcome>((settle) => this.add({ request, call, settle, isBuiltOn })).then(unwrap);
  }

  /** Gives the waiting calls that have run their answers. */
  answerWaiting(): void {
    for (const answer of this.#answers.splice(0)) answer();
  }

  /** Stores the calls that are here now. Only a task that is running `alone` may ask for this. */
  async store(onLoss: (loss: FsError | undefined) => void): Promise<void> {
    let most = BATCH_CALLS;
    for (let end = this.#nextSerial; this.firstSerial < end;) {
      const batch = this.#nextBatch(most, end);
      let failure: { error: unknown } | undefined;
      try {
        failure = this.#retireStored(batch, await this.#commit(batch));
      } catch (error) {
        const isFinal = !maySplit(error) || this.#engine.refusal !== undefined;
        if (isFinal || (batch.length === 1 && (!batch[0]!.settle || batch[0]!.isBuiltOn))) {
          failure = { error };
        } else if (batch.length > 1) {
          most = batch.length >>> 1;
        } else {
          this.#engine.session.abandon([batch[0]!.call]);
          this.#retireStored(batch, [{ ok: false, error }]);
        }
      }
      if (!failure) continue;
      onLoss(this.abandon(failure.error, firstToRerun(batch, failure.error)));
      // The reads that are left run in this round, whenever they came.
      end = this.#nextSerial;
    }
  }

  /**
   * Gives up the calls, because of `error` in the first, except that descriptors still close. Waiting reads from the
   * index `keepFrom` on are kept, unless the engine has ended.
   */
  abandon(error: unknown, keepFrom = 0): FsError | undefined {
    const calls = this.calls.splice(0);
    const isWaitingRead = ({ request, settle }: Pending): boolean => settle !== undefined && survivesLoss(request);
    const keepsReads = !isFatal(error) && !this.#engine.refusal;
    const dropped: Queued[] = [];
    for (const [index, pending] of calls.entries()) {
      (keepsReads && index >= keepFrom && isWaitingRead(pending) ? this.calls : dropped).push(pending);
    }

    this.#engine.session.abandon(dropped.map(({ call }) => call));
    const lost = dropped.filter(({ request, settle }) => !settle && request.op !== 'close');
    const loss = lost[0] && lossOf(lost[0], error, lost.length - 1);
    // Such an error is the store's, and as true of each call as of the first.
    const isShared = isInDoubt(error) || (!loss && !maySplit(error));
    this.#retire(dropped, (index) => ({
      ok: false,
      error: isShared || dropped[index] === calls[0] ? error : givenUp(loss ?? error),
    }));
    return loss;
  }

  /** Removes the calls that have outcomes. An acknowledged call that failed is left in place, and its failure returned. */
  #retireStored(batch: readonly Pending[], outcomes: readonly Outcome[]): { error: unknown } | undefined {
    const last = outcomes.at(-1)!;
    const hasFailed = !last.ok && isPromised(batch[outcomes.length - 1]!);
    this.#retire(this.calls.splice(0, outcomes.length - Number(hasFailed)), (index) => outcomes[index]!);
    return hasFailed ? last : undefined;
  }

  #retire(calls: readonly Pending[], outcomeOf: (index: number) => Outcome): void {
    for (const [index, { request, settle }] of calls.entries()) {
      this.#bytes -= bytesOf(request);
      if (settle) this.#answers.push(() => settle(outcomeOf(index)));
    }
  }

  /** At most `most` of the first calls, with serials below `end`, that can share a commit. */
  #nextBatch(most: number, end: number): Pending[] {
    const { calls } = this;
    let length = 1;
    for (let bytes = bytesOf(calls[0]!.request); length < most && !calls[length - 1]!.endsCommit; length++) {
      const next = calls[length];
      if (!next || next.serial >= end || (bytes += bytesOf(next.request)) > this.#engine.scheduler.batchBytes) break;
    }
    return calls.slice(0, length);
  }

  async #commit(batch: readonly Pending[]): Promise<Outcome[]> {
    const { session, scheduler } = this.#engine;
    const { request, call } = batch[0]!;
    if (isLargeWrite(scheduler, request)) return [{ ok: true, value: await writeInStages(scheduler, request, call) }];
    const calls = batch.map((pending) => pending.call);
    return runWithRoom(session, (draft) => runCalls(session, draft, calls, (index) => isPromised(batch[index]!)));
  }
}
