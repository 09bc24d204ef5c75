/**
 * If a thread is paused, as by a debugger, between the grant of a Web Lock and its callback, Chromium skips the
 * callback, lets the lock go and rejects the request.
 */

/** Whether that is why a request was rejected, given that its callback has not run. */
export const isSkippedGrant = (error: unknown): boolean => String(error).includes('no longer runnable');

/** `locks.request`, which asks again after a skipped grant. */
export async function requestLock<T>(
  locks: LockManager,
  name: string,
  options: LockOptions,
  hold: (lock: Lock | null) => T | Promise<T>,
): Promise<T> {
  let hasRun = false;
  try {
    return await locks.request(name, options, (lock) => ((hasRun = true), hold(lock)));
  } catch (error) {
    if (hasRun || !isSkippedGrant(error)) throw error;
    return requestLock(locks, name, options, hold);
  }
}
