/**
 * The bracket that a request runs in. Every change is some preparation that shows nowhere, such as a copy-up, and then
 * one request of the upper layer that makes it show. So a crash between any two requests loses nothing. Where the upper
 * layer has transactions, they also keep the look-ups true against other tabs.
 */

import { type Driver, type DriverRequest, type ErrorCode, type ErrorContext, fsError, isFsError } from '@cairnfs/core';
import type { Identities } from './identities.ts';

export type Call = Driver['call'];

export interface Layers {
  readonly lower: Call;
  readonly upper: Call;
  readonly identities: Identities;
  readonly uid: number;
}

/** One run of a request. */
export interface Job extends Layers {
  /** Whether `upper` is a transaction. */
  readonly isAtomic: boolean;
  /** The upper layer outside of it, for descriptors and for what is too large. */
  readonly outside: Call;
  /** The paths that have been copied up, and where in the lower layer each came from. */
  readonly copied: Map<string, string | undefined>;
  /** What is in `WORK` outside the transaction, to be removed at the end unless it has been moved. */
  readonly scratch: string[];
  /** The files among that, by what they were fetched for. They serve the next run too. */
  readonly fetched: Map<string, string>;
  moved?: { path: string; dest: string };
}

/** A request's last step, to be made once the transaction has ended: a descriptor cannot cross its edge. */
export class Later<T> {
  readonly step: () => Promise<T>;

  constructor(step: () => Promise<T>) {
    this.step = step;
  }
}

/** Asks for a new transaction, which can see what has been stored outside this one. */
export class Restart extends Error {}

export const hasCode = (error: unknown, ...codes: ErrorCode[]): boolean =>
  isFsError(error) && codes.includes(error.code);

/** Gives `undefined` in place of a failure with one of `codes`. */
export function unless<T>(codes: ErrorCode[], work: Promise<T>): Promise<T | undefined> {
  return work.catch((error: unknown) => {
    if (hasCode(error, ...codes)) return undefined;
    throw error;
  });
}

export const ifThere = <T>(work: Promise<T>): Promise<T | undefined> => unless(['ENOENT', 'ENOTDIR'], work);

/** Names the step of a compound request in its failure. */
export function during<T>(where: ErrorContext, step: Promise<T>): Promise<T> {
  return step.catch((error: unknown) => {
    throw isFsError(error) && !error.syscall ? fsError(error.code, { ...where, detail: error.detail }) : error;
  });
}

type Work<T> = (job: Job) => Promise<T | Later<T>>;

/** After this many conflicts, a transaction asks other work to wait for it. */
const PRIORITY_AFTER = 2;
const MAX_CONFLICTS = 100;

export class Jobs {
  readonly #layers: Layers;
  readonly #onStored: (job: Job) => Promise<void>;
  #hasTransactions = true;

  /** `onStored` hears of each run whose steps the upper layer has kept. */
  constructor(layers: Layers, onStored: (job: Job) => Promise<void>) {
    this.#layers = layers;
    this.#onStored = onStored;
  }

  async run<T>(work: Work<T>): Promise<T> {
    const scratch: string[] = [];
    try {
      return await this.#runUntilStored(work, { scratch, fetched: new Map() });
    } finally {
      // Whatever cannot be removed now is swept later.
      for (const path of scratch)
        await this.#layers.upper({ op: 'rm', path, recursive: true, force: true }).catch(() => {});
    }
  }

  async #runUntilStored<T>(work: Work<T>, kept: Pick<Job, 'scratch' | 'fetched'>): Promise<T> {
    const outside = this.#layers.upper;
    let isTooLarge = false;
    for (let conflicts = 0; conflicts < MAX_CONFLICTS;) {
      const transaction = isTooLarge ? undefined : await this.#begin(conflicts >= PRIORITY_AFTER);
      const isAtomic = transaction !== undefined;
      const upper: Call = isAtomic
        ? (request) => outside({ op: 'within', transaction, request: request as DriverRequest }) as Promise<never>
        : outside;
      const job: Job = { ...this.#layers, ...kept, upper, outside, isAtomic, copied: new Map() };
      const [outcome] = await Promise.allSettled([work(job)]);
      const commit = outcome.status === 'fulfilled';
      if (isAtomic && !(await outside({ op: 'end', transaction, commit }))) {
        conflicts++;
        continue;
      }
      if (commit || !isAtomic) await this.#onStored(job);
      if (commit) return outcome.value instanceof Later ? outcome.value.step() : outcome.value;
      if (isAtomic && hasCode(outcome.reason, 'E2BIG')) isTooLarge = true;
      else if (!(outcome.reason instanceof Restart)) throw outcome.reason;
    }
    throw fsError('EAGAIN', { detail: `the upper layer was changed under the call ${MAX_CONFLICTS} times` });
  }

  async #begin(priority: boolean): Promise<number | undefined> {
    if (!this.#hasTransactions) return undefined;
    const transaction = await unless(['ENOTSUP', 'ENOSYS', 'EROFS'], this.#layers.upper({ op: 'begin', priority }));
    this.#hasTransactions = transaction !== undefined;
    return transaction;
  }
}
