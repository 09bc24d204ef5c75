import { pipeline } from 'node:stream/promises';
import { setImmediate as nextTask } from 'node:timers/promises';
import { expect, onTestFinished, test, vi } from 'vitest';
import { deleteVolume, listVolumes, MemoryStore, openVolume } from './index.ts';

test('a volume in memory is shared by name, and lasts until it is deleted', async () => {
  const first = await openVolume('shared', { store: 'memory' });
  await first.fs.promises.writeFile('/a', 'kept');
  await first.close();
  const second = await openVolume('shared', { store: 'memory' });
  expect([await second.fs.promises.readFile('/a', 'utf8'), await listVolumes()]).toEqual(['kept', ['shared']]);

  const closed = new Promise((resolve) => second.addEventListener('close', resolve));
  await deleteVolume('shared');
  expect((await closed).error.code).toBe('ENODEV');
  await expect(second.fs.promises.stat('/')).rejects.toThrow(/volume was deleted/);
  expect(await listVolumes()).toEqual([]);
});

test('each handle has its own options and descriptors', async () => {
  const store = new MemoryStore();
  const writer = await openVolume('v', { store, umask: 0o077 });
  const reader = await openVolume('v', { store, readOnly: true });
  const { fd } = await writer.fs.promises.open('/a', 'w');
  expect((await reader.fs.promises.stat('/a')).mode & 0o777).toBe(0o600);
  await expect(reader.fs.promises.unlink('/a')).rejects.toMatchObject({ code: 'EROFS' });
  expect(await new Promise((resolve) => reader.fs.fstat(fd, resolve))).toMatchObject({ code: 'EBADF' });
});

test('disposing of a volume stores what was pending and fires close once', async () => {
  const store = new MemoryStore();
  const volume = await openVolume('v', { store });
  const onClose = vi.fn();
  volume.addEventListener('close', onClose);
  const writing = volume.fs.promises.writeFile('/a', 'kept');
  await volume[Symbol.asyncDispose]();
  await Promise.all([writing, volume.close()]);
  expect(onClose).toHaveBeenCalledOnce();
  await expect(volume.flush()).rejects.toThrow(/volume is closed/);
  expect(await (await openVolume('v', { store })).fs.promises.readFile('/a', 'utf8')).toBe('kept');
});

test.for([
  ['', undefined, /name must be a string/],
  [7, undefined, /name must be a string/],
  ['v', 'memory', /options must be an object/],
  ['v', { store: 'opfs' }, /'store' must be 'indexeddb', 'memory' or a Store/],
  ['v', { uid: -1 }, /'uid' must be an integer/],
  ['v', { readonly: true }, /no option 'readonly'/],
  ['v', undefined, /no IndexedDB here.*store: 'memory'/],
])('openVolume(%o, %o) says what is wrong', async ([name, options, message]) => {
  await expect(openVolume(name, options)).rejects.toThrow(message);
});

test('a mirror answers synchronous calls, and stores them by flush', async () => {
  const store = new MemoryStore();
  const volume = await openVolume('v', { store, sync: 'mirror', mirrorBytes: 10_000 });
  volume.fs.writeFileSync('/a', 'kept');
  expect(() => volume.fs.writeFileSync('/b', new Uint8Array(20_000))).toThrow(/ENOMEM.*mirrorBytes/);
  await volume.flush();
  expect(await (await openVolume('v', { store })).fs.promises.readdir('/')).toEqual(['a']);
});

test('blocking handles in memory see each other at once, and keep their own descriptors', async () => {
  onTestFinished(() => deleteVolume('blocking'));
  const open = (options) => openVolume('blocking', { store: 'memory', ...options });
  const [a, b, plain] = await Promise.all([open({ sync: 'blocking' }), open({ sync: 'blocking' }), open()]);
  const writing = plain.fs.promises.writeFile('/f', 'one');
  a.fs.appendFileSync('/f', ' two');
  expect(b.fs.readFileSync('/f', 'utf8')).toBe('one two');
  const fd = a.fs.openSync('/f');
  expect(() => b.fs.fstatSync(fd)).toThrow(/EBADF/);
  expect(() => plain.fs.statSync('/')).toThrow(/option sync/);
  await expect(open({ uid: 7 })).rejects.toMatchObject({ code: 'EBUSY' });
  await Promise.all([writing, a.close(), plain.close()]);
  expect(() => a.fs.statSync('/')).toThrow(/volume is closed/);
  b.fs.appendFileSync('/f', ' three');
  await b.close();

  const other = await open({ uid: 7 });
  expect(await other.fs.promises.readFile('/f', 'utf8')).toBe('one two three');
  await expect(open({ sync: 'blocking' })).rejects.toMatchObject({ code: 'EBUSY' });
  await other.close();
  expect((await open({ sync: 'blocking' })).fs.readdirSync('/')).toEqual(['f']);
});

test('usage counts what is there now, without holes', async () => {
  const volume = await openVolume('v', { store: new MemoryStore() });
  const fs = volume.fs.promises;
  await Promise.all([fs.writeFile('/a', new Uint8Array(100_000)), fs.writeFile('/b', new Uint8Array(50_000))]);
  await fs.writeFile('/hole', '');
  await Promise.all([fs.truncate('/hole', 2 ** 40), fs.unlink('/a')]);
  expect(await volume.usage()).toMatchObject({ files: 3, bytes: 50_000 });
});

test('a check reports its progress, and can be stopped', async () => {
  const volume = await openVolume('v', { store: new MemoryStore() });
  await Promise.all(Array.from({ length: 40 }, (_, n) => volume.fs.promises.writeFile(`/${n}`, Buffer.alloc(20_000))));
  const seen = [];
  expect(await volume.check({ onProgress: ({ done, total }) => seen.push(done / total) })).toMatchObject({ ok: true });
  expect([seen[0] > 0 && seen[0] < 0.5, seen.at(-1), seen]).toEqual([true, 1, seen.toSorted((a, b) => a - b)]);
  const stopper = new AbortController();
  await expect(volume.check({ signal: stopper.signal, onProgress: () => stopper.abort() })).rejects.toThrow(/aborted/);
});

test('a blocking handle in memory has transactions, usage and checks', async () => {
  onTestFinished(() => deleteVolume('whole'));
  const volume = await openVolume('whole', { store: 'memory', sync: 'blocking' });
  volume.fs.writeFileSync('/a', 'one');
  await volume.transaction(async (fs) => {
    const handle = await fs.open('/a', 'a');
    await handle.write(' two');
    await handle.close();
  });
  expect(volume.fs.readFileSync('/a', 'utf8')).toBe('one two');
  expect([(await volume.usage()).bytes, (await volume.check()).ok]).toEqual([7, true]);
});

test('a long pipe into a file makes one commit for many chunks, and queues a bounded amount', async () => {
  const store = new MemoryStore();
  const { fs } = await openVolume('v', { store });
  const stream = fs.createWriteStream('/f');
  const [plain, queued] = [store.write.bind(store), []];
  store.write = (write) => (queued.push(stream.writableLength), nextTask().then(() => plain(write)));
  await pipeline(
    Array.from({ length: 400 }, () => Buffer.alloc(65_536)),
    stream,
  );
  expect((await fs.promises.stat('/f')).size).toBe(400 * 65_536);
  expect(queued.length).toBeLessThan(50);
  expect(Math.max(...queued)).toBeLessThanOrEqual(4 * 2 ** 20);
});
