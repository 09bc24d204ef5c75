import { fsError, O_APPEND, O_CREAT, O_EXCL, O_RDWR } from '@cairnfs/core';
import { expect, onTestFinished, test, vi } from 'vitest';
import { openEngine } from '../open.ts';
import { BATCH_BYTES } from '../scheduler.ts';
import { append, list, mkdir, pattern, read, readBytes, remove, Tap, write, writeRequest } from '../testing/rig.ts';
import { openMirror } from './mirror.ts';

const TINY_LOG = { journalBytes: 4096, journalEntries: 2, historyBytes: 300 };

/** A mirror, and an ordinary engine on the same store. */
async function mirrored(options = {}) {
  const store = new Tap();
  const other = await openEngine(store.inner, { limits: options.limits });
  await write(other, '/old', pattern(100_000, 1));
  const events = { onError: vi.fn(), onClose: vi.fn() };
  const mirror = await openMirror(store, { ...events, ...options });
  onTestFinished(() => mirror.close().catch(() => {}));
  return { store, other, mirror, ...events };
}

const flush = (driver) => driver.call({ op: 'flush' });
const statSync = (mirror, file) => mirror.callSync({ op: 'stat', file, follow: true });
const readSync = (mirror, file) => Buffer.from(mirror.callSync({ op: 'readFile', file, flags: 0 }));

test('answers at once, and stores the same files behind, in one commit', async () => {
  const { store, other, mirror } = await mirrored();
  expect(readSync(mirror, '/old').equals(pattern(100_000, 1))).toBe(true);
  let before;
  const { writes } = await store.measure(() => {
    for (let n = 0; n < 50; n++) mirror.callSync(writeRequest(`/f${n}`, `text ${n}`));
    before = statSync(mirror, '/f7');
    return flush(mirror);
  });
  expect([writes, await read(other, '/f49')]).toEqual([1, 'text 49']);
  expect([statSync(mirror, '/f7'), await other.call({ op: 'stat', file: '/f7', follow: true })]).toEqual([
    before,
    before,
  ]);
});

test.for([
  ['a full backlog', (mirror) => Promise.all([1, 2, 3].map((n) => write(mirror, `/${n}`, pattern(3 << 16, n))))],
  ['a transaction with priority', (mirror) => mirror.call({ op: 'begin', priority: true })],
  ['a snapshot', (mirror) => mirror.call({ op: 'snapshot', name: 's' })],
])('a synchronous call comes after the calls that wait for %s', async ([, block]) => {
  const { other, mirror } = await mirrored({ batchBytes: 1 << 17 });
  const earlier = [block(mirror), write(mirror, '/f', 'first')];
  mirror.callSync(writeRequest('/f', ', second', O_APPEND));
  expect(String(readSync(mirror, '/f'))).toBe('first, second');
  await Promise.all([...earlier, mirror.close()]);
  expect(await read(other, '/f')).toBe('first, second');
});

test('a synchronous write is in no snapshot, and is undone by no restore, that was asked for before it', async () => {
  const { other, mirror } = await mirrored();
  mirror.callSync(writeRequest('/before', ''));
  const taking = mirror.call({ op: 'snapshot', name: 's' });
  mirror.callSync(writeRequest('/between', ''));
  await taking;
  mirror.callSync(writeRequest('/undone', ''));
  const restoring = mirror.call({ op: 'restore', name: 's' });
  mirror.callSync(writeRequest('/after', ''));
  await Promise.all([restoring, flush(mirror)]);
  expect(await list(other, '/')).toEqual(['after', 'before', 'old']);
  expect(await list(mirror, '/')).toEqual(['after', 'before', 'old']);
});

test('calls made behind a restore see it, also when a synchronous one ends their wait', async () => {
  const { other, mirror } = await mirrored();
  await Promise.all([write(mirror, '/f', 'old'), mirror.call({ op: 'snapshot', name: 's' })]);
  await Promise.all([write(mirror, '/f', 'new'), mkdir(mirror, '/since')]);
  const restoring = mirror.call({ op: 'restore', name: 's' });
  const reading = read(mirror, '/f');
  expect(() => mirror.callSync(writeRequest('/since/g', ''))).toThrow(/ENOENT/);
  mirror.callSync(writeRequest('/copy', String(readSync(mirror, '/f'))));
  expect(await reading).toBe('old');
  await Promise.all([restoring, flush(mirror)]);
  expect(await read(other, '/copy')).toBe('old');
});

test('a restore that cannot be stored takes with it the calls that have seen it', async () => {
  const { store, other, mirror } = await mirrored();
  await Promise.all([write(mirror, '/f', 'old'), mirror.call({ op: 'snapshot', name: 's' })]);
  await Promise.all([write(mirror, '/f', 'new'), flush(mirror)]);
  store.intercept = ({ strict }, apply) => (strict ? Promise.reject(fsError('ENOSPC')) : apply());
  const restoring = mirror.call({ op: 'restore', name: 's' });
  mirror.callSync(writeRequest('/f', ' and more', O_APPEND));
  await expect(restoring).rejects.toMatchObject({ code: 'ENOSPC' });
  await expect(flush(mirror)).rejects.toThrow(/acknowledged but/);
  expect([await read(other, '/f'), await read(mirror, '/f')]).toEqual(['new', 'new']);
});

test('a descriptor keeps its place across rounds, and calls made during one are kept', async () => {
  const { other, mirror } = await mirrored();
  const fd = mirror.callSync({ op: 'open', path: '/f', flags: O_RDWR | O_CREAT, mode: 0o666 });
  for (let n = 0; n < 300; n++) {
    mirror.callSync({ op: 'write', fd, data: Uint8Array.of(n % 256), position: null });
    expect(statSync(mirror, fd).size).toBe(n + 1);
    await Promise.resolve();
  }
  await mirror.close();
  expect([...(await readBytes(other, '/f'))]).toEqual(Array.from({ length: 300 }, (_, n) => n % 256));
});

