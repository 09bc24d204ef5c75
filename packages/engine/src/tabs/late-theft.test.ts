import { expect, onTestFinished, test, vi } from 'vitest';
import { Lease, TRUST_MS } from './lease.ts';
import { localEnvironment, LocalLocks } from './local.ts';

test('a thief that had lost its place in the queue lets the trust of its victim run out', async () => {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const locks = new LocalLocks();
  // As in a tab that thaws, the timer runs before the news that the lock was granted and stolen.
  const news = Promise.withResolvers();
  const acquire = async (name, request) => {
    const release = await locks.acquire(name, request);
    if (request.how === 'steal') news.resolve();
    else await news.promise;
    return release;
  };
  const environment = { ...localEnvironment(), locks: { acquire }, leases: true, now: () => Date.now() };
  const writing = new Lease(environment, 'lease', () => undefined).acquireExclusive().then(() => Date.now());
  await vi.advanceTimersByTimeAsync(900);
  (await locks.acquire('lease', { mode: 'exclusive', how: 'steal' }))();
  await locks.acquire('lease', { mode: 'shared', how: 'try' });
  const trustedUntil = Date.now() + TRUST_MS;
  await vi.runAllTimersAsync();
  expect(await writing).toBeGreaterThanOrEqual(trustedUntil);
});
