import { storeContract } from '../packages/store/src/testing/contract.ts';
import { browserName } from './harness/browser-name.ts';
import { bundle, expect, openApp, test } from './harness/index.ts';

const contract = new URL('../packages/store/src/testing/contract.ts', import.meta.url);

test('the IndexedDB store meets the store contract', async ({ server, onDisk }) => {
  server.route('/contract.js', await bundle(contract, { format: 'esm' }));
  const tab = await openApp(onDisk, server);
  const results = await tab.evaluate(async (url) => {
    const outcomes = {};
    for (const [name, run] of Object.entries((await import(url)).storeContract)) {
      outcomes[name] = await run(() => new cairnfs.IndexedDBStore(name)).then(() => 'ok', String);
    }
    return outcomes;
  }, '/contract.js');
  expect(results).toEqual(Object.fromEntries(Object.keys(storeContract).map((name) => [name, 'ok'])));
});

test('a connection probes for early commits once, and not before each write', async ({ app }) => {
  const probes = await app.evaluate(async () => {
    const { transaction } = IDBDatabase.prototype;
    let count = 0;
    IDBDatabase.prototype.transaction = function (names, mode, options) {
      if (names === 'records' && mode === 'readwrite') count++;
      return transaction.call(this, names, mode, options);
    };
    const store = new cairnfs.IndexedDBStore('v');
    for (const key of ['a', 'b', 'c']) await store.write({ head: undefined, claim: [key, Uint8Array.of(1)] });
    return count;
  });
  expect(probes).toBe(1);
});

test('large values are stored as Blobs, but never in WebKit', async ({ server, onDisk }) => {
  const tab = await openApp(onDisk, server);
  const kinds = await tab.evaluate(async () => {
    for (const worker of [undefined, false]) {
      const volume = await cairnfs.openVolume('v', { worker });
      // The larger is staged.
      for (const size of [300_000, 17 << 20]) {
        await volume.fs.promises.writeFile(`/${worker}-${size}`, cairnfs.Buffer.alloc(size, `${worker}-${size}`));
      }
      await volume.close();
    }
    const settle = (request) => new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
    const records = (await settle(indexedDB.open('cairnfs:v'))).transaction('records').objectStore('records');
    const [keys, values] = await Promise.all([settle(records.getAllKeys()), settle(records.getAll())]);
    const large = values.flatMap((value, at) =>
      (value.size ?? value.length) < 128 * 1024 ? [] : [[keys[at].startsWith('~reserve'), value.constructor.name]],
    );
    const kindsOf = (isReserve) => [...new Set(large.filter(([each]) => each === isReserve).map(([, kind]) => kind))];
    return { data: kindsOf(false), reserve: kindsOf(true), hasBlob: values.some((value) => value instanceof Blob) };
  });
  const kind = browserName === 'webkit' ? 'Uint8Array' : 'Blob';
  expect(kinds).toEqual({ data: [kind], reserve: [kind], hasBlob: kind === 'Blob' });
});
