import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { Page } from '@playwright/test';
import { writeOfflineFiles } from 'cairnfs/manifest';
import { cairnfs as plugin } from 'cairnfs/vite';
import { build, createServer } from 'vite';
import { dist, root } from '../scripts/project.js';
import { hardReload, stopWorkers } from './fixtures/serving.ts';
import { browserName } from './harness/browser-name.ts';
import { bundle, expect, openApp, test, type TestServer } from './harness/index.ts';

const ODD_NAME = 'a b+c%20#é.txt';

async function writeTree(folder: string, files: Record<string, string>): Promise<void> {
  for (const [path, text] of Object.entries(files)) {
    await mkdir(dirname(join(folder, path)), { recursive: true });
    await writeFile(join(folder, path), text);
  }
}

/** Builds an app whose page, lazy chunk, worker, frame and `name.txt` all say `name`. It is then at /app/. */
async function deploy(server: TestServer, scratch: string, name: string, base = '/app/'): Promise<void> {
  const source = join(scratch, name);
  await writeTree(source, {
    'index.html': '<!doctype html><h1></h1><script type="module" src="./main.js"></script>',
    'deep/frame.html': `<!doctype html><title>${name}</title>`,
    'main.js': `
      import { offlineApp } from 'cairnfs/offline';
      const top = new URL('..', String(import.meta.url));
      const worker = () => new Promise((resolve) => {
        const started = new Worker(new URL('./worker.js', import.meta.url), { type: 'module' });
        started.onmessage = ({ data }) => resolve(data);
        started.postMessage(top + 'name.txt');
      });
      const frame = () => new Promise((resolve) => {
        const onload = ({ target }) => resolve(target.contentDocument.title);
        document.body.append(Object.assign(document.createElement('iframe'), { src: top + 'deep/frame.html', onload }));
      });
      window.text = async (path) => (await fetch(top + path)).text();
      window.ownParts = async () => [(await import('./lazy.js')).name, await text('name.txt'), await worker()];
      window.parts = async () => [...(await ownParts()), await frame()];
      window.app = offlineApp();
      window.events = [];
      for (const type of ['progress', 'ready', 'updateready', 'error']) app.addEventListener(type, () => events.push(type));
      document.querySelector('h1').textContent = '${name}';`,
    'lazy.js': `export const name = '${name}';`,
    'worker.js': 'onmessage = async ({ data }) => postMessage(await (await fetch(data)).text());',
    'public/name.txt': name,
    [`public/${ODD_NAME}`]: 'the same in every version',
  });
  const outDir = join(source, 'dist');
  await build({
    root: source,
    base,
    logLevel: 'warn',
    plugins: [plugin({ offline: true })],
    resolve: { alias: { 'cairnfs/offline': join(dist, 'offline.js') } },
    build: { outDir, rolldownOptions: { input: [join(source, 'index.html'), join(source, 'deep/frame.html')] } },
  });
  server.mount('/app/', outDir);
}

const until = (page: Page, condition: string) => expect.poll(() => page.evaluate(condition)).toBeTruthy();
const textOf = (page: Page, selector: string) =>
  page.evaluate((given) => document.querySelector(given)?.textContent, selector);
const expectText = (page: Page, selector: string, text: string) => expect.poll(() => textOf(page, selector)).toBe(text);
const update = (page: Page) => page.evaluate('app.update().catch((error) => error.message)');

async function visit(browser: { newPage(): Promise<Page> }, server: TestServer, path = '/app/'): Promise<Page> {
  const page = await browser.newPage();
  await page.goto(server.url(path));
  await until(page, 'app.ready && app.version && navigator.serviceWorker.controller !== null');
  return page;
}

async function expectVersion(page: Page, name: string): Promise<void> {
  await expectText(page, 'h1', name);
  expect(await page.evaluate('parts()')).toEqual([name, name, name, name]);
}

const storedVersions = (page: Page) =>
  page.evaluate(async () => {
    const volume = await cairnfs.openVolume('cairnfs-offline:/app/');
    return volume.fs.promises.readdir('/versions').finally(() => volume.close());
  });

for (const base of ['/app/', './']) {
  test(`under the base ${base}, one visit installs the app, which then starts offline`, async ({
    profile,
    server,
    scratch,
  }) => {
    await deploy(server, scratch, 'one', base);
    server.headers['Cross-Origin-Opener-Policy'] = 'same-origin';
    server.headers['Cross-Origin-Embedder-Policy'] = 'require-corp';
    let page = await visit(profile, server);
    expect(await page.evaluate('[...new Set(events)]')).toEqual(['progress', 'ready']);
    await server.stop();
    await expectVersion(page, 'one');

    await profile.restart();
    page = await visit(profile, server, base === './' ? '/app/?query' : '/app/a/deep/link');
    await expectVersion(page, 'one');
    expect(await page.evaluate(`text(${JSON.stringify(encodeURIComponent(ODD_NAME))})`)).toContain('the same');
    expect(await page.evaluate('[crossOriginIsolated, app.error]')).toEqual([true, undefined]);
  });
}

