import { defineBackend, memory, overlay, volumeBackend } from '@cairnfs/backends';
import { fsError } from '@cairnfs/core';
import { Shell } from '@cairnfs/shell';
import { describe, expect, onTestFinished, test } from 'vitest';
import { MemoryStore, openVolume } from './index.ts';

const MIB = 2 ** 20;

/** The size of each file, and where it has some text. */
const FILES = {
  'all-hole': [40 * MIB],
  'hole-first': [40 * MIB, 40 * MIB - 4],
  'hole-last': [40 * MIB + 1, 0],
  'holes-between': [40 * MIB, 3, 4 * MIB - 2, 17 * MIB, 40 * MIB - 4],
  small: [300_000, 100_000],
  tiny: [9000],
  // Reading these holes would never end.
  huge: [2 ** 50 + 9, 0, 2 ** 40, 2 ** 49],
};

async function open(options = {}) {
  const volume = await openVolume('v', { store: new MemoryStore(), ...options });
  onTestFinished(() => volume.close());
  return volume;
}

async function plant(fs, directory) {
  await fs.mkdir(directory);
  for (const [name, [size, ...places]] of Object.entries(FILES)) {
    const file = await fs.open(`${directory}/${name}`, 'w');
    for (const place of places) await file.write('text', place);
    await file.truncate(size);
    await file.close();
  }
}

/** For each file its size, its blocks, and the bytes around each text and at the end. */
async function survey(fs, directory) {
  const found = {};
  for (const [name, [size, ...places]] of Object.entries(FILES)) {
    const file = await fs.open(`${directory}/${name}`);
    const stats = await file.stat();
    found[name] = [stats.size, stats.blocks];
    for (const place of [...places, size]) {
      const { buffer, bytesRead } = await file.read(Buffer.alloc(12), 0, 12, Math.max(0, place - 4));
      found[name].push(buffer.toString('hex', 0, bytesRead));
    }
    await file.close();
  }
  return found;
}

const refusing = (refused, inner) =>
  defineBackend('refusing', async () => {
    const driver = await inner.open();
    const call = (request) => (request.op === refused ? Promise.reject(fsError('ENOTSUP')) : driver.call(request));
    return { call, watch: (listener) => driver.watch(listener), close: () => driver.close() };
  });

async function copyEach({ fs: { promises: fs } }, from, to) {
  await fs.mkdir(to);
  for (const name of Object.keys(FILES)) await fs.writeFile(`${to}/${name}`, 'old');
  for (const name of Object.keys(FILES)) await fs.copyFile(`${from}/${name}`, `${to}/${name}`);
}

describe.for([
  ['a volume', () => open(), {}],
  ['an overlay', () => overlay(memory(), memory()), {}],
  ['memory, on a mirror', memory, { sync: 'mirror' }],
  ['a deferred volume', () => open({ durability: 'deferred' }), { durability: 'deferred' }],
])('with %s mounted', ([, backend, options]) => {
  test.for([
    ['copyFile', copyEach],
    ['cp', ({ fs }, from, to) => fs.promises.cp(from, to, { recursive: true })],
    ["the shell's cp", ({ fs }, from, to) => new Shell(fs).cp(from, to, { recursive: true })],
    ["the shell's mv", ({ fs }, from, to) => new Shell(fs).mv(from, to)],
  ])('%s keeps holes on the way in and out', async ([, copy]) => {
    const volume = await open({ ...options, mounts: { '/m': await backend() } });
    const fs = volume.fs.promises;
    await plant(fs, '/d');
    const expected = await survey(fs, '/d');
    await copy(volume, '/d', '/m/d');
    expect(await survey(fs, '/m/d')).toEqual(expected);
    await copy(volume, '/m/d', '/back');
    expect(await survey(fs, '/back')).toEqual(expected);
  });
});

test('a transaction and a synchronous call keep holes too', async () => {
  const volume = await open({ sync: 'mirror', mounts: { '/m': memory() } });
  const fs = volume.fs.promises;
  await plant(fs, '/m/d');
  await volume.transaction((inside) => inside.cp('/m/d', '/inside', { recursive: true }));
  volume.fs.cpSync('/m/d', '/sync', { recursive: true });
  for (const path of ['/inside', '/sync']) expect(await survey(fs, path)).toEqual(await survey(fs, '/m/d'));
});

test.for([
  ['has transactions', memory],
  ['has none', () => refusing('begin', memory())],
])('a copy-up keeps holes if the upper layer %s', async ([, upper]) => {
  const lower = await open();
  await plant(lower.fs.promises, '/d');
  await lower.snapshot('s');
  const below = volumeBackend(() => lower.openSnapshot('s'));
  const fs = (await open({ mounts: { '/m': overlay(below, upper()) } })).fs.promises;
  const expected = await survey(fs, '/m/d');
  for (const copy of ['/m/copy', '/out']) await fs.cp('/m/d', copy, { recursive: true });
  for (const name of Object.keys(FILES)) await fs.chmod(`/m/d/${name}`, 0o600);
  for (const path of ['/m/d', '/m/copy', '/out']) expect(await survey(fs, path)).toEqual(expected);
});

test.for([
  ['with its holes', memory],
  ['from a backend that cannot find holes', () => refusing('extents', memory())],
])('a file of many stretches is copied byte for byte %s', async ([, backend]) => {
  const fs = (await open({ mounts: { '/m': backend() } })).fs.promises;
  const file = await fs.open('/m/f', 'w');
  await file.write(Buffer.alloc(17 * MIB, 'seven b'), 0, 17 * MIB, 50_000);
  await Promise.all(Array.from({ length: 100 }, (_, at) => file.write(`text ${at}`, 18 * MIB + at * 40_000)));
  await file.truncate(23 * MIB);
  await file.close();
  await fs.copyFile('/m/f', '/f');
  expect((await fs.readFile('/f')).equals(await fs.readFile('/m/f'))).toBe(true);
});
