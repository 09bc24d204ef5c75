import { expect, onTestFinished, test, vi } from 'vitest';
import { TRANSACTION_TIMEOUT_MS, withinTime } from './time-limit.ts';

test('a wait is EBUSY after 60 seconds, and not before', async () => {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const failed = vi.fn();
  withinTime(new Promise(() => {}), TRANSACTION_TIMEOUT_MS).catch(failed);
  await vi.advanceTimersByTimeAsync(59_999);
  expect(failed).not.toHaveBeenCalled();
  await vi.advanceTimersByTimeAsync(1);
  expect(failed.mock.calls[0][0].code).toBe('EBUSY');
});

test('a thread that was stopped past the limit still hears an answer that waits behind its timer', async () => {
  const answer = Promise.withResolvers();
  const waiting = withinTime(answer.promise, 50);
  setTimeout(() => answer.resolve('answered'), 55);
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 100);
  expect(await waiting).toBe('answered');
});

test('a limit that no timer can hold is no limit', async () => {
  const slow = new Promise((resolve) => setTimeout(resolve, 20, 'answered'));
  expect(await withinTime(slow, Infinity)).toBe('answered');
});
