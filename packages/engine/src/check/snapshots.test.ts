import { MemoryStore } from '@cairnfs/store';
import { expect, test } from 'vitest';
import { openEngine } from '../open.ts';
import { check, mkdir, pattern, read, remove, storedEntries, tamper, write } from '../testing/rig.ts';

/** A closed volume in which only a snapshot has `/dir`, with a block and attributes. */
async function sample() {
  const store = new MemoryStore();
  const engine = await openEngine(store);
  await mkdir(engine, '/dir');
  await Promise.all([write(engine, '/dir/large', pattern(50_000, 1)), write(engine, '/a', 'old')]);
  await engine.call({ op: 'setxattr', file: '/dir/large', name: 'k', data: new Uint8Array(1) });
  await engine.call({ op: 'snapshot', name: 'one' });
  await Promise.all([remove(engine, '/dir'), write(engine, '/a', 'new')]);
  await engine.call({ op: 'usage' });
  await engine.close();
  return store;
}

const DAMAGE = { missing: () => undefined, damaged: (value) => value.map((byte, at) => (at === 3 ? byte ^ 4 : byte)) };

test.for(Object.keys(DAMAGE))('any %s record of a snapshot is found, and goes with the snapshot', async (kind) => {
  const keys = [...(await storedEntries(await sample())).keys()].filter((key) => 'buvx'.includes(key[0]));
  expect(new Set(keys.map((key) => key[0]))).toEqual(new Set('buvx'));
  for (const key of keys) {
    const store = await sample();
    await tamper(store, key, DAMAGE[kind]((await storedEntries(store)).get(key)));
    const engine = await openEngine(store);
    const { ok, problems } = await check(engine, true);
    expect(ok, key).toBe(false);
    expect(problems, key).toContainEqual(expect.objectContaining({ kind: 'snapshot', snapshot: 'one' }));
    expect(await read(engine, '/a')).toBe('new');
    await engine.call({ op: 'deleteSnapshot', name: 'one' });
    await engine.call({ op: 'usage' });
    expect((await check(engine, true)).ok, key).toBe(true);
  }
});

test.for(Object.keys(DAMAGE))('a %s list of snapshots is made again from their layers', async (kind) => {
  const store = await sample();
  await tamper(store, 's', DAMAGE[kind]((await storedEntries(store)).get('s')));
  const engine = await openEngine(store);
  expect(await check(engine, true)).toMatchObject({ ok: true, problems: [{ kind: 'snapshot' }] });
  await engine.call({ op: 'restore', name: '#1' });
  expect([await read(engine, '/a'), (await check(engine)).ok]).toEqual(['old', true]);
});

test('a snapshot that lacks an inode is not restored', async () => {
  const store = new MemoryStore();
  const first = await openEngine(store);
  await write(first, '/a', 'text');
  await first.call({ op: 'snapshot', name: 'one' });
  await first.call({ op: 'rename', path: '/a', dest: '/b' });
  await first.close();
  await tamper(
    store,
    [...(await storedEntries(store)).keys()].findLast((key) => key[0] === 'u'),
  );
  const engine = await openEngine(store);
  await expect(engine.call({ op: 'restore', name: 'one' })).rejects.toMatchObject({ code: 'EIO' });
  expect(await read(engine, '/b')).toBe('text');
});
