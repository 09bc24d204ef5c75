import { readFile } from 'node:fs/promises';
import { bundle, expect, openApp, test } from './harness/index.ts';

const SCRIPTS = {
  '/filer.js': 'filer/dist/filer.min.js',
  '/filer0.js': 'filer0/dist/filer.min.js',
  '/lightning-fs.js': '@isomorphic-git/lightning-fs/dist/lightning-fs.min.js',
};

/** Opens a tab that has the fixture as `kit`, and one of the real libraries. */
async function openWith(browser, server, script) {
  server.route(script, await readFile(new URL(`node_modules/${SCRIPTS[script]}`, import.meta.url)));
  server.route('/kit.js', await bundle(new URL('fixtures/migrate-page.ts', import.meta.url), { globalName: 'kit' }));
  const tab = await openApp(browser, server);
  for (const url of [script, '/kit.js']) await tab.addScriptTag({ url });
  return tab;
}

for (const [version, script] of [
  ['1.4.1', '/filer.js'],
  ['0.0.44', '/filer0.js'],
]) {
  test(`databases of Filer ${version} import byte for byte`, async ({ context, server }) => {
    const tab = await openWith(context, server, script);
    const [small, large] = await tab.evaluate(async () => {
      const wrap = (bytes) => new Filer.Buffer(bytes);
      const direct = await kit.openFiler(Filer, { name: 'small' });
      await kit.writeVariety(direct, wrap);
      const filled = await kit.fillFilerDatabase(Filer, 'large', (fs) => kit.writeMany(fs, 2000, wrap));
      const outcomes = [];
      for (const [name, fs] of Object.entries({ small: direct, large: filled })) {
        const [volume, progress] = [await cairnfs.openVolume(name), []];
        const before = name === 'small' && (await kit.fingerprint(name));
        const result = await kit.migrate.importFiler(volume, name, { onProgress: (step) => progress.push(step) });
        const [expected, actual] = [await kit.describe(fs), await kit.describe(volume.fs.promises)];
        const after = before && (await kit.fingerprint(name));
        outcomes.push({ result, progress, expected, actual, before, after, check: await volume.check() });
      }
      return outcomes;
    });
    for (const { result, progress, expected, actual, check } of [small, large]) {
      expect(actual).toBe(expected);
      expect([result.damaged, result.skipped, check.problems]).toEqual([[], [], []]);
      expect(progress.at(-1).done).toBe(progress[0].total);
    }
    expect([small.result.files, large.result.files, small.after]).toEqual([5, 2000, small.before]);
  });
}

test('a database of lightning-fs imports byte for byte, and its damage is reported', async ({ context, server }) => {
  const tab = await openWith(context, server, '/lightning-fs.js');
  const sound = await tab.evaluate(async () => {
    const fs = new LightningFS('sound').promises;
    await kit.writeMany(fs, 2000);
    await kit.writeVariety(fs);
    const expected = await kit.describe(fs);
    // It has not saved its tree since this.
    await fs.rename('/empty', '/empty2');
    const volume = await cairnfs.openVolume('sound');
    const result = await kit.migrate.importLightningFS(volume, 'sound');
    return { result, expected, actual: await kit.describe(volume.fs.promises) };
  });
  expect(sound.actual).toBe(sound.expected.replace('"/empty"', '"/empty2"'));
  expect(sound.result).toMatchObject({ files: 2003, symlinks: 3, damaged: [], skipped: [] });

  const damaged = await tab.evaluate(async () => {
    const fs = new LightningFS('damaged', { fileStoreName: 'custom' }).promises;
    for (const path of ['/a', '/a/b']) await fs.mkdir(path);
    for (const path of ['/a/b/kept', '/lost', '/shared']) await fs.writeFile(path, 'text');
    // Its own calls give one ino to two files, and put a directory inside itself.
    await fs.symlink('/shared', '/sharer');
    await fs.writeFile('/sharer', 'longer text');
    await fs.symlink('/a', '/link');
    const { ino } = await fs.stat('/lost');
    await fs.rename('/link', '/a/b/cycle');
    await fs.flush();
    await kit.withStore('damaged', (store) => store.delete(ino));
    const volume = await cairnfs.openVolume('damaged');
    const result = await kit.migrate.importLightningFS(volume, 'damaged', { to: '/old' });
    const refusal = (call, name) => kit.migrate[call](volume, name, { to: '/no' }).catch(({ code }) => code);
    const codes = [];
    for (const name of ['typo', 'cairnfs:sound'])
      codes.push(await refusal('importFiler', name), await refusal('importLightningFS', name));
    return {
      paths: result.damaged.map(({ path }) => path),
      names: (await volume.fs.promises.readdir('/', { recursive: true })).toSorted(),
      shared: [await volume.fs.promises.readFile('/old/shared', 'utf8'), await fs.readFile('/shared', 'utf8')],
      codes,
      created: (await indexedDB.databases()).some(({ name }) => name === 'typo'),
    };
  });
  expect(damaged).toEqual({
    paths: ['/a/b/cycle', '/lost', '/shared'],
    names: ['old', 'old/a', 'old/a/b', 'old/a/b/kept', 'old/shared', 'old/sharer'],
    shared: ['longer text', 'longer text'],
    codes: ['ENOENT', 'ENOENT', 'EMEDIUMTYPE', 'EMEDIUMTYPE'],
    created: false,
  });
});

