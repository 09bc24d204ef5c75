// The Shell of cairnfs/filer beside the real Filer's, and cairnfs/shell under a Content Security Policy.
import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { AGREED, DIFFERENT } from './fixtures/filer-shell-calls.ts';
import { bundle, expect, openApp, test } from './harness/index.ts';

/** Gives the runner of the file system's tables the shell's tables instead. */
const shellTables = {
  name: 'shell-tables',
  setup(build) {
    const path = fileURLToPath(new URL('./fixtures/filer-shell-calls.ts', import.meta.url));
    build.onResolve({ filter: /filer-(agreed|different)\.ts$/ }, () => ({ path }));
  },
};

test("the adapter's Shell agrees with Filer's, but for Filer's bugs", async ({ app, server }) => {
  const runner = new URL('./fixtures/filer-calls.ts', import.meta.url);
  server.route('/calls.js', await bundle(runner, { plugins: [shellTables] }));
  server.route('/real.js', await readFile(createRequire(import.meta.url).resolve('filer/dist/filer.min.js')));
  for (const url of ['/real.js', '/calls.js']) await app.addScriptTag({ url });
  const [[expected, onFiler], [agreed, onAdapter]] = await app.evaluate(async () => {
    const run = async (library, label) => [await runAgreed(library, label), await runDifferent(library, label)];
    const { default: adapter } = await import('/dist/filer.js');
    return Promise.all([run(Filer, 'filer'), run(adapter, 'adapter')]);
  });

  for (const name of Object.keys(AGREED)) {
    expect.soft(expected[name], name).not.toContain('never finished');
    expect.soft(agreed[name], name).toEqual(expected[name]);
  }
  for (const [name, { filer, adapter }] of Object.entries(DIFFERENT)) {
    expect.soft({ filer: onFiler[name], adapter: onAdapter[name] }, name).toEqual({ filer, adapter });
  }
});

test('exec names the policy that forbids it, and the other commands work', async ({ context, server }) => {
  server.headers['Content-Security-Policy'] = "script-src 'self'";
  server.route(
    '/harness.js',
    `import * as cairnfs from '/dist/index.js';
    import { Shell } from '/dist/shell.js';
    globalThis.cairnfs = cairnfs;
    globalThis.outcome = cairnfs.openVolume('v').then(async ({ fs }) => {
      const sh = new Shell(fs);
      await fs.promises.writeFile('/cmd.js', 'callback()');
      await sh.cp('cmd.js', await sh.tempDir());
      return [await sh.find('/'), await sh.exec('/tmp/cmd.js').catch((error) => error.message)];
    });`,
  );
  const app = await openApp(context, server);
  expect(await app.evaluate(() => outcome)).toEqual([
    ['/', '/cmd.js', '/tmp/', '/tmp/cmd.js'],
    expect.stringMatching(/^EPERM.*'\/tmp\/cmd\.js'.*Content Security Policy.*'unsafe-eval'/),
  ]);
});
