import { fsError } from '@cairnfs/core';
import { afterEach, expect, test, vi } from 'vitest';
import { LARGE, prefix, siteOf } from './testing/site.js';

afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllGlobals();
});

/** A `FetchEvent` that knows whether it is still extended. */
function eventFor(name) {
  let pending = 0;
  return {
    request: new Request(new URL(name, prefix)),
    waitUntil: (work) => (pending++, void work.then(() => pending--)),
    isExtended: () => pending > 0,
  };
}

test.for([
  ['is read', (response) => response.arrayBuffer()],
  ['is cancelled', (response) => response.body.cancel()],
  [
    'fails',
    (response, spy) => {
      spy.before = ({ op }) => op === 'read' && Promise.reject(fsError('EIO'));
      return expect(response.arrayBuffer()).rejects.toThrow('EIO');
    },
  ],
])('a streamed body extends its event until it %s', async ([, end]) => {
  const { handle, spy } = await siteOf({ '/large.bin': LARGE });
  const event = eventFor('large.bin');
  const response = await handle(event);
  expect(event.isExtended()).toBe(true);
  await end(response, spy);
  await expect.poll(event.isExtended).toBe(false);
});

/** A site in a service worker of Firefox's, with one page, which answers if `page.answers`. */
async function inFirefox(options) {
  const scope = new EventTarget();
  const page = {
    answers: true,
    postMessage: (data) => page.answers && scope.dispatchEvent(new MessageEvent('message', { data })),
  };
  vi.stubGlobal('ServiceWorkerGlobalScope', Object);
  vi.stubGlobal('self', Object.assign(scope, { clients: { matchAll: async () => [page] } }));
  vi.stubGlobal('navigator', { userAgent: 'Mozilla/5.0 (X11; rv:140.0) Gecko/20100101 Firefox/140.0' });
  vi.resetModules();
  const site = await (await import('./testing/site.js')).siteOf({ '/large.bin': LARGE }, options);
  vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval', 'performance'] });
  return { ...site, page };
}

test('in Firefox a body lasts for as long as a page answers', async () => {
  const { handle } = await inFirefox();
  const response = await handle(eventFor('large.bin'));
  await vi.advanceTimersByTimeAsync(600_000);
  expect(LARGE.equals(Buffer.from(await response.arrayBuffer()))).toBe(true);
});

test.for([
  ['an event', (event) => event, 59_000],
  ['a bare request', (event) => event.request, 29_000],
])('in Firefox with no page to answer, the body for %s fails before the worker is stopped', async ([, input, ms]) => {
  const { handle, page, spy } = await inFirefox();
  page.answers = false;
  const response = await handle(input(eventFor('large.bin')));
  await vi.advanceTimersByTimeAsync(ms);
  await expect(response.arrayBuffer().then(() => 'whole')).rejects.toThrow('no page keeps it running');
  await expect.poll(() => spy.open.size).toBe(0);
});

test('in Firefox a body from the network extends its event, and cancelling it reaches the network', async () => {
  const { handle } = await inFirefox({ fallthrough: true });
  const cancel = vi.fn();
  const slow = new Response(new ReadableStream({ cancel }), { status: 206, headers: { ETag: '"1"' } });
  vi.stubGlobal('fetch', async () => Object.defineProperty(slow, 'type', { value: 'basic' }));
  const event = eventFor('elsewhere');
  const response = await handle(event);
  expect([response.status, response.headers.get('ETag'), event.isExtended()]).toEqual([206, '"1"', true]);
  await response.body.cancel();
  await expect.poll(() => [cancel.mock.calls.length, event.isExtended()]).toEqual([1, false]);
});
