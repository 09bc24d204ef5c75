// The samples of docs/recipes.md and docs/security.md, run as they are written. install.spec.ts has Vite and webpack.
import { symlink } from 'node:fs/promises';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { dist, root } from '../scripts/project.js';
import { appFiles, expectMainJob, serveFolder, SITE } from './fixtures/publishing-app.ts';
import { sampleUnder } from './fixtures/samples.ts';
import { bundle, expect, openApp, test, TestServer } from './harness/index.ts';
import { Project } from './harness/project.ts';

const recipe = (heading: string, index?: number) => sampleUnder('recipes.md', heading, index);

async function projectWith(folder: string, files: Record<string, string>): Promise<Project> {
  const project = new Project(folder);
  await project.write({ 'package.json': '{ "type": "module" }', ...files });
  await symlink(join(root, 'e2e/node_modules'), project.path('node_modules'));
  return project;
}

test('an app built by esbuild serves its site offline', async ({ profile, scratch }) => {
  const { 'index.html': page, ...files } = appFiles('cairnfs');
  const project = await projectWith(scratch, { ...files, 'dist/index.html': page, 'build.js': recipe('esbuild') });
  await project.run(process.execPath, 'build.js');
  await expectMainJob(profile, await serveFolder(project.path('dist')), /cairnfs-worker-small/);
});

test('an app with an import map and no bundler serves its site offline', async ({ profile, scratch }) => {
  const page = `<!doctype html><output></output>${recipe('No bundler', 1)}`;
  const project = await projectWith(scratch, { ...appFiles('cairnfs'), 'index.html': page });
  await project.run('sh', '-ec', recipe('No bundler'));
  await expectMainJob(profile, await serveFolder(scratch), /cairnfs-worker-small/);
});

test('the unit test passes in Node', { tag: '@node' }, async ({ scratch }) => {
  const project = await projectWith(scratch, { 'notes.test.js': recipe('Unit tests in Node') });
  const report = await project.run(process.execPath, '--test', '--test-reporter=tap', 'notes.test.js');
  expect(report).toContain('ok 1 - a note is not overwritten');
});

/** Uses both workers, the engine in the page, the chunks that load on demand, and the service worker. */
const UNDER_POLICY = `
  import { connectVolume, openVolume, serve } from '/dist/index.js';
  async function work() {
    const volume = await openVolume('site');
    await new Promise((resolve) => volume.fs.createWriteStream('/index.html').end('<h1>Served</h1>', resolve));
    const secret = await openVolume('secret', { key: new Uint8Array(32), sync: 'mirror' });
    await secret.mount('/site', await connectVolume(volume.share()));
    const server = await serve(volume, { prefix: '/preview/' });
    document.querySelector('iframe').src = server.url('/');
    const fetched = await (await fetch(server.url('/'))).text();
    return [(await volume.check()).ok, await secret.fs.promises.readdir('/site'), fetched].join(' ');
  }
  work().catch(String).then((result) => (document.querySelector('output').textContent = result));`;

for (const [name, directive, trust] of [
  ['the strict CSP', '', ''],
  ['Trusted Types', "; require-trusted-types-for 'script'", recipe('A strict CSP', 1)],
]) {
  test(`nothing is refused or reported under ${name}`, async ({ page, server }) => {
    const [header, policy] = recipe('A strict CSP').trim().split(': ');
    server.headers[header] = `${policy}${directive}; report-uri /report`;
    const reported: string[] = [];
    server.route('/report', async (request, response) => {
      reported.push(JSON.parse(await text(request))['csp-report']['blocked-uri']);
      response.end();
    });
    server.route(
      '/',
      '<!doctype html><output></output><iframe></iframe><script type="module" src="/main.js"></script>',
    );
    server.route('/main.js', trust + UNDER_POLICY);
    await page.goto(server.url('/'));
    await expect(page.locator('output')).toHaveText('true index.html <h1>Served</h1>', { timeout: 30_000 });
    await expect(page.frameLocator('iframe').locator('h1')).toHaveText('Served');

    // A violation on purpose shows that reports arrive.
    await page.evaluate(() => void (new Image().src = '/refused.png'));
    await expect.poll(() => reported).toEqual([server.url('/refused.png')]);
  });
}

