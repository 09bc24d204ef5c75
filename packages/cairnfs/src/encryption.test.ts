import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { deleteVolume, MemoryStore, openVolume } from './index.ts';

const [KEY, OTHER] = [new Uint8Array(32).fill(1), new Uint8Array(32).fill(2)];
const codeOf = (promise) => promise.then(() => 'done').catch((error) => error.code);

async function open(store, key, options) {
  const volume = await openVolume('v', { store, key, ...options });
  onTestFinished(() => volume.close());
  return volume;
}

async function made(key, fill = (fs) => fs.writeFile('/a', 'text')) {
  const store = new MemoryStore();
  const volume = await open(store, key);
  await fill(volume.fs.promises, volume);
  await volume.close();
  return store;
}

const readWith = async (store, key, options) => (await open(store, key, options)).fs.promises.readFile('/a', 'utf8');
const entriesOf = async (store) => (await store.read([{ from: 'a', to: 'z' }])).entries[0];

async function put(store, puts, head) {
  const now = (await store.read([])).head;
  await store.write({
    head: now,
    claim: ['?', new Uint8Array()],
    changes: { clears: [], deletes: ['?'], puts, head: head ?? now },
  });
}

describe('a key', () => {
  test('that is missing, wrong or not needed is refused, and nothing is written', async () => {
    const [locked, plain] = [await made(KEY), await made(undefined)];
    const writes = [vi.spyOn(locked, 'write'), vi.spyOn(plain, 'write')];
    expect(await codeOf(open(locked))).toBe('ENOKEY');
    for (const wrong of [OTHER, 'a guess']) expect(await codeOf(open(locked, wrong))).toBe('EKEYREJECTED');
    await expect(open(plain, KEY)).rejects.toThrow(/EINVAL.*not encrypted/);
    expect(writes.flatMap((spy) => spy.mock.calls)).toEqual([]);
  });

  test('is the same passphrase in any normal form', async () => {
    const store = await made('caf\u00e9 \ufb01');
    for (const form of ['NFD', 'NFKD']) expect(await readWith(store, 'caf\u00e9 \ufb01'.normalize(form))).toBe('text');
  });

  test('that is a pair needs both, each in its place', async () => {
    const store = await made(['ab', 'c']);
    for (const wrong of [['a', 'bc'], 'abc', ['c', 'ab']])
      expect(await codeOf(open(store, wrong))).toBe('EKEYREJECTED');
    expect(await readWith(store, ['ab', 'c'])).toBe('text');
  });

  test.for([
    ['AES-GCM', ['encrypt', 'decrypt']],
    ['AES-GCM', ['wrapKey', 'unwrapKey']],
    ['AES-KW', ['wrapKey', 'unwrapKey']],
    ['HKDF', ['deriveKey']],
  ])('can be a CryptoKey for %s with %o', async ([name, usages]) => {
    const [key, wrong] = await Promise.all(
      [KEY, OTHER].map((raw) => crypto.subtle.importKey('raw', raw, name, false, usages)),
    );
    const store = await made(key);
    expect([await readWith(store, key), await codeOf(open(store, wrong))]).toEqual(['text', 'EKEYREJECTED']);
    expect(await codeOf(open(store, KEY))).toBe(name === 'AES-GCM' ? 'done' : 'EKEYREJECTED');
    expect(await codeOf(open(await made(KEY), key))).toBe(name === 'AES-GCM' ? 'done' : 'EKEYREJECTED');
  });

  test('of another kind is refused without being shown', async () => {
    const unusable = await crypto.subtle.importKey('raw', KEY, 'AES-GCM', false, ['encrypt']);
    for (const key of ['', null, 123_456, new Uint8Array(31), ['secret'], ['secret', ''], unusable]) {
      const error = await open(new MemoryStore(), key).catch((thrown) => thrown);
      expect(error.message).toMatch(/^The option 'key' must be a passphrase/);
      expect(error.message).not.toMatch(/secret|123/);
    }
  });

  test('is taken as it was when it was given', async () => {
    const [store, key] = [new MemoryStore(), KEY.slice()];
    const opening = open(store, key);
    key.fill(0);
    await (await opening).fs.promises.writeFile('/a', 'text');
    expect(await readWith(store, KEY)).toBe('text');
  });

  test('that loses a race to make the volume is refused', async () => {
    const store = new MemoryStore();
    const codes = await Promise.all([KEY, OTHER].map((key) => codeOf(open(store, key))));
    expect(codes.toSorted()).toEqual(['EKEYREJECTED', 'done']);
  });

  test('is needed by each handle that shares a blocking volume in memory', async () => {
    onTestFinished(() => deleteVolume('v'));
    (await open('memory', KEY, { sync: 'blocking' })).fs.writeFileSync('/a', 'text');
    expect([await codeOf(open('memory')), await codeOf(open('memory', OTHER))]).toEqual(['ENOKEY', 'EKEYREJECTED']);
    expect(await readWith('memory', KEY)).toBe('text');
  });
});

