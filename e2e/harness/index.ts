/**
 * What a spec imports in place of `@playwright/test`. Run one with `npm run e2e -- <spec>`.
 *
 * ```ts
 * import { expect, openApp, test } from './harness/index.ts';
 *
 * test('a file outlives the browser', async ({ server, profile }) => {
 *   let tab = await openApp(profile, server);
 *   await tab.evaluate(async () => (await cairnfs.openVolume('v')).fs.promises.writeFile('/a', 'kept'));
 *   await profile.restart();
 *   tab = await openApp(profile, server);
 *   const text = await tab.evaluate(async () => (await cairnfs.openVolume('v')).fs.promises.readFile('/a', 'utf8'));
 *   expect(text).toBe('kept');
 * });
 * ```
 *
 * Playwright drives Chromium and Firefox. In WebKit a page has only what `RemotePage` has. `playwright.config.ts` says
 * which tests run in which browser.
 *
 * @module
 */
import { mkdtemp, readFile, realpath, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test as base, type Page } from '@playwright/test';
import { dist } from '../../scripts/project.js';
import { runName } from './browser-name.ts';
import { listenForWorkers } from './firefox-controls.ts';
import { Profile } from './profile.ts';
import { type BrowserDriver, RemoteContext } from './remote.ts';
import { TestServer } from './server.ts';

export { expect } from '@playwright/test';
export { bundle } from './bundle.ts';
export { Profile, TestServer };

declare global {
  /** The package's main entry point, in a page from `openApp`. */
  var cairnfs: typeof import('cairnfs');
}

interface Fixtures {
  /**
   * This test's own origin. It serves the blank app at `/`, the built package under `/dist/`, and
   * `/cairnfs-sw.js` and the engine's workers as if they had been copied to the top.
   */
  server: TestServer;
  /** A tab of Playwright's `context` (in Chromium its storage is in memory) on the blank app. For a second: `openApp(context, server)`. */
  app: Page;
  /** A browser with a profile on disk, which can be restarted. */
  profile: Profile;
  /** Opens tabs whose storage is on disk, for a test that restarts nothing. In Firefox that saves starting a browser. */
  onDisk: { newPage(): Promise<Page> };
  /** An empty folder outside the checkout, removed after the test. */
  scratch: string;
  /** An option for `test.use`. In Firefox, `page.workers()` is empty without it. */
  listsWorkers: boolean;
}

/** Opens a new tab on the blank app, where the global `cairnfs` is the package, also after a reload. */
export async function openApp(browser: { newPage(): Promise<Page> }, server: TestServer): Promise<Page> {
  const page = await browser.newPage();
  const errors: string[] = [];
  if ('on' in page) page.on('pageerror', (error) => errors.push(error.message));
  await page.goto(server.url('/'));
  if (!(await page.evaluate(() => 'cairnfs' in globalThis))) {
    throw new Error(`The package did not load. ${errors.join('\n')}`);
  }
  return page;
}

/** Lends `use` an empty folder outside the checkout. */
export async function withFolder(use: (folder: string) => Promise<void>): Promise<void> {
  const folder = await realpath(await mkdtemp(join(tmpdir(), 'cairnfs-')));
  try {
    await use(folder);
  } finally {
    await rm(folder, { recursive: true, force: true, maxRetries: 5 });
  }
}

/** Another origin like the fixture `server`. The caller stops it. */
export async function startServer(): Promise<TestServer> {
  const server = new TestServer();
  server.route('/', '<!doctype html><meta charset="utf-8"><body><script type="module" src="/harness.js"></script>');
  server.route('/harness.js', "import * as cairnfs from '/dist/index.js'; globalThis.cairnfs = cairnfs;");
  server.mount('/dist/', dist);
  for (const name of ['cairnfs-sw.js', 'cairnfs-worker.js', 'cairnfs-worker-small.js'])
    server.route(`/${name}`, await readFile(join(dist, name)));
  await server.start();
  return server;
}

const inPlaywright = base.extend<Fixtures>({
  server: async ({}, use) => {
    const server = await startServer();
    await use(server);
    await server.stop();
  },
  app: async ({ context, server }, use) => use(await openApp(context, server)),
  profile: ({}, use) =>
    withFolder(async (folder) => {
      const profile = new Profile(folder);
      await use(profile);
      await profile.close();
    }),
  onDisk: ({ profile }, use) => use(profile),
  scratch: ({}, use) => withFolder(use),
  listsWorkers: [false, { option: true }],
});

/** Starting a browser takes seconds, so tests share one. Each has an origin of its own, and so its own storage. */
function inBrowser(load: () => Promise<(folder: string) => Promise<BrowserDriver>>) {
  return inPlaywright.extend<object, { driver: BrowserDriver }>({
    driver: [
      ({}, use) =>
        withFolder(async (folder) => {
          const driver = await (await load())(folder);
          await use(driver);
          await driver.quit();
        }),
      { scope: 'worker', timeout: 60_000 },
    ],
    context: async ({ driver }, use) => {
      const context = new RemoteContext(driver);
      await use(context);
      await context.close();
    },
    page: async ({ context }, use) => use(await context.newPage()),
    profile: ({ context }, use) => use(context),
  });
}

export const test = {
  chromium: inPlaywright,
  // A context in memory would not show what the store does on disk.
  'chromium-sqlite': inPlaywright.extend({ context: async ({ profile }, use) => use(await profile.context()) }),
  firefox: inPlaywright.extend({
    context: async ({ context, listsWorkers }, use) => {
      await listenForWorkers(context, listsWorkers);
      await use(context);
    },
    onDisk: ({ context }, use) => use(context),
  }),
  webkit: inBrowser(async () => (await import('./webkit.ts')).startWebKit),
}[runName];
