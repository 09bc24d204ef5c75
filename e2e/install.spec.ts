// The package as users get it: installed by plain npm outside the checkout, then put to its main job.
import { mkdir, mkdtemp, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { version as viteVersion } from 'vite';
import { binOf } from '../scripts/project.js';
import { expect, type Profile, test, TestServer } from './harness/index.ts';
import { commitSource, packTarball, Project } from './harness/project.ts';
import { type DevServer, startViteDev } from './harness/vite-dev.ts';

const SITE = {
  '/index.html': '<link rel="stylesheet" href="style.css"><h1></h1><script type="module" src="js/main.js"></script>',
  '/style.css': 'h1 { color: rgb(0, 128, 0) }',
  '/js/main.js': "document.querySelector('h1').textContent = 'Served from the volume';",
};

const VITE_CONFIG = "import { cairnfs } from 'cairnfs/vite'; export default { plugins: [cairnfs()] };";

function appFiles(specifier: string): Record<string, string> {
  return {
    'index.html': '<!doctype html><output></output><script type="module" src="./main.js"></script>',
    'main.js': `
      import { openVolume, serve } from '${specifier}';
      async function publish() {
        const volume = await openVolume('site');
        await volume.fs.promises.mkdir('/js');
        for (const [path, text] of Object.entries(${JSON.stringify(SITE)})) {
          await volume.fs.promises.writeFile(path, text);
        }
        const server = await serve(volume, { prefix: '/preview/' });
        return 'Published ' + server.url('/index.html');
      }
      publish().catch(String).then((text) => (document.querySelector('output').textContent = text));`,
  };
}

/** The app writes a site and serves it. Then the web server goes, the browser restarts, and the site still loads. */
async function expectMainJob(profile: Profile, server: DevServer): Promise<void> {
  let url: string;
  try {
    const page = await profile.newPage();
    await page.goto(server.origin);
    const output = await page.locator('output:not(:empty)').innerText({ timeout: 30_000 });
    expect(output).toMatch(/^Published /);
    url = new URL(output.replace('Published ', ''), server.origin).href;
    expect(page.workers().map((worker) => worker.url())).toEqual([expect.stringContaining('cairnfs-worker')]);
  } finally {
    await server.stop();
  }

  await profile.restart();
  const page = await profile.newPage();
  const response = await page.goto(url);
  expect(response?.fromServiceWorker()).toBe(true);
  await expect(page.locator('h1')).toHaveText('Served from the volume');
  await expect(page.locator('h1')).toHaveCSS('color', 'rgb(0, 128, 0)');
}

async function serveFolder(folder: string): Promise<TestServer> {
  const server = new TestServer();
  server.mount('/', folder);
  await server.start();
  return server;
}

for (const [source, publish] of [
  ['a tarball', packTarball],
  ['a git URL', commitSource],
] as const) {
  test.describe(`installed from ${source}`, () => {
    let folder: string;
    let project: Project;

    test.beforeAll(async () => {
      test.setTimeout(300_000);
      folder = await mkdtemp(join(tmpdir(), 'cairnfs-'));
      await mkdir(join(folder, 'source'));
      project = new Project(join(folder, 'app'));
      await project.install(await publish(join(folder, 'source')), `vite@${viteVersion}`);
    });

    test.afterAll(() => rm(folder, { recursive: true, force: true }));

    const serviceWorker = () => readFile(project.path('node_modules/cairnfs/dist/cairnfs-sw.js'));

    async function writeViteApp(withPlugin: boolean): Promise<void> {
      for (const name of ['vite.config.js', 'public', 'node_modules/.vite']) {
        await rm(project.path(name), { recursive: true, force: true });
      }
      await project.write(appFiles('cairnfs'));
      await project.write(
        withPlugin ? { 'vite.config.js': VITE_CONFIG } : { 'public/cairnfs-sw.js': await serviceWorker() },
      );
    }

    for (const withPlugin of [true, false]) {
      const setup = withPlugin ? 'the plugin' : 'no configuration';

      test(`an app built by Vite with ${setup} serves its site offline`, async ({ profile }) => {
        await writeViteApp(withPlugin);
        await project.run(process.execPath, binOf('vite', { from: project.folder }), 'build');
        await expectMainJob(profile, await serveFolder(project.path('dist')));
      });

      test(`an app under vite dev with ${setup} serves its site offline`, async ({ profile }) => {
        await writeViteApp(withPlugin);
        await expectMainJob(profile, await startViteDev(project.folder));
      });
    }

    test('a plain module script, with no bundler or import map, serves its site offline', async ({ profile }) => {
      await project.write({
        ...appFiles('./node_modules/cairnfs/dist/index.js'),
        'cairnfs-sw.js': await serviceWorker(),
      });
      await expectMainJob(profile, await serveFolder(project.folder));
    });
  });
}

// Before version 8, Vite pre-bundles a dependency into a folder where the URL of its worker leads nowhere.
test('an app under the dev server of Vite 7 with the plugin serves its site offline', async ({ profile, scratch }) => {
  test.setTimeout(300_000);
  const project = new Project(scratch);
  await project.install(await packTarball(scratch), 'vite@7');
  await project.write({ ...appFiles('cairnfs'), 'vite.config.js': VITE_CONFIG });
  await expectMainJob(profile, await startViteDev(scratch));
});
