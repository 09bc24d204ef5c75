// What the packed files promise to tools other than a browser: Node, bundlers and the type checker.
import { mkdtemp, readdir, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Script } from 'node:vm';
import { build as esbuild } from 'esbuild';
import { publint } from 'publint';
import { formatMessage } from 'publint/utils';
import { listEntries } from '../scripts/build/entries.js';
import { binOf, readJSON } from '../scripts/project.js';
import { expect, openApp, test } from './harness/index.ts';
import { packTarball, Project } from './harness/project.ts';

const { exports } = readJSON(new URL('../package.json', import.meta.url));

function specifiersOf(kind: string): string[] {
  const files = listEntries().flatMap((entry) => (entry.kind === kind ? `./dist/${entry.name}.js` : []));
  return Object.keys(exports).flatMap((key) => (files.includes(exports[key].default) ? `cairnfs${key.slice(1)}` : []));
}

/** An app with cairnfs in its node_modules and nothing else, so that nothing else can fill a gap. */
let app: Project;
let tarball: string;
const installed = (...parts: string[]) => app.path('node_modules/cairnfs', ...parts);

test.beforeAll(async () => {
  app = new Project(await mkdtemp(join(tmpdir(), 'cairnfs-')));
  tarball = await packTarball(app.folder);
  await app.install(tarball);
});

test.afterAll(() => rm(app.folder, { recursive: true, force: true }));

async function runInNode(source: string): Promise<unknown> {
  await app.write({ 'server.js': source });
  return JSON.parse(await app.run(process.execPath, 'server.js'));
}

test('publint has nothing to say about the tarball', { tag: '@node' }, async () => {
  const { buffer } = new Uint8Array(await readFile(tarball));
  const { messages, pkg } = await publint({ pack: { tarball: buffer } });
  expect(messages.map((message) => formatMessage(message, pkg))).toEqual([]);
});

test('it installs no other package, and ships the licences of those that it bundles', { tag: '@node' }, async () => {
  expect((await readdir(app.path('node_modules'))).filter((name) => !name.startsWith('.'))).toEqual(['cairnfs']);
  expect(await readFile(installed('LICENSE'), 'utf8')).toContain('MIT License');
  const notices = await readFile(installed('dist/THIRD-PARTY-NOTICES.txt'), 'utf8');
  for (const name of ['buffer', 'comlink', 'idb']) expect(notices).toMatch(new RegExp(`^${name} \\d`, 'm'));
});

test('every script has a source map that holds its source', { tag: '@node' }, async () => {
  for (const { name } of listEntries()) {
    const code = await readFile(installed(`dist/${name}.js`), 'utf8');
    // An entry that only passes on a chunk's exports has no code of its own to map.
    if (/^((import|export) .*\n?)+$/.test(code)) continue;
    expect(code).toContain(`//# sourceMappingURL=${name}.js.map`);
    const { sources, sourcesContent } = readJSON(installed(`dist/${name}.js.map`));
    expect(sources).toContainEqual(expect.stringMatching(/^\.\.\/packages\/.*\.ts$/));
    expect(sourcesContent).toEqual(sources.map(() => expect.any(String)));
  }
});

test(
  'importing any entry during server-side rendering starts nothing and sets no global',
  { tag: '@node' },
  async () => {
    for (const specifier of [...specifiersOf('browser'), ...specifiersOf('node')]) {
      const effects = await runInNode(`
      import { createHook } from 'node:async_hooks';
      const started = [];
      const before = Reflect.ownKeys(globalThis);
      const ofTheLoader = /^(PROMISE|FSREQ|FILEHANDLE)/;
      const hook = createHook({ init: (id, type) => ofTheLoader.test(type) || started.push(type) }).enable();
      const entry = await import('${specifier}');
      hook.disable();
      const globals = Reflect.ownKeys(globalThis).filter((key) => !before.includes(key)).map(String);
      console.log(JSON.stringify({ started, globals, hasExports: Object.keys(entry).length > 0 }));`);
      expect(effects, specifier).toEqual({ started: [], globals: [], hasExports: true });
    }
  },
);

