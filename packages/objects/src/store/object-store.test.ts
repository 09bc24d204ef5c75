import { createHash, createHmac } from 'node:crypto';
import { MemoryStore, openVolume } from '@cairnfs/cairnfs';
import { describe, expect, onTestFinished, test } from 'vitest';
import { openObjectStore, seededRandom } from '../index.ts';

async function start(options = {}, storeOptions) {
  const volume = await openVolume('v', { store: new MemoryStore(), ...options });
  onTestFinished(() => volume.close());
  return { volume, fs: volume.fs.promises, store: await openObjectStore(volume, storeOptions) };
}

const fileOf = (id) => `/.objects/objects/${id}.jsox`;
const failsWith = (call, code) => expect(call).rejects.toMatchObject({ code });
const generate = (algorithm) => crypto.subtle.generateKey(algorithm, false, ['sign', 'verify']);

test('objects are put, replaced, listed and deleted', async () => {
  const { store, fs } = await start();
  expect([await store.get('a'), await Array.fromAsync(store), await fs.readdir('/')]).toEqual([undefined, [], []]);
  const id = await store.put({ n: 1 });
  expect(id).toMatch(/^[\da-f]{32}$/);
  expect(await store.put({ n: 1 })).not.toBe(id);
  await store.put('old', 'name');
  expect(await store.put('new', 'name')).toBe('name');
  expect([await store.get(id), await store.get({ id: 'name' })]).toEqual([{ n: 1 }, 'new']);
  expect([await store.delete(id), await store.delete(id), await store.has(id)]).toEqual([true, false, false]);
  expect(await Array.fromAsync(store.values())).toEqual([{ n: 1 }, 'new']);
});

test('put stores the value as it was at the call, and calls apply in order', async () => {
  const { store } = await start();
  const value = { n: 1 };
  const calls = [store.put(0, 'a'), store.put(value, 'a'), store.get('a')];
  value.n = 2;
  expect((await Promise.all(calls))[2]).toEqual({ n: 1 });
});

test('any name stays inside the store, and apart from every other', async () => {
  const { store, fs } = await start();
  const names = [
    '..',
    '.',
    '../../x',
    'a/b',
    'a%2Fb',
    '%u D800',
    '\0',
    '\ud800',
    '\ufffd',
    '😀',
    '__proto__',
    'a.jsox',
  ];
  for (const name of names) await store.put(name, name);
  await fs.writeFile('/.objects/objects/stray.txt', '');
  expect(await Array.fromAsync(store)).toEqual(names.toSorted().map((name) => [name, name]));
  expect(await fs.readdir('/')).toEqual(['.objects']);
  await failsWith(store.put(1, 'x'.repeat(251)), 'ENAMETOOLONG');
  await failsWith(store.put(1, ''), 'ERR_INVALID_ARG_VALUE');
  await failsWith(store.get(7), 'ERR_INVALID_ARG_TYPE');
  await failsWith(store.get('a', { verfy: 1 }), 'ERR_INVALID_ARG_VALUE');
});

test('a value that is refused leaves the old one', async () => {
  const { store } = await start();
  await store.put(1, 'a');
  await expect(store.put({ list: [() => {}] }, 'a')).rejects.toThrow('Cannot store value.list[0]: it is a function');
  expect(await store.get('a')).toBe(1);
});

test('documents are created, opened, read and written', async () => {
  const { store, fs } = await start();
  const root = await store.getRoot();
  await failsWith(root.open('config.jsox'), 'ENOENT');
  const file = await root.create('config.jsox');
  expect(await file.read()).toBeUndefined();
  await file.write({ at: new Date(0) });
  await failsWith(root.create('config.jsox'), 'EEXIST');
  expect(await (await root.open('config.jsox')).read()).toEqual({ at: new Date(0) });
  await fs.writeFile(file.path, Buffer.from('\ufeff// edited\r\n{ a: 1, }\r\n', 'utf16le'));
  expect(await root.read('config.jsox')).toEqual({ a: 1 });
  expect([await root.list(), await store.has('config.jsox')]).toEqual([['config.jsox'], false]);
});

test("classes are one store's own, and an unknown one is an error, not a plain object", async () => {
  class User {
    name = 'default';
  }
  const { store, volume } = await start();
  store.addEncoders([{ tag: '~U', p: User, f: null }]);
  store.addDecoders([{ tag: '~U', p: User, f: null }]);
  const id = await store.put(new User());
  expect(await store.get(id)).toStrictEqual(new User());
  const other = await openObjectStore(volume);
  await expect(other.get(id)).rejects.toThrow(`${fileOf(id)}:1:1: the class '~U' is unknown`);
  await expect(other.put(new User())).rejects.toThrow('is not registered');
});

test('a seed repeats the ids, and passes over those that are taken', async () => {
  const [one, two] = [await start({}, { random: seededRandom(1) }), await start({}, { random: seededRandom(1) })];
  const first = await one.store.put('a');
  expect(await two.store.put('b')).toBe(first);
  const again = await openObjectStore(one.volume, { random: seededRandom(1) });
  expect(await again.put('c')).toBe(await two.store.put('d'));
  expect(await again.get(first)).toBe('a');
});

