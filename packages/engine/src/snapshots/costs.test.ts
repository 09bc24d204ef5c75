import { expect, test } from 'vitest';
import { openEngine } from '../open.ts';
import { mkdir, pattern, remove, Tap, write } from '../testing/rig.ts';

/** An engine with a cold cache, on a volume that `fill` has made. */
async function reopened(fill) {
  const store = new Tap();
  const first = await openEngine(store);
  await fill(first);
  await first.call({ op: 'usage' });
  await first.close();
  return { store, engine: await openEngine(store) };
}

const writeMany = (engine, count, bytes) =>
  Promise.all(Array.from({ length: count }, (_, at) => write(engine, `/d/${at}`, pattern(bytes, at))));

test('a lookup in a snapshot does not list what the directory has gained since', async () => {
  const { store, engine } = await reopened(async (first) => {
    await Promise.all([mkdir(first, '/d'), write(first, '/d/old', ''), first.call({ op: 'snapshot', name: 'one' })]);
    await writeMany(first, 1000, 0);
  });
  const request = { op: 'stat', file: '/d/old', follow: true };
  const { entriesRead } = await store.measure(() => engine.call({ op: 'inSnapshot', name: 'one', request }));
  expect(entriesRead).toBeLessThan(20);
});

test("a deleted snapshot's layer is read only a few times over", async () => {
  const { store, engine } = await reopened(async (first) => {
    await Promise.all([mkdir(first, '/d'), writeMany(first, 600, 15_000)]);
    for (const name of ['one', 'two']) await first.call({ op: 'snapshot', name });
    await remove(first, '/d');
  });
  await engine.call({ op: 'deleteSnapshot', name: 'two' });
  const { bytesRead } = await store.measure(() => engine.call({ op: 'usage' }));
  expect(bytesRead / (600 * 15_000)).toBeLessThan(3);
});
