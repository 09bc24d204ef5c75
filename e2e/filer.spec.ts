// cairnfs/filer beside the real Filer, and the ways that it is loaded.
import { execFileSync } from 'node:child_process';
import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { DIFFERENT } from './fixtures/filer-different.ts';
import { bundle, expect, openApp, test } from './harness/index.ts';
import { userEnv } from './harness/project.ts';

const require = createRequire(import.meta.url);

async function loadFiler(page, server) {
  server.route('/real.js', await readFile(require.resolve('filer/dist/filer.min.js')));
  await page.addScriptTag({ url: '/real.js' });
}

test("the adapter agrees with Filer on the manual's calls, but for Filer's bugs", async ({ app, browser, server }) => {
  server.route('/calls.js', await bundle(new URL('./fixtures/filer-calls.ts', import.meta.url)));
  // With storage of its own, or the adapter would import what Filer is writing.
  const context = await browser.newContext();
  const other = await openApp(context, server);
  await loadFiler(other, server);
  await app.evaluate(async () => (globalThis.Filer = (await import('/dist/filer.js')).default));
  const run = async (page, label) => {
    await page.addScriptTag({ url: '/calls.js' });
    return page.evaluate(async (id) => [await runAgreed(Filer, id), await runDifferent(Filer, id)], label);
  };
  const [[agreed, onAdapter], [expected, onFiler]] = await Promise.all([run(app, 'adapter'), run(other, 'filer')]);
  await context.close();
  console.log(`${Object.values(expected).flat().length} results compared`);

  for (const [name, log] of Object.entries(expected)) {
    expect.soft(log, name).not.toContain('never finished');
    expect.soft(agreed[name], name).toEqual(log);
  }
  for (const [name, { filer, adapter }] of Object.entries(DIFFERENT)) {
    expect.soft({ filer: onFiler[name], adapter: onAdapter[name] }, name).toEqual({ filer, adapter });
  }
});

test("a script tag sets the global Filer, which has Filer's files and hears other tabs", async ({
  app,
  context,
  server,
}) => {
  await loadFiler(app, server);
  await app.evaluate(() => Filer.fs.promises.writeFile('/old', 'from Filer'));
  server.route('/cairnfs-worker.js', (_, response) => response.destroy());
  const tab = await openApp(context, server);
  await tab.addScriptTag({ url: '/dist/cairnfs-filer.js' });
  const old = await tab.evaluate(() => {
    globalThis.heard = new Promise((resolve) => Filer.fs.watch('/new', (...event) => resolve(event)));
    return Filer.fs.promises.readFile('/old', 'utf8');
  });
  expect(old).toBe('from Filer');
  await app.evaluate(async () => {
    await (await cairnfs.openVolume('local', { worker: false })).fs.promises.writeFile('/new', 'x');
  });
  expect(await tab.evaluate(() => heard)).toEqual(['change', '/new']);

  const afterFormat = await tab.evaluate(async () => {
    await new Filer.FileSystem({ flags: ['FORMAT'] }).promises.stat('/');
    return new Filer.FileSystem({ flags: ['NOCTIME'] }).promises.readdir('/');
  });
  expect(afterFormat).toEqual([]);
});

test('it loads through AMD, and bundled from require or import', async ({ app, server }) => {
  const use = (name) => `globalThis.${name} = fs.promises.writeFile('/${name}', '').then(() => path.join('/', 'ok'));`;
  server.route('/required.js', await bundle(`const { fs, path } = require('cairnfs/filer'); ${use('required')}`));
  server.route('/imported.js', await bundle(`import { fs, path } from 'cairnfs/filer'; ${use('imported')}`));
  await app.evaluate(() => {
    globalThis.define = Object.assign((factory) => (globalThis.defined = factory()), { amd: {} });
  });
  await app.addScriptTag({ url: '/dist/cairnfs-filer.js' });
  expect(await app.evaluate(() => indexedDB.databases())).toEqual([]);
  for (const url of ['/required.js', '/imported.js']) await app.addScriptTag({ url });
  const found = await app.evaluate(async () => [
    await required,
    await imported,
    await defined.fs.promises.readdir('/'),
    typeof Filer,
  ]);
  expect(found).toEqual(['/ok', '/ok', ['imported', 'required'], 'undefined']);
});

test('require works in Node, in memory', { tag: '@node' }, () => {
  const source = `
    const { FileSystem, Errors } = require('cairnfs/filer');
    const { Memory, IndexedDB } = FileSystem.providers;
    const fs = new FileSystem({ provider: new Memory() });
    fs.writeFile('/a', 'kept');
    fs.readFile('/a', (_, data) => console.log(Buffer.isBuffer(data), String(data), IndexedDB.isSupported()));
    process.on('uncaughtException', (error) => console.log(error instanceof Errors.ENOENT));
    fs.unlink('/missing');`;
  const options = { cwd: new URL('.', import.meta.url), env: userEnv, encoding: 'utf8' };
  const output = execFileSync(process.execPath, ['--input-type=commonjs', '--eval', source], options);
  expect(output).toBe('true kept false\ntrue\n');
});
