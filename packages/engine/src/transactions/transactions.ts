/** An engine's open transactions, and the priority that one gets when it keeps meeting conflicts. */

import { type DriverRequest, type FsError, fsError, MAX_TRANSACTION_BYTES } from '@cairnfs/core';
import { type Outcome, unwrap } from '../commit/batch.ts';
import type { Session } from '../commit/session.ts';
import { bytesOf } from '../large-write.ts';
import { callFor } from '../operations/index.ts';
import type { Scheduler } from '../scheduler.ts';
import type { Call } from '../state/context.ts';
import { Transaction } from './transaction.ts';

/** How long other work waits for a transaction with priority. Its function may be waiting for that very work. */
const PRIORITY_MS = 1000;

interface Open {
  readonly transaction: Transaction;
  bytes: number;
  /** The calls that wait for their turn, which they take together. */
  batch?: { calls: Call[]; outcomes: Promise<Outcome[]> } | undefined;
}

const ended = (): FsError => fsError('EBADF', { detail: 'the transaction has ended' });

export class Transactions {
  readonly #session: Session;
  readonly #scheduler: Scheduler;
  readonly #open = new Map<number, Open>();
  #lastNumber = 0;
  #priority: { number: number; waiting: (() => void)[]; stops: (() => void)[] } | undefined;
  #grantsPriority = true;

  constructor(session: Session, scheduler: Scheduler) {
    this.#session = session;
    this.#scheduler = scheduler;
  }

  /** Answers a request now, or in its order once the transaction with priority has had its turn. */
  admit(request: DriverRequest, answer: () => Promise<unknown>): Promise<unknown> {
    const priority = this.#priority;
    if (!priority || ('transaction' in request && request.transaction === priority.number)) return answer();
    return new Promise((resolve) => priority.waiting.push(() => resolve(this.admit(request, answer))));
  }

  async begin(wantsPriority: boolean): Promise<number> {
    const session = this.#session;
    const number = ++this.#lastNumber;
    const hasPriority = wantsPriority && this.#grantsPriority;
    const stops: (() => void)[] = [];
    if (hasPriority) this.#priority = { number, waiting: [], stops };
    try {
      return await this.#scheduler.alone(async () => {
        if (this.#priority?.number === number) {
          session.lease.begin();
          stops.push(() => session.lease.end());
          await session.lease.acquireExclusive();
          stops.push(session.environment.after(PRIORITY_MS, () => this.#endPriority(number)));
        }
        // The view has to start at the present.
        await session.run(() => {});
        this.#open.set(number, { transaction: new Transaction(session), bytes: 0 });
        return number;
      });
    } catch (error) {
      this.#endPriority(number);
      throw error;
    }
  }

  async call(number: number, request: DriverRequest): Promise<unknown> {
    const open = this.#open.get(number);
    if (!open) throw ended();
    if (open.bytes + bytesOf(request) > MAX_TRANSACTION_BYTES) {
      throw fsError('E2BIG', { detail: 'one transaction can write at most 256 MiB' });
    }
    open.bytes += bytesOf(request);
    const batch = (open.batch ??= this.#newBatch(open));
    const call = callFor(request, this.#session.environment.timeOfDay());
    const index = batch.calls.push(call) - 1;
    return unwrap((await batch.outcomes)[index]!);
  }

  async end(number: number, commit: boolean): Promise<boolean> {
    const transaction = this.#open.get(number)?.transaction;
    if (!transaction) throw ended();
    this.#open.delete(number);
    try {
      return await this.#scheduler.alone(async () => {
        if (commit) await transaction.commit();
        return !transaction.hasConflict;
      });
    } finally {
      transaction.close();
      this.#endPriority(number);
    }
  }

  /** Lets all waiting work go on, and gives no more priority. */
  stopPriority(): void {
    this.#grantsPriority = false;
    if (this.#priority) this.#endPriority(this.#priority.number);
  }

  #newBatch(open: Open): NonNullable<Open['batch']> {
    const calls: Call[] = [];
    const outcomes = this.#scheduler.alone(() => {
      open.batch = undefined;
      return open.transaction.run(calls);
    });
    return { calls, outcomes };
  }

  #endPriority(number: number): void {
    const priority = this.#priority;
    if (priority?.number !== number) return;
    this.#priority = undefined;
    for (const action of [...priority.stops, ...priority.waiting]) action();
  }
}
