import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { createManifest } from './manifest.ts';

/** From FIPS 180. */
const HASH_OF_ABC = 'ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad';

function folderWith(...paths) {
  const folder = mkdtempSync(join(tmpdir(), 'cairnfs-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const path of paths) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), 'abc');
  }
  return folder;
}

test('a manifest lists what a host serves, less what is excluded', async () => {
  const folder = folderWith('a b/#é.txt', 'a b/x.map', '.vite/x', '_headers', 'cairnfs-sw.js', 'cairnfs-manifest.json');
  const files = [{ path: 'a b/#é.txt', size: 3, sha256: HASH_OF_ABC }];
  for (const exclude of ['**/*.map', ['/a b/x.*'], (path) => path.endsWith('.map')]) {
    expect(await createManifest(folder, { exclude })).toEqual({ format: 1, files });
  }
});

test('what could not be installed fails the build', async () => {
  await expect(createManifest(folderWith())).rejects.toThrow('has no files');
  await expect(createManifest(folderWith('a'), { fallback: '/b' })).rejects.toThrow('The fallback "b"');
  await expect(createManifest(folderWith('a'), { exclude: /a/ })).rejects.toThrow('The "exclude" option');
});
