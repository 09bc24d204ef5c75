import { stopWorkers } from './fixtures/serving.ts';
import { bundle, expect, test } from './harness/index.ts';

test('an overlay of a snapshot keeps its changes in another volume, across a reload', async ({ app }) => {
  const mountAll = async () => {
    const { memory, overlay, volumeBackend } = await import('/dist/backends.js');
    const [template, edits] = await Promise.all(['template', 'edits'].map((name) => cairnfs.openVolume(name)));
    const project = overlay(volumeBackend(await template.openSnapshot('first')), volumeBackend(edits));
    globalThis.volume = await cairnfs.openVolume('ide', { mounts: { '/project': project, '/tmp': memory() } });
  };
  const mountedItself = await app.evaluate(async () => {
    const template = await cairnfs.openVolume('template');
    for (const name of ['kept', 'gone']) await template.fs.promises.writeFile(`/${name}`, name);
    await template.snapshot('first');
    await template.fs.promises.writeFile('/kept', 'later');
    await template.mount('/past', await template.openSnapshot('first'));
    return template.fs.promises.readFile('/past/kept', 'utf8');
  });
  expect(mountedItself).toBe('kept');

  await app.evaluate(mountAll);
  const refusals = await app.evaluate(async () => {
    const fs = volume.fs.promises;
    await fs.rm('/project/gone');
    await fs.cp('/project', '/tmp/copy', { recursive: true });
    await fs.copyFile('/tmp/copy/kept', '/project/added');
    await fs.symlink('/project/added', '/link');
    return Promise.all([fs.rename('/project/kept', '/tmp/kept'), fs.rmdir('/tmp')].map((call) => call.catch(String)));
  });
  expect(refusals).toEqual([
    "Error: EXDEV: cross-device link not permitted, rename '/project/kept' -> '/tmp/kept'",
    expect.stringContaining("EBUSY: resource busy or locked, rmdir '/tmp'"),
  ]);

  await app.reload();
  await app.evaluate(mountAll);
  const found = await app.evaluate(async () => {
    const fs = volume.fs.promises;
    return [await fs.readdir('/', { recursive: true }), await fs.readFile('/link', 'utf8')];
  });
  expect(found).toEqual([['link', 'project', 'tmp', 'project/added', 'project/kept'], 'kept']);
});

const WORKER = `
  import { defineBackend, fsError, volumeBackend } from 'cairnfs/backends';
  import { createHandler, openVolume } from 'cairnfs/sw';

  const lib = volumeBackend(() => openVolume('lib'));
  let tries = 0;
  const flaky = defineBackend('flaky', (options) => (tries++ ? lib.open(options) : Promise.reject(fsError('ENOENT'))));
  const handlers = [
    createHandler({ volume: 'site', prefix: '/site/', root: '/www', writable: true, mounts: { '/www/lib': lib } }),
    createHandler({ volume: 'never made', prefix: '/bare/', mounts: { '/lib': flaky } }),
  ];
  addEventListener('activate', (event) => event.waitUntil(clients.claim()));
  addEventListener('fetch', (event) => {
    const handler = handlers.find(({ match }) => match(event));
    if (handler) event.respondWith(handler.handle(event));
  });`;

test('createHandler serves its mounts, and no link in one leads out of the root', async ({ app, server }) => {
  server.route('/sw.js', await bundle(WORKER));
  await app.evaluate(async () => {
    const [site, lib] = await Promise.all(
      ['site', 'lib'].map(async (name) => (await cairnfs.openVolume(name)).fs.promises),
    );
    await site.mkdir('/www');
    await Promise.all([site.writeFile('/secret', 'secret'), site.writeFile('/www/page', 'page')]);
    await Promise.all([
      lib.writeFile('/a.js', 'library'),
      lib.symlink('../page', '/in'),
      lib.symlink('/secret', '/out'),
    ]);
    await navigator.serviceWorker.register('/sw.js');
  });
  await app.waitForFunction(() => navigator.serviceWorker.controller);
  const ask = (url, init = {}) =>
    app.evaluate(
      async (args) => {
        const response = await fetch(...args);
        return (response.ok && (await response.text())) || response.status;
      },
      [url, init],
    );

  expect(await ask('/site/lib/a.js', { headers: { Range: 'bytes=0-2' } })).toBe('lib');
  expect([await ask('/site/lib/in'), await ask('/site/lib/out'), await ask('/site/lib/none')]).toEqual([
    'page',
    404,
    404,
  ]);
  expect(await ask('/site/lib/out', { method: 'PUT', body: 'put' })).toBeGreaterThanOrEqual(400);
  await ask('/site/lib/new/b.js', { method: 'PUT', body: 'put' });
  expect([await ask('/bare/lib/new/b.js'), await ask('/bare/lib/new/b.js'), await ask('/bare/x')]).toEqual([
    500,
    'put',
    404,
  ]);
  await stopWorkers(app);
  expect(await ask('/site/lib/new/b.js')).toBe('put');
});
