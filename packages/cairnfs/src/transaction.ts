import { type AbortableDriver, type DriverRequest, fsError, invalidType } from '@cairnfs/core';
import { createPromises, type FileSystemPromises } from '@cairnfs/fs';

/** From this run on, the transaction asks other work to wait for it. */
const PRIORITY_FROM = 3;
const MAX_RUNS = 100;

function inside(driver: AbortableDriver, transaction: number): AbortableDriver {
  return {
    call: (request, signal) =>
      driver.call({ op: 'within', transaction, request: request as DriverRequest }, signal) as Promise<never>,
    watch: (listener) => driver.watch(listener),
    close: async () => {},
  };
}

/** Runs `action` until it has got through without a conflict, and commits what it did unless it threw. */
export async function transact<T>(
  driver: AbortableDriver,
  action: (fs: FileSystemPromises) => T | Promise<T>,
): Promise<T> {
  if (typeof action !== 'function') throw invalidType('action', 'of type function', action);
  for (let run = 1; run <= MAX_RUNS; run++) {
    const transaction = await driver.call({ op: 'begin', priority: run >= PRIORITY_FROM });
    let result: T;
    try {
      result = await action(createPromises(inside(driver, transaction)));
    } catch (error) {
      // An error that follows a conflict says nothing about the volume.
      if (await driver.call({ op: 'end', transaction, commit: false }).catch(() => true)) throw error;
      continue;
    }
    if (await driver.call({ op: 'end', transaction, commit: true })) return result;
  }
  throw fsError('EAGAIN', { detail: `what the transaction read was changed under it ${MAX_RUNS} times` });
}
