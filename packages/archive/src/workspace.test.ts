import { memory, overlay, volumeBackend, webStorage, zip } from '@cairnfs/backends';
import { connectVolume, MemoryStore } from '@cairnfs/cairnfs';
import { expect, test } from 'vitest';
import { FakeStorage } from '../../backends/src/web-storage/fake-storage.js';
import { importArchive } from './index.ts';
import { craft, describeTree, exported, newVolume } from './testing/kit.js';

const LINES = ['a: 1', 'empty/', 'l -> src/b', 'src/', 'src/b: 2', `src/large: ${'x'.repeat(1024 * 1024 + 1)}`];
const template = await craft('zip', ...LINES);
const FACTS = ['links'];

async function expected() {
  const { volume, fs } = await newVolume();
  await importArchive(volume, template, '/p');
  return describeTree(fs, '/p', FACTS);
}

async function mounting(backend, options) {
  return (await newVolume({ ...options, mounts: { '/in': backend } })).volume;
}

test.each(
  Object.entries({
    'an encrypted volume': async () => (await newVolume({ key: new Uint8Array(32) })).volume,
    'a deferred handle': async () => (await newVolume({ durability: 'deferred' })).volume,
    'a mirror': async () => (await newVolume({ sync: 'mirror' })).volume,
    'a share': async () => {
      const { volume, fs } = await newVolume();
      await fs.mkdir('/guest');
      return connectVolume(volume.share({ root: '/guest' }));
    },
    'a mount in a share': async () => connectVolume((await mounting(memory())).share()),
    'a share of a mount': async () => connectVolume((await mounting(memory())).share({ root: '/in' })),
    'a share of a directory in an overlay': async () => {
      const volume = await mounting(overlay(zip(template), memory()));
      return connectVolume(volume.share({ root: '/in/src' }));
    },
    'a mount on a snapshot': async () => {
      const { volume } = await newVolume();
      await volume.snapshot('s');
      const snapshot = await volume.openSnapshot('s');
      await snapshot.mount('/in', memory());
      return snapshot;
    },
    'an overlay': () => mounting(overlay(zip(template), memory())),
    'web storage': () => mounting(webStorage(new FakeStorage())),
  }),
)('an archive goes into %s, twice, and comes out the same', async (_, open) => {
  const volume = await open();
  for (const round of [1, 2]) expect((await importArchive(volume, template, '/in/p')).files, round).toBe(3);
  const { volume: other, fs } = await newVolume();
  await importArchive(other, await exported(volume, '/in/p', { format: 'tar' }), '/p');
  const untimed = (tree) => ({ ...tree, src: { ...tree.src, time: 0 } });
  expect(untimed(await describeTree(fs, '/p', FACTS))).toEqual(untimed(await expected()));
});

test('a snapshot is exported as it was, whatever has happened since', async () => {
  const { volume, fs } = await newVolume({ key: new Uint8Array(32) });
  await importArchive(volume, template, '/p');
  const before = await exported(volume, '/p');
  await volume.snapshot('s');
  await fs.rm('/p/src', { recursive: true });
  expect((await exported(await volume.openSnapshot('s'), '/p')).equals(before)).toBe(true);
});

test('a scope sees what is imported into its directory, and no stage', async () => {
  const { volume, fs } = await newVolume();
  await fs.mkdir('/p');
  const scope = volume.scope('/p').promises;
  const listings = [];
  await importArchive(volume, template, '/p', { onProgress: () => listings.push(scope.readdir('/')) });
  expect((await Promise.all(listings)).flat()).toEqual([]);
  expect(await describeTree(scope, '/', FACTS)).toEqual(await expected());
});

test('edits to a zip outlast the handles, and follow a restore of the volume that has them', async () => {
  const store = new MemoryStore();
  async function load() {
    const { volume: edits } = await newVolume({ store, key: new Uint8Array(32) });
    const volume = await mounting(overlay(zip(template), volumeBackend(edits)));
    return { edits, volume, fs: volume.fs.promises };
  }
  const first = await load();
  await first.edits.snapshot('pristine');
  await first.fs.rename('/in/src', '/in/lib');
  await first.fs.appendFile('/in/lib/b', '!');
  await first.fs.rm('/in/lib/large');
  await importArchive(first.volume, await craft('tar', 'a: imported', 'lib/c: 3'), '/in');
  const edited = await describeTree(first.fs, '/in');
  expect(Object.keys(edited)).toEqual(['a', 'empty', 'l', 'lib', 'lib/b', 'lib/c']);
  await first.volume.close();
  await first.edits.close();
  const { edits, fs } = await load();
  expect(await describeTree(fs, '/in')).toEqual(edited);
  await edits.restore('pristine');
  expect(await describeTree(fs, '/in', FACTS)).toEqual(await expected());
});
