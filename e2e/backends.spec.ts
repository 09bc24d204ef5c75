import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, renameSync, symlinkSync, writeFileSync } from 'node:fs';
import { createManifest } from 'cairnfs/manifest';
import serveStatic from 'serve-static';
import { openAppWithQuota } from './fixtures/quota.ts';
import { browserName } from './harness/browser-name.ts';
import { bundle, expect, openApp, test, TestServer } from './harness/index.ts';

const NAME = '100% #1 é?.txt';
const VIDEO = Buffer.from(Uint32Array.from({ length: 1_300_000 }, (_, at) => at).buffer);

async function prepare(): Promise<void> {
  const volume = await cairnfs.openVolume('v');
  const backends = await import('/dist/backends.js');
  const failure = (work) =>
    work.then(
      () => 'none',
      ({ code }) => code,
    );
  Object.assign(globalThis, { volume, fs: volume.fs.promises, backends, failure });
}

function makeSite(scratch: string): string {
  const site = `${scratch}/site`;
  mkdirSync(`${site}/src`, { recursive: true });
  writeFileSync(`${site}/src/${NAME}`, 'text');
  writeFileSync(`${site}/gone`, 'gone');
  writeFileSync(`${site}/video`, VIDEO);
  return site;
}

/** The numbers at some places in the video, each of which is its own index. */
async function seek(path: string): Promise<number[]> {
  const file = await fs.open(path);
  const found = [];
  for (const at of [1_000_000, 7, 1_299_999]) found.push((await file.read(new Uint32Array(1), 0, 4, at * 4)).buffer[0]);
  await file.close();
  return found;
}

for (const kind of ['opfs', 'directory']) {
  test(`${kind} keeps the contract`, async ({ app, server }) => {
    const contract = new URL('../packages/backends/src/contract/contract.ts', import.meta.url);
    server.route('/contract.js', await bundle(contract, { format: 'esm' }));
    const outcomes = await app.evaluate(async (kind) => {
      const [{ driverContract }, { opfs, directory }] = [
        await import('/contract.js'),
        await import('/dist/backends.js'),
      ];
      const top = await navigator.storage.getDirectory();
      let count = 0;
      const create = async () =>
        kind === 'opfs'
          ? opfs({ root: `/cases/${count++}` })
          : directory(await top.getDirectoryHandle(`${count++}`, { create: true }));
      const outcomes = [];
      for (const { name, run } of driverContract({
        capabilities: ['write', 'renameDirectories', 'watch', 'reopen'],
        create,
      })) {
        outcomes.push(await run().catch((error) => `${name}: ${error}`));
      }
      return outcomes;
    }, kind);
    expect(outcomes.length).toBeGreaterThan(15);
    expect(outcomes.filter(Boolean)).toEqual([]);
  });
}

test('two tabs and other code share the files of opfs', async ({ app, context, server }) => {
  const tabs = [app, await openApp(context, server)];
  for (const tab of tabs) await tab.evaluate(prepare);
  const append = async (letter) => {
    await volume.mount('/o', backends.opfs({ root: 'app' }));
    for (let round = 0; round < 15; round++) {
      await fs.appendFile('/o/log', letter);
      await fs.readFile('/o/log');
    }
  };
  await Promise.all([tabs[0].evaluate(append, 'a'), tabs[1].evaluate(append, 'b')]);
  const found = await app.evaluate(async (name) => {
    await fs.writeFile(`/o/${name}`, 'replaced');
    await fs.rename('/o/log', `/o/${name}`);
    const folder = await (await navigator.storage.getDirectory()).getDirectoryHandle('app');
    const log = await (await (await folder.getFileHandle(name)).getFile()).text();
    const refusals = [
      await failure(fs.symlink('a', '/o/link')),
      await failure(fs.writeFile(Uint8Array.of(47, 111, 47, 255), '')),
      await failure(volume.scope('/o').promises.readFile(`../o/${name}`)),
    ];
    return { log: [...log].toSorted().join(''), names: await fs.readdir('/o'), refusals };
  }, NAME);
  expect(found).toEqual({
    log: 'a'.repeat(15) + 'b'.repeat(15),
    names: [NAME],
    refusals: ['ENOTSUP', 'EINVAL', 'ENOENT'],
  });
});

test('over the quota, opfs is ENOSPC and keeps what it had', async ({ profile, server }) => {
  const tab = await openAppWithQuota(profile, server, 5_000_000);
  await tab.evaluate(prepare);
  const found = await tab.evaluate(async () => {
    await volume.mount('/o', backends.opfs());
    await fs.mkdir('/o/a');
    await fs.writeFile('/o/a/kept', new Uint8Array(3e6).fill(7));
    const codes = [
      await failure(fs.writeFile('/o/a/kept', new Uint8Array(6e6))),
      await failure(fs.writeFile('/o/new', new Uint8Array(6e6))),
      await failure(fs.rename('/o/a', '/o/b')),
    ];
    const kept = await fs.readFile(codes[2] === 'none' ? '/o/b/kept' : '/o/a/kept');
    return [codes, await fs.readdir('/o', { recursive: true }), kept.length, kept.every((byte) => byte === 7)];
  });
  // Firefox can move a directory, which takes no room. Elsewhere it is copied.
  const [renamed, folder] = browserName === 'firefox' ? ['none', 'b'] : ['ENOSPC', 'a'];
  expect(found).toEqual([['ENOSPC', 'ENOSPC', renamed], [folder, `${folder}/kept`], 3e6, true]);
});

