import { expect, test, vi } from 'vitest';
import { requestLock } from './web-locks.ts';

const skipped = new Error('The provided callback is no longer runnable.');
const granting = () => ({ request: vi.fn(async (name, _options, hold) => hold({ name })) });

test('a skipped grant is asked for again, and the work runs once', async () => {
  const locks = granting();
  locks.request.mockRejectedValueOnce(skipped).mockRejectedValueOnce(skipped);
  const work = vi.fn(({ name }) => name);
  expect(await requestLock(locks, 'a', { mode: 'shared' }, work)).toBe('a');
  expect(work).toHaveBeenCalledOnce();
  expect(locks.request).toHaveBeenLastCalledWith('a', { mode: 'shared' }, expect.any(Function));
});

test('a refusal, and any error of the work itself, is passed on', async () => {
  const locks = granting();
  const refusal = new DOMException('denied', 'SecurityError');
  locks.request.mockRejectedValueOnce(refusal);
  await expect(requestLock(locks, 'a', {}, () => {})).rejects.toBe(refusal);
  await expect(requestLock(locks, 'a', {}, () => Promise.reject(skipped))).rejects.toBe(skipped);
  expect(locks.request).toHaveBeenCalledTimes(2);
});
