import { quotaFull, type Room } from '@cairnfs/store';
import { expect, test } from 'vitest';
import { openEngine } from '../open.ts';
import { check, list, pattern, read, remove, storedEntries, Tap, write } from '../testing/rig.ts';

const RESERVE = 2 ** 20;

/** Like Chromium, it weighs what a write puts and not what it deletes. */
class LimitedStore extends Tap {
  quota = Infinity;
  isReserved = false;
  readonly room: Room = {
    reserve: async () => {
      if (!this.isReserved) await this.#admit(RESERVE);
      this.isReserved = true;
    },
    release: async () => void (this.isReserved = false),
    compact: async () => {},
  };

  constructor() {
    super();
    this.intercept = async ({ claim, changes }, apply) => {
      await this.#admit([claim, ...(changes?.puts ?? [])].reduce((sum, [, value]) => sum + value.length, 0));
      return apply();
    };
  }

  async usage(): Promise<number> {
    const values = [...(await storedEntries(this.inner)).values()];
    return values.reduce((sum, value) => sum + value.length, this.isReserved ? RESERVE : 0);
  }

  async #admit(bytes: number): Promise<void> {
    if ((await this.usage()) + bytes > this.quota) throw quotaFull();
  }
}

async function fullStore() {
  const store = new LimitedStore();
  const first = await openEngine(store);
  await write(first, '/small', 'old');
  await write(first, '/large', pattern(600_000, 1));
  await first.close();
  store.quota = await store.usage();
  return { store, engine: await openEngine(store) };
}

test('a volume keeps a reserve only once it is no longer tiny', async () => {
  const store = new LimitedStore();
  const engine = await openEngine(store);
  await write(engine, '/a', pattern(100_000, 1));
  expect(store.isReserved).toBe(false);
  await write(engine, '/b', pattern(200_000, 2));
  expect(store.isReserved).toBe(true);
  await engine.close();
});

test('a removal works in a store with no byte left, frees room, and puts the reserve back', async () => {
  const { store, engine } = await fullStore();
  await remove(engine, '/large');
  expect(store.isReserved).toBe(true);
  await write(engine, '/next', pattern(500_000, 2));
  expect(await list(engine, '/')).toEqual(['next', 'small']);
  expect((await check(engine)).problems).toEqual([]);
  await engine.close();
});

test('a write does not get the room of the reserve', async () => {
  const { engine } = await fullStore();
  for (let tries = 0; tries < 2; tries++) {
    await expect(write(engine, '/small', pattern(50_000, 2))).rejects.toMatchObject({ code: 'ENOSPC' });
  }
  expect(await read(engine, '/small')).toBe('old');
  await remove(engine, '/large');
  await engine.close();
});

test.for([
  ['snapshots', (engine, at) => engine.call({ op: 'snapshot', name: `${at}` })],
  ['attributes', (engine, at) => engine.call({ op: 'setxattr', file: '/a', name: `${at}`, data: pattern(60_000, at) })],
])('a small volume that %s have filled has a reserve too', async ([, grow]) => {
  const store = new LimitedStore();
  const engine = await openEngine(store);
  for (let at = 0; at < 10; at++) await Promise.all([write(engine, '/a', pattern(100_000, at)), grow(engine, at)]);
  await engine.close();
  store.quota = await store.usage();
  const again = await openEngine(store);
  await remove(again, '/a');
  expect(await list(again, '/')).toEqual([]);
});

test('another writer does not put the reserve back while a removal is using its room', async () => {
  const { store, engine } = await fullStore();
  const other = await openEngine(store);
  store.quota = Infinity;
  await write(other, '/small', 'new');
  store.quota = await store.usage();
  const { release } = store.room;
  const wasPutBack = [];
  let writing;
  store.room.release = async () => {
    await release();
    writing ??= write(other, '/next', pattern(300_000, 2));
    await new Promise((resolve) => setImmediate(resolve));
    wasPutBack.push(store.isReserved);
  };
  await remove(engine, '/large');
  await writing;
  expect([...new Set(wasPutBack)]).toEqual([false]);
});
