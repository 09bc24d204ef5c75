// The package as users get it: installed by plain npm outside the checkout, then put to its main job.
import { mkdir, mkdtemp, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { version as viteVersion } from 'vite';
import { binOf } from '../scripts/project.js';
import { appFiles, expectMainJob, serveFolder } from './fixtures/publishing-app.ts';
import { sampleUnder } from './fixtures/samples.ts';
import { expect, test } from './harness/index.ts';
import { commitSource, packTarball, Project } from './harness/project.ts';
import { startViteDev } from './harness/vite-dev.ts';

const VITE_CONFIG = sampleUnder('recipes.md', 'Vite');

// Both sources install the same files, so one browser is enough for the second.
for (const [source, publish, tag] of [
  ['a tarball', packTarball, []],
  ['a git URL', commitSource, '@chromium'],
] as const) {
  test.describe(`installed from ${source}`, { tag }, () => {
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

    if (publish === packTarball) {
      test("an app built by webpack 5 with the recipe's config serves its site offline", async ({ profile }) => {
        await rm(project.path('dist'), { recursive: true, force: true });
        await project.write({
          ...appFiles('cairnfs'),
          'webpack.config.js': sampleUnder('recipes.md', 'webpack 5'),
          'dist/index.html': '<!doctype html><output></output><script defer src="main.js"></script>',
        });
        const { default: webpack } = await import('webpack');
        const { default: config } = await import(pathToFileURL(project.path('webpack.config.js')).href);
        // These are what webpack's command would take from the working directory.
        const where = { context: project.folder, output: { path: project.path('dist') } };
        const { errors, warnings } = (await promisify(webpack)({ ...where, ...config })).toJson('errors-warnings');
        expect([...errors, ...warnings].map(({ message }) => message)).toEqual([]);
        await expectMainJob(profile, await serveFolder(project.path('dist')), /\/\d+\.js$/);
      });
    }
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
