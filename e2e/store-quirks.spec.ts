import { openIn } from './fixtures/tabs.ts';
import { browserName } from './harness/browser-name.ts';
import { expect, openApp, test } from './harness/index.ts';

test('an abort of the probe for early commits is not taken for its answer', async ({ app }) => {
  const commits = await app.evaluate(async () => {
    const store = new cairnfs.IndexedDBStore('v');
    const { commit } = IDBTransaction.prototype;
    let count = 0;
    IDBTransaction.prototype.commit = function () {
      IDBTransaction.prototype.commit = function () {
        if (this.mode === 'readwrite' && this.objectStoreNames.length === 2) count++;
        commit.call(this);
      };
      this.abort();
    };
    for (const key of ['a', 'b', 'c']) await store.write({ head: undefined, claim: [key, Uint8Array.of(1)] });
    return count;
  });
  // The first write has no answer to go by. The answer of Firefox and WebKit is no.
  expect(commits).toBe(browserName === 'chromium' ? 2 : 0);
});

test('a volume works where there is no estimate of the quota', async ({ app }) => {
  const files = await app.evaluate(async () => {
    if (navigator.storage) navigator.storage.estimate = undefined;
    const volume = await cairnfs.openVolume('v', { worker: false });
    await volume.fs.promises.statfs('/');
    await new cairnfs.IndexedDBStore('v').room.compact();
    return (await volume.usage()).files;
  });
  expect(files).toBe(1);
});

test('a reserve that another tab gave up before it closed is put back', async ({ onDisk, server }) => {
  const [tab, other] = [await openApp(onDisk, server), await openApp(onDisk, server)];
  await openIn(tab);
  const writeAndLook = () =>
    tab.evaluate(async () => {
      await fs.appendFile('/large', new Uint8Array(300_000));
      const store = new cairnfs.IndexedDBStore('v');
      return (await store.read([{ key: '~reserve' }])).entries[0].length;
    });
  expect(await writeAndLook()).toBe(1);
  await other.evaluate(() => new cairnfs.IndexedDBStore('v').room.release());
  await other.close();
  expect(await writeAndLook()).toBe(1);
});
