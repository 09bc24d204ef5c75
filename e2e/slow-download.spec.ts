// Firefox stops a service worker a minute after its last event, and the page then sees the body end as if it were whole.
import { createHash, randomBytes } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import type { Page } from '@playwright/test';
import { dist } from '../scripts/project.js';
import { deployApp, startOwnWorker, USE_HANDLER, visitApp } from './fixtures/stalling.ts';
import { bundle, expect, openApp, startServer, test, type TestServer } from './harness/index.ts';

const CHUNKS = 14;
const CONTENT = randomBytes(CHUNKS * 1024 * 1024);

/**
 * Firefox takes a body as fast as the worker gives it, however slowly the page reads. So this goes ahead of a worker's
 * script and makes each chunk take 5 s, as slow storage would. The file then takes 70 s.
 */
const SLOW = `
  self.ReadableStream = class extends ReadableStream {
    constructor(source, strategy) {
      const { pull } = source;
      source.pull = (controller) => new Promise((resolve) => setTimeout(resolve, 5000)).then(() => pull.call(source, controller));
      super(source, strategy);
    }
  };`;

const HANDLER = `import { createHandler } from 'cairnfs/sw';
  const handler = createHandler({ volume: 'site', prefix: '/app/' }); ${USE_HANDLER}`;

/** Starts a download. The page's `outcome` is then the body's hash, or `'failed'`. */
function download(page: Page): Promise<void> {
  return page.evaluate(() => {
    const hash = async () => {
      const digest = await crypto.subtle.digest('SHA-256', await (await fetch('/app/large')).arrayBuffer());
      return btoa(String.fromCharCode(...new Uint8Array(digest)));
    };
    void hash()
      .catch(() => 'failed')
      .then((outcome) => (globalThis.outcome = outcome));
  });
}

test('a download of over a minute arrives whole, or else fails', { tag: '@slow' }, async ({ context, scratch }) => {
  test.setTimeout(180_000);
  async function withVolume(server: TestServer, script: string, source: string): Promise<Page> {
    server.route(script, SLOW + source);
    server.route('/content', CONTENT);
    const page = await openApp(context, server);
    await page.evaluate(async () => {
      globalThis.volume = await cairnfs.openVolume('site');
      await volume.fs.promises.writeFile('/large', new Uint8Array(await (await fetch('/content')).arrayBuffer()));
    });
    return page;
  }
  async function served(server: TestServer, scriptURL: string, source: string): Promise<Page> {
    const page = await withVolume(server, scriptURL, source);
    await page.evaluate(
      async (scriptURL) => void (await cairnfs.serve(volume, { prefix: '/app/', scriptURL })),
      scriptURL,
    );
    return page;
  }
  async function handled(server: TestServer): Promise<Page> {
    const page = await withVolume(server, '/sw.js', await bundle(HANDLER));
    await startOwnWorker(page);
    return page;
  }
  const ways: Record<string, (server: TestServer) => Promise<Page>> = {
    readyMade: async (server) => served(server, '/cairnfs-sw.js', await readFile(join(dist, 'cairnfs-sw.js'), 'utf8')),
    serveRoutes: async (server) =>
      served(server, '/sw.js', await bundle("import { serveRoutes } from 'cairnfs/sw'; serveRoutes('/app/');")),
    createHandler: handled,
    async offline(server) {
      const folder = await deployApp(server, scratch, { large: CONTENT });
      server.route('/app/cairnfs-sw.js', SLOW + (await readFile(join(folder, 'cairnfs-sw.js'), 'utf8')));
      const page = await context.newPage();
      await visitApp(page, server);
      server.route('/app/large', 'from the network');
      return page;
    },
    async fromTheNetwork(server) {
      const page = await withVolume(server, '/sw.js', '');
      server.route('/sw.js', await bundle(HANDLER.replace("volume: 'site'", "volume: 'none', fallthrough: true")));
      server.route('/app/large', async (_request, response) => {
        for (let at = 0; at < CONTENT.length; at += CONTENT.length / CHUNKS) {
          response.write(CONTENT.subarray(at, at + CONTENT.length / CHUNKS));
          await setTimeout(5000);
        }
        response.end();
      });
      await startOwnWorker(page);
      return page;
    },
    async withNoPageToHelp(server) {
      const page = await handled(server);
      server.route('/bare.html', '<!doctype html>');
      await page.goto(server.url('/bare.html'));
      return page;
    },
  };

  // Each has an origin of its own, so that one's events do not keep another's worker running.
  const servers: TestServer[] = [];
  const pages = new Map<string, Page>();
  try {
    for (const [name, prepare] of Object.entries(ways)) {
      servers.push(await startServer());
      pages.set(name, await prepare(servers.at(-1)));
      await download(pages.get(name));
    }
    const outcomes: Record<string, unknown> = {};
    for (const [name, page] of pages) {
      await expect
        .poll(async () => (outcomes[name] = await page.evaluate('globalThis.outcome')), { timeout: 100_000 })
        .toBeTruthy();
    }
    const whole = createHash('sha256').update(CONTENT).digest('base64');
    expect(outcomes).toEqual({
      readyMade: whole,
      serveRoutes: whole,
      createHandler: whole,
      offline: whole,
      fromTheNetwork: whole,
      withNoPageToHelp: 'failed',
    });
  } finally {
    await Promise.all(servers.map((server) => server.stop()));
  }
});
