import { readFileSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import * as backends from './backends.ts';
import * as cairnfs from './index.ts';

const AsyncFunction = (async () => {}).constructor;

/** Runs the sample in a document that holds `word`, and gives the value of `result` after it. */
function runSample(document, word, given, result) {
  const text = readFileSync(new URL(`../../../docs/${document}`, import.meta.url), 'utf8');
  const [, code] = [...text.matchAll(/```js\n(.*?)```/gs)].find(([sample]) => sample.includes(word));
  const body = code.replace(/^import (.*) from (.*);$/gm, 'const $1 = modules[$2];');
  return new AsyncFunction(...Object.keys(given), `${body}\nreturn ${result};`)(...Object.values(given));
}

test('the backend in drivers.md can be listed, read, copied from and served', async () => {
  const logged = [];
  const given = { modules: { cairnfs, 'cairnfs/backends': backends }, console: { log: (line) => logged.push(line) } };
  const volume = await runSample('drivers.md', 'computed', given, 'volume');
  onTestFinished(() => cairnfs.deleteVolume(volume.name));
  const fs = volume.fs.promises;
  await fs.cp('/proc', '/copy', { recursive: true });
  const served = await volume.driver.call({ op: 'openVersion', path: '/proc/now', beneath: '/', maxBytes: 99 });
  for (const text of [logged[0], await fs.readFile('/copy/now', 'utf8'), new TextDecoder().decode(served.data)]) {
    expect(text).toMatch(/^\d{4}-.*Z$/);
  }
  expect(await fs.readdir('/proc')).toEqual(['now']);
  await expect(fs.readFile('/proc/none')).rejects.toMatchObject({ code: 'ENOENT', path: '/proc/none' });
  await expect(fs.writeFile('/proc/now', '')).rejects.toMatchObject({ code: 'EROFS' });
  await expect(fs.open('/proc/now')).rejects.toMatchObject({ code: 'ENOTSUP' });
  await volume.flush();
});

test('the recipe in encryption.md moves every file under a new data key', async () => {
  const openVolume = (name, options) => cairnfs.openVolume(name, { store: 'memory', ...options });
  const [oldKey, newKey] = [1, 2].map((byte) => new Uint8Array(32).fill(byte));
  const old = await openVolume('notes', { key: oldKey });
  const odd = Buffer.from([0x2f, 0xff]);
  await old.fs.promises.mkdir('/.old/empty', { recursive: true });
  await old.fs.promises.writeFile('/.old/note', 'text', { mode: 0o600 });
  await old.fs.promises.utimes('/.old/note', 5, 6);
  await old.fs.promises.writeFile(odd, 'odd');
  await old.fs.promises.symlink('.old/note', '/link');

  const given = { modules: { cairnfs: { ...cairnfs, openVolume } }, old, newKey };
  await (await runSample('encryption.md', 'fresh', given, 'fresh')).close();
  onTestFinished(() => cairnfs.deleteVolume('notes-2'));
  expect(await cairnfs.listVolumes()).toEqual(['notes-2']);
  await expect(openVolume('notes-2', { key: oldKey })).rejects.toMatchObject({ code: 'EKEYREJECTED' });
  const fs = (await openVolume('notes-2', { key: newKey })).fs.promises;
  expect(await fs.readdir('/', { recursive: true })).toEqual(['.old', 'link', '\ufffd', '.old/empty', '.old/note']);
  expect([await fs.readFile('/link', 'utf8'), await fs.readFile(odd, 'utf8')]).toEqual(['text', 'odd']);
  expect(await fs.stat('/link')).toMatchObject({ mode: 0o100600, mtimeMs: 6000 });
});
