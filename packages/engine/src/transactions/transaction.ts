/**
 * Several calls that commit as one. They run on a private draft, over an isolated view, and hold nothing up.
 *
 * If the volume has changed under them they are run again on it as it is now. When each gives the answer that it
 * gave before, the caller would have done just the same, so the transaction stands. Otherwise it is a conflict.
 * So two transactions that only add to one directory, or append to one file, do not conflict.
 */

import { type FsError, fsError } from '@cairnfs/core';
import { type Outcome, runCalls } from '../commit/batch.ts';
import { Stale } from '../commit/faults.ts';
import type { Session } from '../commit/session.ts';
import { followChanges } from '../files/descriptors.ts';
import type { Call } from '../state/context.ts';
import { Draft } from '../state/draft.ts';
import { runWithRoom } from '../upkeep/room.ts';
import { IsolatedView } from './isolated-view.ts';

export const conflict = (): FsError =>
  fsError('EAGAIN', { detail: 'the transaction met a conflict, and its function will run again' });

function isSame(a: unknown, b: unknown): boolean {
  if (a instanceof Uint8Array && b instanceof Uint8Array) {
    return a.length === b.length && a.every((byte, index) => byte === b[index]);
  }
  if (typeof a !== 'object' || typeof b !== 'object' || a === null || b === null) return Object.is(a, b);
  const [left, right] = [Object.entries(a), Object.entries(b)];
  return left.length === right.length && left.every(([name, value]) => isSame(value, Reflect.get(b, name)));
}

/** Its methods are tasks that have the session to themselves. */
export class Transaction {
  hasConflict = false;
  readonly #session: Session;
  readonly #calls: Call[] = [];
  readonly #outcomes: Outcome[] = [];
  #view: IsolatedView;
  /** Its descriptors are its own, and end with it. */
  #draft: Draft;

  constructor(session: Session) {
    this.#session = session;
    this.#view = new IsolatedView(session.replica);
    this.#draft = new Draft(this.#view, new Map());
  }

  async run(calls: readonly Call[]): Promise<Outcome[]> {
    const done = await this.#session.run(async () => {
      if (this.#view.isOutdated) await this.#rebase();
      if (this.hasConflict) return undefined;
      const fork = this.#draft.fork();
      const outcomes = await runCalls(this.#session, fork, calls);
      if (this.#view.isOutdated) throw new Stale();
      return { fork, outcomes };
    });
    if (!done) throw conflict();
    this.#draft.merge(done.fork);
    for (const [index, outcome] of done.outcomes.entries()) {
      this.#calls.push(calls[index]!);
      // The caller owns the result, and may change it.
      this.#outcomes.push(outcome.ok ? structuredClone(outcome) : outcome);
    }
    return done.outcomes;
  }

  /** One that changed nothing took place at the moment of its view, and needs no more. */
  async commit(): Promise<void> {
    if (this.hasConflict || !this.#draft.needsCommit) return;
    await runWithRoom(this.#session, async (draft) => {
      if (!this.#view.isCurrent || this.#view.isOutdated) await this.#rebase();
      if (this.hasConflict) return;
      draft.mergeRecords(this.#draft);
      followChanges(draft.descriptors, draft.changes);
    });
  }

  close(): void {
    this.#view.close();
  }

  async #rebase(): Promise<void> {
    if (this.hasConflict) return;
    const view = new IsolatedView(this.#session.replica);
    const draft = new Draft(view, new Map());
    try {
      this.hasConflict = !isSame(await runCalls(this.#session, draft, this.#calls), this.#outcomes);
    } catch (error) {
      view.close();
      throw error;
    }
    this.#view.close();
    [this.#view, this.#draft] = [view, draft];
  }
}
