import type { Page } from '@playwright/test';
import { fetched, framed, serveFiles, stopWorkers, workersOf } from './fixtures/serving.ts';
import { serveSplit } from './fixtures/split.ts';
import { bundle, expect, openApp, test } from './harness/index.ts';

const HELLO = { '/index.html': 'Hello' };
/** A worker that answers /mine itself. */
const OWN = `
  addEventListener('install', () => skipWaiting());
  addEventListener('activate', (event) => event.waitUntil(clients.claim()));
  addEventListener('fetch', (event) => {
    if (event.request.url.endsWith('/mine')) event.respondWith(new Response('from the app'));
  });`;
const BESIDE = { '/': '/sw.js', '/preview/': '/cairnfs-sw.js' };

async function registerOwn(page: Page): Promise<void> {
  await page.evaluate(() => navigator.serviceWorker.register('/sw.js'));
  await page.waitForFunction(() => navigator.serviceWorker.controller?.scriptURL.endsWith('/sw.js'));
}

test("serve works beside the app's own worker", async ({ app, server }) => {
  server.route('/sw.js', OWN);
  await registerOwn(app);
  expect(await serveFiles(app, HELLO)).toEqual({ answersPage: false });
  expect([await framed(app, '/preview/'), await fetched(app, '/mine')]).toEqual(['Hello', 'from the app']);
  expect(await workersOf(app)).toEqual(BESIDE);
  await app.evaluate(() => served.stop());
  expect(await workersOf(app)).toEqual({ '/': '/sw.js' });
});

test('a worker whose script is still on its way is not replaced', async ({ app, server }) => {
  let answer;
  server.route('/sw.js', (_, response) => {
    answer = () => response.writeHead(200, { 'Content-Type': 'text/javascript' }).end(OWN);
  });
  await app.evaluate(async () => {
    const volume = await cairnfs.openVolume('site');
    await volume.fs.promises.writeFile('/index.html', 'Hello');
    void navigator.serviceWorker.register('/sw.js');
    globalThis.serving = cairnfs.serve(volume, { prefix: '/preview/' });
    await volume.fs.promises.writeFile('/later', '');
  });
  await expect.poll(() => answer).toBeDefined();
  answer();
  await app.evaluate(() => serving);
  await expect.poll(() => workersOf(app)).toEqual(BESIDE);
  expect(await framed(app, '/preview/')).toBe('Hello');
});

test('a worker registered just after serve found the scope free is not replaced', async ({ app, server }) => {
  server.route('/sw.js', OWN);
  await app.evaluate(() => {
    const register = navigator.serviceWorker.register.bind(navigator.serviceWorker);
    navigator.serviceWorker.register = (script, options) => {
      if (options.scope === `${location.origin}/`) void register('/sw.js');
      return register(script, options);
    };
  });
  expect(await serveFiles(app, HELLO)).toEqual({ answersPage: false });
  await expect.poll(() => workersOf(app)).toEqual(BESIDE);
  expect([await framed(app, '/preview/'), await fetched(app, '/mine')]).toEqual(['Hello', 'from the app']);
});

test('frames are still answered after the app registers its worker later', async ({ app, server }) => {
  server.route('/sw.js', OWN);
  await serveFiles(app, HELLO);
  await registerOwn(app);
  expect([await framed(app, '/preview/'), await fetched(app, '/mine')]).toEqual(['Hello', 'from the app']);
  await app.evaluate(() => served.stop());
  expect(await workersOf(app)).toEqual({ '/': '/sw.js' });
});

test('where it cannot work beside the worker, serve says what to add to it', async ({ app, server }) => {
  server.route('/sw.js', OWN);
  await registerOwn(app);
  await expect(serveFiles(app, HELLO, { prefix: '/', timeout: 1000 })).rejects.toThrow('serveRoutes("/")');
  await expect(serveFiles(app, HELLO, { scriptURL: '/sw.js', timeout: 1000 })).rejects.toThrow(
    'serveRoutes("/preview/")',
  );
  expect(await workersOf(app)).toEqual({ '/': '/sw.js' });
});

const ONE_LINERS = {
  serveRoutes: () => bundle(`import { serveRoutes } from 'cairnfs/sw'; serveRoutes('/preview/'); ${OWN}`),
  importScripts: async () => `self.CAIRNFS_PREFIX = '/preview/'; importScripts('cairnfs-sw.js'); ${OWN}`,
};

