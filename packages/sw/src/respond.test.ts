import { fsError } from '@cairnfs/core';
import { describe, expect, test } from 'vitest';
import { driverHandler, parseSiteOptions, urlOfPath } from './index.ts';
import { LARGE, prefix, siteOf } from './testing/site.js';

describe('a file', () => {
  test('comes with its bytes, type and length; HEAD has the same headers and no body', async () => {
    const { ask } = await siteOf({ '/é.css': 'é{}', '/empty': '' });
    const [got, head] = [await ask('/p/é.css?v=1'), await ask('/p/é.css', { method: 'HEAD' })];
    expect([got.status, await got.text()]).toEqual([200, 'é{}']);
    expect(Object.fromEntries(got.headers)).toMatchObject({
      'content-type': 'text/css; charset=utf-8',
      'content-length': '4',
    });
    for (const { headers } of [got, head]) headers.delete('Date');
    expect([head.status, [...head.headers], head.body]).toEqual([200, [...got.headers], null]);
    expect(await (await ask('/p/empty')).text()).toBe('');
  });

  test.each(['/', '/www'])('that is small costs one request of the driver, with the root %s', async (root) => {
    const { ask, spy } = await siteOf({ '/index.html': 'a', '/www/index.html': 'a' }, { root });
    await Promise.all([ask('/p/'), ask('/p/index.html')]);
    expect(spy.ops).toEqual(['openVersion', 'openVersion']);
  });

  test.each([
    ['a.HTML', 'text/html; charset=utf-8'],
    ['a.min.mjs', 'text/javascript; charset=utf-8'],
    ['a.wasm', 'application/wasm'],
    ['a.svg', 'image/svg+xml'],
    ['a.cjs', 'text/javascript; charset=utf-8'],
    ['a.js.map', 'application/json; charset=utf-8'],
    ['a.woff2', 'font/woff2'],
    ['favicon.ico', 'image/x-icon'],
    ['html', 'application/octet-stream'],
    ['a.html/b', 'application/octet-stream'],
    ['a.constructor', 'application/octet-stream'],
  ])('named %s is %s', async (name, type) => {
    const { ask } = await siteOf({ [`/${name}`]: '' });
    expect((await ask(`/p/${name}`)).headers.get('Content-Type')).toBe(type);
  });

  test.each(['a b', 'a+b', '100%', '%41', '%2e%2e', 'a#b', 'a?b', 'a\\b', 'a\nb', 'a ', '😀', '...'])(
    'named %j is found at its URL',
    async (name) => {
      const { handle } = await siteOf({ [`/${name}`]: name });
      expect(await (await handle({ request: urlOfPath(name, prefix) })).text()).toBe(name);
    },
  );
});

describe('a directory', () => {
  test('is answered by its index.html', async () => {
    const { ask } = await siteOf({ '/index.html': 'top', '/d/index.html': 'below' });
    expect([await (await ask('/p/')).text(), await (await ask('/p/d/')).text()]).toEqual(['top', 'below']);
  });

  test.each([
    ['/p', '/p/'],
    ['/p/a%20b?q=1', '/p/a%20b/?q=1'],
  ])('at %s redirects to %s', async (from, to) => {
    const response = await (await siteOf({ '/a b/x': '' })).ask(from);
    expect([response.status, response.headers.get('Location')]).toEqual([301, prefix.origin + to]);
  });
});

describe('a request that finds no file', () => {
  test.each([
    ['/p/missing', 404],
    ['/p/', 404],
    ['/p/file/', 404],
    ['/p/file/below', 404],
    ['/p/odd/', 404],
    ['/p/loop', 404],
    [`/p/${'n'.repeat(256)}`, 404],
    ['/elsewhere/file', 404],
    ['/p/%', 400],
    ['/p/%ff', 400],
    ['/p/file%00', 400],
  ])('%s is %i', async (path, expected) => {
    const { status } = await siteOf({ '/file': '', '/odd/index.html/x': '', '/loop': { linkTo: 'loop' } });
    expect(await status(path)).toBe(expected);
  });

  test('other methods are 405', async () => {
    const response = await (await siteOf({ '/file': '' })).ask('/p/file', { method: 'POST' });
    expect([response.status, response.headers.get('Allow')]).toEqual([405, 'GET, HEAD, OPTIONS']);
  });

  test('a missing volume is a 404, and broken storage a 500 that says why', async () => {
    const failing = (error) =>
      driverHandler({ ...parseSiteOptions({}), prefix, driver: () => Promise.reject(error) }).handle(
        new Request(prefix),
      );
    expect((await failing(fsError('ENOENT'))).status).toBe(404);
    const response = await failing(fsError('EIO', { detail: 'storage is blocked' }));
    expect([response.status, await response.text()]).toEqual([500, expect.stringContaining('storage is blocked')]);
  });
});