describe('rekey', () => {
  test.for([{}, { sync: 'mirror' }, { durability: 'deferred' }])(
    'on %o rewrites no file, and open handles go on',
    async (options) => {
      const store = await made(KEY, (fs) => fs.writeFile('/large', new Uint8Array(500_000)));
      const [first, second] = [await open(store, KEY, options), await open(store, KEY)];
      const writing = vi.spyOn(store, 'write');
      await first.rekey(OTHER);
      expect(writing.mock.calls.flatMap(([{ changes }]) => changes?.puts ?? []).map(([key]) => key[0])).toEqual(['h']);
      await second.fs.promises.writeFile('/a', 'text');
      await Promise.all([first.close(), second.close()]);
      expect([await codeOf(open(store, KEY)), await readWith(store, OTHER)]).toEqual(['EKEYREJECTED', 'text']);
    },
  );

  test('that fails leaves the old key', async () => {
    const store = await made(KEY);
    const volume = await open(store, KEY);
    const writing = vi.spyOn(store, 'write').mockRejectedValue(new Error('refused'));
    await expect(volume.rekey(OTHER)).rejects.toThrow('refused');
    writing.mockRestore();
    await expect(volume.rekey('')).rejects.toThrow(TypeError);
    expect(await codeOf((await open(store, KEY, { readOnly: true })).rekey(OTHER))).toBe('EROFS');
    await expect((await open(await made(undefined))).rekey(KEY)).rejects.toThrow(/not encrypted/);
    expect([await codeOf(open(store, OTHER)), await readWith(store, KEY)]).toEqual(['EKEYREJECTED', 'text']);
  });
});

