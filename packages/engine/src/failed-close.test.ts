import { fsError } from '@cairnfs/core';
import { expect, test, vi } from 'vitest';
import { openMirror } from './write-behind/mirror.ts';
import { openEngine } from './open.ts';
import { localEnvironment, LocalLocks } from './tabs/local.ts';
import { pattern, Tap, write } from './testing/rig.ts';

async function started(open) {
  const store = new Tap();
  const locks = new LocalLocks();
  const driver = await open(store, { environment: { ...localEnvironment(), locks }, batchBytes: 32_768 });
  await write(driver, '/f', 'x');
  const holds = async () => [...(await locks.held())].filter((name) => !name.endsWith('/lease'));
  const breakStore = () => vi.spyOn(store, 'read').mockRejectedValue(fsError('EIO'));
  return { store, driver, holds, breakStore };
}

test.for([openEngine, openMirror])('a descriptor is closed although the store fails (%#)', async (open) => {
  const { driver, holds, breakStore } = await started(open);
  const fd = await driver.call({ op: 'open', path: '/f', flags: 0, mode: 0 });
  await driver.call({ op: 'flush' });
  expect(await holds()).toHaveLength(1);
  const failing = breakStore();
  await Promise.allSettled([driver.call({ op: 'close', fd }), driver.call({ op: 'flush' })]);
  failing.mockRestore();
  expect(await holds()).toEqual([]);
  await expect(driver.call({ op: 'close', fd })).rejects.toMatchObject({ code: 'EBADF' });
});

test('a large write lets go of its staging although the store fails', async () => {
  const { store, driver, holds, breakStore } = await started(openEngine);
  let writes = 0;
  store.intercept = (_, apply) => (++writes === 2 ? (breakStore(), Promise.reject(fsError('EIO'))) : apply());
  await expect(write(driver, '/f', pattern(100_000, 1))).rejects.toMatchObject({ code: 'EIO' });
  expect(await holds()).toEqual([]);
});