test('in Node a volume in memory works, and lets the process end without being closed', { tag: '@node' }, async () => {
  const result = await runInNode(`
    import { openVolume } from 'cairnfs';
    const { promises: fs } = (await openVolume('test', { store: 'memory' })).fs;
    await fs.mkdir('/a/b', { recursive: true });
    await fs.writeFile('/a/b/c', 'héllo');
    const code = await fs.readFile('/missing').catch((error) => error.code);
    console.log(JSON.stringify([await fs.readFile('/a/b/c', 'utf8'), await fs.readdir('/a'), code]));`);
  expect(result).toEqual(['héllo', ['b'], 'ENOENT']);
});

test('in Node the default store is refused with an error that names IndexedDB', { tag: '@node' }, async () => {
  const message = await runInNode(`
    import { openVolume } from 'cairnfs';
    console.log(JSON.stringify(await openVolume('test').then(() => 'opened', (error) => error.message)));`);
  expect(message).toMatch(/IndexedDB/i);
});

test('an app with no Node polyfills bundles and runs, and gains no global', async ({ context, server }) => {
  const imports = specifiersOf('browser').map((specifier, index) => `export * as entry${index} from '${specifier}';`);
  await app.write({ 'page.js': `${imports.join('\n')} export * from 'cairnfs';` });
  const { outputFiles, warnings } = await esbuild({
    entryPoints: [app.path('page.js')],
    bundle: true,
    format: 'esm',
    write: false,
  });
  expect(warnings).toEqual([]);
  server.route('/page.js', outputFiles[0].text);
  server.route('/harness.js', 'globalThis.cairnfs = undefined;');
  const page = await openApp(context, server);

  const result = await page.evaluate(async (url) => {
    const before = Reflect.ownKeys(globalThis);
    const { Buffer, openVolume, path }: typeof cairnfs = await import(url);
    const { promises: fs } = (await openVolume('test')).fs;
    await fs.writeFile(path.resolve('a', '..', 'b'), Buffer.from('68c3a9', 'hex'));
    const content = await fs.readFile('/b');
    const globals = Reflect.ownKeys(globalThis).filter((key) => !before.includes(key));
    return { isBuffer: Buffer.isBuffer(content), text: content.toString(), globals: globals.map(String) };
  }, '/page.js');
  expect(result).toEqual({ isBuffer: true, text: 'hé', globals: [] });
});

const SERVICE_WORKER = `
  import { createHandler } from 'cairnfs/sw';
  const handler = createHandler({ volume: 'site', prefix: '/preview/' });
  self.addEventListener('fetch', (event) => {
    if (handler.match(event)) event.respondWith(handler.handle(event));
  });`;

const OPENING_WORKER = `
  import { openVolume } from 'cairnfs';
  const read = async () => (await openVolume('site')).fs.promises.readFile('/a', 'utf8');
  self.addEventListener('fetch', (event) => event.respondWith(read().catch(String).then((text) => new Response(text))));`;

const bundlers: Record<string, (beside?: string[]) => Promise<string>> = {
  async esbuild() {
    const { outputFiles, warnings } = await esbuild({ entryPoints: [app.path('sw.js')], bundle: true, write: false });
    expect(warnings).toEqual([]);
    return outputFiles[0].text;
  },
  // A library build replaces neither `process.env` nor anything else that an app build would.
  async Vite(beside = []) {
    const lib = { entry: 'sw.js', formats: ['iife'], name: 'sw', fileName: 'sw' };
    await app.write({ 'vite.config.js': `export default ${JSON.stringify({ build: { lib } })};` });
    await app.run(process.execPath, binOf('vite'), 'build');
    expect(await readdir(app.path('dist'))).toEqual([...beside, 'sw.iife.js']);
    return readFile(app.path('dist/sw.iife.js'), 'utf8');
  },
};