describe('root', () => {
  const files = {
    '/www/page': 'inside',
    '/www/alias': { linkTo: '/www/page' },
    '/www/up': { linkTo: '..' },
    '/www/sibling': { linkTo: '../www2/private' },
    '/www/d/index.html': { linkTo: '/private' },
    '/www2/private': 'outside',
    '/private': LARGE,
    '/current': { linkTo: 'www' },
  };

  test.each(['/www', '/www/', 'www', '/current'])('%s serves what is beneath it, through links too', async (root) => {
    const { ask } = await siteOf(files, { root });
    expect([await (await ask('/p/page')).text(), await (await ask('/p/alias')).text()]).toEqual(['inside', 'inside']);
  });

  test.each([
    ['/p/..%2fprivate', 403],
    ['/p/%2e%2e%2Fprivate', 403],
    ['/p/%252e%252e/private', 404],
    ['/p/up', 404],
    ['/p/up/private', 404],
    ['/p/sibling', 404],
    ['/p/d/', 404],
  ])('is not left by %s', async (path, expected) => {
    const { status, spy } = await siteOf(files, { root: '/www' });
    expect([await status(path), spy.open.size]).toEqual([expected, 0]);
  });

  test.each(['/none', '/private'])('%s, which is no directory, serves nothing', async (root) => {
    const { status, spy } = await siteOf(files, { root });
    expect([await status('/p'), await status('/p/'), spy.open.size]).toEqual([404, 404, 0]);
  });
});

describe('a large body', () => {
  test('is one version of the file, though it is overwritten meanwhile', async () => {
    const { ask, write, spy } = await siteOf({ '/large': LARGE });
    const chunks = [];
    for await (const chunk of (await ask('/p/large')).body) {
      chunks.push(chunk);
      await write('/large', 'new');
    }
    expect([Buffer.concat(chunks).equals(LARGE), spy.open.size]).toEqual([true, 0]);
  });

  test('is read only as fast as it is taken, and cancelling closes it', async () => {
    const { ask, write, spy } = await siteOf({ '/large': LARGE });
    const reader = (await ask('/p/large')).body.getReader();
    await reader.read();
    await write('/meanwhile', '');
    expect([spy.reads, spy.open.size]).toEqual([1, 1]);
    await Promise.all([reader.read(), reader.cancel()]);
    expect(spy.open.size).toBe(0);
  });

  test('is no-store, without which Chromium applies no back-pressure', async () => {
    const { ask } = await siteOf({ '/large': LARGE, '/small': '' });
    const cachingOf = async (path) => (await ask(path, { method: 'HEAD' })).headers.get('Cache-Control');
    expect([await cachingOf('/p/large'), await cachingOf('/p/small')]).toEqual(['no-store', 'no-cache']);
  });

  test('is not read for HEAD', async () => {
    const { ask, spy } = await siteOf({ '/large': LARGE });
    const { headers } = await ask('/p/large', { method: 'HEAD' });
    expect([headers.get('Content-Length'), spy.reads, spy.open.size]).toEqual([String(LARGE.length), 0, 0]);
  });

  test('fails, and is not cut short, when a read fails', async () => {
    const { ask, spy } = await siteOf({ '/large': LARGE });
    spy.before = ({ op }) => op === 'read' && Promise.reject(fsError('EIO'));
    await expect((await ask('/p/large')).arrayBuffer()).rejects.toThrow('EIO');
    expect(spy.open.size).toBe(0);
  });
});
