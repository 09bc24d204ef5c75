import { expect, openApp, test } from './harness/index.ts';

test('a mirror’s writes survive a reload after flush', async ({ app }) => {
  await app.evaluate(async () => {
    const volume = await cairnfs.openVolume('v', { sync: 'mirror' });
    volume.fs.mkdirSync('/d');
    for (let n = 0; n < 200; n++) volume.fs.writeFileSync(`/d/${n}`, `file ${n}`);
    await volume.flush();
  });
  await app.reload();
  const texts = await app.evaluate(async () => {
    const { fs } = await cairnfs.openVolume('v', { sync: 'mirror' });
    return fs.readdirSync('/d').map((_, n) => fs.readFileSync(`/d/${n}`, 'utf8'));
  });
  expect(texts).toEqual(Array.from({ length: 200 }, (_, n) => `file ${n}`));
});

test('another tab’s changes flow into a mirror', async ({ app, context, server }) => {
  await app.evaluate(async () => {
    globalThis.volume = await cairnfs.openVolume('v', { sync: 'mirror' });
    volume.fs.writeFileSync('/old', 'mine');
    await volume.flush();
  });
  const other = await openApp(context, server);
  await other.evaluate(async () => {
    const { promises: fs } = (await cairnfs.openVolume('v')).fs;
    await fs.appendFile('/old', ' and theirs');
    await fs.rename('/old', '/new');
  });
  await expect.poll(() => app.evaluate(() => volume.fs.readdirSync('/'))).toEqual(['new']);
  expect(await app.evaluate(() => volume.fs.readFileSync('/new', 'utf8'))).toBe('mine and theirs');
});

test('a volume larger than mirrorBytes is refused', async ({ app }) => {
  const opening = app.evaluate(async () => {
    await (await cairnfs.openVolume('v')).fs.promises.writeFile('/a', new Uint8Array(100_000).fill(1));
    await cairnfs.openVolume('v', { sync: 'mirror', mirrorBytes: 50_000 });
  });
  await expect(opening).rejects.toThrow(/ENOMEM.*mirrorBytes/);
});

test('a module service worker with no bundler opens a volume, also as a mirror', async ({ app, server }) => {
  server.route(
    '/sw.js',
    `import { openVolume } from '/dist/sw.js';
    addEventListener('message', async ({ source }) => {
      await (await openVolume('v')).fs.promises.writeFile('/a', 'kept');
      source.postMessage((await openVolume('v', { sync: 'mirror' })).fs.readFileSync('/a', 'utf8'));
    });`,
  );
  const text = await app.evaluate(async () => {
    const { serviceWorker } = navigator;
    await serviceWorker.register('/sw.js', { type: 'module' });
    (await serviceWorker.ready).active.postMessage('go');
    return new Promise((resolve) => serviceWorker.addEventListener('message', ({ data }) => resolve(data)));
  });
  expect(text).toBe('kept');
});
