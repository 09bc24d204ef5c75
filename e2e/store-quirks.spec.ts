import { expect, test } from './harness/index.ts';

// Not for WebKit, whose answer is no.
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
  expect(commits).toBe(2);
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
