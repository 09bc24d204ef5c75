import { expect, openApp, test } from './harness/index.ts';

const open = (page, { isEncrypted = false } = {}) =>
  page.evaluate(async (encrypt) => {
    globalThis.objects = await import('/dist/objects.js');
    globalThis.volume = await cairnfs.openVolume('v', encrypt ? { key: new Uint8Array(32) } : {});
    globalThis.store = await objects.openObjectStore(volume);
  }, isEncrypted);

test('an update that another tab comes between runs again, and two busy tabs lose none', async ({
  app,
  context,
  server,
}) => {
  const other = await openApp(context, server);
  await open(app);
  await open(other);
  await app.evaluate(() => {
    const resumed = new Promise((resolve) => (globalThis.resume = resolve));
    return new Promise((started) => {
      globalThis.slow = store.update('log', async (log = []) => {
        started();
        await resumed;
        return [...log, 'slow'];
      });
    });
  });
  await other.evaluate(() => store.update('log', (log = []) => [...log, 'quick']));
  expect(await app.evaluate(() => (resume(), slow))).toEqual(['quick', 'slow']);

  const count = (page) =>
    page.evaluate(async () => {
      const results = [];
      while (results.length < 30) results.push(await store.update('count', (n = 0) => n + 1));
      return results;
    });
  const results = (await Promise.all([count(app), count(other)])).flat();
  expect(results.toSorted((a, b) => a - b)).toEqual(Array.from({ length: 60 }, (_, n) => n + 1));
  expect(await other.evaluate(() => store.get('count'))).toBe(60);
});

test('a signed object on an encrypted volume comes back whole after a reload', async ({ app }) => {
  await open(app, { isEncrypted: true });
  const stored = await app.evaluate(async () => {
    const keys = await crypto.subtle.generateKey({ name: 'ECDSA', namedCurve: 'P-256' }, false, ['sign', 'verify']);
    const value = { at: new Date(5), big: -(2n ** 70n), map: new Map([[1, Float32Array.of(1.5)]]), deep: [] };
    value.self = value;
    for (let depth = 2; depth < 1000; depth++) value.deep = [value.deep];
    const id = await store.put(value, { hash: true, sign: keys.privateKey });
    return { id, jwk: await crypto.subtle.exportKey('jwk', keys.publicKey) };
  });
  await app.reload();
  await open(app, { isEncrypted: true });
  const result = await app.evaluate(async ({ id, jwk }) => {
    const verify = await crypto.subtle.importKey('jwk', jwk, { name: 'ECDSA', namedCurve: 'P-256' }, false, ['verify']);
    const value = await store.get(id, { verify });
    await volume.fs.promises.appendFile(`/.objects/objects/${id}.jsox`, ' ');
    const code = await store.get(id).catch((error) => error.code);
    const { at, big, map, deep, self } = value;
    return [at.getTime(), big, map.get(1)[0], JSON.stringify(deep).length / 2, self === value, code];
  }, stored);
  expect(result).toEqual([5, -(2n ** 70n), 1.5, 999, true, 'EIO']);
});

test('a UTF-16 file of several chunks is streamed up to its fault', async ({ app }) => {
  await open(app);
  const result = await app.evaluate(async () => {
    const text = `\ufeff${'{"name": "Zoë 😀"}\r\n'.repeat(20_000)}{"name" 1}`;
    await volume.fs.promises.writeFile('/people.jsonl', text, 'utf16le');
    let count = 0;
    const reading = objects.readJSON(volume, '/people.jsonl', ({ name }) => (count += name === 'Zoë 😀'));
    return [await reading.catch((error) => error.message), count];
  });
  expect(result).toEqual(["/people.jsonl:20001:9: expected ':', but found '1'", 20_000]);
});
