import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { dist } from '../scripts/project.js';
import { fetched, serveFiles, workersOf } from './fixtures/serving.ts';
import { deployApp, holdDatabase, shortMinutes, startOwnWorker, USE_HANDLER, visitApp } from './fixtures/stalling.ts';
import { inWorker } from './fixtures/user-worker.ts';
import { bundle, expect, openApp, test } from './harness/index.ts';

const ROUTES = 'cairnfs-routes';

const answerTo = (page: Page, url: string, init = {}) =>
  page.evaluate(
    async ({ url, init }) => {
      const response = await fetch(url, init);
      return response.ok ? response.text() : response.status;
    },
    { url, init },
  );

/** Deletes a volume and makes it again, with one file. */
const recreate = (page: Page, name: string, text: string) =>
  page.evaluate(
    async ({ name, text }) => {
      await cairnfs.deleteVolume(name);
      const volume = await cairnfs.openVolume(name);
      await volume.fs.promises.writeFile('/a', text);
      await volume.close();
    },
    { name, text },
  );

/** Serves the volume `other` at /preview/. Gives the code of the failure, or else its message. */
const tryToServe = (page: Page, options = {}) =>
  page.evaluate(async (options) => {
    const serving = cairnfs.serve(await cairnfs.openVolume('other'), { prefix: '/preview/', ...options });
    return serving.then(
      () => 'served',
      (error) => error.code ?? error.message,
    );
  }, options);

test('a mounted volume that is deleted and made again is served, and the other mounts keep their files', async ({
  app,
  server,
}) => {
  const worker = `
    import { memory, overlay, volumeBackend } from 'cairnfs/backends';
    import { createHandler, openVolume } from 'cairnfs/sw';
    const lib = volumeBackend(() => openVolume('lib'));
    const mounts = { '/lib': lib, '/over': overlay(lib, memory()), '/tmp': memory() };
    const handler = createHandler({ volume: 'site', prefix: '/p/', writable: true, mounts });`;
  server.route('/sw.js', await bundle(worker + USE_HANDLER));
  await recreate(app, 'site', 'site');
  await startOwnWorker(app);
  await answerTo(app, '/p/tmp/a', { method: 'PUT', body: 'kept' });
  for (const text of ['first', 'second', 'third']) {
    await recreate(app, 'lib', text);
    if (text === 'third') await recreate(app, 'site', 'site');
    const answers = await Promise.all(['lib/a', 'over/a', 'tmp/a', 'a'].map((path) => answerTo(app, `/p/${path}`)));
    expect(answers).toEqual([text, text, 'kept', 'site']);
  }
});

test.describe('a serve() that fails after it has stored its route', () => {
  /** This worker reports a failure for as long as the volume `other` has a route. */
  const WORKER = `
    import { serveRoutes } from 'cairnfs/sw';
    addEventListener('message', (event) => {
      event.stopImmediatePropagation = () => {};
      const [port] = event.ports;
      const send = port.postMessage.bind(port);
      port.postMessage = (reply) => {
        indexedDB.open('${ROUTES}').onsuccess = ({ target: { result: database } }) => {
          database.transaction('routes').objectStore('routes').getAll().onsuccess = ({ target: { result } }) =>
            send(result.some(({ volume }) => volume === 'other') ? { error: 'refused' } : reply);
          database.close();
        };
      };
    });
    serveRoutes('/preview/');`;
  const own = { scriptURL: '/sw.js' };
  test.beforeEach(async ({ app, server }) => {
    server.route('/sw.js', await bundle(WORKER));
    server.route('/preview/a', 'network');
    await recreate(app, 'other', 'other');
  });

  test('leaves no route', async ({ app }) => {
    expect(await tryToServe(app, own)).toContain('refused');
    expect(await fetched(app, '/preview/a')).toBe('network');
  });

  test('puts back the route that it replaced, which its owner can still stop', async ({ app }) => {
    await serveFiles(app, { '/a': 'site' }, own);
    expect(await tryToServe(app, own)).toContain('refused');
    expect(await fetched(app, '/preview/a')).toBe('site');
    await app.evaluate(() => served.stop());
    expect(await fetched(app, '/preview/a')).toBe('network');
  });

  test("leaves another tab's newer route alone", async ({ app, context, server }) => {
    await serveFiles(app, { '/a': 'older' }, own);
    const second = await openApp(context, server);
    // Without Web Locks the two calls do not take turns. The first is kept from hearing of its failure,
    // and from hearing the replies to the messages that it sends again meanwhile.
    await app.evaluate(() => {
      Object.defineProperty(navigator, 'locks', { value: undefined });
      const listen = MessagePort.prototype.addEventListener;
      const heard = new Promise((resolve) => (globalThis.hear = resolve));
      MessagePort.prototype.addEventListener = function (type, listener) {
        listen.call(this, type, (event) =>
          event.data?.error || globalThis.hasFailed
            ? (globalThis.hasFailed = heard.then(() => listener(event)))
            : listener(event),
        );
      };
    });
    await app.evaluate(async (own) => {
      globalThis.failing = cairnfs
        .serve(await cairnfs.openVolume('other'), { prefix: '/preview/', ...own })
        .catch(String);
    }, own);
    await app.waitForFunction('Boolean(globalThis.hasFailed)');
    await second.evaluate(() => {
      const opening = indexedDB.open('cairnfs-routes');
      const route = { prefix: `${location.origin}/preview/`, volume: 'newer', id: 'newer' };
      return new Promise((resolve) => {
        opening.onsuccess = () => {
          const transaction = opening.result.transaction('routes', 'readwrite');
          transaction.objectStore('routes').put(route);
          transaction.oncomplete = () => resolve(opening.result.close());
        };
      });
    });
    await recreate(second, 'newer', 'newer');
    expect(await app.evaluate('hear(), failing')).toContain('refused');
    await second.evaluate(() => new BroadcastChannel('cairnfs-routes').postMessage(null));
    await expect.poll(() => fetched(app, '/preview/a')).toBe('newer');
  });
});

