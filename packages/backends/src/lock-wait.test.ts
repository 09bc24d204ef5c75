import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { directoryTree } from './directory/tree.ts';
import { SharedWebStore } from './web-storage/between-tabs.ts';

beforeEach(() => void vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval', 'performance'] }));
afterEach(() => void vi.useRealTimers());

/** Holds a lock as a frozen tab does, which answers nothing. Gives the function that lets go. */
const freezeWith = (name) =>
  new Promise((resolve) => void navigator.locks.request(name, () => new Promise((release) => resolve(release))));

/** Lets some seconds pass, with time in each for messages to arrive. */
async function pass(seconds) {
  for (let second = 0; second < seconds; second++) {
    vi.advanceTimersByTime(1000);
    for (let turn = 0; turn < 10; turn++) await new Promise(setImmediate);
  }
}

function track(promise) {
  const outcome = { now: 'waiting' };
  promise.then(
    (result) => (outcome.now = result),
    (error) => (outcome.now = error.message),
  );
  return outcome;
}

const inFolder = (work, open = directoryTree) => open({ kind: 'directory' }, {}).lock('exclusive', work);
const inStorage = (write) => new SharedWebStore({ serial: 0, write }, navigator.locks, 'cairnfs:fs:').write({});

test.for([
  ['a folder', 'cairnfs-directories', inFolder],
  ['localStorage', 'cairnfs:fs:', inStorage],
])('a call on %s gives up on a frozen tab that holds the lock, and is never made', async ([, name, call]) => {
  const work = vi.fn(async () => false);
  const release = await freezeWith(name);
  try {
    const first = track(call(work));
    await pass(9);
    expect(first.now).toBe('waiting');
    await pass(1);
    expect(first.now).toMatch(/^EBUSY.*another tab holds the lock/);
    // The calls that were queued behind it do not each wait as long.
    await expect(call(work)).rejects.toMatchObject({ code: 'EBUSY' });
  } finally {
    release();
  }
  await navigator.locks.request(name, () => {});
  expect(work).not.toHaveBeenCalled();
  expect(await call(work)).toBe(false);
});

test.for(['this', 'another'])('a call waits for as long as a holder in %s tab is at work', async (tab) => {
  vi.resetModules();
  const open = tab === 'this' ? directoryTree : (await import('./directory/tree.ts')).directoryTree;
  const finish = await new Promise((resolve) => void inFolder(() => new Promise((end) => resolve(end)), open));
  const waiting = inFolder(async () => 'made');
  const outcome = track(waiting);
  await pass(40);
  expect(outcome.now).toBe('waiting');
  finish();
  expect(await waiting).toBe('made');
});
