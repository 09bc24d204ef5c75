import { fsError, O_EXCL } from '@cairnfs/core';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { openEngine } from '../open.ts';
import { localEnvironment } from '../tabs/local.ts';
import { append, mkdir, read, remove, Tap, write, writeRequest } from '../testing/rig.ts';
import { openDeferred } from './deferred.ts';
import { openMirror } from './mirror.ts';

const flush = (driver) => driver.call({ op: 'flush' });

/** From its next write until `release` is called, the store times out. That write applies at the release. */
function holdAtNextWrite(store) {
  const reading = vi.spyOn(store, 'read');
  const late = [];
  store.intercept = async (_, apply) => {
    late.push(apply);
    reading.mockRejectedValue(fsError('EBUSY'));
    throw fsError('EBUSY');
  };
  return async () => {
    for (const apply of late) await apply();
    store.intercept = undefined;
    reading.mockRestore();
  };
}

describe.for([
  ['a deferred handle', openDeferred],
  ['a mirror', openMirror],
])('%s', ([, open]) => {
  async function handles() {
    const store = new Tap();
    const onError = vi.fn();
    const driver = await open(store, { onError });
    await write(driver, '/log', 'start;');
    await flush(driver);
    return { store, driver, onError, other: await openEngine(store.inner) };
  }

  test('tells a watcher of the calls made after it, and of none before, though they are stored together', async () => {
    const { driver } = await handles();
    const heard = [[], []];
    for (const [index, paths] of heard.entries()) {
      await write(driver, `/before${index}`, 'x');
      driver.watch((changes) => paths.push(...changes.map(({ path }) => path)));
    }
    await write(driver, '/after', 'x');
    await flush(driver);
    expect(heard.map((paths) => [...new Set(paths)])).toEqual([['/before1', '/after'], ['/after']]);
  });

  test('keeps acknowledged calls while the store times out, and stores each once', async () => {
    const { store, driver, other, onError } = await handles();
    vi.useFakeTimers();
    onTestFinished(() => vi.useRealTimers());
    const release = holdAtNextWrite(store);
    await append(driver, '/log', 'A');
    const flushInVain = async () => {
      const outcome = flush(driver).catch(({ code }) => code);
      await vi.advanceTimersByTimeAsync(2000);
      expect(await outcome).toBe('EBUSY');
    };
    await flushInVain();
    // It has let go of the lease, so another engine does not wait for it.
    await mkdir(other, '/d');
    await append(driver, '/log', 'B');
    await flushInVain();

    await release();
    await vi.advanceTimersByTimeAsync(5000);
    await flush(driver);
    expect([await read(other, '/log'), onError.mock.calls]).toEqual(['start;AB', []]);
  });

  test('closes while the store times out, and says what may be lost', async () => {
    const { store, driver } = await handles();
    holdAtNextWrite(store);
    await append(driver, '/log', 'A');
    await expect(driver.close()).rejects.toThrow(/EBUSY.*acknowledged but perhaps not stored/);
  });

  test('does not fail a flushed write with the code of another call', async () => {
    const { store, driver } = await handles();
    // It shares no lease, so it can commit while the driver does.
    const other = await openEngine(store.inner, { environment: { ...localEnvironment(), locks: undefined } });
    await mkdir(driver, '/cache');
    await flush(driver);
    store.intercept = async (_, apply) => {
      store.intercept = undefined;
      await remove(other, '/cache');
      return apply();
    };
    const [, flushed] = await Promise.allSettled([
      write(driver, '/cache/t', 'x'),
      driver.call({ ...writeRequest('/new', 'x', O_EXCL), flush: true }),
    ]);
    expect(flushed.reason.code).toBe('ECANCELED');
  });
});
