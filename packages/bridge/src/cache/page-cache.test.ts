import { openEngine } from '@cairnfs/engine';
import { MemoryStore } from '@cairnfs/store';
import * as fc from 'fast-check';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { localEnvironment, LocalLocks } from '../../../engine/src/tabs/local.ts';
import { mkdir, pattern, read, write, writeRequest } from '../../../engine/src/testing/rig.ts';
import { withPageCache } from './page-cache.ts';

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

const range = (length) => Array.from({ length }, (_, index) => index);
const stat = (driver, file) => driver.call({ op: 'stat', file, follow: true });

/** A cached handle, the requests that got past its cache, and another handle with none. */
async function handles(options = {}) {
  const store = new MemoryStore();
  const shared = { ...options, environment: { ...localEnvironment(), locks: new LocalLocks(), leases: true } };
  const [engine, other] = [await openEngine(store, shared), await openEngine(store, shared)];
  const crossed = vi.spyOn(engine, 'call');
  return { other, crossed, cached: await withPageCache(async () => engine, {}) };
}

/** Lets the time pass that a call may have to wait for a loan to end. */
async function settled(call) {
  const outcome = call.then(
    (value) => ({ value }),
    ({ code, syscall }) => ({ code, syscall }),
  );
  await vi.advanceTimersByTimeAsync(60);
  return outcome;
}

test('reading a directory file by file crosses the bridge a few times', async () => {
  const { cached, crossed } = await handles();
  await mkdir(cached, '/d');
  await Promise.all(range(500).map((n) => write(cached, `/d/${n}`, `text ${n}`)));
  crossed.mockClear();
  for (const n of range(500)) expect((await stat(cached, `/d/${n}`)).size).toBe(`text ${n}`.length);
  for (const n of range(500)) expect(await read(cached, `d/${n}`)).toBe(`text ${n}`);
  await expect(stat(cached, '/d/missing')).rejects.toMatchObject({ code: 'ENOENT' });
  expect(crossed.mock.calls.length).toBeLessThan(12);
});

test('what is read ahead in vain is bounded by the reads made', async () => {
  const { cached, crossed } = await handles();
  for (const d of range(20)) {
    await mkdir(cached, `/${d}`);
    await Promise.all(range(1000).map((n) => write(cached, `/${d}/${n}`, '')));
  }
  crossed.mockClear();
  for (const d of range(20)) for (const n of [0, 300, 600]) await stat(cached, `/${d}/${n}`);
  const surveys = await Promise.all(crossed.mock.results.map(({ value }) => value));
  const fetched = surveys.reduce((sum, { found }) => sum + (found?.facts.length ?? 0), 0);
  expect([fetched > 1000, fetched < 2048 + 60 * 17]).toEqual([true, true]);
});

test("a result is the caller's to change", async () => {
  const { cached } = await handles();
  await write(cached, '/f', 'text');
  for (let turn = 0; turn < 4; turn++) {
    const data = await cached.call({ op: 'readFile', file: '/f', flags: 0 });
    const found = await stat(cached, '/f');
    expect([Buffer.from(data).toString(), found.size]).toEqual(['text', 4]);
    data.fill(0);
    found.size = 0;
  }
});

test('a read made behind a write, without waiting for it, sees it', async () => {
  const { cached } = await handles();
  await write(cached, '/f', 'old');
  for (let turn = 0; turn < 4; turn++) await read(cached, '/f');
  expect((await Promise.all([write(cached, '/f', 'new'), read(cached, '/f')]))[1]).toBe('new');
});

const PATHS = ['/a', '/b', '/d', '/e', '/d/a', '/d/b', '/e/a', '/d/e', '/d/e/a'];
const path = fc.constantFrom(...PATHS);
const change = fc.oneof(
  fc.tuple(path, fc.constantFrom(3, 7, 20_000)).map(([file, size]) => writeRequest(file, pattern(size, size))),
  fc.record({ op: fc.constant('mkdir'), path, mode: fc.constant(0o777), recursive: fc.constant(true) }),
  fc.record({ op: fc.constantFrom('rename', 'link'), path, dest: path }),
  fc.record({ op: fc.constant('symlink'), path, target: path }),
  fc.record({ op: fc.constant('rm'), path, recursive: fc.constant(true), force: fc.constant(false) }),
  fc.record({
    op: fc.constant('cp'),
    path,
    dest: path,
    shallow: fc.constant(false),
    options: fc.constant({ recursive: true, force: true }),
  }),
  fc.record({
    op: fc.constant('chmod'),
    file: path,
    follow: fc.constant(true),
    mode: fc.constantFrom(0o700, 0o300, 0o600),
  }),
  fc.record({ op: fc.constant('truncate'), file: path, length: fc.nat(9) }),
);
const LOOKS = [...PATHS, '/d/a/', '/d/./a', '/d/../a', 'd//a'].flatMap((file) => [
  { op: 'stat', file, follow: false },
  { op: 'stat', file, follow: true },
  { op: 'readFile', file, flags: 0 },
]);

test("after any change, its own or another handle's, it answers as a handle with no cache does", async () => {
  let [asked, crossings] = [0, 0];
  const property = fc.asyncProperty(fc.array(fc.tuple(fc.boolean(), change), { minLength: 12 }), async (steps) => {
    const { cached, other, crossed } = await handles({ uid: 5, gid: 5 });
    for (const [isOwn, request] of steps) {
      await settled((isOwn ? cached : other).call(structuredClone(request)));
      // Past the time in which an engine that another has just wanted the lease from makes no loans.
      await vi.advanceTimersByTimeAsync(1100);
      for (const look of [...LOOKS, ...LOOKS]) {
        const [found, expected] = await Promise.allSettled([cached.call(look), other.call(look)]);
        const facts = ({ value, reason }) =>
          value instanceof Uint8Array ? Buffer.from(value).toString('hex') : (value ?? { ...reason });
        expect(facts(found), JSON.stringify(look)).toEqual(facts(expected));
        asked++;
      }
    }
    crossings += crossed.mock.calls.filter(([{ op }]) => op === 'stat' || op === 'readFile').length;
  });
  await fc.assert(property, { seed: 1, numRuns: 25 });
  expect(asked - crossings).toBeGreaterThan(asked / 5);
}, 60_000);
