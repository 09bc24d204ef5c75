/**
 * A store that does not answer in time has not refused anything, so acknowledged calls are not given up for it. This
 * wrapper goes on waiting on their behalf, and has the callers who wait for an answer told each time.
 */

import { describeError, fsError } from '@cairnfs/core';
import type { Store } from '@cairnfs/store';
import { isTimeout } from '../commit/faults.ts';

/** Hears of each time-out. It resolves when the store is to be asked again, and rejects to give up. */
export type OnTimeout = (error: unknown) => Promise<void>;

export function patientStore(store: Store, onTimeout: OnTimeout): Store {
  async function untilAnswered<T>(ask: () => Promise<T>): Promise<T> {
    for (;;) {
      try {
        return await ask();
      } catch (error) {
        if (!isTimeout(error)) throw error;
        await onTimeout(error);
      }
    }
  }

  const { room } = store;
  return {
    read: (queries) => untilAnswered(() => store.read(queries)),
    write: (write) =>
      store.write(write).catch(async (error: unknown) => {
        if (!isTimeout(error)) throw error;
        await onTimeout(error);
        // As after any such failure, the engine now looks for the commit, and that read waits.
        throw fsError('EIO', { detail: describeError(error) });
      }),
    onDisconnect: (listener) => store.onDisconnect?.(listener) ?? (() => {}),
    room: room && {
      reserve: (adding) => untilAnswered(() => room.reserve(adding)),
      release: () => untilAnswered(() => room.release()),
      compact: () => untilAnswered(() => room.compact()),
    },
    get dataLoss() {
      return store.dataLoss;
    },
    close: () => store.close(),
  };
}
