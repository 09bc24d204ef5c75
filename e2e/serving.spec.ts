import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { dist } from '../scripts/project.js';
import { fetched, framed, hardReload, serveFiles, stopWorkers, workersOf } from './fixtures/serving.ts';
import { expect, openApp, test } from './harness/index.ts';

const HELLO = { '/index.html': 'Hello' };
const NETWORK = 'Not on the test server';

test('frames, navigations and the page are answered as soon as serve resolves', async ({ app, context, server }) => {
  const first = await app.evaluate(async () => {
    const volume = await cairnfs.openVolume('site');
    void volume.fs.promises.writeFile('/index.html', 'Hello');
    const { url, answersPage } = await cairnfs.serve(volume, { prefix: '/preview' });
    return [answersPage, url('/index.html'), await (await fetch(url())).text()];
  });
  expect(first).toEqual([true, server.url('/preview/index.html'), 'Hello']);
  expect(await framed(app, '/preview/')).toBe('Hello');
  const tab = await context.newPage();
  await tab.goto(server.url('/preview?q=1'));
  await expect(tab).toHaveURL(server.url('/preview/?q=1'));
  await expect(tab.locator('body')).toHaveText('Hello');
});

test('a write is seen by the very next request', async ({ app }) => {
  await serveFiles(app, {});
  const seen = await app.evaluate(async () => {
    const { fs } = await cairnfs.openVolume('site');
    const bodies = [];
    for (let round = 0; round < 20; round++) {
      await fs.promises.writeFile('/n.txt', String(round));
      bodies.push(Number(await (await fetch(served.url('/n.txt'))).text()));
    }
    return bodies;
  });
  expect(seen).toEqual([...Array(20).keys()]);
});

test('a large file arrives whole and as one version, though it is overwritten on the way', async ({ app }) => {
  // Large enough for the worker to collect garbage while it streams.
  const size = 48 * 2 ** 20;
  await serveFiles(app, {});
  const received = await app.evaluate(async (size) => {
    const { fs } = await cairnfs.openVolume('site');
    await fs.promises.writeFile(
      '/large',
      new Uint32Array(size / 4).map((_, at) => at),
    );
    const response = await fetch(served.url('/large'));
    await fs.promises.writeFile('/large', 'new');
    const words = new Uint32Array(await response.arrayBuffer());
    return [words.byteLength, words.every((word, at) => word === at)];
  }, size);
  expect(received).toEqual([size, true]);
  expect(await fetched(app, '/preview/large')).toBe('new');
});

test('url() loads a file whatever its name holds', async ({ app }) => {
  const names = ['a b', 'a+b', '100%', '%41', 'a#b', 'a?b', 'é', 'a\\b', 'a:b', '__proto__'];
  await serveFiles(app, Object.fromEntries(names.map((name) => [`/${name}`, name])));
  for (const name of names) expect(await fetched(app, await app.evaluate((n) => served.url(n), name))).toBe(name);
});

test('the longest prefix wins among several routes and volumes, also in a restarted worker', async ({ app }) => {
  await serveFiles(app, { '/x': 'outer', '/inner/x': 'hidden', '/sub/x': 'sub' }, { volume: 'a', prefix: '/a/' });
  await serveFiles(app, { '/x': 'inner' }, { volume: 'b', prefix: '/a/inner/' });
  await serveFiles(app, {}, { volume: 'a', prefix: '/sub/', root: '/sub' });
  const all = () => Promise.all(['/a/x', '/a/inner/x', '/sub/x', '/ab/x'].map((url) => fetched(app, url)));
  expect(await all()).toEqual(['outer', 'inner', 'sub', NETWORK]);
  await stopWorkers(app);
  expect(await all()).toEqual(['outer', 'inner', 'sub', NETWORK]);
});

test('other requests reach the network: untouched once routes are known, intact before', async ({ app, server }) => {
  server.route('/echo', (request, response) => request.pipe(response));
  await serveFiles(app, HELLO);
  const post = () => app.evaluate(async () => (await fetch('/echo', { method: 'POST', body: 'sent' })).text());
  await stopWorkers(app);
  expect(await post()).toBe('sent');
  const [response, body] = await Promise.all([app.waitForResponse('**/echo'), post()]);
  expect([response.fromServiceWorker(), body]).toEqual([false, 'sent']);
});

test('serve regains control after a hard reload', async ({ app }) => {
  await serveFiles(app, HELLO);
  await hardReload(app);
  expect(await fetched(app, '/preview/')).toBe(NETWORK);
  await serveFiles(app, {});
  expect(await fetched(app, '/preview/')).toBe('Hello');
});

test('serve needs no network once its worker is installed, even for a new prefix', async ({ server, profile }) => {
  await serveFiles(await openApp(profile, server), HELLO);
  await profile.restart();
  const app = await openApp(profile, server);
  await app.evaluate(async () => void (globalThis.volume = await cairnfs.openVolume('site')));
  await server.stop();
  for (const prefix of ['/preview/', '/new/']) {
    await app.evaluate(async (prefix) => void (await cairnfs.serve(volume, { prefix })), prefix);
    expect([await fetched(app, prefix), await framed(app, prefix)]).toEqual(['Hello', 'Hello']);
  }
});

