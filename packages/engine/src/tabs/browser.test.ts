import { expect, onTestFinished, test, vi } from 'vitest';
import { browserEnvironment } from './browser.ts';

/** Asks for a lock of a manager that rejects the request, with what `reason` gives, before it has run the callback. */
async function acquire(reason) {
  const withdrawal = new AbortController();
  vi.stubGlobal('navigator', { locks: { request: async () => Promise.reject(reason(withdrawal)) } });
  onTestFinished(() => vi.unstubAllGlobals());
  const onLost = vi.fn();
  const request = { mode: 'exclusive', how: 'wait', signal: withdrawal.signal, onLost };
  const release = await browserEnvironment().locks.acquire('lease', request);
  return { wasGranted: release !== undefined, wasLost: onLost.mock.calls.length > 0 };
}

const theft = () => new DOMException('Lock broken by another request', 'AbortError');

test('a theft that is reported before the callback has run is a lock that was granted and lost', async () => {
  expect(await acquire(theft)).toEqual({ wasGranted: true, wasLost: true });
  expect(await acquire((withdrawal) => (withdrawal.abort(), theft()))).toEqual({ wasGranted: true, wasLost: true });
});

test('a request that is withdrawn was never granted', async () => {
  const outcome = await acquire((withdrawal) => (withdrawal.abort(), withdrawal.signal.reason));
  expect(outcome).toEqual({ wasGranted: false, wasLost: false });
});