test('an old page keeps its lazy chunks, workers and frames until it closes', async ({ context, server, scratch }) => {
  await deploy(server, scratch, 'one');
  const first = await visit(context, server);
  const second = await visit(context, server);
  await Promise.all([update(first), update(second)]);
  await deploy(server, scratch, 'two');
  server.requests.length = 0;
  expect(await Promise.all([update(first), update(second)])).toEqual([true, true]);
  const texts = server.requests.filter((path) => path.endsWith('.txt'));
  expect(texts).toEqual(['/app/name.txt']);

  const fresh = await visit(context, server);
  const inspector = await openApp(context, server);
  expect(await storedVersions(inspector)).toHaveLength(2);
  await server.stop();
  for (const [page, name] of [
    [first, 'one'],
    [fresh, 'two'],
    [second, 'one'],
  ] as const) {
    await stopWorkers(page);
    await expectVersion(page, name);
  }
  expect(await second.evaluate('events.filter((type) => type === "updateready")')).toHaveLength(1);

  await server.start();
  await Promise.all([second.waitForEvent('load'), second.evaluate('app.apply()')]);
  await expectVersion(second, 'two');
  await first.goto('about:blank');
  await expect
    .poll(() => storedVersions(inspector), { timeout: 15_000 })
    .toEqual([await fresh.evaluate('app.version')]);
});

test('a corrupt or interrupted update leaves the old version, and resumes', async ({ context, server, scratch }) => {
  await deploy(server, scratch, 'one');
  const page = await visit(context, server);
  await update(page);
  await deploy(server, scratch, 'two');

  server.route('/app/name.txt', 'tw0');
  expect(await update(page)).toMatch(/"name.txt" could not be installed: its SHA-256 is/);
  server.route('/app/name.txt', (_, response) => void response.write('t', () => response.destroy()));
  // WebKitGTK passes a body that was cut short for a whole one, so there the manifest's size finds it out.
  const isCutHidden = browserName === 'webkit';
  expect(await update(page)).toMatch(
    isCutHidden ? /it has 1 bytes, not the manifest's 3/ : /name.txt could not be downloaded/,
  );
  await page.reload();
  await until(page, 'app.error !== undefined');
  await expectVersion(page, 'one');

  const reached = new Promise((resolve) => server.route('/app/name.txt', resolve));
  server.requests.length = 0;
  const updating = update(page);
  await reached;
  server.route('/app/name.txt', 'two');
  await stopWorkers(page);
  expect(await updating).toBe(true);
  expect(new Set(server.requests.filter((path) => !path.includes('cairnfs-')))).toEqual(new Set(['/app/name.txt']));
  await expectVersion(await visit(context, server), 'two');
});

test('with its volume deleted, the app comes from the network and installs again', async ({
  context,
  server,
  scratch,
  app: inspector,
}) => {
  await deploy(server, scratch, 'one');
  const page = await visit(context, server);
  await update(page);
  await inspector.evaluate(() => cairnfs.deleteVolume('cairnfs-offline:/app/'));
  expect(await page.evaluate('text("name.txt")')).toBe('one');
  await page.reload();
  await until(page, 'app.ready && app.version');
  await server.stop();
  await page.reload();
  await expectVersion(page, 'one');
});

test('a page from the network is given only a version that is its own', async ({ context, server, scratch }) => {
  await deploy(server, scratch, 'one');
  const page = await context.newPage();
  let deployed: Promise<Buffer> | undefined;
  const readManifest = () => readFile(join(scratch, 'two/dist/cairnfs-manifest.json'));
  // The next build is deployed between the page's load and its install.
  server.route('/app/cairnfs-manifest.json', async (_, response) => {
    response.end(await (deployed ??= deploy(server, scratch, 'two').then(readManifest)));
  });
  await page.goto(server.url('/app/'));
  await until(page, 'app.ready');
  expect(await page.evaluate('[app.updateReady, app.version]')).toEqual([true, undefined]);

  await hardReload(page);
  await until(page, 'app.version && navigator.serviceWorker.controller !== null');
  await server.stop();
  if (browserName === 'firefox') {
    // Until its next load, Firefox does not load such a page's frames through the service worker.
    expect(await page.evaluate('ownParts()')).toEqual(['two', 'two', 'two']);
    await page.reload();
  }
  await expectVersion(page, 'two');
});

