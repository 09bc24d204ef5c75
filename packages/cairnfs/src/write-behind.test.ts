// What a handle that writes behind does when the volume is not as it thought.
import { setImmediate as nextTask } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { MemoryStore, openVolume } from './index.ts';

/** `pause` keeps the handle from the store, and so from other tabs' changes, until its result is called. */
async function handles(options) {
  const store = new MemoryStore();
  const state = { gate: undefined };
  const gated = (method) => async (given) => (await state.gate, await nextTask(), store[method](given));
  const other = (await openVolume('v', { store })).fs.promises;
  await Promise.all([other.mkdir('/d'), other.writeFile('/f', 'AAAAAAAA')]);
  const volume = await openVolume('v', {
    ...options,
    store: { read: gated('read'), write: gated('write'), close() {} },
  });
  const fs = volume.fs.promises;
  await Promise.all([fs.writeFile('/warm', ''), fs.readFile('/f'), fs.readdir('/d')]);
  await volume.flush();
  function pause() {
    const { promise, resolve } = Promise.withResolvers();
    state.gate = promise;
    return resolve;
  }
  return { volume, fs, other, pause };
}

describe.for([{ durability: 'deferred' }, { sync: 'mirror' }])('%o', (options) => {
  test('a descriptor reads one file, although another has taken its name', async () => {
    const { volume, fs, other, pause } = await handles(options);
    const resume = pause();
    await other.writeFile('/t', 'BBBBBBBB');
    await other.rename('/t', '/f');
    const opening = fs.open('/f');
    resume();
    const handle = await opening;
    const half = async () => (await handle.read(Buffer.alloc(4), 0, 4)).buffer.toString();
    const first = await half();
    await volume.flush();
    expect(await half()).toBe(first);
  });

  test('a read of a file that has gone costs no write', async () => {
    const { volume, fs, other, pause } = await handles(options);
    const resume = pause();
    await other.unlink('/f');
    const calls = [fs.open('/f').then((handle) => handle.close(), String), fs.writeFile('/precious', 'x')];
    resume();
    await Promise.all(calls);
    await volume.flush();
    expect(await other.readFile('/precious', 'utf8')).toBe('x');
  });

  test('rm -f and mkdir -p take effect, although in memory there was nothing to do', async () => {
    const { volume, fs, other, pause } = await handles(options);
    const resume = pause();
    await Promise.all([other.writeFile('/secret', 'x'), other.rmdir('/d')]);
    const calls = [fs.writeFile('/warm', 'x'), fs.rm('/secret', { force: true }), fs.mkdir('/d', { recursive: true })];
    resume();
    await Promise.all([...calls, volume.flush()]);
    expect(await other.readdir('/')).toEqual(['d', 'f', 'warm']);
  });

  test.for([true, false])('a directory whose name a file has taken is a loss (recursive: %o)', async (recursive) => {
    const { volume, fs, other, pause } = await handles(options);
    const resume = pause();
    await other.writeFile('/new', 'x');
    await fs.mkdir('/new', { recursive });
    resume();
    await expect(volume.flush()).rejects.toMatchObject({ code: 'EEXIST', path: '/new' });
  });

  test('calls made while its own transaction commits come after it', async () => {
    const { volume, fs, other, pause } = await handles(options);
    const paused = Promise.withResolvers();
    const moving = volume.transaction((inside) => inside.rename('/d', '/e').then(() => paused.resolve(pause())));
    const resume = await paused.promise;
    await nextTask();
    const calls = Promise.allSettled([fs.writeFile('/d/x', ''), fs.writeFile('/precious', 'x')]);
    resume();
    await Promise.all([moving, volume.flush()]);
    expect([(await calls)[0].reason.code, await other.readFile('/precious', 'utf8')]).toEqual(['ENOENT', 'x']);
  });

  test('a transaction gets through although the handle keeps changing what it reads', async () => {
    const { volume, fs } = await handles(options);
    let runs = 0;
    await volume.transaction(async (inside) => {
      const seen = await inside.readFile('/f');
      void fs.writeFile('/f', `run ${++runs}`);
      await inside.writeFile('/copy', seen);
    });
    expect([runs, await fs.readFile('/copy', 'utf8'), await fs.readFile('/f', 'utf8')]).toEqual([3, 'run 2', 'run 3']);
  });

  test('an asynchronous writer cannot get far ahead of the store', async () => {
    const { fs, pause } = await handles(options);
    const resume = pause();
    let acknowledged = 0;
    const writes = Array.from({ length: 50 }, () =>
      fs.writeFile('/f', Buffer.alloc(2 ** 20)).then(() => acknowledged++),
    );
    await nextTask();
    expect(acknowledged).toBe(32);
    resume();
    await Promise.all(writes);
  });
});

test("what a synchronous loop has overwritten counts towards a mirror's size", async () => {
  const { volume } = await handles({ sync: 'mirror', mirrorBytes: 4 * 2 ** 20 });
  const overwrite = () => volume.fs.writeFileSync('/f', Buffer.alloc(2 ** 20));
  expect(() => Array.from({ length: 10 }, overwrite)).toThrow(/ENOMEM/);
  await volume.flush();
  expect(overwrite).not.toThrow();
});
