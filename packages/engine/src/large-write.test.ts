import { fsError, O_RDWR } from '@cairnfs/core';
import { expect, test } from 'vitest';
import { openEngine } from './open.ts';
import { BATCH_BYTES } from './scheduler.ts';
import { append, pattern, read, readBytes, Tap, write } from './testing/rig.ts';

const large = pattern(BATCH_BYTES + 100_000, 1);

test('a large write is wholly old or wholly new, wherever its tab dies', async () => {
  const outcomes = [];
  for (let survives = 0; outcomes.at(-1) !== 'new'; survives++) {
    const store = new Tap();
    const engine = await openEngine(store);
    await write(engine, '/f', 'old');
    let writes = 0;
    const died = new Promise((resolve) => {
      store.intercept = (_, apply) => (writes++ < survives ? apply() : new Promise(() => resolve()));
    });
    await Promise.race([died, write(engine, '/f', large)]);
    const found = Buffer.from(await readBytes(await openEngine(store.inner), '/f'));
    outcomes.push(found.equals(large) ? 'new' : found.toString('latin1', 0, 10));
  }
  expect(outcomes).toEqual(['old', 'old', 'old', 'old', 'old', 'new']);
});

test('a large append or patch at any offset is stored once, in commits of bounded size', async () => {
  const store = new Tap();
  const engine = await openEngine(store);
  await write(engine, '/f', 'odd');
  const fd = await engine.call({ op: 'open', path: '/f', flags: O_RDWR, mode: 0 });
  for (const action of [
    () => append(engine, '/f', large),
    () => engine.call({ op: 'write', fd, data: large, position: 50_001 }),
  ]) {
    const { bytesWritten, writes } = await store.measure(action);
    expect(bytesWritten).toBeLessThan(1.05 * large.length);
    expect(writes).toBeGreaterThan(3);
  }
  const expected = Buffer.concat([Buffer.from('odd'), large.subarray(0, 49_998), large]);
  expect(expected.equals(await readBytes(engine, '/f'))).toBe(true);
});

test('a large write keeps its place among the calls around it', async () => {
  const engine = await openEngine(new Tap());
  const [, size] = await Promise.all([
    write(engine, '/f', large),
    engine.call({ op: 'stat', file: '/f', follow: true }).then((stat) => stat.size),
    write(engine, '/f', 'last'),
  ]);
  expect([size, await read(engine, '/f')]).toEqual([large.length, 'last']);
});

test('a large write that cannot succeed stores nothing, and one that fails midway keeps the old file', async () => {
  const store = new Tap();
  const engine = await openEngine(store);
  await write(engine, '/f', 'old');
  const refused = () =>
    expect(write(engine, '/no/f', large)).rejects.toMatchObject({ code: 'ENOENT', syscall: 'open' });
  expect(await store.measure(refused)).toMatchObject({ writes: 0 });
  store.intercept = (_, apply) =>
    store.counts.bytesWritten > BATCH_BYTES ? Promise.reject(fsError('ENOSPC')) : apply();
  await expect(write(engine, '/f', large)).rejects.toMatchObject({ code: 'ENOSPC' });
  expect(await read(engine, '/f')).toBe('old');
});
