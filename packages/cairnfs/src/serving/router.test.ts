import { fsError } from '@cairnfs/core';
import { afterEach, expect, test, vi } from 'vitest';
import { Router } from './router.ts';

afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllGlobals();
});

/** A router whose reads of storage end when the test says, and whose routes answer with their prefix. */
function setUp() {
  vi.stubGlobal('fetch', async () => 'network');
  const reads = [];
  const load = () =>
    new Promise((resolve, fail) => reads.push({ give: (...all) => resolve(all.map((prefix) => ({ prefix }))), fail }));
  const router = new Router(load, ({ prefix }) => ({
    match: ({ url }) => url.startsWith(prefix),
    handle: async () => prefix,
  }));
  return { router, reads, route: (url) => router.route({ url }) };
}

test('requests wait for the routes; once those are known, others are left alone', async () => {
  const { reads, route } = setUp();
  const early = [route('/a/b/c'), route('/a/c'), route('/else')];
  reads[0].give('/a/', '/a/b/');
  expect(await Promise.all(early)).toEqual(['/a/b/', '/a/', 'network']);
  expect([route('/else'), reads.length]).toEqual([undefined, 1]);
});

test('a slow read does not undo a later one', async () => {
  const { router, reads, route } = setUp();
  const [older, newer] = [router.reload(), router.reload()];
  reads[1].give('/new/');
  await newer;
  reads[0].give('/old/');
  await older;
  expect([await route('/new/'), route('/old/')]).toEqual(['/new/', undefined]);
});

test('when storage fails the request goes to the network, and the next one tries again', async () => {
  const { reads, route } = setUp();
  const first = route('/a/');
  reads[0].fail(new Error('blocked'));
  expect(await first).toBe('network');
  const second = route('/a/');
  reads[1].give('/a/');
  expect(await second).toBe('/a/');
});

test('a fallback answers what has no route, whether the routes are awaited, known or unreadable', async () => {
  const { router, reads } = setUp();
  const route = (url) => router.route({ url }, {}, () => (url.endsWith('.js') ? Promise.resolve('app') : undefined));
  const ask = () => Promise.all(['/a/x.js', '/x.js', '/api'].map(route));
  const unreadable = ask();
  reads[0].fail(new Error('blocked'));
  expect(await unreadable).toEqual(['app', 'app', 'network']);
  const awaited = ask();
  reads[1].give('/a/');
  expect(await awaited).toEqual(['/a/', 'app', 'network']);
  expect(await ask()).toEqual(['/a/', 'app', undefined]);
});

test('held storage keeps requests waiting 3 s, once, and is asked until it answers', async () => {
  vi.useFakeTimers();
  const { reads, route } = setUp();
  const answered = vi.fn();
  void route('/a/').then(answered);
  await vi.advanceTimersByTimeAsync(2999);
  expect(answered).not.toHaveBeenCalled();
  await vi.advanceTimersByTimeAsync(1);
  expect([answered.mock.calls, route('/a/')]).toEqual([[['network']], undefined]);
  reads[0].fail(fsError('EBUSY'));
  await vi.advanceTimersByTimeAsync(0);
  expect([route('/a/'), reads.length]).toEqual([undefined, 2]);
  reads[1].give('/a/');
  await vi.advanceTimersByTimeAsync(0);
  expect(await route('/a/')).toBe('/a/');
});

test('while storage is held, the routes that were last known still answer', async () => {
  vi.useFakeTimers();
  const { router, reads, route } = setUp();
  const first = route('/a/');
  reads[0].give('/a/');
  await first;
  void router.reload();
  const answered = vi.fn();
  void Promise.all([route('/a/'), route('/else')]).then(answered);
  await vi.advanceTimersByTimeAsync(3000);
  expect(answered).toHaveBeenCalledWith(['/a/', 'network']);
  expect([await route('/a/'), route('/else')]).toEqual(['/a/', undefined]);
});
