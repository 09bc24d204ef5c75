import { fsError } from '@cairnfs/core';
import { MemoryStore } from '@cairnfs/store';
import { describe, expect, test, vi } from 'vitest';
import { openEngine } from '../open.ts';
import { localEnvironment } from '../tabs/local.ts';
import { append, list, mkdir, pattern, read, storedEntries, Tap, write } from '../testing/rig.ts';

const TINY_LOG = { journalBytes: 4096, journalEntries: 2, historyBytes: 300 };
const range = (length) => Array.from({ length }, (_, index) => index);

async function started(options) {
  const store = new Tap();
  const engine = await openEngine(store, options);
  await write(engine, '/first', 'first');
  return { store, engine };
}

describe('one engine', () => {
  test('a call resolves only once the store has its commit', async () => {
    const { store, engine } = await started();
    const gate = Promise.withResolvers();
    const reached = Promise.withResolvers();
    store.intercept = (_, apply) => (reached.resolve(), gate.promise.then(apply));
    const done = vi.fn();
    const writing = write(engine, '/f', 'x').then(done);
    await reached.promise;
    await new Promise((resolve) => setImmediate(resolve));
    expect(done).not.toHaveBeenCalled();
    gate.resolve();
    await writing;
    expect(await read(await openEngine(store.inner), '/f')).toBe('x');
  });

  test('calls made together share one commit, and one that fails takes no other with it', async () => {
    const { store, engine } = await started();
    let results;
    const counts = await store.measure(async () => {
      results = await Promise.allSettled(range(100).map((n) => write(engine, n === 50 ? '/no/f' : `/f${n}`, 'x')));
    });
    expect(counts.writes).toBe(1);
    expect(results.flatMap(({ reason }, n) => (reason ? [[n, reason.code]] : []))).toEqual([[50, 'ENOENT']]);
    expect(await list(engine, '/')).toHaveLength(100);
  });

  test('a call that the store has no room for fails alone', async () => {
    const { store, engine } = await started();
    store.intercept = ({ claim }, apply) => (claim[1].length > 50_000 ? Promise.reject(fsError('ENOSPC')) : apply());
    const data = ['a', pattern(100_000, 1), 'c'];
    const results = await Promise.allSettled(data.map((content, n) => write(engine, `/f${n}`, content)));
    expect(results.map(({ reason }) => reason?.code)).toEqual([undefined, 'ENOSPC', undefined]);
    expect(await list(engine, '/')).toEqual(['f0', 'f2', 'first']);
  });

  test('a call that fails halfway leaves nothing', async () => {
    const { engine } = await started();
    await expect(mkdir(engine, `/a/b/${'x'.repeat(256)}`)).rejects.toMatchObject({ code: 'ENAMETOOLONG' });
    expect(await list(engine, '/')).toEqual(['first']);
  });

  test.for(['before', 'after'])('an append applies once when the store fails %s storing it', async (when) => {
    for (const limits of [undefined, { ...TINY_LOG, journalEntries: 0 }]) {
      const { store, engine } = await started({ limits });
      store.intercept = async (_, apply) => {
        store.intercept = undefined;
        if (when === 'after') await apply();
        throw fsError('EIO');
      };
      await append(engine, '/first', '+');
      expect(await read(engine, '/first')).toBe('first+');
    }
  });

  test('after a commit of unknown outcome, a read asks the store although the lease is held', async () => {
    const { store, engine } = await started({ environment: { ...localEnvironment(), leases: true, now: () => 0 } });
    const reading = vi.spyOn(store, 'read');
    store.intercept = async (_, apply) => {
      await apply();
      reading.mockRejectedValue(fsError('EIO'));
      throw fsError('EIO');
    };
    await expect(append(engine, '/first', '+')).rejects.toThrow(/may or may not/);
    reading.mockRestore();
    store.intercept = undefined;
    expect(await read(engine, '/first')).toBe('first+');
  });

  test('only fsync and strict durability ask the store to reach the disk', async () => {
    const seen = [];
    for (const strict of [false, true]) {
      const { store, engine } = await started({ strict });
      const fd = await engine.call({ op: 'open', path: '/first', flags: 0, mode: 0 });
      store.intercept = (commit, apply) => (seen.push(commit.strict), apply());
      await write(engine, '/f', 'x');
      await engine.call({ op: 'fsync', fd });
    }
    expect(seen).toEqual([false, true, true, true]);
  });

  test('close finishes what was asked and refuses the rest', async () => {
    const { store, engine } = await started();
    await Promise.all([write(engine, '/f', 'x'), engine.close()]);
    await expect(read(engine, '/f')).rejects.toMatchObject({ code: 'EBADF' });
    expect(await read(await openEngine(store), '/f')).toBe('x');
  });
});