for (const [name, bundle] of Object.entries(bundlers)) {
  test(`cairnfs/sw bundles with ${name}'s defaults into a classic script that serves`, async ({
    app: page,
    server,
  }) => {
    await app.write({ 'sw.js': SERVICE_WORKER });
    const code = await bundle();
    expect(() => new Script(code)).not.toThrow();
    expect(code.match(/import\.meta|process\.env|new Worker\b/g)).toBeNull();

    server.route('/sw.js', code);
    await page.evaluate(async () => {
      await (await cairnfs.openVolume('site')).fs.promises.writeFile('/index.html', '<h1>Stored</h1>');
      await navigator.serviceWorker.register('/sw.js');
      await navigator.serviceWorker.ready;
    });
    await page.goto(server.url('/preview/'));
    await expect(page.locator('h1')).toHaveText('Stored');
  });

  test(`the openVolume of cairnfs works in a classic service worker made with ${name}'s defaults`, async ({
    app: page,
    server,
  }) => {
    await app.write({ 'sw.js': OPENING_WORKER });
    // Vite copies the engine's worker there, which this script never starts.
    server.route('/sw.js', await bundle(['assets']));
    await page.evaluate(async () => {
      await (await cairnfs.openVolume('site')).fs.promises.writeFile('/a', 'Stored');
      await navigator.serviceWorker.register('/sw.js');
      await navigator.serviceWorker.ready;
    });
    await page.goto(server.url('/a'));
    await expect(page.locator('body')).toHaveText('Stored');
  });
}

// `Exactly` fails for `any`, which is what a declaration that cannot be resolved would decay to.
const EXACTLY = `
  type Exactly<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;`;

const TYPED_PAGE = `${EXACTLY}
  import { Buffer, deleteVolume, listVolumes, openVolume, path, serve } from 'cairnfs';
  const volume = await openVolume('site', { durability: 'strict' });
  await volume.fs.promises.writeFile(path.join('/', 'a'), Buffer.from('a'));
  const text = await volume.fs.promises.readFile('/a', 'utf8');
  const hex = (await volume.fs.promises.readFile('/a')).toString('hex');
  const { size } = await volume.fs.promises.stat('/a');
  const url = (await serve(volume, { prefix: '/preview/' })).url('/a');
  export const exact: Exactly<[typeof text, typeof hex, typeof size, typeof url], [string, string, number, string]> = true;
  volume.fs.readFile('/a', 'utf8', (error, data) => console.log(error?.code, data?.toUpperCase()));
  await volume[Symbol.asyncDispose]();
  await listVolumes();
  await deleteVolume('site');`;

const TYPED_SERVICE_WORKER = `declare const self: ServiceWorkerGlobalScope; ${SERVICE_WORKER}`;

for (const [module, moduleResolution] of [
  ['esnext', 'bundler'],
  ['nodenext', 'nodenext'],
]) {
  for (const [place, lib, source] of [
    ['app', 'dom', TYPED_PAGE],
    ['service worker', 'webworker', TYPED_SERVICE_WORKER],
  ]) {
    test(
      `a strict TypeScript ${place} type-checks under ${moduleResolution}, without Node's types`,
      { tag: '@node' },
      async () => {
        const compilerOptions = {
          module,
          moduleResolution,
          target: 'es2022',
          lib: ['es2022', lib],
          types: [],
          strict: true,
          exactOptionalPropertyTypes: true,
          skipLibCheck: false,
          noEmit: true,
        };
        await app.write({
          'tsconfig.json': JSON.stringify({ compilerOptions, files: ['main.ts', 'entries.ts'] }),
          'main.ts': source,
          'entries.ts': specifiersOf('browser')
            .map((specifier, index) => `export * as entry${index} from '${specifier}';`)
            .join('\n'),
        });
        expect(await app.run(process.execPath, binOf('typescript', { command: 'tsc' }))).toBe('');
      },
    );
  }
}
