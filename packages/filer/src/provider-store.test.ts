import { MemoryStore, openVolume } from '@cairnfs/cairnfs';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { storeContract } from '../../store/src/testing/contract.ts';
import { storeOnProvider } from './provider-store.ts';
import { ProviderStore } from './provider-store/store.ts';

/** Keeps objects as JSON and, like Filer's own provider, the whole `buffer` of a Buffer. `before` may throw. */
function providerOn(records = new Map(), before = () => {}) {
  const method =
    (name, action) =>
    (key, ...rest) => {
      const result = Promise.resolve()
        .then(() => before(name, key, rest[0]))
        .then(() => action(key, rest[0]));
      result.then((value) => rest.at(-1)(null, value), rest.at(-1));
    };
  const context = {
    getObject: method('get', (key) => JSON.parse(records.get(key) ?? 'null')),
    getBuffer: method('get', (key) => Buffer.from(records.get(key))),
    putObject: method('put', (key, value) => records.set(key, JSON.stringify(value))),
    putBuffer: method('put', (key, value) => records.set(key, value.buffer)),
    delete: method('delete', (key) => records.delete(key)),
  };
  const { getObject, getBuffer } = context;
  const getReadOnlyContext = () => ({ getObject, getBuffer });
  return { name: 'mine', open: (done) => done(), getReadOnlyContext, getReadWriteContext: () => context };
}

const EVERYTHING = { from: '', to: '\uffff' };
const storeOn = (records, before, name = 'mine') => new ProviderStore(providerOn(records, before), name);
const entry = (key, size) => [key, new Uint8Array(size).fill(size)];

function move(head, next, changes) {
  const deletes = [...(changes.deletes ?? []), 'claim'];
  return { head, claim: entry('claim', 0), changes: { clears: [], puts: [], ...changes, deletes, head: next } };
}

async function contentOf(store, queries = [EVERYTHING]) {
  const { head, entries } = await store.read(queries);
  return [head, entries.map((found) => found.map(([key, value]) => `${key} ${value.length} ${value.at(-1)}`))];
}

test.for(Object.keys(storeContract))('a store on a provider %s', async (name) => {
  const records = new Map();
  await storeContract[name](() => storeOn(records));
});

test('it answers as the memory store does, and keeps no record that it does not need', async () => {
  // Long keys make a deep tree of few entries.
  const key = fc.nat(300).map((n) => String(n).padStart(3, '0').padEnd(3000, '.'));
  const range = fc.tuple(key, key).map((ends) => ({ from: ends.toSorted()[0], to: ends.toSorted()[1] }));
  const puts = fc.array(fc.tuple(key, fc.constantFrom(0, 1, 50, 9000)), { maxLength: 150, size: 'max' });
  const edit = fc.record({ clears: fc.array(range, { maxLength: 1 }), deletes: fc.array(key), puts, asked: range });
  const property = fc.asyncProperty(fc.array(edit, { minLength: 6 }), async (edits) => {
    const records = new Map();
    const stores = [storeOn(records), new MemoryStore()];
    let head;
    for (const { asked, ...changes } of edits) {
      const write = move(head, (head = `${head}+`), { ...changes, puts: changes.puts.map((put) => entry(...put)) });
      for (const store of stores) await store.write(write);
      const queries = [EVERYTHING, { ...asked, limit: 20 }, { key: asked.from, start: 1, end: 8500 }];
      expect(await contentOf(storeOn(records), queries)).toEqual(await contentOf(stores[1], queries));
    }
    await stores[0].write(move(head, 'empty', { clears: [EVERYTHING] }));
    expect([...records.keys()]).toEqual(['cairnfs-root']);
  });
  await fc.assert(property, { seed: 1, numRuns: 6 });
});

test('a crash at any request leaves a write whole or absent, and the next write clears up', async () => {
  const start = new Map();
  const many = (size) => Array.from({ length: 20 }, (_, index) => entry(`k${index}`, size));
  await storeOn(start).write(move(undefined, 'old', { puts: [...many(4000), entry('large', 300_000)] }));
  const write = move('old', 'new', { puts: [...many(5000), entry('large', 600_001)] });
  const finished = new Map(start);
  let requests = 0;
  await storeOn(finished, () => requests++).write(write);
  const states = { old: await contentOf(storeOn(start)), new: await contentOf(storeOn(finished)) };
  const seen = new Set();
  for (let limit = 0; limit < requests; limit++) {
    const records = new Map(start);
    let left = limit;
    await storeOn(records, () => left-- <= 0 && Promise.reject(new Error('dead')))
      .write(write)
      .catch(() => {});
    const state = await contentOf(storeOn(records));
    expect(state).toEqual(states[state[0]]);
    seen.add(state[0]);
    await storeOn(records).write(move(state[0], 'empty', { clears: [EVERYTHING] }));
    expect(records.size).toBe(1);
  }
  expect([...seen]).toEqual(['old', 'new']);
});

test('a writer that shares no lock with another notices that it was overtaken', async () => {
  const records = new Map();
  await storeOn(records).write(move(undefined, 'one', { puts: [entry('a', 1)] }));
  let rival;
  const slow = storeOn(records, (name, key) => {
    if (name !== 'put' || key === 'cairnfs-root') return undefined;
    return (rival ??= storeOn(records, undefined, 'elsewhere').write(move('one', 'rival', { puts: [entry('b', 2)] })));
  });
  expect([await slow.write(move('one', 'slow', { puts: [entry('c', 3)] })), await rival]).toEqual([false, true]);
  expect(await contentOf(slow)).toEqual(['rival', [['a 1 1', 'b 2 2']]]);
  expect(records.size).toBe(2);
});

test('a small read or write touches little of a large store', async () => {
  const records = new Map();
  const puts = Array.from({ length: 20_000 }, (_, index) => entry(`k${index}`, 500));
  await storeOn(records).write(move(undefined, 'one', { puts }));
  let requests = 0;
  const store = storeOn(records, () => requests++);
  await store.read([{ key: 'k777' }]);
  await store.write({ head: 'one', claim: entry('k5000+', 10) });
  expect(requests).toBeLessThan(20);
  expect(Math.max(...[...records.values()].map((value) => value.byteLength ?? value.length))).toBeLessThan(40_000);
});

test('a full provider is ENOSPC, and the volume on it stays whole', async () => {
  const records = new Map();
  const refuseLarge = (name, _key, value) =>
    name === 'put' && value.length > 100_000 && Promise.reject(new DOMException('full', 'QuotaExceededError'));
  const first = await openVolume('v', { store: await storeOnProvider(providerOn(records, refuseLarge)) });
  await first.fs.promises.writeFile('/file', 'kept');
  await expect(first.fs.promises.writeFile('/file', new Uint8Array(500_000).fill(1))).rejects.toMatchObject({
    code: 'ENOSPC',
  });
  await first.close();
  const second = await openVolume('v', { store: await storeOnProvider(providerOn(records)) });
  expect([await second.fs.promises.readFile('/file', 'utf8'), (await second.check()).problems]).toEqual(['kept', []]);
  await second.close();
});

test('what is no provider, or fails to open, is refused', async () => {
  await expect(storeOnProvider({})).rejects.toMatchObject({ code: 'ERR_INVALID_ARG_TYPE' });
  await expect(storeOnProvider({ ...providerOn(), open: (done) => done(new Error('no')) })).rejects.toThrow('no');
});
