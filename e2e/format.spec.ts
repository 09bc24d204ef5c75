// A released format's fixture never changes. `CAIRNFS_NEW_FIXTURE=1 npm run e2e -- format` writes a missing one.
import { existsSync } from 'node:fs';
import { readFile, writeFile } from 'node:fs/promises';
import { gunzipSync, gzipSync } from 'node:zlib';
import { expect, openApp, test } from './harness/index.ts';

const FIXTURES = { 'format-1': undefined, 'format-1-encrypted': 'caf\u00e9' };
const FAR = 5 * 2 ** 30;
const pattern = (length) => Array.from({ length }, (_, index) => index % 251);

/** Makes a record of every kind, and leaves the volume as a dying tab would: with a journal and an orphan. */
async function fill([large, far, key]) {
  const first = await cairnfs.openVolume('v', { key });
  let fs = first.fs.promises;
  await fs.mkdir('/dir/empty', { recursive: true, mode: 0o750 });
  await fs.writeFile('/dir/caf\u00e9 \u{1f600}.txt', 'text');
  await fs.writeFile(cairnfs.Buffer.from('/dir/\xff', 'latin1'), '');
  await fs.link('/dir/caf\u00e9 \u{1f600}.txt', '/hard');
  await fs.symlink('dir/empty', '/soft');
  await fs.writeFile('/large', Uint8Array.from(large));
  await fs.copyFile('/large', '/__proto__');
  await fs.setxattr('/hard', 'json', { a: [1] });
  await fs.setxattr('/hard', 'bytes', Uint8Array.of(7));
  await fs.chown('/hard', 1000, 100);
  await fs.utimes('/hard', 1e9, 1.5e9);
  await (await fs.open('/sparse', 'w')).write(Uint8Array.from(large), 0, 20_000, far);
  await fs.writeFile('/dir/past', 'past');
  await first.snapshot('old');
  await fs.unlink('/dir/past');
  await first.close();

  fs = (await cairnfs.openVolume('v', { key })).fs.promises;
  await (await fs.open('/__proto__', 'r+')).write('patched', 20_000);
  await fs.writeFile('/gone', 'gone');
  await fs.unlink('/gone');
}

/** Runs in the page, with IndexedDB alone. Without `records` it gives the database; with them it makes it. */
async function transfer({ head, records } = {}) {
  const settle = (request) =>
    new Promise((resolve) => request.addEventListener('success', () => resolve(request.result)));
  const opening = indexedDB.open('cairnfs:v', 1);
  opening.addEventListener('upgradeneeded', () => {
    const heads = opening.result.createObjectStore('head');
    heads.createIndex('only', 'only', { unique: true });
    heads.add({ only: 0 }, head);
    const store = opening.result.createObjectStore('records');
    for (const [key, kind, base64] of records) {
      const bytes = Uint8Array.fromBase64(base64);
      store.add(kind === 'Blob' ? new Blob([bytes]) : bytes, key);
    }
  });
  const database = await settle(opening);
  const transaction = database.transaction(['head', 'records']);
  const [[storedHead], keys, values] = await Promise.all([
    settle(transaction.objectStore('head').getAllKeys()),
    settle(transaction.objectStore('records').getAllKeys()),
    settle(transaction.objectStore('records').getAll()),
  ]);
  database.close();
  const dump = async (value, at) => [keys[at], value.constructor.name, (await new Blob([value]).bytes()).toBase64()];
  return { head: storedHead, records: await Promise.all(values.map(dump)) };
}

async function opensWhole({ app, server, profile }, name, passphrase) {
  const fixture = new URL(`./fixtures/${name}.json.gz`, import.meta.url);
  const large = pattern(200_000);
  if (process.env.CAIRNFS_NEW_FIXTURE && !existsSync(fixture)) {
    const tab = await openApp(profile, server);
    await tab.evaluate(fill, [large, FAR, passphrase]);
    await tab.reload();
    const { head, records } = await tab.evaluate(transfer);
    // The reserve is noise, and no part of the volume's state.
    const kept = { head, records: records.filter(([key]) => !key.startsWith('~reserve')) };
    await writeFile(fixture, gzipSync(JSON.stringify(kept)), { flag: 'wx' });
  }
  const stored = JSON.parse(gunzipSync(await readFile(fixture)));
  expect(new Set(stored.records.map(([key]) => key[0]))).toEqual(new Set('bdhijnrsuvx'));
  await app.evaluate(transfer, stored);

  const found = await app.evaluate(
    async ([far, key]) => {
      const volume = await cairnfs.openVolume('v', { key });
      const fs = volume.fs.promises;
      await fs.writeFile('/new', new Uint8Array(600_000));
      const { nlink, uid, gid, atimeMs, mtimeMs } = await fs.stat('/hard');
      const sparse = await fs.open('/sparse');
      return {
        tree: (await fs.readdir('/', { recursive: true })).toSorted(),
        names: (await fs.readdir('/dir', 'latin1')).at(-1),
        hard: { nlink, uid, gid, atimeMs, mtimeMs, text: await fs.readFile('/dir/caf\u00e9 \u{1f600}.txt', 'utf8') },
        attributes: [await fs.getxattr('/hard', 'json'), ...(await fs.getxattr('/hard', 'bytes'))],
        past: await (await volume.openSnapshot('old')).fs.promises.readFile('/dir/past', 'utf8'),
        changed: (await volume.diff('old')).map(({ kind, path }) => `${kind} ${path}`),
        soft: [await fs.readlink('/soft'), (await fs.stat('/soft')).mode],
        large: await fs.readFile('/large', 'hex'),
        copy: await fs.readFile('/__proto__', 'hex'),
        sparse: [...(await sparse.read(new Uint8Array(20_002), 0, 20_002, far - 2)).buffer],
      };
    },
    [FAR, passphrase],
  );
  const copy = Buffer.from(large);
  copy.write('patched', 20_000);
  const inDir = ['caf\u00e9 \u{1f600}.txt', 'empty', '\ufffd'].map((name) => `dir/${name}`);
  expect(found).toEqual({
    tree: ['__proto__', 'dir', ...inDir, 'hard', 'large', 'new', 'soft', 'sparse'],
    names: '\xff',
    hard: { nlink: 2, uid: 1000, gid: 100, atimeMs: 1e12, mtimeMs: 1.5e12, text: 'text' },
    attributes: [{ a: [1] }, 7],
    past: 'past',
    changed: ['modified /__proto__', 'removed /dir/past', 'added /new'],
    soft: ['dir/empty', 0o40750],
    large: Buffer.from(large).toString('hex'),
    copy: copy.toString('hex'),
    sparse: [0, 0, ...large.slice(0, 20_000)],
  });
}

for (const [name, key] of Object.entries(FIXTURES)) {
  test(`a volume of ${name} opens whole, and takes more writes`, ({ app, server, profile }) =>
    opensWhole({ app, server, profile }, name, key));
}
