import { fetched, stopWorkers } from './fixtures/serving.ts';
import { bundle, expect, openApp, test } from './harness/index.ts';

const SECRETS = [
  'folder',
  'file',
  'small',
  'large',
  'target',
  'attribute',
  'value',
  'snapshot',
  'removed',
  'journal',
].map((what) => `secret-${what}`);

/** Leaves each secret in a record, in history or in the journal, and the volume served. */
async function fill(key) {
  const first = await cairnfs.openVolume('v', { key });
  const fs = first.fs.promises;
  await fs.mkdir('/secret-folder');
  await fs.writeFile('/secret-folder/secret-file', 'secret-small');
  await fs.writeFile('/large', 'secret-large'.repeat(30_000));
  await fs.symlink('secret-target', '/link');
  await fs.setxattr('/large', 'secret-attribute', 'secret-value');
  await fs.writeFile('/secret-removed', '');
  await first.snapshot('secret-snapshot');
  await fs.unlink('/secret-removed');
  await first.close();
  const second = await cairnfs.openVolume('v', { key });
  await cairnfs.serve(second, { prefix: '/preview/' });
  await second.fs.promises.writeFile('/secret-journal', '');
}

/** Which of `texts` are in any key or value of any of the origin's databases, in UTF-8 or UTF-16. */
async function scan(texts) {
  const settle = (request) =>
    new Promise((resolve) => request.addEventListener('success', () => resolve(request.result)));
  const flatten = (value) =>
    value instanceof Blob || ArrayBuffer.isView(value) || typeof value !== 'object'
      ? [value]
      : Object.entries(value ?? {})
          .flat()
          .flatMap(flatten);
  const parts = [];
  for (const { name } of await indexedDB.databases()) {
    const database = await settle(indexedDB.open(name));
    for (const storeName of database.objectStoreNames) {
      const store = database.transaction(storeName).objectStore(storeName);
      parts.push(...(await Promise.all([settle(store.getAllKeys()), settle(store.getAll())])).flat().flatMap(flatten));
    }
    database.close();
  }
  if (parts.some((part) => String(part) === '[object CryptoKey]')) return ['a CryptoKey'];
  const all = new TextDecoder('latin1').decode(await new Blob(parts).arrayBuffer()).replaceAll('\0', '');
  return texts.filter((text) => all.includes(text));
}

test('IndexedDB shows every name and content of a plain volume, and none of an encrypted one', async ({ app }) => {
  await app.evaluate(fill, undefined);
  expect(await app.evaluate(scan, SECRETS)).toEqual(SECRETS);
  await app.evaluate(() => cairnfs.deleteVolume('v'));
  await app.evaluate(fill, 'secret-passphrase');
  expect(await fetched(app, '/preview/secret-folder/secret-file')).toBe('secret-small');
  expect(await app.evaluate(scan, [...SECRETS, 'secret-passphrase', 'aes-gcm'])).toEqual(['aes-gcm']);
});

/** Some Safaris cannot open what AES-GCM made of no bytes. WebKitGTK has another library and can, so this refuses. */
function refuseEmptyInput() {
  const { encrypt } = SubtleCrypto.prototype;
  SubtleCrypto.prototype.encrypt = async function (how, key, data) {
    if (data.byteLength === 0) throw new Error('AES-GCM was given no bytes');
    return encrypt.call(this, how, key, data);
  };
}

test('empty files, attribute values and checkpoints are stored without sealing an empty input', async ({ app }) => {
  await app.evaluate(refuseEmptyInput);
  const found = await app.evaluate(async () => {
    const options = { key: new Uint8Array(32), worker: false };
    // Closing makes a checkpoint, and the first has nothing to move.
    await (await cairnfs.openVolume('v', options)).close();
    const first = await cairnfs.openVolume('v', options);
    let fs = first.fs.promises;
    await fs.writeFile('/empty', '');
    await fs.writeFile('/cut', new Uint8Array(100_000));
    await fs.truncate('/cut');
    await fs.setxattr('/empty', 'bytes', new Uint8Array());
    await fs.setxattr('/empty', 'text', '');
    await (await fs.open('/empty', 'r+')).sync();
    await first.snapshot('before');
    await fs.mkdir('/added');
    await first.close();

    const second = await cairnfs.openVolume('v', options);
    fs = second.fs.promises;
    return {
      files: [await fs.readFile('/empty', 'utf8'), await fs.readFile('/cut', 'utf8')],
      attributes: [[...(await fs.getxattr('/empty', 'bytes'))], await fs.getxattr('/empty', 'text')],
      before: await (await second.openSnapshot('before')).fs.promises.readdir('/'),
      problems: (await second.check()).problems,
    };
  });
  expect(found).toEqual({ files: ['', ''], attributes: [[], ''], before: ['cut', 'empty'], problems: [] });
});

const serveEncrypted = (page) =>
  page.evaluate(async () => {
    globalThis.volume = await cairnfs.openVolume('v', { key: new Uint8Array(32) });
    await volume.fs.promises.writeFile('/a.txt', 'text');
    await cairnfs.serve(volume, { prefix: '/preview/' });
  });

test('a restarted service worker gets the key from a page, and is locked without one', async ({
  app,
  context,
  server,
}) => {
  await serveEncrypted(app);
  const other = await openApp(context, server);
  await app.evaluate(() => volume.rekey('another'));
  await stopWorkers(app);
  expect(await fetched(other, '/preview/a.txt')).toBe('text');

  await app.close();
  await stopWorkers(other);
  const navigation = await other.goto(server.url('/preview/a.txt'));
  const [status, text] = await other.evaluate(async () => [(await fetch('')).status, document.body.textContent]);
  // WebKit's driver does not give the status of a navigation.
  expect([navigation?.status() ?? status, text]).toEqual([423, expect.stringMatching(/^423 Locked\n.*no open page/)]);
});

test('serve hands the key over at once, and closing the volume takes it back', async ({ app, context, server }) => {
  const other = await openApp(context, server);
  await serveEncrypted(other);
  await other.close();
  expect(await fetched(app, '/preview/a.txt')).toBe('text');

  await serveEncrypted(app);
  await app.evaluate(() => volume.close());
  await expect.poll(() => fetched(app, '/preview/a.txt')).toMatch(/^423/);

  await app.evaluate(async () => {
    await cairnfs.deleteVolume('v');
    await (await cairnfs.openVolume('v')).fs.promises.writeFile('/a.txt', 'plain');
  });
  expect(await fetched(app, '/preview/a.txt')).toBe('plain');
});

test("createHandler takes a key of the worker's own", async ({ app, server }) => {
  const source = `import { createHandler } from 'cairnfs/sw';
    let tries = 0;
    const handler = createHandler({ volume: 'v', prefix: '/own/', key: async () => new Uint8Array(32).fill(tries++) });
    addEventListener('activate', () => clients.claim());
    addEventListener('fetch', (event) => handler.match(event) && event.respondWith(handler.handle(event)));`;
  server.route('/sw.js', await bundle(source));
  await app.evaluate(async () => {
    const volume = await cairnfs.openVolume('v', { key: new Uint8Array(32).fill(1) });
    await volume.fs.promises.writeFile('/a.txt', 'text');
    const controlled = new Promise((resolve) => navigator.serviceWorker.addEventListener('controllerchange', resolve));
    await Promise.all([navigator.serviceWorker.register('/sw.js'), controlled]);
  });
  expect(await fetched(app, '/own/a.txt')).toMatch(/^423 Locked\nEKEYREJECTED/);
  expect(await fetched(app, '/own/a.txt')).toBe('text');
});
