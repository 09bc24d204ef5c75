import { fsError } from '@cairnfs/core';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { parseHooks, parseSiteOptions } from './site.ts';
import { LARGE, prefix, siteOf } from './testing/site.js';

afterEach(() => vi.unstubAllGlobals());

const PAGE = { headers: { Accept: 'text/html,*/*;q=0.8' } };
const FILES = { '/app.html': 'app', '/404.html': 'lost', '/blog.html': 'blog', '/blog/home.htm': 'home' };

test.each([
  { root: '' },
  { index: 'a/b' },
  { index: ['..'] },
  { index: true },
  { cleanUrls: 'yes' },
  { fallback: true },
  { notFound: '../404.html' },
  { headers: new Headers({ a: 'b' }) },
  { headers: { a: 'b\r\nc: d' } },
  { headers: { 'Content-Length': '1' } },
  { headers: { 'Set-Cookie': 'a=b' } },
  { types: { ts: 'javascript' } },
  { types: { '*.ts': 'text/javascript' } },
  { writable: 1 },
  { transform: 'x' },
  { plugins: [null] },
])('%j is refused by name', (options) => {
  expect(() => [parseSiteOptions(options), parseHooks(options)]).toThrow(`The "${Object.keys(options)[0]}" option`);
});

test('settings come back from storage as they were', () => {
  const settings = parseSiteOptions({ index: false, fallback: 'a', types: { '.TS': 'a/b' }, headers: { a: 'b' } });
  expect(parseSiteOptions(structuredClone(settings))).toEqual(settings);
});

test.each([
  [{ index: ['none', 'home.htm'] }, '/p/blog/', {}, 200, 'home'],
  [{ cleanUrls: true }, '/p/app', {}, 200, 'app'],
  [{ cleanUrls: true }, '/p/blog', {}, 200, 'blog'],
  [{ cleanUrls: true }, '/p/app/', {}, 404, '404 Not Found\n'],
  [{ fallback: 'app.html' }, '/p/users/a.b', PAGE, 200, 'app'],
  [{ fallback: 'app.html' }, '/p/missing.js', {}, 404, '404 Not Found\n'],
  [{ fallback: 'none', notFound: 'none' }, '/p/x', PAGE, 404, '404 Not Found\n'],
  [{ notFound: '/404.html' }, '/p/x', { headers: { Range: 'bytes=0-0', 'If-None-Match': '*' } }, 404, 'lost'],
  [{ notFound: '/404.html' }, '/p/x', { method: 'HEAD' }, 404, ''],
  [{ fallthrough: true }, '/p/app.html', {}, 200, 'app'],
  [{ fallthrough: true }, '/p/api/%', {}, 200, 'network '],
  [{ fallthrough: true }, '/p/api', { method: 'POST', body: 'sent' }, 200, 'network sent'],
  [{ fallthrough: true, fallback: 'app.html' }, '/p/x', PAGE, 200, 'app'],
  [{ fallthrough: true, notFound: '404.html' }, '/p/down', {}, 404, 'lost'],
  [{ fallthrough: true }, '/p/down', {}, 0, ''],
])('with %j, %s %j is %i', async (options, path, init, ...expected) => {
  vi.stubGlobal('fetch', async (request) => {
    if (request.url.endsWith('down')) throw new TypeError('offline');
    return new Response(`network ${await request.text()}`);
  });
  const response = await (await siteOf(FILES, options)).ask(path, init);
  expect([response.status, await response.text()]).toEqual(expected);
});

test('extra headers are on files, redirects and errors, and types override', async () => {
  const headers = { 'Cross-Origin-Opener-Policy': 'same-origin', 'Cache-Control': 'max-age=1' };
  const { ask } = await siteOf(FILES, { headers, types: { '.HTML': 'text/plain; charset=koi8-r' } });
  for (const path of ['/p/app.html', '/p/blog', '/p/none']) {
    const response = await ask(path);
    expect(Object.keys(headers).map((name) => response.headers.get(name))).toEqual(Object.values(headers));
  }
  expect((await ask('/p/app.html')).headers.get('Content-Type')).toBe('text/plain; charset=koi8-r');
});