test('a zip lies under an overlay, in memory and in opfs', async ({ app, server, scratch }) => {
  execFileSync('zip', ['-qr1', '../site.zip', '.'], { cwd: makeSite(scratch) });
  server.route('/site.zip', readFileSync(`${scratch}/site.zip`));
  await app.evaluate(prepare);
  for (const upper of ['memory', 'opfs']) {
    const found = await app.evaluate(
      async ([upper, name]) => {
        const archive = await (await fetch('/site.zip')).blob();
        await volume.mount(`/${upper}`, backends.overlay(backends.zip(archive), backends[upper]()));
        await fs.appendFile(`/${upper}/src/${name}`, ' and more');
        await fs.rename(`/${upper}/src`, `/${upper}/lib`);
        await fs.rm(`/${upper}/gone`);
        return [await fs.readdir(`/${upper}`), await fs.readFile(`/${upper}/lib/${name}`, 'utf8')];
      },
      [upper, NAME],
    );
    expect(found).toEqual([['lib', 'video'], 'text and more']);
    expect(await app.evaluate(seek, `/${upper}/video`)).toEqual([1_000_000, 7, 1_299_999]);
  }
});

test('a served folder lies under an overlay whose changes outlive the page', async ({ context, server, scratch }) => {
  const site = makeSite(scratch);
  server.route('/manifest.json', JSON.stringify(await createManifest(site)));
  const other = new TestServer();
  other.headers['Access-Control-Allow-Origin'] = '*';
  other.route('/index.json', JSON.stringify({ video: null }));
  const ranges = [];
  for (const path of ['/video', '/gone', `/src/${NAME}`]) {
    const answer = (request, response) => serveStatic(site)(request, response, () => response.writeHead(404).end());
    server.route(path, (request, response) => (ranges.push(request.headers.range), answer(request, response)));
    other.route(path, answer);
  }
  async function open() {
    const tab = await openApp(context, server);
    await tab.evaluate(prepare);
    await tab.evaluate(async () => {
      const { overlay, http, volumeBackend } = backends;
      await volume.mount('/p', overlay(http('manifest.json'), volumeBackend(await cairnfs.openVolume('changes'))));
    });
    return tab;
  }
  const first = await open();
  expect(await first.evaluate(seek, '/p/video')).toEqual([1_000_000, 7, 1_299_999]);
  expect(ranges).toEqual(['bytes=4000000-4065535', 'bytes=28-65563', 'bytes=5199996-5199999']);
  await first.evaluate((name) => Promise.all([fs.appendFile(`/p/src/${name}`, '!'), fs.rm('/p/gone')]), NAME);
  await first.goto(server.url('/'));

  const second = await open();
  const found = await second.evaluate(
    async (name) => [await fs.readdir('/p'), await fs.readFile(`/p/src/${name}`, 'utf8')],
    NAME,
  );
  expect(found).toEqual([['src', 'video'], 'text!']);

  // This origin does not let the page see its Content-Range.
  await other.start();
  try {
    await second.evaluate((url) => volume.mount('/far', backends.http(url)), other.url('/'));
    expect(await second.evaluate(seek, '/far/video')).toEqual([1_000_000, 7, 1_299_999]);
  } finally {
    await other.stop();
  }
});

test('a handler serves a mounted zip, with ranges, and no link leads out of its root', async ({
  app,
  server,
  scratch,
}) => {
  const site = makeSite(scratch);
  symlinkSync('../gone', `${site}/src/out`);
  renameSync(`${site}/video`, `${site}/src/video`);
  execFileSync('zip', ['-qry0', '../site.zip', '.'], { cwd: site });
  server.route('/site.zip', readFileSync(`${scratch}/site.zip`));
  const found = await app.evaluate(async (name) => {
    const [{ createHandler }, { zip }] = [await import('/dist/sw.js'), await import('/dist/backends.js')];
    const mounts = { '/zip': zip(await (await fetch('/site.zip')).blob()) };
    const handler = createHandler({ volume: 'v', prefix: '/files/', root: '/zip/src', mounts });
    const get = (path, headers) =>
      handler.handle({ request: new Request(`/files/${encodeURIComponent(path)}`, { headers }) });
    const part = await get('video', { Range: 'bytes=4000000-4000003' });
    return [await (await get(name)).text(), new Uint32Array(await part.arrayBuffer())[0], (await get('out')).status];
  }, NAME);
  expect(found).toEqual(['text', 1_000_000, 404]);
});