for (const [name, script] of Object.entries(ONE_LINERS)) {
  test(`with ${name}, the app's worker answers the routes and keeps its own requests`, async ({ app, server }) => {
    server.route('/sw.js', await script());
    await registerOwn(app);
    expect(await serveFiles(app, HELLO, { scriptURL: '/sw.js' })).toEqual({ answersPage: true });
    expect(await workersOf(app)).toEqual({ '/': '/sw.js' });
    await stopWorkers(app);
    expect(await fetched(app, '/mine')).toBe('from the app');
    expect([await fetched(app, '/preview/'), await framed(app, '/preview/')]).toEqual(['Hello', 'Hello']);
    await expect(serveFiles(app, {}, { scriptURL: '/sw.js', prefix: '/b/' })).rejects.toThrow('serveRoutes("/b/")');
  });
}

const LISTENERS = {
  'a fetch listener': `addEventListener('fetch', (event) => handler.match(event) && event.respondWith(handler.handle(event)))`,
  "Workbox's registerRoute": `import { registerRoute } from 'workbox-routing'; registerRoute(handler.match, handler)`,
};

for (const [name, listener] of Object.entries(LISTENERS)) {
  test(`createHandler in ${name} serves a volume with no tab open`, async ({ server, profile }) => {
    const source = `
      import { createHandler } from 'cairnfs/sw';
      const handler = createHandler({ volume: 'site', prefix: '/preview/', root: '/www' });
      ${listener}; ${OWN}`;
    server.route('/sw.js', await bundle(source));
    const app = await openApp(profile, server);
    await registerOwn(app);
    await app.evaluate(async () => {
      const { fs } = await cairnfs.openVolume('site');
      await fs.promises.mkdir('/www');
      await fs.promises.writeFile('/www/index.html', 'Hello');
    });
    await profile.restart();
    await server.stop();
    const page = await profile.newPage();
    await page.goto(server.url('/preview/'));
    await expect(page.locator('body')).toHaveText('Hello');
    expect(await fetched(page, '/mine')).toBe('from the app');
  });
}

/** The end of a worker that has imported `openVolume`. It answers a message with what it could write and read. */
const OPENS = `
  addEventListener('message', async ({ source }) => {
    try {
      const { fs } = await openVolume('site');
      await fs.promises.writeFile('/a', 'from the worker');
      source.postMessage(await fs.promises.readFile('/a', 'utf8'));
    } catch (error) {
      source.postMessage(error.message);
    }
  });`;
const MAIN = "import { openVolume } from '/dist/index.js';";

const OPENERS = {
  'from cairnfs/sw, in a classic bundle': [
    'classic',
    () => bundle(`import { openVolume } from 'cairnfs/sw'; ${OPENS}`),
  ],
  'from cairnfs/sw, in a module': ['module', () => `import { openVolume } from '/dist/sw.js'; ${OPENS}`],
  'in a module that uses cairnfs/sw': [
    'module',
    () => `${MAIN} import { serveRoutes } from '/dist/sw.js'; serveRoutes('/preview/'); ${OPENS}`,
  ],
  'in a code-split module that uses cairnfs/sw': [
    'module',
    async (server) => {
      const contents = `import { openVolume } from 'cairnfs'; import { serveRoutes } from 'cairnfs/sw';
        serveRoutes('/preview/'); ${OPENS}`;
      const files = await serveSplit(server, contents);
      expect(files.get('/stdin.js')).toContain('import(');
      return files.get('/stdin.js');
    },
  ],
};

function askWorker(page: Page, type: WorkerType): Promise<string> {
  return page.evaluate(async (given) => {
    await navigator.serviceWorker.register('/sw.js', { type: given });
    (await navigator.serviceWorker.ready).active.postMessage('open');
    return new Promise((resolve) => {
      navigator.serviceWorker.addEventListener('message', ({ data }) => resolve(data));
      navigator.serviceWorker.startMessages();
    });
  }, type);
}

for (const [name, [type, script]] of Object.entries(OPENERS)) {
  test(`a service worker can use openVolume ${name}`, async ({ app, server }) => {
    server.route('/sw.js', await script(server));
    expect(await askWorker(app, type)).toBe('from the worker');
  });
}

test('a module service worker that cannot load the engine is told to use cairnfs/sw', async ({ app, server }) => {
  server.route('/sw.js', MAIN + OPENS);
  expect(await askWorker(app, 'module')).toContain("import openVolume from 'cairnfs/sw'");
});
