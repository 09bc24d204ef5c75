// The worker's target is 25 KiB, and is missed: see docs/performance.md. Until it is met, this keeps it from growing.
import { readFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { dist } from '../scripts/project.js';
import { serveSplit } from './fixtures/split.ts';
import { browserName } from './harness/browser-name.ts';
import { bundle, expect, test } from './harness/index.ts';

test.use({ listsWorkers: true });

const hasStore = (code) => code.includes('createObjectStore');

function gzippedKiB(name, files) {
  const size = files.reduce((sum, code) => sum + gzipSync(code, { level: 9 }).length, 0) / 1024;
  console.log(`${name}: ${size.toFixed(1)} KiB gzipped, in ${files.length} file(s)`);
  return size;
}

test('a page loads at most 75 KiB for openVolume, and the engine only when it runs there', async ({ page, server }) => {
  const files = await serveSplit(server, "export { openVolume } from 'cairnfs';");
  server.route('/', '<!doctype html>');
  const requested = [];
  page.on('request', (request) => requested.push(new URL(request.url()).pathname));
  const loaded = () => requested.flatMap((path) => files.get(path) ?? []);
  const use = (options) =>
    page.evaluate(async (given) => {
      const { fs } = await (await import(`${location.origin}/stdin.js`)).openVolume('v', given);
      await new Promise((resolve) => fs.createWriteStream('/a.txt').end('kept', resolve));
      const [name] = await Array.fromAsync(fs.promises.glob('/*.txt'));
      return (await fs.createReadStream(name, 'utf8').toArray()).join('');
    }, options);
  await page.goto(server.url('/'));

  expect(await use({})).toBe('kept');
  const byDefault = loaded();
  expect(gzippedKiB('openVolume', byDefault)).toBeLessThanOrEqual(75);
  expect(byDefault.some(hasStore)).toBe(false);

  expect(await use({ worker: false })).toBe('kept');
  const onDemand = loaded().slice(byDefault.length);
  gzippedKiB('The engine, on demand', onDemand);
  expect(onDemand.some(hasStore)).toBe(true);
});

test('a service worker that only serves carries none of fs', { tag: '@node' }, async () => {
  const [serving, opening] = await Promise.all(
    ['createHandler', 'openVolume'].map((name) =>
      bundle(`export { ${name} } from 'cairnfs/sw';`, { format: 'esm', minify: true }),
    ),
  );
  gzippedKiB('createHandler', [serving]);
  expect([serving, opening].map((code) => code.includes('_writableState'))).toEqual([false, true]);
});

test("the engine's worker has not grown", async ({ app }) => {
  await app.evaluate(async () => void (await cairnfs.openVolume('v')));
  const started = app.workers().map((worker) => readFile(join(dist, basename(worker.url()))));
  expect(started).toHaveLength(1);
  expect(gzippedKiB('The worker', await Promise.all(started))).toBeLessThan(40);
  expect(gzippedKiB('The whole worker', [await readFile(join(dist, 'cairnfs-worker.js'))])).toBeLessThan(49);
});

test('an engine that failed to load says so, and loads at the next try', async ({ page, server }) => {
  const files = await serveSplit(server, "export { openVolume } from 'cairnfs';");
  const [path, text] = [...files].find(([, code]) => hasStore(code));
  server.route('/', '<!doctype html>');
  await page.goto(server.url('/'));
  const open = () =>
    page.evaluate(async () => {
      const { openVolume } = await import(`${location.origin}/stdin.js`);
      return openVolume('v', { store: 'memory' }).then(({ store }) => store, String);
    });
  server.route(path, (_, response) => response.destroy());
  expect(await open()).toMatch(/EIO.*engine failed to load/);
  server.route(path, text);
  if (browserName === 'firefox') {
    // Firefox remembers a failed import for as long as the page lives.
    expect(await open()).toMatch(/EIO.*reload the page/);
    await page.reload();
  }
  expect(await open()).toBe('memory');
});
