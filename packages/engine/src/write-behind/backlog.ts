/**
 * Calls that were acknowledged from memory and are not stored yet. They are stored in order, by running them again
 * on the real volume, so what is stored is always a prefix of them: when one cannot be stored, those behind it are
 * given up too. Otherwise a copy could fail, and the removal of the original go through.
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
import { isFatal, isInDoubt } from '../commit/faults.ts';
import type { Engine } from '../engine.ts';
import { bytesOf, isLargeWrite, writeInStages } from '../large-write.ts';
import { BATCH_CALLS } from '../scheduler.ts';
import type { Call } from '../state/context.ts';
import { runWithRoom } from '../upkeep/room.ts';

const MAX_CALLS = 4 * BATCH_CALLS;

export interface Pending {
  readonly request: DriverRequest;
  readonly call: Call;
  /** Only for a call that is not acknowledged yet, and so is not lost if it fails. */
  readonly settle?: (outcome: Outcome) => void;
  /** It is not acknowledged yet, but the calls behind it have seen its effect, and are lost if it fails. */
  readonly isBuiltOn?: boolean;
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

export class Backlog {
  readonly calls: Pending[] = [];
  readonly #engine: Engine;
  #bytes = 0;
  readonly #answers: (() => void)[] = [];

  constructor(engine: Engine) {
    this.#engine = engine;
  }

  /** The data that the calls carry. */
  get bytes(): number {
    return this.#bytes;
  }

  hasRoomFor(request: DriverRequest): boolean {
    return this.calls.length < MAX_CALLS && this.#bytes + bytesOf(request) <= 2 * this.#engine.scheduler.batchBytes;
  }

  add(pending: Pending): void {
    this.calls.push(pending);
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
    for (let left = this.calls.length; left > 0 && this.calls.length > 0;) {
      const batch = this.#nextBatch(Math.min(left, most, this.calls.length));
      let outcomes: Outcome[];
      try {
        outcomes = await this.#commit(batch);
      } catch (error) {
        if (isFatal(error) || isInDoubt(error) || this.#engine.refusal) return onLoss(this.abandon(error));
        if (batch.length > 1) {
          most = batch.length >>> 1;
          continue;
        }
        outcomes = [{ ok: false, error }];
        if (!batch[0]!.settle || batch[0]!.isBuiltOn) return onLoss(this.abandon(error));
        this.#engine.session.abandon([batch[0]!.call]);
      }
      const last = outcomes.at(-1)!;
      const hasFailed = !last.ok && isPromised(batch[outcomes.length - 1]!);
      this.#retire(this.calls.splice(0, outcomes.length - Number(hasFailed)), (index) => outcomes[index]!);
      if (hasFailed) return onLoss(this.abandon(last.error));
      left -= outcomes.length;
    }
  }

  /** Gives up every call, because of `error` in the first, except that descriptors still close. */
  abandon(error: unknown): FsError | undefined {
    const dropped = this.calls.splice(0);
    this.#engine.session.abandon(dropped.map(({ call }) => call));
    const lost = dropped.filter(({ request, settle }) => !settle && request.op !== 'close');
    const loss = lost[0] && lossOf(lost[0], error, lost.length - 1);
    this.#retire(dropped, () => ({ ok: false, error: isInDoubt(error) ? error : (loss ?? error) }));
    return loss;
  }

  #retire(calls: readonly Pending[], outcomeOf: (index: number) => Outcome): void {
    for (const [index, { request, settle }] of calls.entries()) {
      this.#bytes -= bytesOf(request);
      if (settle) this.#answers.push(() => settle(outcomeOf(index)));
    }
  }

  #nextBatch(most: number): Pending[] {
    let length = 1;
    for (let bytes = bytesOf(this.calls[0]!.request); length < most; length++) {
      if ((bytes += bytesOf(this.calls[length]!.request)) > this.#engine.scheduler.batchBytes) break;
    }
    return this.calls.slice(0, length);
  }

  async #commit(batch: readonly Pending[]): Promise<Outcome[]> {
    const { session, scheduler } = this.#engine;
    const { request, call } = batch[0]!;
    if (isLargeWrite(scheduler, request)) return [{ ok: true, value: await writeInStages(scheduler, request, call) }];
    const calls = batch.map((pending) => pending.call);
    return runWithRoom(session, (draft) => runCalls(session, draft, calls, (index) => isPromised(batch[index]!)));
  }
}