describe('several engines', () => {
  test.for([undefined, TINY_LOG])('lose none of their appends and creates', async (limits) => {
    const store = new MemoryStore();
    const engines = await Promise.all(range(4).map(() => openEngine(store, { limits })));
    await Promise.all(
      engines.map(async (engine, id) => {
        for (const n of range(30))
          await Promise.all([append(engine, '/log', `${id}`), write(engine, `/${id}-${n}`, '')]);
      }),
    );
    for (const engine of engines) {
      expect([...(await read(engine, '/log'))].toSorted().join('')).toBe(
        [...'0123'].map((id) => id.repeat(30)).join(''),
      );
      expect(await list(engine, '/')).toHaveLength(121);
    }
  });

  test.for([1, 3, 40])('one that is %i commits behind reads the newest state', async (behind) => {
    const { store, engine } = await started({ limits: TINY_LOG });
    const reader = await openEngine(store.inner);
    expect([await read(reader, '/first'), await list(reader, '/')]).toEqual(['first', ['first']]);
    await Promise.all([write(engine, '/first', 'changed'), write(engine, '/second', '')]);
    for (const n of range(behind - 1)) await write(engine, '/second', `${n}`);
    expect([await read(reader, '/first'), await list(reader, '/')]).toEqual(['changed', ['first', 'second']]);
  });

  test('the log stays short', async () => {
    const { store, engine } = await started({ limits: TINY_LOG });
    for (const n of range(200)) await write(engine, '/first', `${n}`);
    expect((await storedEntries(store)).size).toBeLessThan(12);
  });

  test('a watcher hears what others commit from then on, in order', async () => {
    const { store, engine } = await started();
    const watching = await openEngine(store.inner);
    const heard = [];
    watching.watch((changes) => heard.push(...changes.map(({ kind, path }) => `${kind} ${path}`)));
    await watching.call({ op: 'flush' });
    await write(engine, '/a', 'x');
    await engine.call({ op: 'rename', path: '/a', dest: '/first' });
    await vi.waitFor(() => expect(heard).toEqual(['create /a', 'write /a', 'remove /first', 'move /a']));
  });

  test('a volume that was made again is not taken for the old one, even at the same generation', async () => {
    const onClose = vi.fn();
    const { store, engine } = await started({ onClose });
    const other = await started();
    store.inner = other.store.inner;
    await expect(write(engine, '/f', 'x')).rejects.toMatchObject({ code: 'ENODEV' });
    expect(onClose).toHaveBeenCalledOnce();
    expect(await list(other.engine, '/')).toEqual(['first']);
  });
});

