import { fsError, O_CREAT, O_RDWR } from '@cairnfs/core';
import { expect, onTestFinished, test, vi } from 'vitest';
import { openEngine } from '../open.ts';
import { append, list, mkdir, pattern, read, remove, Tap, write } from '../testing/rig.ts';
import { openDeferred } from './deferred.ts';

/** A deferred handle that has made its first commit, and an ordinary one. */
async function handles(options = {}) {
  const store = new Tap();
  const onError = vi.fn();
  const deferred = await openDeferred(store, { onError, ...options });
  await write(deferred, '/old', 'old');
  return { store, deferred, onError, other: await openEngine(store.inner) };
}

function holdWrites(store) {
  const gate = Promise.withResolvers();
  store.intercept = (_, apply) => gate.promise.then(apply);
  return gate.resolve;
}

const flush = (driver) => driver.call({ op: 'flush' });

test('writes made in turn resolve while the store is busy, read back, and share a commit', async () => {
  const { store, deferred, other } = await handles();
  // So that the time in which calls gather does not run out midway.
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const { writes } = await store.measure(async () => {
    const release = holdWrites(store);
    await mkdir(deferred, '/d');
    for (let n = 0; n < 100; n++) await write(deferred, `/d/${n}`, `text ${n}`);
    expect([await read(deferred, '/d/99'), await list(other, '/')]).toEqual(['text 99', ['old']]);
    release();
    await flush(deferred);
  });
  expect([writes, await read(other, '/d/99')]).toEqual([1, 'text 99']);
});

test('what was acknowledged is stored with no flush', async () => {
  const { deferred, other } = await handles();
  await write(deferred, '/f', 'x');
  await vi.waitFor(async () => expect(await read(other, '/f')).toBe('x'));
});

test('a writer that is far ahead of the store has to wait', async () => {
  const { store, deferred } = await handles({ batchBytes: 100_000 });
  const release = holdWrites(store);
  const done = vi.fn();
  const writes = [0, 1, 2, 3].map((n) => write(deferred, `/${n}`, pattern(90_000, n)).then(done));
  await new Promise((resolve) => setImmediate(resolve));
  expect(done).toHaveBeenCalledTimes(2);
  release();
  await Promise.all(writes);
});

test("with nothing behind, it sees another handle's change at once, and its appends merge with theirs", async () => {
  const { deferred, other } = await handles();
  await mkdir(other, '/d');
  await write(deferred, '/d/log', '');
  await flush(deferred);
  for (let n = 0; n < 20; n++) await Promise.all([append(other, '/d/log', 'o'), append(deferred, '/d/log', 'd')]);
  await deferred.close();
  expect([...(await read(other, '/d/log'))].toSorted().join('')).toBe('d'.repeat(20) + 'o'.repeat(20));
});

test('a call that fails while it waits is no loss, and stops no other', async () => {
  const { deferred, other, onError } = await handles({ cacheBytes: 0 });
  const results = await Promise.allSettled([write(deferred, '/no/f', 'x'), write(deferred, '/f', 'x')]);
  await flush(deferred);
  expect([results[0].reason.code, await read(other, '/f'), onError.mock.calls]).toEqual(['ENOENT', 'x', []]);
});

test('a call that was waiting for room behind one that is lost is given up too', async () => {
  const { store, deferred, other } = await handles({ batchBytes: 100_000 });
  store.intercept = ({ claim }, apply) => (claim[1].length > 50_000 ? Promise.reject(fsError('ENOSPC')) : apply());
  const copies = [0, 1, 2].map((n) => write(deferred, `/copy${n}`, pattern(90_000, n)));
  const results = await Promise.allSettled([...copies, remove(deferred, '/old')]);
  expect([results[3].reason.code, await list(other, '/')]).toEqual(['ENOSPC', ['old']]);
});

test('every flush that was held while a call was lost rejects', async () => {
  const { store, deferred } = await handles({ batchBytes: 100_000 });
  store.intercept = ({ claim }, apply) => (claim[1].length > 50_000 ? Promise.reject(fsError('ENOSPC')) : apply());
  const copies = [0, 1].map((n) => write(deferred, `/copy${n}`, pattern(90_000, n)));
  const flushes = [flush(deferred), write(deferred, '/held', pattern(90_000, 2)), flush(deferred)];
  const results = await Promise.allSettled([...copies, ...flushes]);
  expect(results.map(({ reason }) => reason?.code)).toEqual([undefined, undefined, 'ENOSPC', 'ENOSPC', 'ENOSPC']);
});

