import { beforeEach, expect, test, vi } from 'vitest';

const MEMORY = { store: 'memory' };

// Each test starts in a thread that has not loaded the engine.
beforeEach(() => void vi.resetModules());

test('calls made while the engine loads apply in the order they were made', async () => {
  const { deleteVolume, listVolumes, openVolume } = await import('./index.ts');
  const first = openVolume('m', MEMORY).then(({ fs }) => fs.promises.stat('/'));
  const calls = [listVolumes(), deleteVolume('m'), listVolumes(), openVolume('m', MEMORY), listVolumes()];
  await expect(first).rejects.toMatchObject({ code: 'ENODEV' });
  const [before, , between, second, after] = await Promise.all(calls);
  expect([before, between, after, await second.fs.promises.readdir('/')]).toEqual([['m'], [], ['m'], []]);
});

test('options are read when the call is made', async () => {
  const { openVolume } = await import('./index.ts');
  const options = { ...MEMORY, readOnly: true };
  const opening = openVolume('m', options);
  options.readOnly = false;
  await expect((await opening).fs.promises.mkdir('/a')).rejects.toMatchObject({ code: 'EROFS' });
});

test('a failed load fails only the calls that need the engine, and holds up no other name', async () => {
  const { inTurn, withEngine } = await import('./engine-slot.ts');
  const open = (load) => withEngine('a', load, async (engine) => engine);
  const order = [];
  const failing = open(() => Promise.reject(new Error('offline')));
  const others = ['a', 'b'].map((name) => inTurn(name, async () => order.push(name)));
  await expect(failing).rejects.toThrow('offline');
  await Promise.all(others);
  expect([order, await open(async () => 'engine')]).toEqual([['b', 'a'], 'engine']);
});

test('cairnfs and cairnfs/sw share the volumes in memory', async () => {
  const [main, sw] = [await import('./index.ts'), await import('./sw.ts')];
  await (await sw.openVolume('m', MEMORY)).fs.promises.mkdir('/a');
  expect(await (await main.openVolume('m', MEMORY)).fs.promises.readdir('/')).toEqual(['a']);
});
