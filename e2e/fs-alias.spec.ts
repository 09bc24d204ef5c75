// A Node library that knows nothing of cairnfs, in an app that Vite builds with its defaults.
import { cp } from 'node:fs/promises';
import { pathToFileURL } from 'node:url';
import { binOf, dist, root } from '../scripts/project.js';
import { ISOLATION, WAYS } from './fixtures/user-worker.ts';
import { expect, test } from './harness/index.ts';
import { Project } from './harness/project.ts';
import { startViteDev } from './harness/vite-dev.ts';

const FILES = {
  'package.json': '{ "type": "module" }',
  'node_modules/old-library/package.json': '{ "name": "old-library", "version": "1.0.0" }',
  'node_modules/old-library/index.js': `
    const fs = require('fs');
    const { readFile } = require('node:fs/promises');
    exports.save = (path, text) => fs.writeFileSync(path, text);
    exports.load = (path) => readFile(path, 'utf8');`,
  'index.html': '<body><script type="module" src="/main.js"></script>',
  'main.js': `
    import { prepareBlocking } from 'cairnfs';
    import { appendFile } from 'fs/promises';
    import { load } from 'old-library';
    await Promise.all([appendFile('/a', 'page'), prepareBlocking()]);
    const worker = new Worker(new URL('./worker.js', import.meta.url), { type: 'module' });
    worker.onmessage = async ({ data }) => (document.body.textContent = [data, await load('/b'), crossOriginIsolated]);`,
  'worker.js': `
    import { configureDefaultVolume, defaultVolume } from 'cairnfs';
    import fs, { readFileSync } from 'node:fs';
    import { save } from 'old-library';
    configureDefaultVolume('default', { sync: 'blocking' });
    defaultVolume()
      .then(() => (save('/b', readFileSync('/a', 'utf8') + ' worker'), fs.readdirSync('/').join('')))
      .then(postMessage, (error) => postMessage(error.message));`,
};

async function makeApp(folder: string, headers = {}): Promise<Project> {
  const app = new Project(folder);
  await cp(dist, app.path('node_modules/cairnfs/dist'), { recursive: true });
  await cp(`${root}/package.json`, app.path('node_modules/cairnfs/package.json'));
  await app.write({
    ...FILES,
    'vite.config.js': `import { cairnfs } from 'cairnfs/vite';
      export default { plugins: [cairnfs({ alias: true })], server: ${JSON.stringify({ headers })} };`,
  });
  return app;
}

for (const way of WAYS) {
  const headers = way === 'shared memory' ? ISOLATION : {};
  const expected = `ab,page worker,${way === 'shared memory'}`;

  test(`vite build gives fs to a page, and to a worker that blocks through ${way}`, async ({
    page,
    server,
    scratch,
  }) => {
    const app = await makeApp(scratch);
    await app.run(process.execPath, binOf('vite'), 'build');
    Object.assign(server.headers, headers);
    server.mount('/', app.path('dist'));
    await page.goto(server.url('/index.html'));
    await expect(page.locator('body')).toHaveText(expected);
  });

  test(`vite dev gives fs to a page, and to a worker that blocks through ${way}`, async ({ page, scratch }) => {
    await makeApp(scratch, headers);
    const dev = await startViteDev(scratch, root);
    try {
      await page.goto(dev.origin);
      await expect(page.locator('body')).toHaveText(expected, { timeout: 20_000 });
    } finally {
      await dev.stop();
    }
  });
}

test('code built for the server keeps Node’s fs', { tag: '@node' }, async ({ scratch }) => {
  const app = await makeApp(scratch);
  await app.write({
    'server.js': `export { default as a } from 'fs'; export { default as b } from 'node:fs/promises';`,
  });
  await app.run(process.execPath, binOf('vite'), 'build', '--ssr', 'server.js');
  const { a, b } = await import(pathToFileURL(app.path('dist/server.js')).href);
  expect([a.cp, b.cp]).toEqual([process.getBuiltinModule('fs').cp, cp]);
});
