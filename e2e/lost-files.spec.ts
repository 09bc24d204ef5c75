/** What a cleaning program or a failing disk does to a browser's profile while the browser is closed. */

import { readdir, rm, stat, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { openIn } from './fixtures/tabs.ts';
import { expect, openApp, test } from './harness/index.ts';

/** These tests know how Chromium lays out its LevelDB store. */
const LEVELDB = { tag: '@chromium' };

async function storageFiles(profile, pattern) {
  const folder = join(profile.folder, 'Default/IndexedDB');
  const paths = (await readdir(folder, { recursive: true })).map((name) => join(folder, name));
  const files = [];
  for (const path of paths) if (pattern.test(path) && (await stat(path)).isFile()) files.push(path);
  expect(files).not.toEqual([]);
  return files;
}

/** Chromium keeps the first size in a file of its own accord, and the store makes a Blob of the second. */
for (const [size, ending] of [
  [100_000, 'closed'],
  [100_000, 'left open'],
  [300_000, 'closed'],
]) {
  test(
    `${size} lost bytes of a volume that was ${ending} are EIO, and repairable`,
    LEVELDB,
    async ({ profile, server }) => {
      let tab = await openApp(profile, server);
      await openIn(tab, { worker: false });
      await tab.evaluate(
        async ([length, closes]) => {
          await fs.writeFile('/small', 'kept');
          // With no timers there is no checkpoint, so the write stays in the journal.
          if (!closes) await volume.close().then(() => (globalThis.setTimeout = () => 0));
          const writer = closes ? volume : await cairnfs.openVolume('v', { worker: false });
          const data = Uint8Array.from({ length }, () => Math.random() * 256);
          for (const path of ['/large', '/second', '/third']) await writer.fs.promises.writeFile(path, data);
          if (closes) await writer.close();
        },
        [size, ending === 'closed'],
      );
      await profile.close();
      for (const file of await storageFiles(profile, /\.blob/)) await rm(file);

      tab = await openApp(profile, server);
      await openIn(tab);
      const outcome = await tab.evaluate(async () => {
        const codes = new Set();
        for (let n = 0; n < 30; n++) codes.add(await fs.readFile('/large').then(String, ({ code }) => code));
        const before = await volume.check();
        const repair = await volume.check({ repair: true });
        await fs.writeFile('/large', 'new');
        const texts = [await fs.readFile('/small', 'utf8'), await fs.readFile('/large', 'utf8')];
        return { codes: [...codes], oks: [before.ok, repair.ok, (await volume.check()).ok], texts };
      });
      expect(outcome).toEqual({ codes: ['EIO'], oks: [false, true, true], texts: ['kept', 'new'] });
    },
  );
}

/** Opens a volume, and gives what it says of a loss: as a property, and as an event. */
const lossOf = (tab, name, options = {}) =>
  tab.evaluate(
    async (given) => {
      const volume = await cairnfs.openVolume(...given);
      const events = [];
      volume.addEventListener('error', ({ error }) => events.push(error.message));
      await new Promise((resolve) => setTimeout(resolve));
      await volume.close();
      return [volume.dataLoss?.message, ...events].filter(Boolean);
    },
    [name, options],
  );

const FIRST_CALLS = {
  'opening it': () => {},
  'starting the service worker': async () => void (await cairnfs.prepareBlocking(), await fetch('/')),
  'listing the volumes': () => cairnfs.listVolumes(),
  'looking for a volume, as the service worker does': () =>
    new cairnfs.IndexedDBStore('a', { create: false }).read([]).catch(() => {}),
};

for (const [name, first] of Object.entries(FIRST_CALLS)) {
  test(`each volume that Chromium has wiped says so once, after ${name}`, LEVELDB, async ({ profile, server }) => {
    let tab = await openApp(profile, server);
    expect([await lossOf(tab, 'a'), await lossOf(tab, 'b')]).toEqual([[], []]);
    await profile.close();
    for (const file of await storageFiles(profile, /MANIFEST/)) await writeFile(file, Buffer.alloc(200, 1));

    tab = await openApp(profile, server);
    await tab.evaluate(first);
    const told = Array(2).fill(expect.stringMatching(/^EIO.*data loss: .*found its storage damaged/));
    expect(await lossOf(tab, 'a')).toEqual(told);
    expect(await lossOf(tab, 'b', { sync: 'mirror' })).toEqual(told);
    expect(await lossOf(tab, 'a')).toEqual([]);
    await tab.evaluate(() => cairnfs.deleteVolume('a'));
    expect(await lossOf(tab, 'a')).toEqual([]);
  });
}
