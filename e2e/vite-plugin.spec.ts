import { mkdir, symlink, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { cairnfs } from 'cairnfs/vite';
import { build, createServer } from 'vite';
import { root } from '../scripts/project.js';
import { fetched, serveFiles, workersOf } from './fixtures/serving.ts';
import { expect, test } from './harness/index.ts';

/** An app that gives its page the package, as the harness's blank app does. */
async function appConfig(folder: string, base: string) {
  await mkdir(join(folder, 'node_modules'));
  await symlink(root, join(folder, 'node_modules/cairnfs'), 'junction');
  const script = "import * as all from 'cairnfs'; globalThis.cairnfs = all;";
  await writeFile(join(folder, 'index.html'), `<body><script type="module">${script}</script>`);
  return { root: folder, base, configFile: false, logLevel: 'warn', plugins: [cairnfs()] } as const;
}

async function expectServingUnderApp(page, url: string): Promise<void> {
  await page.goto(url);
  await serveFiles(page, { '/index.html': 'Hello' }, { prefix: '/app/preview/' });
  expect(await fetched(page, '/app/preview/')).toBe('Hello');
  expect(await workersOf(page)).toEqual({ '/app/': '/app/cairnfs-sw.js', '/app/preview/': '/app/cairnfs-sw.js' });
}

for (const base of ['/app/', './']) {
  test(`vite build provides the worker under the base ${base}`, async ({ page, server, scratch }) => {
    await build(await appConfig(scratch, base));
    server.mount('/app/', join(scratch, 'dist'));
    await expectServingUnderApp(page, server.url('/app/'));
  });
}

test('vite dev provides the worker under the base, and a prefix outside it is explained', async ({ page, scratch }) => {
  const server = { host: '127.0.0.1', port: 0, fs: { allow: [scratch, root] } };
  const dev = await createServer({ ...(await appConfig(scratch, '/app/')), server });
  try {
    await dev.listen();
    await expectServingUnderApp(page, dev.resolvedUrls.local[0]);
    await expect(serveFiles(page, {}, { prefix: '/preview/' })).rejects.toThrow('such as /app/preview/');
  } finally {
    await dev.close();
  }
});
