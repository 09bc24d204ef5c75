/**
 * Calls that were acknowledged from memory and are not stored yet. They are stored in order, by running them again
 * on the real volume, so what is stored is always a prefix of them: when one cannot be stored, those behind it are
 * given up too. Otherwise a copy could fail, and the removal of the original go through.
 */

import { describeError, type DriverRequest, type FsError, fsError, isFsError } from '@cairnfs/core';
import { type Outcome, runCalls } from '../commit/batch.ts';
import { isFatal, isInDoubt } from '../commit/faults.ts';
import type { Engine } from '../engine.ts';
import { bytesOf, isLargeWrite, writeInStages } from '../large-write.ts';
import { BATCH_CALLS } from '../scheduler.ts';
import type { Call } from '../state/context.ts';
import { runWithRoom } from '../upkeep/room.ts';

export interface Acknowledged {
  readonly request: DriverRequest;
  readonly call: Call;
}

/** Whether another tab got there first, and left things as the call would have. */
function isAlreadySo({ op }: DriverRequest, error: unknown): boolean {
  if (op === 'mkdir') return isFsError(error, 'EEXIST');
  if (op === 'close') return isFsError(error, 'EBADF');
  return (op === 'unlink' || op === 'rmdir' || op === 'rm') && isFsError(error, 'ENOENT');
}

function lossOf({ request }: Acknowledged, error: unknown, behind: number): FsError {
  const file = 'file' in request ? request.file : 'path' in request ? request.path : undefined;
  const cause = isFsError(error) ? error.detail : describeError(error);
  return fsError(isFsError(error) ? error.code : 'EIO', {
    syscall: request.op,
    path: typeof file === 'string' ? file : undefined,
    detail: `acknowledged but not stored, nor were the ${behind} changes after it${cause ? `: ${cause}` : ''}`,
  });
}

export class Backlog {
  calls: Acknowledged[] = [];
  readonly #engine: Engine;

  constructor(engine: Engine) {
    this.#engine = engine;
  }

  /**
   * Stores the calls that are here now, and gives the error if some were lost. Only a task that is running
   * `alone` may ask for this.
   */
  async store(): Promise<FsError | undefined> {
    let most = BATCH_CALLS;
    for (let left = this.calls.length; left > 0;) {
      const batch = this.#nextBatch(Math.min(left, most));
      let outcomes: Outcome[];
      try {
        outcomes = await this.#commit(batch);
      } catch (error) {
        if (batch.length === 1 || isFatal(error) || isInDoubt(error)) return this.abandon(error);
        most = batch.length >>> 1;
        continue;
      }
      const last = outcomes.at(-1)!;
      const hasFailed = !last.ok && !isAlreadySo(batch[outcomes.length - 1]!.request, last.error);
      this.calls.splice(0, outcomes.length - Number(hasFailed));
      if (hasFailed) return this.abandon(last.error);
      left -= outcomes.length;
    }
    return undefined;
  }

  /** Gives up every call, because of `error` in the first, except that descriptors still close. */
  abandon(error: unknown): FsError | undefined {
    const lost = this.calls.filter(({ request }) => request.op !== 'close');
    const closes = this.calls.flatMap(({ request }) => (request.op === 'close' ? [{ closes: request.fd }] : []));
    this.#engine.session.abandon(closes);
    this.calls = [];
    return lost[0] && lossOf(lost[0], error, lost.length - 1);
  }

  #nextBatch(most: number): Acknowledged[] {
    let length = 1;
    for (let bytes = bytesOf(this.calls[0]!.request); length < most; length++) {
      if ((bytes += bytesOf(this.calls[length]!.request)) > this.#engine.scheduler.batchBytes) break;
    }
    return this.calls.slice(0, length);
  }

  async #commit(batch: readonly Acknowledged[]): Promise<Outcome[]> {
    const { session, scheduler } = this.#engine;
    const { request, call } = batch[0]!;
    if (isLargeWrite(scheduler, request)) return [{ ok: true, value: await writeInStages(scheduler, request, call) }];
    const calls = batch.map((acknowledged) => acknowledged.call);
    return runWithRoom(session, (draft) => runCalls(session, draft, calls, true));
  }
}