describe('a stored record', () => {
  const FILES = { '/a': 'text', '/dir/large': 'x'.repeat(100_000), '/dir/other': 'y'.repeat(100_000) };
  const sample = () =>
    made(KEY, async (fs) => {
      await fs.mkdir('/dir');
      for (const [path, text] of Object.entries(FILES)) await fs.writeFile(path, text);
    });

  /** No file may read wrong, or seem not to exist. */
  async function spoiled(store, options) {
    const { promises: fs } = (await open(store, KEY, options)).fs;
    const found = await Promise.all(
      Object.keys(FILES).map((path) => fs.readFile(path, 'utf8').catch((error) => error.code)),
    );
    for (const [at, text] of Object.values(FILES).entries())
      expect(found[at] === text || found[at].slice(0, 9)).toBeOneOf([true, 'EIO']);
    return found.filter((text) => text === 'EIO').length;
  }

  test.for([{}, { sync: 'mirror' }])(
    'that was changed or swapped reads as EIO on %o, and a repair ends that',
    async (options) => {
      const { length } = (await entriesOf(await sample())).filter(([key]) => 'bdi'.includes(key[0]));
      expect(length).toBe(11);
      for (let at = 0; at < 2 * length; at++) {
        const store = await sample();
        const entries = (await entriesOf(store)).filter(([key]) => 'bdi'.includes(key[0]));
        const [[key, value], [, next]] = [entries[at >> 1], entries[((at >> 1) + 1) % length]];
        await put(store, [[key, at % 2 ? next : value.map((byte, place) => (place === 20 ? byte ^ 1 : byte))]]);
        expect(await spoiled(store, options), key).toBeGreaterThan(0);
        const volume = await open(store, KEY);
        expect((await volume.check({ repair: true })).ok, key).toBe(true);
        expect((await (await open(store, KEY)).check()).problems, key).toEqual([]);
      }
    },
  );

  test('of a large directory that was changed is EIO too, also after a listing', async () => {
    const names = Array.from({ length: 100 }, (_, at) => `/${at}`);
    const store = await made(KEY, (fs) => Promise.all(names.map((name) => fs.writeFile(name, ''))));
    const [key, value] = (await entriesOf(store)).find(([each]) => each[0] === 'd');
    await put(store, [[key, value.map((byte) => byte ^ 1)]]);
    for (const listsFirst of [false, true]) {
      const { promises: fs } = (await open(store, KEY)).fs;
      expect(listsFirst && (await codeOf(fs.readdir('/')))).toBe(listsFirst && 'EIO');
      const codes = await Promise.all(names.map((name) => codeOf(fs.stat(name))));
      expect(codes.filter((code) => code !== 'done')).toEqual(['EIO']);
    }
  });

  test.for([2, 100])(
    'that was an entry among %i leaves its name free for every handle once repaired',
    async (count) => {
      const names = Array.from({ length: count }, (_, at) => `/${at}`);
      const store = await made(KEY, (fs) => Promise.all(names.map((name) => fs.writeFile(name, ''))));
      const [key, value] = (await entriesOf(store)).find(([each]) => each[0] === 'd');
      await put(store, [[key, value.map((byte) => byte ^ 1)]]);
      const handles = [await open(store, KEY), await open(store, KEY)];
      const failures = async ({ fs }) =>
        (await Promise.all(names.map((name) => codeOf(fs.promises.stat(name))))).filter((code) => code !== 'done');
      for (const handle of handles) expect(await failures(handle)).toEqual(['EIO']);
      await handles[0].check({ repair: true });
      for (const handle of [...handles, await open(store, KEY)]) expect(await failures(handle)).toEqual(['ENOENT']);
    },
  );

  test.for([{}, { sync: 'mirror' }])('that a snapshot keeps, if changed, fails a restore on %o', async (options) => {
    const store = await made(KEY, async (fs, volume) => {
      await fs.writeFile('/a', 'old');
      await volume.snapshot('s');
      await fs.writeFile('/a', 'new');
    });
    const [key, value] = (await entriesOf(store)).find(([each]) => each[0] === 'u');
    await put(store, [[key, value.map((byte) => byte ^ 1)]]);
    const volume = await open(store, KEY, options);
    expect([await codeOf(volume.diff('s')), await codeOf(volume.restore('s'))]).toEqual(['EIO', 'EIO']);
    await volume.deleteSnapshot('s');
    await volume.usage();
    expect((await volume.check()).problems).toEqual([]);
  });

  test('that is the lock, and is damaged, says so', async () => {
    const store = await made(KEY);
    const head = JSON.parse((await store.read([])).head);
    await put(store, [], JSON.stringify({ ...head, lock: { ...head.lock, rounds: 1e12 } }));
    await expect(open(store, KEY)).rejects.toThrow(/EIO.*lock is damaged/);
  });
});

test('a directory of many pages is whole in a mirror, a check and a snapshot, with changes still in the journal', async () => {
  const names = Array.from({ length: 4500 }, (_, at) => `${at}`);
  const store = await made(KEY, (fs) => Promise.all(names.map((name) => fs.writeFile(`/${name}`, ''))));
  const volume = await open(store, KEY);
  await Promise.all([volume.snapshot('one'), volume.snapshot('two')]);
  await Promise.all(names.slice(0, 1100).map((name) => volume.fs.promises.rename(`/${name}`, `/moved ${name}`)));
  const expected = names.map((name, at) => (at < 1100 ? `moved ${name}` : name)).toSorted();
  expect((await open(store, KEY, { sync: 'mirror' })).fs.readdirSync('/')).toEqual(expected);
  await volume.close();
  const again = await open(store, KEY);
  await again.deleteSnapshot('two');
  await again.usage();
  expect((await again.check()).problems).toEqual([]);
  expect(await (await again.openSnapshot('one')).fs.promises.readdir('/')).toEqual(names.toSorted());
}, 60_000);
