// Every kind of handle that Node can open, for tests of what all handles have to do.
import { memory, webStorage } from '@cairnfs/backends';
import { onTestFinished } from 'vitest';
import { FakeStorage } from '../../../backends/src/web-storage/fake-storage.js';
import { connectVolume, deleteVolume, MemoryStore, openVolume } from '../index.ts';

const onOwnStore = (options) => openVolume('test', { store: new MemoryStore(), ...options });

function inMemory(options) {
  const name = crypto.randomUUID();
  onTestFinished(() => deleteVolume(name));
  return openVolume(name, { store: 'memory', ...options });
}

async function shared() {
  const owner = await onOwnStore();
  onTestFinished(() => owner.close());
  return connectVolume(owner.share());
}

const OPENERS = {
  memory: () => inMemory(),
  'blocking in memory': () => inMemory({ sync: 'blocking' }),
  "a user's store": () => onOwnStore(),
  mirror: () => onOwnStore({ sync: 'mirror' }),
  deferred: () => onOwnStore({ durability: 'deferred' }),
  'a mount': () => onOwnStore({ mounts: { '/dir': memory() } }),
  'web storage': () => onOwnStore({ mounts: { '/dir': webStorage(new FakeStorage()) } }),
  'a share': shared,
};

export const KINDS = Object.keys(OPENERS);

/** A handle on a new volume, in which `/dir/file` holds 'old'. The caller closes it. */
export async function openKind(kind) {
  const volume = await OPENERS[kind]();
  await volume.fs.promises.mkdir('/dir', { recursive: true });
  await volume.fs.promises.writeFile('/dir/file', 'old');
  return volume;
}

/** The same, closed when the test ends. */
export async function useKind(kind) {
  const volume = await openKind(kind);
  onTestFinished(() => volume.close());
  return volume;
}