describe('update', () => {
  test('loses nothing between two handles', async () => {
    const shared = { store: new MemoryStore() };
    const stores = [(await start(shared)).store, (await start(shared)).store];
    await Promise.all(Array.from({ length: 40 }, (_, n) => stores[n % 2].update('n', async (count = 0) => count + 1)));
    expect(await stores[0].get('n')).toBe(40);
  });

  test('stores changes made in place, and nothing if the function throws', async () => {
    const { store } = await start();
    await store.put({ list: [] }, 'a');
    await expect(store.update('a', (value) => value.list.push(0) && Promise.reject(new Error('no')))).rejects.toThrow();
    expect(await store.update('a', (value) => void value.list.push(1))).toEqual({ list: [1] });
    await store.update('missing', () => {});
    expect(await Array.fromAsync(store)).toEqual([['a', { list: [1] }]]);
  });
});

test('a content id is the SHA-256 of the file, is checked on reading, and cannot be given to other content', async () => {
  const { store, fs } = await start();
  const id = await store.put({ n: 1 }, { hash: true });
  const hash = createHash('sha256').update(await fs.readFile(fileOf(id)));
  expect(id).toBe(`sha256-${hash.digest('hex')}`);
  await failsWith(store.put({ n: 2 }, id), 'EPERM');
  await failsWith(store.update(id, Object), 'EPERM');
  await fs.writeFile(fileOf(id), '{"n":2}\n');
  await failsWith(store.get(id), 'EIO');
  await failsWith(Array.fromAsync(store), 'EIO');
  expect(await store.put({ n: 1 }, { hash: true })).toBe(id);
  expect(await store.get(id)).toEqual({ n: 1 });
});

describe('signing', () => {
  const rsa = { modulusLength: 1024, publicExponent: Uint8Array.of(1, 0, 1), hash: 'SHA-256' };
  test.each([
    { name: 'Ed25519' },
    { name: 'ECDSA', namedCurve: 'P-256' },
    { name: 'ECDSA', namedCurve: 'P-384' },
    { name: 'HMAC', hash: 'SHA-256' },
    { name: 'RSA-PSS', ...rsa },
    { name: 'RSASSA-PKCS1-v1_5', ...rsa },
  ])('with $name, an object that is changed, moved, unsigned or of another key is refused', async (algorithm) => {
    const { store, fs } = await start();
    const [pair, other] = await Promise.all([generate(algorithm), generate(algorithm)]);
    const { privateKey: sign = pair, publicKey: verify = pair } = pair;
    await store.put({ n: 1 }, { id: 'a', sign });
    expect([await store.get('a', { verify }), await store.verify('a', verify)]).toEqual([{ n: 1 }, true]);
    await failsWith(store.get('a', { verify: other.publicKey ?? other }), 'EKEYREJECTED');
    await fs.copyFile(fileOf('a'), fileOf('moved'));
    await fs.writeFile(fileOf('a'), (await fs.readFile(fileOf('a'), 'utf8')).replace(':1', ':2'));
    await store.put(1, 'unsigned');
    for (const id of ['a', 'moved', 'unsigned']) {
      await failsWith(store.get(id, { verify }), 'EKEYREJECTED');
      expect(await store.verify(id, verify)).toBe(false);
    }
  });

  test('an object can be signed later, and an update must sign it again', async () => {
    const { store } = await start();
    const { privateKey: sign, publicKey: verify } = await generate('Ed25519');
    await store.put(1, 'a');
    await store.sign('a', sign);
    await failsWith(store.update('a', String), 'EPERM');
    await store.update('a', (n) => n + 1, { sign, verify });
    expect(await store.get('a', { verify })).toBe(2);
    await expect(store.sign('a', verify)).rejects.toThrow("must have the usage 'sign'");
    const id = await store.put(1, { hash: true, sign });
    await store.put(1, { hash: true });
    expect(await store.get(id, { verify })).toBe(1);
  });
});

test('the files are where and what the docs say', async () => {
  const { store, fs } = await start({}, { dir: '/db', random: seededRandom(new Uint8Array(32)) });
  const secret = Buffer.from('secret');
  const sign = await crypto.subtle.importKey('raw', secret, { name: 'HMAC', hash: 'SHA-256' }, false, ['sign']);
  await store.put(1);
  await store.put(2, { id: '.a/é', sign });
  await (await store.getRoot()).write('b:c', [3]);
  const signature = createHmac('sha256', secret).update('cairnfs object ".a/é"\n2\n').digest('hex');
  const files = {};
  for (const entry of await fs.readdir('/', { recursive: true, withFileTypes: true })) {
    const path = `${entry.parentPath}/${entry.name}`;
    if (entry.isFile()) files[path] = await fs.readFile(path, 'utf8');
  }
  expect(files).toEqual({
    '/db/objects/76b8e0ada0f13d90405d6ae55386bd28.jsox': '1\n',
    '/db/objects/%2Ea%2Fé.jsox': `// signature ${signature}\n2\n`,
    '/db/root/b%3Ac': '[3]\n',
  });
});

test.each([
  ['a plain', undefined],
  ['an encrypted', new Uint8Array(32)],
])('on %s volume, a snapshot keeps objects and a restore brings them back', async (_, key) => {
  const { store, volume } = await start({ key });
  await store.put(new Map([[1, 2n]]), 'a');
  await volume.snapshot('before');
  await store.update('a', (map) => map.set(1, 3n));
  await store.put(0, 'b');
  const snapshot = await volume.openSnapshot('before');
  const old = await openObjectStore(snapshot);
  expect(await Array.fromAsync(old)).toEqual([['a', new Map([[1, 2n]])]]);
  await failsWith(old.put(1), 'EROFS');
  await snapshot.close();
  await volume.restore('before');
  expect(await Array.fromAsync(store)).toEqual([['a', new Map([[1, 2n]])]]);
});