test("the one worker answers serve()'s routes and blocking calls, offline too", async ({
  context,
  server,
  scratch,
}) => {
  const blocking = `import { openVolume } from 'cairnfs';
    openVolume('site', { sync: 'blocking' }).then(({ fs }) => postMessage(fs.readFileSync('/a.txt', 'utf8')));`;
  const main = `import * as api from 'cairnfs'; import { offlineApp } from 'cairnfs/offline';
    Object.assign(self, { cairnfs: api, app: offlineApp() });`;
  await writeTree(scratch, {
    'index.html': '<script src="cairnfs-offline.js"></script><script type="module" src="main.js"></script>',
    'main.js': await bundle(main, { format: 'esm' }),
    'blocking.js': await bundle(blocking, { format: 'esm' }),
    'cairnfs-worker.js': await readFile(join(dist, 'cairnfs-worker.js'), 'utf8'),
  });
  await writeOfflineFiles(scratch);
  server.mount('/app/', scratch);
  const page = await visit(context, server);
  await page.evaluate(async () => {
    const volume = await cairnfs.openVolume('site');
    await volume.fs.promises.writeFile('/a.txt', 'stored');
    await cairnfs.serve(volume, { prefix: 'preview/' });
  });
  await server.stop();
  await page.reload();
  await stopWorkers(page);
  const texts = await page.evaluate(async () => [
    await (await fetch('preview/a.txt')).text(),
    await new Promise((resolve) => {
      new Worker('blocking.js', { type: 'module' }).onmessage = ({ data }) => resolve(data);
    }),
  ]);
  expect(texts).toEqual(['stored', 'stored']);
});

test("without Vite, an app's own worker and installApp use the same manifest", async ({ app, server, scratch }) => {
  await writeTree(scratch, { 'index.html': '<h1>Plain</h1><script src="page.js"></script>' });
  await writeTree(scratch, {
    'page.js': await bundle(
      `import * as o from 'cairnfs/offline'; self.app = o.registerOffline({ scriptURL: 'sw.js' });`,
    ),
    'sw.js': await bundle(`import { serveOffline } from 'cairnfs/sw'; serveOffline();`),
  });
  await writeOfflineFiles(scratch, { exclude: 'sw.js' });
  server.mount('/app/', scratch);
  const copy = await app.evaluate(`import('/dist/sw.js').then(async ({ installApp }) => {
    const { root } = await installApp({ volume: 'copy', manifest: '/app/cairnfs-manifest.json' });
    return (await cairnfs.openVolume('copy')).fs.promises.readFile(root + '/index.html', 'utf8');
  })`);
  expect(copy).toContain('Plain');

  const page = await visit(app.context(), server);
  await server.stop();
  await page.reload();
  await expectText(page, 'h1', 'Plain');
});

test(
  'vite dev registers nothing, and serves the worker that installs nothing',
  { tag: '@node' },
  async ({ scratch }) => {
    await writeTree(scratch, { 'index.html': '<h1>Dev</h1>' });
    // Vite sets it for the whole process, and later builds would read it.
    const { NODE_ENV = 'production' } = process.env;
    const server = { host: '127.0.0.1', port: 0 };
    const dev = await createServer({ root: scratch, logLevel: 'warn', server, plugins: [plugin({ offline: true })] });
    try {
      const [url] = (await dev.listen()).resolvedUrls!.local;
      expect(await (await fetch(url)).text()).not.toContain('cairnfs');
      const worker = await (await fetch(`${url}cairnfs-sw.js`)).text();
      expect([worker.includes('cairnfs-routes'), worker.includes('cairnfs-manifest')]).toEqual([true, false]);
    } finally {
      process.env.NODE_ENV = NODE_ENV;
      await dev.close();
    }
  },
);

test('the example seeks in its recording offline, and offers an update', async ({ page, server, scratch }) => {
  const example = join(root, 'examples/offline-app');
  const rebuild = () =>
    build({ root: example, base: '/app/', logLevel: 'warn', build: { outDir: scratch, emptyOutDir: true } });
  await rebuild();
  server.mount('/app/', scratch);
  await page.goto(server.url('/app/'));
  await expectText(page, '[role=status]', 'Ready for offline use.');
  await server.stop();
  await page.reload();
  const position = await page.evaluate(async () => {
    const audio = document.querySelector('audio')!;
    const next = (type: string) => new Promise((resolve) => audio.addEventListener(type, resolve));
    if (audio.readyState === 0) await next('loadedmetadata');
    audio.currentTime = 50;
    await next('seeked');
    return audio.currentTime;
  });
  expect(position).toBe(50);

  await rebuild();
  await server.start();
  const buttons = `[...document.querySelectorAll('button')].filter((button) => button.checkVisibility())`;
  const shown = () => page.evaluate(`${buttons}.map((button) => button.textContent)`);
  const click = (name: string) =>
    page.evaluate(`${buttons}.find((button) => button.textContent === '${name}').click()`);
  await click('Check for updates');
  await expect.poll(shown).toContain('Reload to update');
  await Promise.all([page.waitForEvent('load'), click('Reload to update')]);
  await expectText(page, '[role=status]', 'Ready for offline use.');
  expect(await shown()).toEqual(['Check for updates']);
});
