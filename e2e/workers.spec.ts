import { basename } from 'node:path';
import { expect, test } from './harness/index.ts';

test.use({ listsWorkers: true });

const running = (page) => page.workers().map((worker) => basename(worker.url()));

/** Puts junk in place of each stored record whose key starts with `letter`. */
function damage(letter) {
  return new Promise((resolve) => {
    indexedDB.open('cairnfs:v').addEventListener('success', ({ target: { result: database } }) => {
      const transaction = database.transaction('records', 'readwrite');
      const records = transaction.objectStore('records');
      const keys = records.getAllKeys(IDBKeyRange.bound(letter, `${letter}\uffff`));
      keys.addEventListener('success', () => records.put(new Uint8Array(9), keys.result.at(-1)));
      transaction.addEventListener('complete', () => resolve(database.close()));
    });
  });
}

test('only a key or deferred writes start the whole worker', async ({ app }) => {
  for (const [options, file] of [
    [{}, 'cairnfs-worker-small.js'],
    [{ durability: 'deferred' }, 'cairnfs-worker.js'],
    [{ key: 'a passphrase' }, 'cairnfs-worker.js'],
  ] as const) {
    await app.evaluate(async (given) => {
      globalThis.volume = await cairnfs.openVolume(JSON.stringify(given), given);
    }, options);
    await expect.poll(() => running(app)).toEqual([file]);
    await app.evaluate(() => volume.close());
  }
});

test('a repair in a worker of its own mends the handle that asked, and that worker ends', async ({ app }) => {
  await app.evaluate(async () => {
    const first = await cairnfs.openVolume('v');
    await first.fs.promises.writeFile('/kept', 'kept');
    await first.close();
    // This engine does not empty the journal.
    const writer = new Worker('/cairnfs-worker.js', { type: 'module' });
    await (await cairnfs.openVolume('v', { worker: () => writer })).fs.promises.writeFile('/lost', 'lost');
    writer.terminate();
  });
  await app.evaluate(damage, 'j');
  const outcome = await app.evaluate(async () => {
    globalThis.volume = await cairnfs.openVolume('v');
    const read = () => volume.fs.promises.readFile('/kept', 'utf8').catch(({ code }) => code);
    const before = await read();
    const { ok, problems } = await volume.check({ repair: true });
    return { before, ok, kinds: problems.map(({ kind }) => kind), after: await read() };
  });
  expect(outcome).toEqual({ before: 'EIO', ok: true, kinds: ['journal'], after: 'kept' });
  await expect.poll(() => running(app)).toEqual(['cairnfs-worker-small.js']);
});

test('a check that is stopped, or whose handle closes, leaves no worker', async ({ app }) => {
  const outcomes = await app.evaluate(async () => {
    const volume = await cairnfs.openVolume('v');
    await Promise.all([1, 2, 3].map((n) => volume.fs.promises.writeFile(`/${n}`, new Uint8Array(8 << 20).fill(n))));
    const controller = new AbortController();
    const stopped = await volume
      .check({ signal: controller.signal, onProgress: () => controller.abort() })
      .catch(String);
    const closed = await volume.check({ onProgress: () => void volume.close() }).catch(String);
    return [stopped, closed];
  });
  expect(outcomes).toEqual([expect.stringContaining('AbortError'), expect.stringContaining('EBADF')]);
  await expect.poll(() => running(app)).toEqual([]);
});

test('a site that has only the whole worker uses that', async ({ app, server }) => {
  server.route('/dist/cairnfs-worker-small.js', (_, response) => response.writeHead(404).end());
  expect(await app.evaluate(async () => (await (await cairnfs.openVolume('v')).check()).ok)).toBe(true);
  await expect.poll(() => running(app)).toEqual(['cairnfs-worker.js']);
});

test('the small worker, given by hand, names the file that has what it lacks', async ({ app }) => {
  const errors = await app.evaluate(async () => {
    const worker = '/cairnfs-worker-small.js';
    const keyed = await cairnfs.openVolume('secret', { worker, key: 'a passphrase' }).catch(String);
    return [
      keyed,
      await (await cairnfs.openVolume('v', { worker })).check().catch(String),
      await cairnfs.listVolumes(),
    ];
  });
  const named = expect.stringContaining('must be cairnfs-worker.js');
  expect(errors).toEqual([named, named, ['v']]);
});
