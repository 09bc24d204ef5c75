import { openAppWithQuota } from './fixtures/quota.ts';
import { openIn } from './fixtures/tabs.ts';
import { browserName } from './harness/browser-name.ts';
import * as firefox from './harness/firefox-controls.ts';
import { expect, test } from './harness/index.ts';

const MIB = 1024 * 1024;
const QUOTA = 6 * MIB;

/** Page-side. `fill` writes files of each size in turn until the smallest is refused, and gives the bytes that fitted. */
function installFilling() {
  // Chromium compresses what it stores.
  globalThis.noise = (length) => {
    const data = new Uint8Array(length);
    for (let at = 0; at < length; at += 65_536) crypto.getRandomValues(data.subarray(at, at + 65_536));
    return data;
  };
  globalThis.fill = async (folder, sizes) => {
    await fs.mkdir(folder);
    let [files, bytes] = [0, 0];
    for (const size of sizes) {
      try {
        for (; bytes < 2 ** 25; bytes += size) await fs.writeFile(`${folder}/${files++}`, noise(size));
        throw new Error('The quota does not hold');
      } catch (error) {
        if (error.code !== 'ENOSPC') throw error;
      }
    }
    return bytes;
  };
}

async function openVolume(tab) {
  await openIn(tab);
  await tab.evaluate(installFilling);
}

async function openWithQuota(profile, server, quotaSize = QUOTA) {
  const tab = await openAppWithQuota(profile, server, quotaSize);
  await openVolume(tab);
  return tab;
}

async function allowPersisting(tab, origin) {
  if (browserName === 'firefox') return firefox.allowPersisting(tab);
  const session = await tab.context().newCDPSession(tab);
  await session.send('Browser.grantPermissions', { origin, permissions: ['durableStorage'] });
}

const problemsOf = (tab) => tab.evaluate(async () => (await volume.check()).problems);

test('an overwrite that does not fit is ENOSPC, and the old content stays', async ({ profile, server }) => {
  const tab = await openWithQuota(profile, server);
  await tab.evaluate(() => fs.writeFile('/a', 'old'.repeat(100_000)));
  // The second is staged.
  for (const size of [10 * MIB, 20 * MIB]) {
    const failure = await tab.evaluate((length) => fs.writeFile('/a', noise(length)).catch(String), size);
    expect(failure).toMatch(/ENOSPC.*quota is full/);
    expect(await tab.evaluate(async () => (await fs.readFile('/a', 'utf8')) === 'old'.repeat(100_000))).toBe(true);
  }
  if (browserName === 'firefox') {
    // Firefox deletes the files of a refused transaction about a second later.
    await expect.poll(() => tab.evaluate(async () => (await navigator.storage.estimate()).usage)).toBeLessThan(2 * MIB);
  }
  await tab.evaluate(() => fs.writeFile('/b', noise(3 * 2 ** 20)));
  expect(await problemsOf(tab)).toEqual([]);
});

for (const [kind, sizes] of Object.entries({ large: [MIB, 16_000, 1000], small: [8000, 4000] })) {
  test(`at a quota full of ${kind} files, deleting works and frees room`, async ({ profile, server }) => {
    const tab = await openWithQuota(profile, server);
    const fill = (folder) => tab.evaluate((given) => fill(...given), [folder, sizes]);
    const first = await fill('/first');
    // All but the reserve, and the store's own share. Firefox's SQLite takes more than LevelDB.
    expect(first).toBeGreaterThan(QUOTA * (browserName === 'firefox' ? 0.7 : 0.75));
    expect(first).toBeLessThan(QUOTA);

    // A new engine has no ids yet, and reserving them is a commit too.
    await tab.reload();
    await openVolume(tab);
    await tab.evaluate(() => fs.unlink('/first/0'));
    await tab.evaluate(() => fs.rm('/first', { recursive: true }));
    const second = await fill('/second');
    expect(second).toBeGreaterThan(first * 0.9);

    await tab.evaluate(() => fs.rm('/second', { recursive: true }));
    await tab.evaluate(() => fs.writeFile('/last', noise(3 * 2 ** 20)));
    expect(await problemsOf(tab)).toEqual([]);
  });
}

test('a volume can be deleted at a full quota', async ({ profile, server }) => {
  const tab = await openWithQuota(profile, server);
  await tab.evaluate(() => fill('/files', [2 ** 20, 16_000, 10]));
  await tab.evaluate(() => cairnfs.deleteVolume('v'));
  expect(await tab.evaluate(() => cairnfs.listVolumes())).toEqual([]);
});

test("statfs and usage report the browser's estimate, and persist its answer", async ({ profile, server }) => {
  const tab = await openWithQuota(profile, server);
  await tab.evaluate(() => fs.writeFile('/a', noise(2 ** 21)));
  const differences = () =>
    tab.evaluate(async () => {
      const { bsize, blocks, bavail } = await fs.statfs('/');
      const ours = await volume.usage();
      const { quota, usage } = await navigator.storage.estimate();
      const inBlocks = [blocks - Math.floor(quota / bsize), bavail - Math.floor((quota - usage) / bsize)];
      return { ...ours, quota: ours.quota - quota, free: ours.free - (quota - usage), inBlocks };
    });
  await expect.poll(differences).toEqual({ files: 2, bytes: 2 * MIB, quota: 0, free: 0, inBlocks: [0, 0] });

  expect(await tab.evaluate(() => volume.persist())).toBe(false);
  await allowPersisting(tab, server.origin);
  expect(await tab.evaluate(() => volume.persist())).toBe(true);
});

test('deleting frees room when the app fills the quota while the journal is large', async ({ profile, server }) => {
  const tab = await openWithQuota(profile, server, 3 * QUOTA);
  await tab.evaluate(() => fs.writeFile('/large', noise(3 * 2 ** 20)));
  const stored = await tab.evaluate(async () => {
    const opening = indexedDB.open('other');
    opening.addEventListener('upgradeneeded', () => opening.result.createObjectStore('blobs', { autoIncrement: true }));
    await new Promise((resolve) => opening.addEventListener('success', resolve));
    const fits = (length) => {
      // After a full quota, Firefox lets the next transaction store nothing.
      opening.result.transaction('blobs', 'readwrite');
      const transaction = opening.result.transaction('blobs', 'readwrite');
      transaction.objectStore('blobs').add(new Blob([noise(length)]));
      return new Promise((resolve) => {
        transaction.addEventListener('complete', () => resolve(true));
        transaction.addEventListener('abort', () => resolve(false));
      });
    };
    await Promise.all(Array.from({ length: 300 }, (_, n) => fs.writeFile(`/${n}`, noise(10_000))));
    for (const length of [2 ** 20, 2 ** 17]) for (let n = 0; n < 20 && (await fits(length)); n++);
    await fs.unlink('/large');
    // Only a checkpoint frees this much.
    await fs.writeFile('/next', noise(5 * 2 ** 20));
    return (await fs.readdir('/')).length;
  });
  expect(stored).toBe(301);
  expect(await problemsOf(tab)).toEqual([]);
});
