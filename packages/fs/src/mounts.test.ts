// Functions of several requests, on a backend that cannot do all that a volume does.
import { defineBackend, memory } from '@cairnfs/backends';
import { MemoryStore, openVolume } from '@cairnfs/cairnfs';
import { fsError } from '@cairnfs/core';
import { expect, onTestFinished, test, vi } from 'vitest';

/** Like a local folder, it has no modes and no synchronous calls. */
const folder = defineBackend('folder', async () => {
  const driver = await memory().open({});
  return {
    call: (request) => (request.op === 'chmod' ? Promise.reject(fsError('ENOTSUP')) : driver.call(request)),
    watch: (listener) => driver.watch(listener),
    close: () => driver.close(),
  };
});

async function open(options) {
  const volume = await openVolume('v', { store: new MemoryStore(), mounts: { '/m': folder }, ...options });
  onTestFinished(() => volume.close());
  return volume;
}

test('cp with a filter copies directories to a backend that keeps no modes', async () => {
  const fs = (await open()).fs.promises;
  await fs.mkdir('/d/sub', { recursive: true });
  await fs.writeFile('/d/z', 'text');
  await fs.cp('/d', '/m/d', { recursive: true, filter: () => true });
  expect(await fs.readdir('/m/d')).toEqual(['sub', 'z']);
});

test('a handle with synchronous calls can watch where, and while, it cannot make them', async () => {
  const volume = await open({ sync: 'mirror' });
  const [inMount, inVolume] = [vi.fn(), vi.fn()];
  const watchers = [volume.fs.watch('/m', inMount)];
  const mounting = volume.mount('/other', memory());
  watchers.push(volume.fs.watch('/', inVolume));
  await mounting;
  await Promise.all(['/m/a', '/b'].map((path) => volume.fs.promises.mkdir(path)));
  await vi.waitFor(() => expect(inMount).toHaveBeenCalledWith('rename', 'a'));
  await vi.waitFor(() => expect(inVolume).toHaveBeenCalledWith('rename', 'b'));
  expect(() => volume.fs.watch('/missing')).toThrow('ENOENT');
  for (const watcher of watchers) watcher.close();
});