test('a write too large for one commit is stored under the inode that was shown', async () => {
  const { other, mirror } = await mirrored();
  const data = pattern(BATCH_BYTES + 5, 2);
  mirror.callSync(writeRequest('/large', data));
  const { ino } = statSync(mirror, '/large');
  await flush(mirror);
  expect([statSync(mirror, '/large').ino, readSync(mirror, '/large').equals(data)]).toEqual([ino, true]);
  expect(Buffer.from(await readBytes(other, '/large')).equals(data)).toBe(true);
});

test("another tab's changes flow in, and are there when a watcher hears of them", async () => {
  const { other, mirror } = await mirrored();
  const seen = [];
  mirror.watch((changes) => seen.push([changes.at(-1).path, readSync(mirror, '/new').length]));
  await write(other, '/new', pattern(700_000, 3));
  await vi.waitFor(() => expect(seen).toEqual([['/new', 700_000]]));
});

test('it reloads when it has fallen behind the log', async () => {
  const { store, other, mirror } = await mirrored({ limits: TINY_LOG });
  const gate = Promise.withResolvers();
  store.read = (queries) => gate.promise.then(() => store.inner.read(queries));
  await remove(other, '/old');
  for (let n = 0; n < 40; n++) await write(other, `/f${n}`, 'x');
  gate.resolve();
  await flush(mirror);
  expect(await list(mirror, '/')).toEqual(await list(other, '/'));
});

test('its appends and those of another tab are all kept, and so is a directory that both made', async () => {
  const { other, mirror, onError } = await mirrored();
  const makeDirectory = (driver) => driver.call({ op: 'mkdir', path: '/d', mode: 0o777, recursive: false });
  await Promise.allSettled([makeDirectory(other), makeDirectory(mirror)]);
  for (let n = 0; n < 30; n++) await Promise.all([append(other, '/d/log', 'o'), append(mirror, '/d/log', 'm')]);
  await flush(mirror);
  const log = await read(other, '/d/log');
  expect([[...log].toSorted().join(''), await read(mirror, '/d/log')]).toEqual(['m'.repeat(30) + 'o'.repeat(30), log]);
  expect(onError).not.toHaveBeenCalled();
});

test('when a call cannot be stored, neither are those behind it, and both flush and the owner are told', async () => {
  const { store, other, mirror, onError } = await mirrored();
  store.intercept = ({ claim }, apply) => (claim[1].length > 50_000 ? Promise.reject(fsError('ENOSPC')) : apply());
  void mkdir(mirror, '/before');
  void write(mirror, '/copy', pattern(100_000, 1));
  void remove(mirror, '/old');
  await expect(flush(mirror)).rejects.toThrow(/ENOSPC.*writeFile '\/copy'.*nor were the 1 changes after it/);
  expect(onError).toHaveBeenCalledOnce();
  expect([await list(other, '/'), await list(mirror, '/')]).toEqual([
    ['before', 'old'],
    ['before', 'old'],
  ]);
  await write(mirror, '/later', 'x');
  await flush(mirror);
  expect(await read(other, '/later')).toBe('x');
});

test('every flush that is waiting when a call is lost rejects', async () => {
  const { store, mirror } = await mirrored();
  store.intercept = () => Promise.reject(fsError('ENOSPC'));
  void write(mirror, '/f', 'x');
  const results = await Promise.allSettled([flush(mirror), flush(mirror), mirror.close()]);
  expect(results.map(({ reason }) => reason?.code)).toEqual(['ENOSPC', 'ENOSPC', 'ENOSPC']);
});

test('losing a race for a name is reported', async () => {
  const { other, mirror } = await mirrored();
  await Promise.all([write(other, '/lock', 'other'), mirror.call(writeRequest('/lock', 'mirror', O_EXCL))]);
  await expect(flush(mirror)).rejects.toMatchObject({ code: 'EEXIST', path: '/lock' });
  expect(await read(mirror, '/lock')).toBe('other');
});

test('a deleted volume reports what was not stored, then closes', async () => {
  const { store, mirror, onError, onClose } = await mirrored();
  mirror.callSync(writeRequest('/f', 'x'));
  store.inner.destroy();
  await expect(flush(mirror)).rejects.toThrow(/ENODEV.*acknowledged but not stored/);
  expect([onError.mock.calls.length, onClose.mock.calls.length]).toEqual([1, 1]);
  expect(() => statSync(mirror, '/')).toThrow(/volume was deleted/);
});

test('an asynchronous fsync waits for the store', async () => {
  const { other, mirror } = await mirrored();
  const fd = mirror.callSync({ op: 'open', path: '/f', flags: O_RDWR | O_CREAT, mode: 0o666 });
  await mirror.call({ op: 'fsync', fd });
  expect(await list(other, '/')).toContain('f');
});

test('it keeps to its size: on opening, on writing, and when another tab outgrows it', async () => {
  const { store, other, mirror, onClose } = await mirrored({ mirrorBytes: 200_000 });
  await expect(openMirror(store, { mirrorBytes: 50_000 })).rejects.toThrow(/ENOMEM.*mirrorBytes is 50000/);
  await expect(write(mirror, '/f', pattern(150_000, 2))).rejects.toMatchObject({ code: 'ENOMEM' });
  expect(await list(mirror, '/')).toEqual(['old']);
  await write(other, '/f', pattern(150_000, 2));
  await vi.waitFor(() => expect(onClose).toHaveBeenCalledWith(expect.objectContaining({ code: 'ENOMEM' })));
});