test('a serve() that cannot store its route leaves no registration at the prefix', async ({ app }) => {
  await app.evaluate(() => {
    IDBObjectStore.prototype.put = () => {
      throw new Error('no room');
    };
  });
  expect(await tryToServe(app)).toBe('no room');
  expect(await workersOf(app)).toEqual({ '/': '/cairnfs-sw.js' });
});

test.describe('while another tab holds the routes', () => {
  test('a worker that has just started leaves requests to the network, and relays blocking calls', async ({
    app,
    context,
    server,
  }) => {
    server.route('/api', 'network');
    await serveFiles(app, { '/a': 'site' });
    const letGo = await holdDatabase(await openApp(context, server), ROUTES);
    // A new version starts as a woken worker does, with no routes in memory.
    server.route('/cairnfs-sw.js', `${await readFile(join(dist, 'cairnfs-sw.js'))}\n// Newer`);
    await app.evaluate(async () => {
      const changed = new Promise((resolve) => navigator.serviceWorker.addEventListener('controllerchange', resolve));
      await Promise.all([navigator.serviceWorker.ready.then((registration) => registration.update()), changed]);
    });
    expect(await fetched(app, '/api')).toBe('network');
    await app.evaluate(() => cairnfs.prepareBlocking());
    const blocking = async () => (await cairnfs.openVolume('site', { sync: 'blocking' })).fs.readFileSync('/a', 'utf8');
    expect(await inWorker(app, server, blocking)).toBe('site');
    await letGo();
    await expect.poll(() => fetched(app, '/preview/a')).toBe('site');
  });

  test('serve() and stop() are EBUSY, and change nothing', async ({ app, context, server }) => {
    await serveFiles(app, { '/a': 'site' });
    const letGo = await holdDatabase(await openApp(context, server), ROUTES);
    await app.evaluate(`void eval(${JSON.stringify(shortMinutes(500))})`);
    expect(await tryToServe(app)).toBe('EBUSY');
    expect(await app.evaluate(() => served.stop().catch((error) => error.code))).toBe('EBUSY');
    await letGo();
    // This has the workers read the routes again.
    await serveFiles(app, {}, { prefix: '/else/' });
    expect(await fetched(app, '/preview/a')).toBe('site');
  });
});

test('while another tab holds an offline app, its requests go to the network', async ({ context, server, scratch }) => {
  await deployApp(server, scratch, { 'name.txt': 'installed' });
  const page = await context.newPage();
  await visitApp(page, server);
  server.route('/app/', '<!doctype html><title>network</title>');
  server.route('/app/api', 'network');
  // The engine answers from its cache for as long as it has the lease.
  await page.waitForFunction(async () => (await navigator.locks.query()).held.length === 0);
  const letGo = await holdDatabase(await openApp(context, server), 'cairnfs:cairnfs-offline:/app/');
  const second = await context.newPage();
  await second.goto(server.url('/app/'));
  expect([await second.evaluate('document.title'), await fetched(second, '/app/api')]).toEqual(['network', 'network']);
  await letGo();
  server.route('/app/name.txt', 'network');
  expect(await fetched(page, '/app/name.txt')).toBe('installed');
});

test('while another tab holds a served volume, reads and writes are 503', async ({ app, context, server }) => {
  const worker = `
    import { createHandler } from 'cairnfs/sw';
    const handler = createHandler({ volume: 'site', prefix: '/p/', writable: true });`;
  server.route('/sw.js', shortMinutes(1000) + (await bundle(worker + USE_HANDLER)));
  await recreate(app, 'site', 'site');
  await startOwnWorker(app);
  const letGo = await holdDatabase(await openApp(context, server), 'cairnfs:site');
  expect([await answerTo(app, '/p/a'), await answerTo(app, '/p/b', { method: 'PUT', body: 'b' })]).toEqual([503, 503]);
  await letGo();
  expect(await answerTo(app, '/p/a')).toBe('site');
});
