import { afterEach, expect, test, vi } from 'vitest';
import { Router } from './router.ts';

afterEach(() => vi.unstubAllGlobals());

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