test('stop gives the prefix back to the network, for good', async ({ app }) => {
  await serveFiles(app, HELLO);
  await app.evaluate(() => served.stop().then(served.stop));
  expect([await fetched(app, '/preview/'), await framed(app, '/preview/')]).toEqual([NETWORK, NETWORK]);
  expect(await workersOf(app)).toEqual({ '/': '/cairnfs-sw.js' });
  await stopWorkers(app);
  expect(await fetched(app, '/preview/')).toBe(NETWORK);
});

test('overlapping calls to serve and stop leave the last route standing', async ({ app }) => {
  await app.evaluate(async () => {
    const volume = await cairnfs.openVolume('site');
    await volume.fs.promises.writeFile('/index.html', 'Hello');
    const start = (prefix = '/preview/') => cairnfs.serve(volume, { prefix });
    const [first, second] = await Promise.all([start(), start(), start('/other/')]);
    await first.stop();
    if (!(await fetch(second.url())).ok) throw new Error('An older server stopped a newer one');
    await Promise.all([second.stop(), start()]);
  });
  expect([await framed(app, '/preview/'), await framed(app, '/other/')]).toEqual(['Hello', 'Hello']);
});

test('a deleted volume is a 404, is not made again by a request, and is served when it is back', async ({ app }) => {
  await serveFiles(app, HELLO);
  expect(await fetched(app, '/preview/')).toBe('Hello');
  await app.evaluate(() => cairnfs.deleteVolume('site'));
  expect(await fetched(app, '/preview/')).toBe('404 Not Found\n');
  expect(await app.evaluate(() => cairnfs.listVolumes())).toEqual([]);
  await app.evaluate(async () => (await cairnfs.openVolume('site')).fs.promises.writeFile('/index.html', 'Again'));
  expect(await fetched(app, '/preview/')).toBe('Again');
});

test('an app under a sub-path finds the script that was copied there', async ({ app, server }) => {
  server.route('/app/cairnfs-sw.js', await readFile(join(dist, 'cairnfs-sw.js')));
  server.route('/app/deep/page.html', '<body><script type="module" src="/harness.js"></script>');
  await app.goto(server.url('/app/deep/page.html'));
  await serveFiles(app, HELLO, { prefix: 'preview/' });
  expect(await fetched(app, '/app/deep/preview/')).toBe('Hello');
  expect(await workersOf(app)).toEqual({ '/app/': '/app/cairnfs-sw.js', '/app/deep/preview/': '/app/cairnfs-sw.js' });
});

test('a script that cannot be used is named, with the reason, and nothing is registered', async ({ app, server }) => {
  server.route('/page.js', '<!doctype html>', { 'Content-Type': 'text/html' });
  server.route('/throws.js', 'throw new Error()');
  server.route('/fails.js', 'oninstall = (event) => event.waitUntil(Promise.reject())');
  server.route('/hangs.js', () => {});
  const attempt = (options) => expect(serveFiles(app, {}, options)).rejects;
  await attempt({ scriptURL: '/gone.js' }).toThrow(/gone\.js is missing: the server answered 404.*cairnfs\/vite/);
  await attempt({ scriptURL: '/page.js' }).toThrow(/page\.js was answered with text\/html, not JavaScript/);
  await attempt({ scriptURL: '/throws.js' }).toThrow(/throws\.js could not be registered/);
  await attempt({ scriptURL: '/fails.js' }).toThrow(/failed to install/);
  await attempt({ scriptURL: '/js/sw.js' }).toThrow('The prefix /preview/ is outside /js/');
  await expect.poll(() => workersOf(app)).toEqual({});
  await attempt({ scriptURL: '/hangs.js', timeout: 500 }).toThrow('hangs.js did not load (waited 500 ms)');
});

test('bad arguments are refused before anything is registered', async ({ app }) => {
  const attempt = (options) => expect(serveFiles(app, {}, options)).rejects;
  await attempt({ prefix: '' }).toThrow('"prefix"');
  await attempt({ prefix: 'http://localhost/preview/' }).toThrow('is not on this origin');
  await attempt({ root: 1 }).toThrow('"root"');
  await attempt({ cleanURLs: true }).toThrow(/no option "cleanURLs".*cleanUrls/);
  await attempt({ headers: { a: '\0' } }).toThrow('"headers"');
  await attempt({ plugins: [] }).toThrow('serveRoutes() or createHandler()');
  await attempt({ timeout: -1 }).toThrow('"timeout"');
  await expect(app.evaluate(() => cairnfs.serve('site', { prefix: '/p/' }))).rejects.toThrow('takes a volume');
  await expect(
    app.evaluate(async () => cairnfs.serve(await cairnfs.openVolume('m', { store: 'memory' }), { prefix: '/p/' })),
  ).rejects.toThrow('Only a volume in IndexedDB can be served');
  expect(await workersOf(app)).toEqual({});
});
