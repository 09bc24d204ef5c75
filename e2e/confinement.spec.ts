import { bundle, expect, test } from './harness/index.ts';

/** Runs where the port arrives, and sends back what it saw. */
async function guest(connectVolume, port, report) {
  const volume = await connectVolume(port);
  const fs = volume.fs.promises;
  const closed = new Promise((resolve) => volume.addEventListener('close', resolve));
  const outcome = (promise) => promise.catch((error) => error.code);
  const hasStorage = await outcome(Promise.resolve().then(() => !!indexedDB.open('probe')));
  report({
    hasStorage: hasStorage === true,
    listing: await fs.readdir('/..'),
    secret: await outcome(fs.readFile('/up/secret')),
    large: (await fs.readFile('/large')).length,
    write: await outcome(fs.writeFile('../../made', 'by the guest').then(() => 'written')),
  });
  await closed;
  report(await outcome(fs.readdir('/')));
}

test('a worker and a sandboxed frame get one directory, until it is revoked', async ({ app, server }) => {
  const script = (report) =>
    bundle(
      `import { connectVolume } from 'cairnfs';
      onmessage = ({ data }) => (${guest})(connectVolume, data, ${report});
      (${report})('ready');`,
      { format: 'esm' },
    );
  server.route('/guest-worker.js', await script('(value) => postMessage(value)'));
  // The frame has no origin, so its module is fetched across origins.
  server.route('/guest-frame.js', await script("(value) => parent.postMessage(value, '*')"), {
    'Access-Control-Allow-Origin': '*',
  });
  server.route('/frame.html', '<!doctype html><script type="module" src="/guest-frame.js"></script>');

  const seen = await app.evaluate(async () => {
    const volume = await cairnfs.openVolume('v');
    const fs = volume.fs.promises;
    await fs.mkdir('/project');
    await fs.writeFile('/secret', 'outside');
    await fs.writeFile('/project/large', new Uint8Array(1e6));
    await fs.symlink('..', '/project/up');

    async function visit(source, target, readOnly) {
      const next = () => new Promise((resolve) => source.addEventListener('message', ({ data }) => resolve(data)));
      await next();
      const port = volume.share({ root: '/project', readOnly });
      target().postMessage(port, { targetOrigin: '*', transfer: [port] });
      const before = await next();
      const [after] = await Promise.all([next(), volume.revoke(port)]);
      return { ...before, after };
    }
    const frame = Object.assign(document.createElement('iframe'), { src: '/frame.html', sandbox: 'allow-scripts' });
    document.body.append(frame);
    const inFrame = await visit(globalThis, () => frame.contentWindow, true);
    const worker = new Worker('/guest-worker.js', { type: 'module' });
    const inWorker = await visit(worker, () => worker, false);

    // A run of reads fills the page's cache, which knows paths from the volume's root.
    const cached = [];
    const scoped = volume.scope('/project').promises;
    for (let run = 0; run < 5; run++) {
      await fs.readFile('/secret');
      cached.push(await scoped.readFile('/secret').catch((error) => error.code));
    }
    return { inFrame, inWorker, cached: [...new Set(cached)], made: await fs.readFile('/project/made', 'utf8') };
  });

  const both = { listing: ['large', 'up'], secret: 'ENOENT', large: 1e6, after: 'EACCES' };
  expect(seen).toEqual({
    inFrame: { ...both, hasStorage: false, write: 'EROFS' },
    inWorker: { ...both, hasStorage: true, write: 'written' },
    cached: ['ENOENT'],
    made: 'by the guest',
  });
});

test('a service worker shares its volume', async ({ app, server }) => {
  const source = `import { openVolume } from 'cairnfs/sw';
    onmessage = (event) => event.waitUntil(openVolume('v').then((volume) => {
      const port = volume.share();
      event.ports[0].postMessage(port, [port]);
    }));`;
  server.route('/sharing-sw.js', await bundle(source, { format: 'iife' }));
  const text = await app.evaluate(async () => {
    await navigator.serviceWorker.register('/sharing-sw.js');
    const { port1, port2 } = new MessageChannel();
    (await navigator.serviceWorker.ready).active.postMessage(null, [port2]);
    port1.start();
    const { data } = await new Promise((resolve) => port1.addEventListener('message', resolve));
    await (await cairnfs.connectVolume(data)).fs.promises.writeFile('/a', 'shared');
    return (await cairnfs.openVolume('v')).fs.promises.readFile('/a', 'utf8');
  });
  expect(text).toBe('shared');
});
