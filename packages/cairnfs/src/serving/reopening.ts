/** A service worker outlives the volumes and backends that it opens, so whatever it keeps open it can open again. */
import { type Driver, type DriverRequest, isFsError, onlyReads } from '@cairnfs/core';

/** How many drivers one read is tried on. Each mount that it passes may prove to have ended. */
const MAX_TRIES = 4;

/** Keeps what `open` gives, until opening fails or `open` calls `forget`. The next call then opens again. */
export function kept<T>(open: (forget: () => void) => Promise<T>): () => Promise<T> {
  let current: Promise<T> | undefined;
  return () => {
    if (current) return current;
    let opening: Promise<T> | undefined = undefined;
    const forget = (): void => {
      if (current === opening) current = undefined;
    };
    opening = current = open(forget);
    opening.catch(forget);
    return opening;
  };
}

/** Whether the error is of a kind that a driver gives once it has ended, as opposed to an answer about a file. */
export function mayHaveEnded(error: unknown): boolean {
  return !isFsError(error) || ['EBADF', 'EIO', 'EMEDIUMTYPE', 'ENODEV', 'ESTALE'].includes(error.code);
}

/** A driver for one request's calls. It owns nothing, and so has nothing to close. */
export const lend = (call: (request: DriverRequest) => Promise<unknown>): Driver => ({
  call: call as Driver['call'],
  watch: () => () => {},
  close: async () => {},
});

/**
 * The driver for one HTTP request. A read may be the first to find that a driver has ended, and is then made again on
 * the one that takes its place. A request that has been given a descriptor stays with the driver that gave it.
 */
export async function following(open: () => Promise<Driver>): Promise<Driver> {
  let driver = await open();
  let hasDescriptor = false;
  return lend(async (request) => {
    for (let tries = 1; ; tries++) {
      const asked = driver;
      try {
        const result: unknown = await asked.call(request);
        hasDescriptor ||= request.op === 'stage' || Object(result).fd !== undefined;
        return result;
      } catch (error) {
        if (hasDescriptor || tries === MAX_TRIES || !onlyReads(request) || !mayHaveEnded(error)) throw error;
        driver = await open();
        if (driver === asked) throw error;
      }
    }
  });
}
