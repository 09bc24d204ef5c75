import { inWorker } from './fixtures/user-worker.ts';
import { bundle, expect, test } from './harness/index.ts';

/** For each kind of handle that works here: whether a timer fires in a loop of calls, and what an abort from one does. */
async function shareTheThread() {
  const kinds = { default: {}, memory: { store: 'memory' }, mirror: { sync: 'mirror' } };
  const found = {};
  for (const [kind, options] of Object.entries(kinds)) {
    const volume = await cairnfs.openVolume(kind, options);
    const fs = volume.fs.promises;
    await fs.writeFile('/a', 'old');
    const timer = { hasFired: false };
    setTimeout(() => (timer.hasFired = true), 20);
    for (let round = 0; round < 100_000 && !timer.hasFired; round++) await fs.stat('/a');
    const { hasFired } = timer;

    const controller = new AbortController();
    const writing = fs.writeFile('/a', 'new', { signal: controller.signal }).catch((error) => error.code);
    setTimeout(() => controller.abort());
    found[kind] = [hasFired, await writing, await fs.readFile('/a', 'utf8')];
    await volume.close();
  }
  return found;
}

const SHARED = [true, 'ABORT_ERR', 'old'];
const EXPECTED = { default: SHARED, memory: SHARED, mirror: SHARED };

test('in a page, timers fire between calls, and one is in time to abort a write', async ({ app }) => {
  expect(await app.evaluate(shareTheThread)).toEqual(EXPECTED);
});

test('in a worker, timers fire between calls, and one is in time to abort a write', async ({ app, server }) => {
  expect(await inWorker(app, server, shareTheThread)).toEqual(EXPECTED);
});

test('in a service worker, timers fire between calls, and one is in time to abort a write', async ({ app, server }) => {
  const source = `import * as cairnfs from 'cairnfs/sw';
    globalThis.cairnfs = cairnfs;
    onmessage = (event) => event.waitUntil((${shareTheThread})().catch(String).then((found) => event.ports[0].postMessage(found)));`;
  server.route('/own-sw.js', await bundle(source, { format: 'iife' }));
  const found = await app.evaluate(async () => {
    await navigator.serviceWorker.register('/own-sw.js');
    const { port1, port2 } = new MessageChannel();
    (await navigator.serviceWorker.ready).active.postMessage('start', [port2]);
    return new Promise((resolve) => (port1.onmessage = ({ data }) => resolve(data)));
  });
  expect(found).toEqual(EXPECTED);
});

test('calls are answered where timers never fire, as in a tab that is throttled', async ({ app }) => {
  const text = await app.evaluate(async () => {
    const fs = (await cairnfs.openVolume('v', { store: 'memory' })).fs.promises;
    const { setTimeout } = globalThis;
    globalThis.setTimeout = () => 0;
    try {
      for (const start = performance.now(); performance.now() - start < 50;) await fs.stat('/');
      await fs.writeFile('/a', 'new', { signal: new AbortController().signal });
      return await fs.readFile('/a', 'utf8');
    } finally {
      globalThis.setTimeout = setTimeout;
    }
  });
  expect(text).toBe('new');
});

test('a timer can cancel the zip export of compressible data', async ({ app }) => {
  const [outcome, { done, total }] = await app.evaluate(async () => {
    const { exportArchive } = await import(`${location.origin}/dist/archive.js`);
    const volume = await cairnfs.openVolume('v', { store: 'memory' });
    await volume.fs.promises.writeFile('/zeros', '');
    await volume.fs.promises.truncate('/zeros', 128 * 1024 * 1024);
    const controller = new AbortController();
    let last;
    const onProgress = (progress) => {
      if (!last) setTimeout(() => controller.abort('stopped'));
      last = progress;
    };
    const reading = exportArchive(volume, '/', { signal: controller.signal, onProgress }).pipeTo(new WritableStream());
    return [await reading.catch(String), last];
  });
  expect([outcome, done < total]).toEqual(['stopped', true]);
});
