import { fsError } from '@cairnfs/core';
import { expect, test, vi } from 'vitest';
import { openEngine } from '../open.ts';
import { append, check, read, Tap, write } from '../testing/rig.ts';
import { LOG_LIMITS } from './journal.ts';

const KINDS = [
  ['a journal entry', LOG_LIMITS],
  ['a checkpoint', { ...LOG_LIMITS, journalEntries: 0 }],
];

/**
 * Appends to a file once, on a store whose next writes are rejected with `errors`. The first of them lands all the
 * same, just before write number `landsAt` or else when the call has ended.
 */
async function appendOnce(limits, errors, landsAt = Infinity) {
  const store = new Tap();
  const engine = await openEngine(store, { limits });
  await write(engine, '/log', 'start;');
  const writes = [];
  store.intercept = async (_, apply) => {
    if (writes.length === landsAt) await writes[0]();
    const error = errors[writes.push(apply) - 1];
    return error ? Promise.reject(error) : apply();
  };
  const outcome = await append(engine, '/log', 'X').then(() => 'resolved', String);
  store.intercept = undefined;
  await writes[0]();
  expect((await check(engine)).problems).toEqual([]);
  return [outcome, await read(engine, '/log')];
}

const failures = (count) => Array.from({ length: count }, () => new Error('timed out'));

test.for(KINDS)('%s that is rejected, and lands before any later write, applies once', async ([, limits]) => {
  for (const count of [1, 2, 3, 4]) {
    for (let landsAt = 1; landsAt <= Math.min(count, 3); landsAt++) {
      expect(await appendOnce(limits, failures(count), landsAt)).toEqual(['resolved', 'start;X']);
    }
  }
});

test.for(KINDS)('%s that is reported as failed cannot land afterwards', async ([, limits]) => {
  expect(await appendOnce(limits, failures(3))).toEqual(['Error: timed out', 'start;']);
});

test.for(KINDS)('%s that may still land is reported as unknown, with the cause', async ([, limits]) => {
  const [outcome, text] = await appendOnce(limits, failures(4));
  expect([outcome, text]).toEqual([expect.stringMatching(/EIO.*may or may not.*timed out/), 'start;X']);
});

test('a rejected write applies once though the next try meets a full store', async () => {
  expect(await appendOnce(LOG_LIMITS, [...failures(1), fsError('ENOSPC')], 1)).toEqual(['resolved', 'start;X']);
});

test('a store that times out is asked once for a whole batch', async () => {
  const store = new Tap();
  const engine = await openEngine(store);
  await write(engine, '/f', 'x');
  const hundred = (call) => Promise.all(Array.from({ length: 100 }, () => call().catch(String)));
  store.intercept = vi.fn(() => Promise.reject(fsError('EBUSY')));
  for (const outcome of await hundred(() => append(engine, '/f', 'x')))
    expect(outcome).toMatch(/EBUSY.*may or may not/);
  const reading = vi.spyOn(store, 'read').mockRejectedValue(fsError('EBUSY'));
  for (const outcome of await hundred(() => read(engine, '/f'))) expect(outcome).toMatch(/EBUSY/);
  expect([store.intercept.mock.calls.length, reading.mock.calls.length]).toEqual([1, 1]);
});
