/** The ways in which a read or a commit fails, since each calls for something else. */

import { type FsError, fsError, isFsError } from '@cairnfs/core';
import type { Answers, Query, Store } from '@cairnfs/store';

/** How often a failing read or write of the store is tried. */
export const TRIES = 3;

/** The work so far rested on a state that is no longer the volume's, and has changed nothing. */
export class Stale extends Error {}

/** The volume has gone, and no later call can succeed. */
export const isFatal = (error: unknown): error is FsError =>
  isFsError(error, 'ENODEV') || isFsError(error, 'EMEDIUMTYPE');

const OUTCOME_UNKNOWN = 'the store failed, and the change may or may not have been stored';
export const outcomeUnknown = (): FsError => fsError('EIO', { detail: OUTCOME_UNKNOWN });
/** A commit failed in such a way that making it again could apply it twice. */
export const isInDoubt = (error: unknown): boolean => isFsError(error) && error.detail === OUTCOME_UNKNOWN;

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
