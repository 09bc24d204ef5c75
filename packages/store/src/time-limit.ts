/**
 * IndexedDB makes a transaction wait, with no limit and no event, while another tab has one open on the same database.
 * Safari suspends tabs in that state.
 */

import { fsError } from '@cairnfs/core';

/** The default limit of a wait for one transaction. */
export const TRANSACTION_TIMEOUT_MS = 60_000;
/** `setTimeout` fires at once for a longer delay. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;

/**
 * Rejects with `EBUSY` unless `waiting` settles within `limitMs`. The last tenth has a timer of its own: a thread that
 * was frozen finds its first timer overdue when it wakes, and must still get to hear the answer that came meanwhile.
 */
export function withinTime<T>(waiting: Promise<T>, limitMs: number): Promise<T> {
  if (limitMs > LONGEST_TIMER_MS) return waiting;
  return new Promise((resolve, reject) => {
    const giveUp = (): void =>
      reject(fsError('EBUSY', { detail: 'IndexedDB does not answer; a frozen tab may be holding the volume' }));
    let timer = setTimeout(() => (timer = setTimeout(giveUp, 0.1 * limitMs)), 0.9 * limitMs);
    void waiting.then(resolve, reject).then(() => clearTimeout(timer));
  });
}