describe('names stay text', () => {
  const NAMES = ['"\'><img src=x>', 'a\r\nX: y', '100%', '#?&amp;', 'javascript:a', '\\b', 'é', 'a\udcff'];
  const files = Object.fromEntries(NAMES.map((name, index) => [`/www/${name}`, String(index)]));
  const extra = { '/www/out': { linkTo: '/' }, '/www/broken': { linkTo: 'none' } };
  const site = () => siteOf({ ...files, ...extra }, { root: '/www', listing: true, download: true });

  test('in listings, whose links each load their file, and in downloads', async () => {
    const { ask, text } = await site();
    const entries = await (await ask('/p/', { headers: { Accept: 'application/json' } })).json();
    const page = await text('/p/', PAGE);
    expect([...page.matchAll(/href="([^"]*)"/g)].map(([, href]) => href)).toEqual(entries.map(({ url }) => url));
    expect([page.includes('<img'), entries.length]).toEqual([false, NAMES.length]);
    for (const { name, url } of entries) {
      const response = await ask(`${new URL(url, prefix).pathname}?download`);
      expect(NAMES[await response.text()].toWellFormed()).toBe(name);
      const header = /^attachment; filename="([^"\\%]*)"(?:; filename\*=UTF-8''([\w%.~-]+))?$/;
      const [, plain, exact] = header.exec(response.headers.get('Content-Disposition'));
      expect(exact ? decodeURIComponent(exact) : plain).toBe(name);
    }
  });

  test('in a redirect, which never names another host', async () => {
    const { ask } = await siteOf({ '/other.test/a\r\nb/x': '' });
    const { headers } = await ask('/p//other.test/a%0D%0Ab?q');
    expect(headers.get('Location')).toBe(`${prefix}/other.test/a%0D%0Ab/?q`);
  });

  test('and nothing outside the root is listed', async () => {
    expect(await (await site()).status('/p/out/')).toBe(404);
  });

  test('unless asked for, there is no listing and no download', async () => {
    const { status, ask } = await siteOf({ '/a': '' });
    expect([await status('/p/'), (await ask('/p/a?download')).headers.has('Content-Disposition')]).toEqual([
      404,
      false,
    ]);
  });
});

describe('transform', () => {
  test('gives a body with its own type, length, tag and ranges', async () => {
    let suffix = 'é';
    const transform = async ({ text }) => ({ body: (await text()) + suffix, type: 'text/javascript' });
    const { ask, status, text } = await siteOf({ '/a.ts': Buffer.from('\ufeffa', 'utf16le') }, { transform });
    const { headers } = await ask('/p/a.ts', { method: 'HEAD' });
    const described = ['Content-Type', 'Content-Length', 'Last-Modified'].map((name) => headers.get(name));
    expect(described).toEqual(['text/javascript; charset=utf-8', '3', null]);
    expect(await text('/p/a.ts', { headers: { Range: 'bytes=1-' } })).toBe('é');
    const conditional = { headers: { 'If-None-Match': headers.get('ETag') } };
    expect(await status('/p/a.ts', conditional)).toBe(304);
    suffix = 'è';
    expect(await status('/p/a.ts', conditional)).toBe(200);
  });

  test('that gives nothing leaves the file unread, and cannot read it later', async () => {
    let kept;
    const { ask, spy } = await siteOf({ '/large': LARGE }, { transform: (file) => void (kept = file) });
    await (await ask('/p/large')).body.cancel();
    await expect(kept.bytes()).rejects.toThrow('only until');
    expect([kept.path, spy.bytes, spy.open.size]).toEqual(['/large', 0, 0]);
  });

  test.each([
    [async ({ bytes }) => ({ body: (await bytes()).subarray(0, 5) }), 200, 'seven'],
    [() => Promise.reject(new Error('line 3')), 500, 'line 3'],
    [() => Promise.reject(fsError('ENOENT', { path: '/import' })), 500, '/import'],
    [() => 'text', 500, '{ body, type? }'],
  ])('%s frees the file', async (transform, status, text) => {
    const { ask, spy } = await siteOf({ '/large': LARGE }, { transform });
    const response = await ask('/p/large');
    expect([response.status, await response.text(), spy.open.size]).toEqual([status, expect.stringContaining(text), 0]);
  });
});

describe('plugins', () => {
  test('are called in order, each with its state, and the event waits for the last', async () => {
    vi.stubGlobal('fetch', async (request) => new Response(request.url));
    const calls = [];
    const plugin = (name) => ({
      handlerWillStart: ({ state }) => void (state.name = name),
      requestWillFetch: ({ request }) => new Request(request.url + name),
      fetchDidSucceed: async ({ response }) => new Response(`${await response.text()}+`),
      handlerWillRespond: async ({ response, state }) => new Response((await response.text()) + state.name),
      handlerDidRespond: ({ state }) => calls.push(`respond ${state.name}`),
      handlerDidComplete: ({ state }) => calls.push(`complete ${state.name}`),
    });
    const { handle } = await siteOf({}, { fallthrough: true, plugins: [plugin('a'), plugin('b')] });
    const event = { request: new Request(prefix), waitUntil: vi.fn() };
    expect(await (await handle(event)).text()).toBe(`${prefix}ab++ab`);
    await event.waitUntil.mock.calls[0][0];
    expect(calls).toEqual(['respond a', 'respond b', 'complete a', 'complete b']);
  });

  test('may answer for a failure, which a 404 is not', async () => {
    const plugins = [{ handlerDidError() {} }, { handlerDidError: ({ error }) => new Response(error.code) }];
    const { status, text, spy } = await siteOf({}, { plugins });
    expect(await status('/p/none')).toBe(404);
    spy.before = () => Promise.reject(fsError('EIO'));
    expect(await text('/p/none')).toBe('EIO');
  });

  test('that throw give a 500 and free the file', async () => {
    const plugins = [{ handlerWillRespond: () => Promise.reject(new Error('broken')) }];
    const { status, spy } = await siteOf({ '/large': LARGE }, { plugins });
    expect(await status('/p/large')).toBe(500);
    await expect.poll(() => spy.open.size).toBe(0);
  });
});