test('a call that shared a commit of unknown outcome is not said to be lost', async () => {
  const { store, deferred, onError } = await handles();
  store.intercept = async (_, apply) => {
    await apply();
    vi.spyOn(store, 'read').mockRejectedValue(fsError('EIO'));
    throw fsError('EIO');
  };
  const [, waiting] = await Promise.allSettled([write(deferred, '/f', 'x'), mkdir(deferred, '/')]);
  expect(waiting.reason.message).toMatch(/^EIO: i\/o error \(the store failed, and the change may or may not/);
  expect(onError.mock.calls[0][0].message).toContain('acknowledged but perhaps not stored');
});

test('after a loss nothing behind it is stored, and flush and the owner are told', async () => {
  const { store, deferred, other, onError } = await handles();
  store.intercept = ({ claim }, apply) => (claim[1].length > 50_000 ? Promise.reject(fsError('ENOSPC')) : apply());
  await Promise.all([write(deferred, '/copy', pattern(100_000, 1)), remove(deferred, '/old')]);
  await expect(flush(deferred)).rejects.toThrow(/ENOSPC.*'\/copy'.*acknowledged but not stored/);
  expect([await list(other, '/'), await list(deferred, '/'), onError.mock.calls.length]).toEqual([['old'], ['old'], 1]);
});

test('an fsync of a descriptor that was lost with its file reports the loss', async () => {
  const { store, deferred, onError } = await handles();
  store.intercept = () => Promise.reject(fsError('ENOSPC'));
  const fd = await deferred.call({ op: 'open', path: '/f', flags: O_RDWR | O_CREAT, mode: 0o666 });
  await vi.waitFor(() => expect(onError).toHaveBeenCalled());
  store.intercept = undefined;
  await expect(deferred.call({ op: 'fsync', fd })).rejects.toThrow(/ENOSPC.*'\/f'.*acknowledged but not stored/);
  await expect(deferred.call({ op: 'fsync', fd })).rejects.toMatchObject({ code: 'EBADF' });
});

/** A deferred handle with an acknowledged write to `/cache/t`, which another handle has just made impossible. */
async function beforeLoss() {
  const all = await handles();
  const { deferred, other } = all;
  await mkdir(deferred, '/cache');
  await write(deferred, '/cache/warm', 'x');
  await flush(deferred);
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  await write(deferred, '/cache/t', 'x');
  await remove(other, '/cache');
  await write(other, '/settings', 'precious');
  return all;
}

test('a read that waits behind a call that is lost gets its own answer', async () => {
  const { deferred } = await beforeLoss();
  expect(await Promise.all([read(deferred, '/settings'), list(deferred, '/')])).toEqual([
    'precious',
    ['old', 'settings'],
  ]);
  await expect(flush(deferred)).rejects.toMatchObject({ code: 'ENOENT', path: '/cache/t' });
});

test('a change that is given up does not carry the code of the call that was lost', async () => {
  const { deferred, other } = await beforeLoss();
  const removing = deferred.call({ op: 'rm', path: '/settings', recursive: false, force: true });
  const [removal, reading] = await Promise.allSettled([removing, read(deferred, '/settings')]);
  expect(removal.reason.message).toMatch(/^ECANCELED.*acknowledged but not stored.*that was ENOENT/);
  expect([reading.value, await read(other, '/settings')]).toEqual(['precious', 'precious']);
});

test('a read that was held while a call was lost is answered', async () => {
  const { store, deferred } = await handles({ batchBytes: 100_000 });
  store.intercept = ({ claim }, apply) => (claim[1].length > 50_000 ? Promise.reject(fsError('ENOSPC')) : apply());
  const copies = [0, 1, 2].map((n) => write(deferred, `/copy${n}`, pattern(90_000, n)));
  const results = await Promise.allSettled([...copies, read(deferred, '/old')]);
  expect(results[3]).toEqual({ status: 'fulfilled', value: 'old' });
});

test("it reads another handle's write at once, while an unrelated write of its own waits", async () => {
  const { deferred, other } = await handles();
  for (let n = 0; n < 20; n++) {
    await read(deferred, '/old');
    await write(deferred, '/mine', 'x');
    await write(other, '/old', `version ${n}`);
    expect(await read(deferred, '/old')).toBe(`version ${n}`);
  }
});

test('reads made together behind a write share one look at the store, keep their order, and commit nothing', async () => {
  const { store, deferred } = await handles();
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  await write(deferred, '/f', 'first');
  const counts = await store.measure(async () => {
    const reads = Array.from({ length: 50 }, () => read(deferred, '/f'));
    const results = await Promise.all([...reads, write(deferred, '/f', 'second'), read(deferred, '/f')]);
    expect(results).toEqual([...Array(50).fill('first'), undefined, 'second']);
  });
  expect(counts).toMatchObject({ reads: 1, writes: 0 });
});

test('a read is not run again ahead of a later write whose outcome is unknown', async () => {
  const { store, deferred } = await handles({ cacheBytes: 0 });
  store.intercept = (_, apply) => apply().then(() => Promise.reject(fsError('EBUSY')));
  const calls = [read(deferred, '/old'), write(deferred, '/old', 'new'), read(deferred, '/old')];
  const results = await Promise.allSettled(calls);
  expect(results.map(({ value, reason }) => value ?? reason.code)).toEqual(['EBUSY', 'EBUSY', 'new']);
});

test('a read that came while the store was failing an earlier read is tried by itself', async () => {
  const { store, deferred } = await handles({ cacheBytes: 0 });
  let later;
  vi.spyOn(store, 'read').mockImplementationOnce(async () => {
    later = read(deferred, '/old');
    throw fsError('EBUSY');
  });
  await expect(read(deferred, '/old')).rejects.toMatchObject({ code: 'EBUSY' });
  expect(await later).toBe('old');
});
