import { afterEach, expect, onTestFinished, test, vi } from 'vitest';
import { withAppLock } from './app-lock.ts';

/** One exclusive lock, since Node has Web Locks only from version 24. */
function oneLock() {
  let last = Promise.resolve();
  const request = (_name, { signal }, hold) =>
    new Promise((resolve, reject) => {
      signal?.addEventListener('abort', () => reject(new DOMException('', 'AbortError')));
      last = last.then(() => signal?.aborted || hold()).then(resolve, reject);
    });
  return { request };
}

afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllGlobals();
});

/** Holds an app's lock with `take` until the function that it gives is called. */
async function holding(take) {
  vi.stubGlobal('navigator', { locks: oneLock() });
  vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
  const release = await new Promise((granted) => void take(() => new Promise(granted)));
  onTestFinished(() => release());
  return release;
}

const frozen = (name) => holding((work) => navigator.locks.request(`cairnfs-install:${name}`, {}, work));

test('the wait for a holder that is frozen ends in EBUSY', async () => {
  await frozen('frozen');
  const outcome = withAppLock('frozen', async () => 'ran').catch(({ code }) => code);
  vi.advanceTimersByTime(60_000);
  expect(await outcome).toBe('EBUSY');
});

test('a signal ends the wait', async () => {
  await frozen('aborted');
  const controller = new AbortController();
  const outcome = withAppLock('aborted', async () => 'ran', controller.signal).catch((reason) => reason);
  controller.abort('no longer wanted');
  expect(await outcome).toBe('no longer wanted');
});

test('a holder that runs is waited for, however long it takes', async () => {
  const release = await holding((work) => withAppLock('slow', work));
  const listen = vi.spyOn(BroadcastChannel.prototype, 'addEventListener');
  const outcome = withAppLock('slow', async () => 'ran');
  const [waiter] = listen.mock.contexts;
  for (let asked = 0; asked < 30; asked++) {
    const heard = new Promise((resolve) => waiter.addEventListener('message', resolve, { once: true }));
    vi.advanceTimersByTime(5000);
    await heard;
  }
  release();
  expect(await outcome).toBe('ran');
});