async function openWithAdapter(context, server) {
  const tab = await openWith(context, server, '/filer.js');
  await tab.evaluate(async (url) => void (globalThis.Adapter = await import(url)), '/dist/filer.js');
  return tab;
}

test('the adapter imports once, in two tabs, with or without Web Locks, and after a tab died', async ({
  context,
  server,
}) => {
  const tabs = await Promise.all([0, 1, 2].map(() => openWithAdapter(context, server)));
  const [dying, ...pair] = tabs;
  const expected = await dying.evaluate(async () => {
    const fill = (fs) => kit.writeMany(fs, 540, (bytes) => new Filer.Buffer(bytes));
    const lines = {};
    for (const name of ['locks', 'local'])
      lines[name] = await kit.describe(await kit.fillFilerDatabase(Filer, name, fill));
    await kit.fillFilerDatabase(Filer, 'formatted', (fs) => fs.writeFile('/old', 'old'));
    return lines;
  });
  const openBoth = (name) =>
    Promise.all(
      pair.map((tab) => tab.evaluate(async (given) => kit.describe(await kit.openFiler(Adapter, given)), { name })),
    );
  expect(await openBoth('locks')).toEqual([expected.locks, expected.locks]);

  // After the first batch of content, this tab's reads of the old database are never answered.
  const stored = await dying.evaluate(async () => {
    const { fs } = await cairnfs.openVolume('local');
    const { get } = IDBObjectStore.prototype;
    await new Promise((resolve) => {
      let contents = 0;
      IDBObjectStore.prototype.get = function (key) {
        if (this.name !== 'files') return get.call(this, key);
        if (contents > 0) return (resolve(), new EventTarget());
        const request = get.call(this, key);
        request.addEventListener('success', () => (contents += request.result instanceof ArrayBuffer));
        return request;
      };
      void kit.openFiler(Adapter, { name: 'local' });
    });
    return (await fs.promises.readdir('/', { recursive: true })).length;
  });
  await dying.close();
  expect(stored).toBeGreaterThan(0);
  expect(stored).toBeLessThan(540);
  for (const tab of pair) await tab.evaluate(() => delete Navigator.prototype.locks);
  expect(await openBoth('local')).toEqual([expected.local, expected.local]);

  await pair[0].evaluate(async () => {
    await (await kit.openFiler(Adapter, { name: 'local' })).unlink('/many/0/1.bin');
    await kit.openFiler(Adapter, { name: 'locks', flags: ['FORMAT'] });
    await kit.openFiler(Adapter, { name: 'formatted', flags: ['FORMAT'] });
  });
  const later = await pair[1].evaluate(async () => {
    const list = async (name, path) => (await kit.openFiler(Adapter, { name })).readdir(path);
    const roots = await Promise.all(['local', 'locks', 'formatted', 'new'].map((name) => list(name, '/')));
    const isCreated = (await indexedDB.databases()).some(({ name }) => name === 'new');
    return { roots, left: (await list('local', '/many/0')).length, isCreated };
  });
  expect(later).toEqual({ roots: [['many'], [], [], []], left: 19, isCreated: false });
});

test("a provider of the user's keeps what Filer left in it, and two tabs can share it", async ({ context, server }) => {
  const tabs = await Promise.all([0, 1].map(() => openWithAdapter(context, server)));
  const expected = await tabs[0].evaluate(async () => {
    const fs = await kit.openFiler(Filer, { name: 'mine' });
    await kit.writeVariety(fs, (bytes) => new Filer.Buffer(bytes));
    return kit.describe(fs);
  });
  // To the adapter, real Filer's provider is a stranger's. Each of its contexts is one transaction.
  const open = async (flags) => {
    globalThis.fs = await kit.openFiler(Adapter, { provider: new Filer.FileSystem.providers.IndexedDB('mine'), flags });
    return kit.describe(fs);
  };
  expect(await Promise.all(tabs.map((tab) => tab.evaluate(open, [])))).toEqual([expected, expected]);
  const append = async (letter) => {
    for (let count = 0; count < 15; count++) await fs.appendFile('/log', letter);
  };
  await Promise.all(tabs.map((tab, index) => tab.evaluate(append, 'ab'[index])));
  const log = await tabs[1].evaluate(() => fs.readFile('/log', 'utf8'));
  expect([...log].toSorted().join('')).toBe('a'.repeat(15) + 'b'.repeat(15));
  await tabs[0].evaluate(open, ['FORMAT']);
  await tabs[1].evaluate(open, []);
  expect(await tabs[1].evaluate(() => fs.readdir('/'))).toEqual([]);
});
