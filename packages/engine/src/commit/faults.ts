/** The ways in which a read or a commit fails, since each calls for something else. */

import { describeError, type FsError, fsError, isFsError } from '@cairnfs/core';
import type { Answers, Query, Store } from '@cairnfs/store';

/** How often a failing read or write of the store is tried. */
export const TRIES = 3;

/** The work so far rested on a state that is no longer the volume's, and has changed nothing. */
export class Stale extends Error {}

/** The volume has gone, and no later call can succeed. */
export const isFatal = (error: unknown): error is FsError =>
  isFsError(error, 'ENODEV') || isFsError(error, 'EMEDIUMTYPE');

/** The store has not answered in time. Trying again would only make the caller wait that long again. */
export const isTimeout = (error: unknown): boolean => isFsError(error, 'EBUSY');

const OUTCOME_UNKNOWN = 'the store failed, and the change may or may not have been stored';

/** The error of a commit that the store rejected with `cause`, and that may have been stored or may be yet. */
export function outcomeUnknown(cause: unknown): FsError {
  const detail = `${OUTCOME_UNKNOWN}: ${(isFsError(cause) && cause.detail) || describeError(cause)}`;
  return Object.assign(fsError(isTimeout(cause) ? 'EBUSY' : 'EIO', { detail }), { reason: 'outcome-unknown' });
}

/** A commit failed in such a way that making it again could apply it twice. */
export const isInDoubt = (error: unknown): boolean =>
  isFsError(error) && 'reason' in error && error.reason === 'outcome-unknown';

/** Whether the calls of a batch that failed with this may be tried again in smaller batches. */
export const maySplit = (error: unknown): boolean => !isFatal(error) && !isInDoubt(error) && !isTimeout(error);

const JOURNAL_DAMAGED = "the volume's journal is damaged; check({ repair: true }) saves the rest";
export const damagedJournal = (): FsError => fsError('EIO', { detail: JOURNAL_DAMAGED });
export const isDamagedJournal = (error: unknown): boolean => isFsError(error) && error.detail === JOURNAL_DAMAGED;

export async function readWithRetries(store: Store, queries: readonly Query[]): Promise<Answers> {
  for (let tries = 1; ; tries++) {
    try {
      return await store.read(queries);
    } catch (error) {
      if (tries === TRIES || !isFsError(error, 'EIO')) throw error;
    }
  }
}