describe('cost', () => {
  async function costs(files) {
    const { store, engine: maker } = await started();
    await mkdir(maker, '/dir');
    await Promise.all(range(files).map((n) => write(maker, `/dir/${n}`, 'x')));
    await maker.close();
    const { reads, writes, entriesRead } = await store.measure(async () => {
      const engine = await openEngine(store);
      await read(engine, '/dir/77');
      await write(engine, '/dir/new', 'x');
      await engine.call({ op: 'rename', path: '/dir', dest: '/moved' });
    });
    return { reads, writes, entriesRead };
  }

  test('opening, a lookup, a create and a directory rename do not grow with the volume', async () => {
    expect(await costs(10_000)).toEqual(await costs(1000));
  });

  test('removing thousands of files is one entry in the journal, which listings then reflect', async () => {
    const { store, engine: maker } = await started();
    await mkdir(maker, '/dir');
    await Promise.all(range(6000).map((n) => write(maker, `/dir/${n}`, 'x')));
    await maker.close();
    const engine = await openEngine(store);
    const puts = [];
    store.intercept = ({ changes }, apply) => (puts.push(...(changes?.puts ?? [])), apply());
    await engine.call({ op: 'rm', path: '/dir', recursive: true, force: false });
    expect(puts).toEqual([]);
    expect(await list(await openEngine(store.inner), '/')).toEqual(['first']);
  });

  test('reads made together share their trips to the store', async () => {
    const { store, engine } = await started();
    await Promise.all(range(300).map((n) => write(engine, `/${n}`, pattern(20_000, n))));
    await engine.close();
    const cold = await openEngine(store);
    const { reads } = await store.measure(() => Promise.all(range(300).map((n) => read(cold, `/${n}`))));
    expect(reads).toBeLessThanOrEqual(4);
  });

  test('files that are read one by one, as they were made, are read ahead', async () => {
    const { store, engine } = await started();
    await Promise.all(range(300).map((n) => write(engine, `/${n}`, `${n}`)));
    await engine.close();
    const cold = await openEngine(store);
    // Without a lease every call also asks for the generation, which reads no record.
    const reading = vi.spyOn(store, 'read');
    for (const n of range(300)) expect(await read(cold, `/${n}`)).toBe(`${n}`);
    expect(reading.mock.calls.filter(([queries]) => queries.length > 1).length).toBeLessThan(40);
  });

  test('the cache keeps to its budget', async () => {
    const { store, engine } = await started({ cacheBytes: 100_000, limits: TINY_LOG });
    for (const n of range(100)) await write(engine, `/${n}`, pattern(10_000, n));
    expect((await store.measure(() => read(engine, '/99'))).bytesRead).toBeLessThan(10_000);
    expect((await store.measure(() => read(engine, '/0'))).bytesRead).toBeGreaterThan(10_000);
  });
});

describe('opening', () => {
  async function withHead(change) {
    const { store, engine } = await started();
    await engine.close();
    const { head } = await store.read([]);
    const changes = { clears: [], deletes: ['x'], puts: [], head: change(head) };
    await store.write({ head, claim: ['x', new Uint8Array()], changes });
    return store;
  }

  test.for([
    ['a newer format', (head) => head.replace('"format":1', '"format":2'), /newer format/],
    ['a damaged head', (head) => head.slice(1), /head record is missing or damaged/],
    ['records with no head', () => undefined, /head record is missing or damaged/],
  ])('refuses %s, untouched', async ([, change, message]) => {
    const store = await withHead(change);
    expect(await store.measure(() => expect(openEngine(store)).rejects.toThrow(message))).toMatchObject({ writes: 0 });
  });

  test('without `create` makes nothing', async () => {
    const store = new Tap();
    await expect(openEngine(store, { create: false })).rejects.toMatchObject({ code: 'ENOENT' });
    expect(store.counts.writes).toBe(0);
  });

  test('passes every read and write through the codec', async () => {
    const flip = ([key, value]) => [key, value.map((byte) => byte ^ 0xff)];
    const wrap = (store) => ({
      read: async (queries) => {
        const { head, entries } = await store.read(queries);
        return { head, entries: entries.map((found) => found.map(flip)) };
      },
      write: ({ claim, changes, ...rest }) =>
        store.write({ ...rest, claim: flip(claim), changes: changes && { ...changes, puts: changes.puts.map(flip) } }),
      close() {},
    });
    const codec = { name: 'flipped', wrap };
    const { store, engine } = await started({ codec });
    await engine.close();
    expect(Buffer.concat([...(await storedEntries(store)).values()]).includes('first')).toBe(false);
    expect(await read(await openEngine(store, { codec }), '/first')).toBe('first');
    await expect(openEngine(store)).rejects.toThrow(/needs the codec flipped/);
  });
});
