import { O_CREAT, O_TRUNC, O_WRONLY } from '@cairnfs/core';
import { expect, test, vi } from 'vitest';
import { storeContract } from '../../../store/src/testing/contract.ts';
import { SharedWebStore } from './between-tabs.ts';
import { FakeStorage } from './fake-storage.js';
import { Items } from './items.ts';
import { openWebStorage } from './open.ts';
import { WebStore } from './store.ts';

const KIB = 1024;
const open = (storage, name = 'v') => openWebStorage(storage, name);
const filled = (size, salt = 0) => Uint8Array.from({ length: size }, (_, index) => index * 7 + salt);
const write = (driver, file, data) =>
  driver.call({ op: 'writeFile', file, data, flags: O_WRONLY | O_CREAT | O_TRUNC, mode: 0o666, flush: false });
const holds = async (driver, file, data) =>
  Buffer.from(await driver.call({ op: 'readFile', file, flags: 0 })).equals(data);

async function problemsOf(driver) {
  for (;;) {
    const { report } = await driver.call({ op: 'check', job: 1, repair: false, cancel: false });
    if (report) return report.problems;
  }
}

/** Writes files until one does not fit, and gives how many did. */
async function fill(driver, prefix, size) {
  for (let count = 0; ; count++) {
    const failure = await write(driver, `${prefix}${count}`, filled(size, count)).catch((error) => error);
    if (!failure) continue;
    expect(failure.code).toBe('ENOSPC');
    return count;
  }
}

test.for(Object.keys(storeContract))('the web store %s', async (name) => {
  const storage = new FakeStorage();
  await storeContract[name](() => new WebStore(new Items(storage, 'p:')));
});

test('a crash after any item leaves a write undone or done, and the next write removes what is left over', async () => {
  const everything = [{ from: '', to: '~' }];
  const entry = (key, byte) => [key, Uint8Array.of(byte)];
  const changes = { clears: [{ from: 'c', to: 'd' }], deletes: ['b'], puts: [entry('a', 2), entry('e', 2)], head: '2' };
  const before = { head: '1', entries: [[entry('a', 1), entry('b', 1), entry('c', 1)]] };
  const after = { head: '2', entries: [[entry('a', 2), entry('e', 2), entry('x', 2)]] };
  for (let left = 0, hasFinished = false; !hasFinished; left++) {
    const storage = new FakeStorage();
    const [dying, other] = [0, 1].map(() => new WebStore(new Items(storage, 'p:')));
    await other.write({
      claim: entry('a', 1),
      changes: { clears: [], deletes: [], puts: before.entries[0], head: '1' },
    });
    storage.left = left;
    hasFinished = await dying.write({ head: '1', claim: entry('x', 2), changes }).catch(() => false);
    storage.left = Infinity;
    const found = await other.read(everything);
    expect(hasFinished ? [after] : [before, after]).toContainEqual(found);
    await other.write({ head: found.head, claim: entry('z', 3) });
    found.entries[0].push(entry('z', 3));
    expect(await new WebStore(new Items(storage, 'p:')).read(everything)).toEqual(found);
    expect(storage.length).toBe(5);
  }
});

test('a full storage refuses a write, keeps the old content, and still lets files be removed', async () => {
  const storage = new FakeStorage(1024 * KIB);
  const driver = await open(storage);
  await driver.call({ op: 'mkdir', path: '/d', mode: 0o777, recursive: false });
  const count = await fill(driver, '/d/', 20 * KIB);
  expect(count * 20 * KIB).toBeGreaterThan(0.8 * storage.quota);
  await fill(driver, '/d/small', 100);
  await expect(write(driver, '/d/0', filled(60 * KIB))).rejects.toMatchObject({ code: 'ENOSPC' });
  expect(await holds(driver, '/d/0', filled(20 * KIB))).toBe(true);
  await driver.call({ op: 'rm', path: '/d', recursive: true, force: false });
  await write(driver, '/large', filled(700 * KIB));
  await driver.close();
  const again = await open(storage);
  expect([await holds(again, '/large', filled(700 * KIB)), await problemsOf(again)]).toEqual([true, []]);
});

test('a file can be removed after other items have filled the storage', async () => {
  const storage = new FakeStorage(512 * KIB);
  const driver = await open(storage);
  await write(driver, '/a', filled(50 * KIB));
  storage.setItem('x', ' '.repeat(storage.quota - storage.used - 1));
  await expect(write(driver, '/b', filled(10 * KIB))).rejects.toMatchObject({ code: 'ENOSPC' });
  await driver.call({ op: 'unlink', path: '/a' });
  await write(driver, '/b', filled(10 * KIB));
});

test('writing one file over and over takes no more and more room', async () => {
  const driver = await open(new FakeStorage(300 * KIB));
  for (let round = 0; round < 100; round++) await write(driver, '/a', filled(round % 2 ? 40 * KIB : 3000, round));
  expect(await holds(driver, '/a', filled(40 * KIB, 99))).toBe(true);
});

test('other items, and volumes under other names, are left alone', async () => {
  const others = [
    ['theme', 'dark'],
    ['cairnfs', '1'],
    ['1.i', '2'],
  ];
  const storage = new FakeStorage(Infinity, new Map(others));
  const volumes = ['v', 'v:1.', '__proto__'];
  for (const [index, name] of volumes.entries()) {
    const driver = await open(storage, name);
    await write(driver, '/é\u{1f600}%0041\udc80', filled(300, index));
    await driver.close();
  }
  for (const [index, name] of volumes.entries()) {
    expect(await holds(await open(storage, name), '/é\u{1f600}%0041\udc80', filled(300, index))).toBe(true);
  }
  expect([...storage.items].filter(([key]) => !key.startsWith('cairnfs:'))).toEqual(others);
  expect([...storage.items].flat().every((item) => item.isWellFormed())).toBe(true);
});

test.for([
  ['a newer format', '{"format":2}', /newer format/],
  ['something else', 'dark', /something else/],
  ['a lost root', undefined, /damaged/],
])('%s is refused, and nothing is changed', async ([, root, message]) => {
  const storage = new FakeStorage();
  await (await open(storage)).close();
  if (root) storage.setItem('cairnfs:v:root', root);
  else storage.removeItem('cairnfs:v:root');
  const items = new Map(storage.items);
  await expect(open(storage)).rejects.toThrow(message);
  expect(storage.items).toEqual(items);
});

test("a tab whose copy of the storage is behind waits for the other's write, and does not write over it", async () => {
  const held = new Set();
  const locks = {
    query: vi.fn(async () => (await new Promise(setImmediate), { held: [...held] })),
    async request(name, ...rest) {
      const lock = { name };
      held.add(lock);
      return rest
        .at(-1)()
        .finally(() => held.delete(lock));
    },
  };
  const [ahead, behind] = [new FakeStorage(), new FakeStorage()];
  const [first, second] = [ahead, behind].map(
    (copy) => new SharedWebStore(new WebStore(new Items(copy, '')), locks, 'v'),
  );
  await first.write({ claim: ['a', Uint8Array.of(1)] });
  const calls = [second.write({ claim: ['a', Uint8Array.of(2)] }), second.read([{ key: 'a' }])];
  await vi.waitFor(() => expect(locks.query.mock.calls.length).toBeGreaterThan(5), { interval: 1 });
  for (const [key, value] of ahead.items) behind.setItem(key, value);
  expect(await Promise.all(calls)).toEqual([false, { entries: [[['a', Uint8Array.of(1)]]] }]);
});
