/**
 * The engine's queue. Work is done in the order it came. Calls that arrive together, or while a commit is in
 * flight, run as one batch and share the next commit.
 */

import { type Outcome, runCalls, unwrap } from './commit/batch.ts';
import { isFatal, maySplit } from './commit/faults.ts';
import type { Session } from './commit/session.ts';
import type { Call } from './state/context.ts';
import { runWithRoom } from './upkeep/room.ts';

export const BATCH_CALLS = 4096;
export const BATCH_BYTES = 16 * 1024 * 1024;

interface Waiting {
  readonly work: Call | (() => Promise<unknown>);
  readonly bytes: number;
  readonly resolve: (value: never) => void;
  readonly reject: (error: unknown) => void;
}

export class Scheduler {
  /** The most data that one commit carries. A larger write is staged. */
  readonly batchBytes: number;
  readonly #session: Session;
  readonly #onFatal: (error: Error) => void;
  readonly #queue: Waiting[] = [];
  #isDraining = false;
  #ended: Error | undefined;

  constructor(session: Session, batchBytes: number, onFatal: (error: Error) => void) {
    this.#session = session;
    this.batchBytes = batchBytes;
    this.#onFatal = onFatal;
  }

  get isIdle(): boolean {
    return !this.#isDraining;
  }

  /** Queues a call that writes `bytes` of data. */
  call<T>(call: Call<T>, bytes = 0): Promise<T> {
    return this.#add(call, bytes);
  }

  /** Queues a task that has the session to itself. */
  alone<T>(task: () => Promise<T>): Promise<T> {
    return this.#add(task, 0);
  }

  /** Runs and commits a call at once. Only a task that is running `alone` may ask for this. */
  async now<T>(call: Call<T>): Promise<T> {
    return unwrap((await this.#commit([call]))[0]!);
  }

  /** Fails all work that has not started, now and from now on. */
  end(reason: Error): void {
    this.#ended ??= reason;
    for (const { reject } of this.#queue.splice(0)) reject(reason);
  }

  #add<T>(work: Waiting['work'], bytes: number): Promise<T> {
    return new Promise((resolve, reject) => {
      if (this.#ended) return reject(this.#ended);
      this.#queue.push({ work, bytes, resolve, reject });
      if (this.#isDraining) return;
      this.#isDraining = true;
      queueMicrotask(() => void this.#drain());
    });
  }

  async #drain(): Promise<void> {
    while (this.#queue.length > 0) {
      const batch = this.#queue.splice(0, this.#batchLength());
      const { work } = batch[0]!;
      try {
        const outcomes: Outcome[] =
          typeof work === 'function'
            ? [{ ok: true, value: await work() }]
            : await this.#commit(batch.map((waiting) => waiting.work as Call));
        for (const [index, outcome] of outcomes.entries()) {
          if (outcome.ok) batch[index]!.resolve(outcome.value as never);
          else batch[index]!.reject(outcome.error);
        }
      } catch (error) {
        for (const { reject } of batch) reject(error);
        if (isFatal(error)) this.#onFatal(error);
      }
    }
    this.#isDraining = false;
  }

  #batchLength(): number {
    let length = 0;
    let bytes = 0;
    for (const next of this.#queue) {
      if (typeof next.work === 'function' || length === BATCH_CALLS || (bytes += next.bytes) > this.batchBytes) break;
      length++;
    }
    return Math.max(1, length);
  }

  /** When the store fails a batch, its halves are tried by themselves, so that one call does not fail the rest. */
  async #commit<T>(calls: readonly Call<T>[]): Promise<Outcome<T>[]> {
    const session = this.#session;
    try {
      if (this.#ended) throw this.#ended;
      return await runWithRoom(session, (draft) => runCalls(session, draft, calls));
    } catch (error) {
      if (isFatal(error)) this.#onFatal(error);
      if (calls.length === 1 || this.#ended || !maySplit(error)) {
        session.abandon(calls);
        return calls.map(() => ({ ok: false, error }));
      }
      const half = calls.length >>> 1;
      return [...(await this.#commit(calls.slice(0, half))), ...(await this.#commit(calls.slice(half)))];
    }
  }
}