test('a Workbox app opens its volume offline, and its fallback leaves the preview alone', async ({ app, server }) => {
  server.route('/index.html', '<!doctype html><h1>App</h1><script type="module" src="/app.js"></script>');
  const main = "import * as cairnfs from 'cairnfs'; Object.assign(globalThis, { cairnfs });";
  server.route('/app.js', await bundle(main, { format: 'esm' }));
  const urls = ['/index.html', '/app.js', '/cairnfs-worker.js', '/cairnfs-worker-small.js'];
  const define = { 'self.__WB_MANIFEST': JSON.stringify(urls.map((url) => ({ url, revision: '1' }))) };
  server.route('/sw.js', await bundle(recipe('Workbox'), { define }));
  await app.evaluate(async () => {
    await navigator.serviceWorker.register('/sw.js');
    await navigator.serviceWorker.ready;
  });
  await server.stop();

  await app.goto(server.url('/some/route'));
  await expect(app.locator('h1')).toHaveText('App');
  const isSound = await app.evaluate(async () => {
    const volume = await cairnfs.openVolume('site');
    await volume.fs.promises.writeFile('/index.html', '<h1>Preview</h1>');
    return (await volume.check()).ok;
  });
  expect(isSound).toBe(true);
  await app.goto(server.url('/preview/'));
  await expect(app.locator('h1')).toHaveText('Preview');
});

test("a preview on another origin shows one directory, and has none of the app's storage", async ({
  profile,
  server,
}) => {
  const other = new TestServer();
  await other.start();
  // Another host's name makes it another site, as the page advises.
  const origin = other.origin.replace('127.0.0.1', 'localhost');
  const sample = (index: number) =>
    sampleUnder('security.md', 'A preview on another origin', index)
      .replaceAll('https://app.example', server.origin)
      .replaceAll('https://preview.example', origin);
  try {
    other.mount('/', dist);
    other.route('/', '<!doctype html><script type="module" src="/main.js"></script>');
    other.route('/main.js', sample(1).replace("'cairnfs'", "'/index.js'"));
    const app = await openApp(profile, server);
    await app.evaluate(async (site) => {
      const volume = await cairnfs.openVolume('private');
      const fs = volume.fs.promises;
      await fs.mkdir('/www/js', { recursive: true });
      for (const [path, content] of Object.entries(site)) await fs.writeFile(`/www${path}`, content);
      await fs.writeFile('/secret', 'outside');
      await fs.symlink('../secret', '/www/link');
      Object.assign(globalThis, { volume });
    }, SITE);

    const heading = app.frameLocator('iframe').locator('h1');
    await app.addScriptTag({ type: 'module', content: sample(0) });
    await expect(heading).toHaveText('Served from the volume', { timeout: 30_000 });
    await expect(heading).toHaveCSS('color', 'rgb(0, 128, 0)');
    const seen = await heading.evaluate(async (_, entry) => {
      const { listVolumes } = await import(entry);
      return { volumes: await listVolumes(), link: (await fetch('link')).status, isFramed: frameElement !== null };
    }, '/index.js');
    expect(seen).toEqual({ volumes: ['preview'], link: 404, isFramed: false });

    await app.evaluate(
      "document.querySelector('iframe').remove(), volume.fs.promises.writeFile('/www/index.html', '<h1>Changed</h1>')",
    );
    await app.addScriptTag({ type: 'module', content: sample(0) });
    await expect(heading).toHaveText('Changed', { timeout: 30_000 });
  } finally {
    await other.stop();
  }
});
