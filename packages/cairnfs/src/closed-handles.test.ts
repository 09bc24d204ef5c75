import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { expect, onTestFinished, test } from 'vitest';
import { RecordCache } from '../../engine/src/state/cache.ts';
import { connectVolume, deleteVolume, openVolume } from './index.ts';
import { KINDS, openKind, useKind } from './testing/handles.js';

setFlagsFromString('--expose-gc');
const collectGarbage = runInNewContext('gc');

/** Waits for a garbage collection to free everything that `references` lead to. */
async function expectCollected(references) {
  expect(references).not.toEqual([]);
  const countAlive = () => (collectGarbage(), references.filter((reference) => reference.deref()).length);
  await expect.poll(countAlive, { timeout: 5000 }).toBe(0);
}

/** Weak references to the caches that engines use from now on. A spy would keep them alive. */
function trackCaches() {
  const [references, seen] = [[], new WeakSet()];
  const { trim } = RecordCache.prototype;
  RecordCache.prototype.trim = function () {
    if (!seen.has(this)) references.push(new WeakRef(this));
    seen.add(this);
    trim.call(this);
  };
  onTestFinished(() => void (RecordCache.prototype.trim = trim));
  return references;
}

/** Gives what an app might keep of a handle. */
async function useEverything(volume) {
  const { fs } = volume;
  const kept = [volume, volume.scope('/dir'), await fs.promises.open('/dir/file'), fs.watch('/dir'), volume.share()];
  await fs.createReadStream('/dir/file').toArray();
  await fs.promises.writeFile('/dir/file', 'new', { signal: new AbortController().signal });
  return kept;
}

async function useAndClose(opening) {
  const volume = await opening;
  await useEverything(volume);
  await volume.close();
  return new WeakRef(volume);
}

test.each(KINDS)('a closed handle on %s is collected', async (kind) => {
  await expectCollected([await useAndClose(openKind(kind))]);
});

// A guest has no cache. That of its owner stays.
test.each(KINDS.filter((kind) => kind !== 'a share'))(
  'a closed handle on %s that is kept has no cache',
  async (kind) => {
    const caches = trackCaches();
    const kept = await useEverything(await openKind(kind));
    await kept[0].close();
    await expectCollected(caches);
    await expect(kept[0].fs.promises.stat('/')).rejects.toMatchObject({ code: 'EBADF' });
  },
);

test.each([undefined, 'mirror', 'blocking'])(
  'a handle with sync: %s whose volume is lost has no cache',
  async (sync) => {
    const caches = trackCaches();
    const volume = await openVolume('lost', { store: 'memory', sync });
    await volume.fs.promises.writeFile('/a', 'text');
    const closing = new Promise((resolve) => volume.addEventListener('close', ({ error }) => resolve(error.code)));
    await deleteVolume('lost');
    const code = await closing;
    await expectCollected(caches);
    await expect(volume.fs.promises.stat('/')).rejects.toMatchObject({ code });
  },
);

test('a handle that is mounted, or has a snapshot open, drops its cache when it closes', async () => {
  const holder = await openVolume('holder', { store: 'memory' });
  onTestFinished(() => deleteVolume('holder'));
  const caches = trackCaches();
  const volume = await openKind("a user's store");
  const own = caches.slice();
  await volume.snapshot('s');
  const snapshot = await volume.openSnapshot('s');
  await holder.mount('/m', volume);
  await volume.close();
  await expectCollected(own);
  for (const { fs } of [snapshot, holder])
    await expect(fs.promises.stat('/m/dir')).rejects.toMatchObject({ code: 'EBADF' });
});

test('closed snapshots and guests are collected while their volume stays open and the port is kept', async () => {
  const volume = await useKind('memory');
  await volume.snapshot('s');
  const port = volume.share();
  const close = async (opening) => {
    const handle = await opening;
    await handle.fs.promises.readFile('/dir/file');
    await handle.close();
    return new WeakRef(handle);
  };
  await expectCollected([await close(volume.openSnapshot('s')), await close(connectVolume(port))]);
  await volume.revoke(port);
});
