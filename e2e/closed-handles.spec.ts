import { inWorker, prepare } from './fixtures/user-worker.ts';
import { expect, test } from './harness/index.ts';
import { chromiumOptions } from './harness/chromium.ts';

const launchOptions = chromiumOptions();
// Workers have no other way to ask for a garbage collection.
test.use({ launchOptions: { ...launchOptions, args: [...launchOptions.args, '--js-flags=--expose-gc'] } });

/** Opens, uses and closes each kind of handle that works in this thread. Gives the kinds that are never collected. */
async function findUncollected() {
  const { memory } = await import(`${location.origin}/dist/backends.js`);
  const owner = await cairnfs.openVolume('owner');
  await owner.snapshot('s');
  const ports = [owner.share()];
  const ownWorker = new Worker('/cairnfs-worker.js', { type: 'module' });
  const openers = {
    worker: () => cairnfs.openVolume('v'),
    'a worker that the app keeps': () => cairnfs.openVolume('v', { worker: () => ownWorker }),
    'no worker': () => cairnfs.openVolume('v', { worker: false }),
    memory: () => cairnfs.openVolume('m', { store: 'memory' }),
    mirror: () => cairnfs.openVolume('v', { sync: 'mirror' }),
    deferred: () => cairnfs.openVolume('v', { durability: 'deferred' }),
    encrypted: () => cairnfs.openVolume('e', { key: new Uint8Array(32) }),
    mounts: () => cairnfs.openVolume('v', { mounts: { '/m': memory(), '/owner': owner } }),
    snapshot: () => owner.openSnapshot('s'),
    guest: () => cairnfs.connectVolume(ports[0]),
    ...('document' in globalThis ? {} : { blocking: () => cairnfs.openVolume('v', { sync: 'blocking' }) }),
  };
  async function useAndClose(open) {
    const volume = await open();
    if (volume.store !== 'snapshot') await volume.fs.promises.writeFile('/a', 'text');
    await volume.fs.promises.readdir('/');
    volume.fs.watch('/');
    ports.push(volume.share());
    await volume.close();
    return new WeakRef(volume);
  }
  let alive = [];
  for (const [kind, open] of Object.entries(openers)) alive.push([kind, await useAndClose(open)]);
  for (let round = 0; round < 50 && alive.length > 0; round++) {
    await new Promise((resolve) => setTimeout(resolve, 100));
    await gc({ type: 'major', execution: 'async' });
    alive = alive.filter(([, reference]) => reference.deref());
  }
  Object.assign(globalThis, { kept: [owner, ports, ownWorker] });
  return alive.map(([kind]) => kind);
}

test('in a page, every kind of closed handle is collected', { tag: '@chromium' }, async ({ app }) => {
  expect(await app.evaluate(findUncollected)).toEqual([]);
});

test('in a worker, every kind of closed handle is collected', { tag: '@chromium' }, async ({ page, server }) => {
  await prepare(page, server, 'shared memory');
  expect(await inWorker(page, server, findUncollected)).toEqual([]);
});

for (const options of [{}, { worker: false }, { sync: 'mirror' }]) {
  const title = `a closed handle with ${JSON.stringify(options)} that is kept gives up its cache`;
  test(title, { tag: '@chromium' }, async ({ app }) => {
    const devtools = await app.context().newCDPSession(app);
    async function buffersKiB() {
      await devtools.send('HeapProfiler.collectGarbage');
      return (await devtools.send('Runtime.getHeapUsage')).backingStorageSize / 1024;
    }
    await app.evaluate(async (given) => {
      const volume = await cairnfs.openVolume('v');
      const content = new Uint8Array(8192);
      await Promise.all(Array.from({ length: 500 }, (_, name) => volume.fs.promises.writeFile(`/${name}`, content)));
      await volume.close();
      globalThis.volume = await cairnfs.openVolume('v', given);
      for (const name of await globalThis.volume.fs.promises.readdir('/'))
        await globalThis.volume.fs.promises.readFile(name);
    }, options);
    const whileOpen = await buffersKiB();
    await app.evaluate(() => volume.close());
    await expect.poll(buffersKiB).toBeLessThan(whileOpen - 3000);
  });
}
