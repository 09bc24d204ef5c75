import { expect, test, vi } from 'vitest';
import { MemoryStore, openVolume } from './index.ts';

/** Two handles on one volume. */
async function pair(options = {}) {
  const store = new MemoryStore();
  const [volume, other] = [await openVolume('v', { store, ...options }), await openVolume('v', { store })];
  await volume.fs.promises.writeFile('/count', '0');
  await volume.flush();
  return { store, volume, other, own: volume.fs.promises, theirs: other.fs.promises };
}

const increment = async (fs) => fs.writeFile('/count', String(Number(await fs.readFile('/count', 'utf8')) + 1));
const times = (length, action) => Promise.all(Array.from({ length }, action));

test.for([{}, { sync: 'mirror' }])('calls read their own writes, and others see all or none (%o)', async (options) => {
  const { volume, own, theirs } = await pair(options);
  const result = await volume.transaction(async (fs) => {
    await fs.mkdir('/dir');
    await fs.rename('/count', '/dir/count');
    await fs.appendFile('/dir/count', new Uint8Array(100_000));
    expect([await own.readdir('/'), await theirs.readdir('/')]).toEqual([['count'], ['count']]);
    return (await fs.readFile('/dir/count')).length;
  });
  expect([result, await own.readdir('/'), await theirs.readdir('/dir')]).toEqual([100_001, ['dir'], ['count']]);
  expect((await volume.check()).problems).toEqual([]);
});

test('it is one commit, whatever its size', async () => {
  const { store, volume } = await pair();
  const write = vi.spyOn(store, 'write');
  await volume.transaction(async (fs) => {
    await times(100, (_, n) => fs.writeFile(`/f${n}`, 'x'));
    await fs.writeFile('/large', new Uint8Array(20_000_000));
    expect(write).not.toHaveBeenCalled();
  });
  expect(write).toHaveBeenCalledOnce();
});

test('a function that throws changes nothing, and a call that fails can be caught', async () => {
  const { volume, own } = await pair();
  const failing = volume.transaction(async (fs) => {
    await increment(fs);
    await fs.stat('/missing');
  });
  await expect(failing).rejects.toMatchObject({ code: 'ENOENT', path: '/missing' });
  await volume.transaction((fs) => fs.mkdir('/count').catch(() => fs.appendFile('/count', '!')));
  expect(await own.readFile('/count', 'utf8')).toBe('0!');
});

test('increments from two handles at once are all kept', async () => {
  const { volume, other, own } = await pair();
  await times(60, (_, n) => (n % 2 ? volume : other).transaction(increment));
  expect(await own.readFile('/count', 'utf8')).toBe('60');
});

test('two that each read what the other writes do not both go through', async () => {
  const { volume, other, own } = await pair();
  const bothHaveRead = Promise.withResolvers();
  let readers = 0;
  const claim = (name) => async (fs) => {
    const isFree = (await fs.readdir('/')).length === 1;
    if (++readers === 2) bothHaveRead.resolve();
    await bothHaveRead.promise;
    if (isFree) await fs.writeFile(name, '');
  };
  await Promise.all([volume.transaction(claim('/a')), other.transaction(claim('/b'))]);
  expect(await own.readdir('/')).toHaveLength(2);
});

test('it never sees half of another, even in a run that is thrown away', async () => {
  const { volume, other, own } = await pair();
  await own.writeFile('/twin', '0');
  const seen = [];
  await volume.transaction(async (fs) => {
    const first = await fs.readFile('/count', 'utf8');
    if (first === '0') await other.transaction((both) => Promise.all([increment(both), both.writeFile('/twin', '1')]));
    seen.push([first, await fs.readFile('/twin', 'utf8')]);
    await fs.writeFile('/result', first);
  });
  expect([seen.filter(([a, b]) => a !== b), seen.at(-1)]).toEqual([[], ['1', '1']]);
});

test('changes that do not alter its answers do not make it run again', async () => {
  const { volume, own, theirs } = await pair();
  const action = vi.fn(async (fs) => {
    await fs.appendFile('/log', 'a');
    await fs.writeFile('/mine', await fs.readFile('/count'));
    await Promise.all([theirs.appendFile('/log', 'b'), own.writeFile('/neighbour', '')]);
    await fs.appendFile('/log', 'c');
  });
  await volume.transaction(action);
  expect([action.mock.calls.length, await own.readFile('/log', 'utf8')]).toEqual([1, 'bac']);
  expect([await own.readdir('/'), (await volume.check()).problems]).toEqual([
    ['count', 'log', 'mine', 'neighbour'],
    [],
  ]);
});

test.for(['own', 'theirs'])('it gets through although a writer (%s) keeps changing what it reads', async (who) => {
  const handles = await pair();
  const state = { isDone: false };
  const writing = (async () => {
    for (let n = 0; n < 5000 && !state.isDone; n++) await handles[who].appendFile('/count', '0');
    return state.isDone;
  })();
  await handles.volume.transaction(async (fs) => fs.writeFile('/copy', await fs.readFile('/count')));
  state.isDone = true;
  expect(await writing).toBe(true);
});

test('its fs and its descriptors end with it, and a descriptor outside follows its rename', async () => {
  const { volume, own } = await pair();
  const outside = await own.open('/count', 'a');
  const [fs, handle] = await volume.transaction(async (inner) => {
    await inner.rename('/count', '/moved');
    return [inner, await inner.open('/moved')];
  });
  await expect(fs.stat('/')).rejects.toThrow(/EBADF.*transaction has ended/);
  await expect(handle.stat()).rejects.toMatchObject({ code: 'EBADF' });
  await outside.write('!');
  expect(await own.readFile('/moved', 'utf8')).toBe('0!');
});

test('more than 256 MiB is E2BIG, and changes nothing', async () => {
  const { volume, own } = await pair();
  const tooMuch = volume.transaction(async (fs) => {
    await increment(fs);
    await fs.writeFile('/large', new Uint8Array(256 * 1024 * 1024));
  });
  await expect(tooMuch).rejects.toMatchObject({ code: 'E2BIG' });
  expect([await own.readdir('/'), await own.readFile('/count', 'utf8')]).toEqual([['count'], '0']);
});
