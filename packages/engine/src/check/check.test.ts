import { O_CREAT, O_RDWR } from '@cairnfs/core';
import { MemoryStore } from '@cairnfs/store';
import { describe, expect, test, vi } from 'vitest';
import { entryKey, inodeKey, orphanKey } from '../format/keys.ts';
import { decodeRecord, encodeRecord, PAGE_BYTES } from '../format/records.ts';
import { openEngine } from '../open.ts';
import { check, list, mkdir, pattern, read, readBytes, remove, storedEntries, tamper, write } from '../testing/rig.ts';

const FAR = 2 ** 32;
const CONTENT = {
  '/small': pattern(100, 1),
  '/dir/large': pattern(3 * PAGE_BYTES + 5, 2),
  '/dir/copy': pattern(3 * PAGE_BYTES + 5, 2),
  '/dir/sub/hard': pattern(100, 1),
  '/other/page': pattern(PAGE_BYTES, 3),
  '/sparse': pattern(2 * PAGE_BYTES, 4),
};

/** A closed volume with a record of every kind. */
async function sample() {
  const store = new MemoryStore();
  const engine = await openEngine(store);
  await Promise.all([mkdir(engine, '/dir/sub'), mkdir(engine, '/other')]);
  for (const path of ['/small', '/dir/large', '/other/page']) await write(engine, path, CONTENT[path].slice());
  await engine.call({ op: 'copyFile', path: '/dir/large', dest: '/dir/copy', mode: 0 });
  await engine.call({ op: 'link', path: '/small', dest: '/dir/sub/hard' });
  const fd = await engine.call({ op: 'open', path: '/sparse', flags: O_RDWR | O_CREAT, mode: 0o666 });
  await engine.call({ op: 'write', fd, position: FAR, data: CONTENT['/sparse'].slice() });
  const inos = {};
  for (const file of ['/', '/dir', '/dir/sub', ...Object.keys(CONTENT)]) {
    inos[file] = (await engine.call({ op: 'stat', file, follow: true })).ino;
  }
  await engine.call({ op: 'usage' });
  await engine.close();
  return { store, inos };
}

async function contentOf(engine, path) {
  const fd = await engine.call({ op: 'open', path, flags: 0, mode: 0 });
  const { size } = await engine.call({ op: 'stat', file: fd, follow: true });
  return Buffer.from(await engine.call({ op: 'read', fd, position: size > FAR ? FAR : 0, length: 10 * PAGE_BYTES }));
}

/** The files that cannot be read. None may read wrong, or fail in another way. */
async function spoiled(engine) {
  const paths = [];
  for (const [path, expected] of Object.entries(CONTENT)) {
    const found = await contentOf(engine, path).catch((error) => error.code);
    if (found === 'EIO') paths.push(path);
    else expect(Buffer.isBuffer(found) && found.equals(expected), `${path}: ${found.length}`).toBe(true);
  }
  return paths;
}

async function rewrite(store, key, fields) {
  const record = decodeRecord(key, (await storedEntries(store)).get(key));
  await tamper(store, key, encodeRecord(key, { ...record, ...fields }));
}

const DAMAGE = {
  missing: () => undefined,
  'cut short': (value) => value.slice(0, value.length >> 1),
  'one bit off': (value) => value.map((byte, at) => (at === value.length >> 1 ? byte ^ 4 : byte)),
};

test('a sound volume has no problems, with garbage and staged files in it too', async () => {
  const engine = await openEngine((await sample()).store);
  const fd = await engine.call({ op: 'stage' });
  await engine.call({ op: 'write', fd, position: FAR, data: pattern(50_000, 1) });
  await Promise.all([write(engine, '/dir/large', 'x'), remove(engine, '/dir/sub'), write(engine, '/sparse', '')]);
  expect(await check(engine, true)).toEqual({ ok: true, problems: [], recovered: [] });
});

test.for(Object.keys(DAMAGE))(
  'any one record that is %s spoils only its own files, and is found and mended',
  async (kind) => {
    const keys = [...(await storedEntries((await sample()).store)).keys()].filter((key) => key[0] !== 'h');
    expect(new Set(keys.map((key) => key[0]))).toEqual(new Set('bdinr'));
    for (const key of keys) {
      const { store } = await sample();
      await tamper(store, key, DAMAGE[kind]((await storedEntries(store)).get(key)));
      const engine = await openEngine(store);
      const lost = await spoiled(engine);
      const writing = vi.spyOn(store, 'write');
      const { ok, problems } = await check(engine);
      expect([ok, writing.mock.calls.length], key).toEqual([false, 0]);

      // Each spoiled file is named, or lies below a directory that is; and each file that is named is spoiled.
      const named = problems.flatMap(({ path, kind: problem }) => (path ? [{ path, problem }] : []));
      for (const path of lost)
        expect(
          named.some((found) => path.startsWith(found.path)),
          `${key} ${path}`,
        ).toBe(true);
      for (const { path, problem } of named)
        if (CONTENT[path] && problem !== 'links') expect(lost, key).toContain(path);

      expect((await check(engine, true)).ok, key).toBe(true);
      expect((await check(await openEngine(store))).problems, key).toEqual([]);
      for (const path of Object.keys(CONTENT).filter((candidate) => !lost.includes(candidate))) {
        expect((await contentOf(engine, path)).equals(CONTENT[path]), `${key} ${path}`).toBe(true);
      }
    }
  },
  30_000,
);

describe('repair', () => {
  test('moves a file with a bad page out of its place, with its other pages', async () => {
    const { store, inos } = await sample();
    const [key, block] = [...(await storedEntries(store))].find(([, value]) => value.length === 3 * PAGE_BYTES);
    await tamper(store, key, block.fill(0, PAGE_BYTES + 7, PAGE_BYTES + 9));
    const engine = await openEngine(store);
    const { problems, recovered } = await check(engine, true);
    const message = `its content is missing or damaged, first at byte ${PAGE_BYTES}`;
    expect(problems).toEqual(['/dir/copy', '/dir/large'].map((path) => ({ kind: 'content', path, message })));
    expect(recovered).toContain(`/lost+found/#${inos['/dir/large']}-large`);
    const expected = Buffer.from(CONTENT['/dir/large']).fill(0, PAGE_BYTES, 2 * PAGE_BYTES);
    expect([expected.equals(await readBytes(engine, recovered[0])), await list(engine, '/dir')]).toEqual([
      true,
      ['sub'],
    ]);
  });

  test('saves a subtree that lost its entry, whole', async () => {
    const { store, inos } = await sample();
    await tamper(store, entryKey(1, 'dir'));
    const engine = await openEngine(store);
    await expect(list(engine, '/')).rejects.toMatchObject({ code: 'EIO' });
    const { recovered } = await check(engine, true);
    expect(recovered).toEqual([`/lost+found/#${inos['/dir']}`]);
    expect((await contentOf(engine, `${recovered[0]}/sub/hard`)).equals(CONTENT['/small'])).toBe(true);
  });

  test('makes a lost directory again in its place, and saves the blocks of a lost file', async () => {
    const { store, inos } = await sample();
    for (const path of ['/', '/dir', '/other/page']) await tamper(store, inodeKey(inos[path]));
    const engine = await openEngine(store);
    const { recovered } = await check(engine, true);
    expect(await list(engine, '/dir')).toEqual(['copy', 'large', 'sub']);
    expect((await contentOf(engine, recovered[0])).equals(CONTENT['/other/page'])).toBe(true);
  });

  test('mends records that are well formed and wrong', async () => {
    const { store, inos } = await sample();
    await rewrite(store, inodeKey(inos['/small']), { nlink: 5 });
    await rewrite(store, entryKey(1, 'small'), { linked: false });
    await rewrite(store, inodeKey(inos['/dir/copy']), { size: PAGE_BYTES + 5 });
    const [cycle, marker] = [entryKey(inos['/dir/sub'], 'up'), orphanKey(inos['/sparse'])];
    await tamper(store, cycle, encodeRecord(cycle, { ino: inos['/dir'], type: 0o40000, linked: false }));
    await tamper(store, marker, encodeRecord(marker, { timeMs: 0, releases: [] }));
    const { ok, problems } = await check(await openEngine(store), true);
    expect([ok, ...problems.map(({ path, message }) => `${path}: ${message}`).toSorted()]).toEqual([
      true,
      `/dir/copy: its content is missing or damaged, first at byte ${PAGE_BYTES}`,
      '/dir/sub/up: the directory is also at /dir',
      '/dir/sub: it counts 1 entries and has 2',
      '/small: it counts 5 links and has 2',
      '/small: it is marked as having one name',
      '/sparse: it is marked as removed',
    ]);
  });

  test.for(Object.keys(DAMAGE))('gets past a journal entry that is %s', async (kind) => {
    const { store } = await sample();
    const writer = await openEngine(store);
    for (const path of ['/dir/a', '/other/b', '/c']) await write(writer, path, path);
    const [key, value] = [...(await storedEntries(store))].findLast(([, bytes]) =>
      Buffer.from(bytes).includes('/other/b'),
    );
    await tamper(store, key, DAMAGE[kind](value));
    const engine = await openEngine(store);
    await expect(read(engine, '/c')).rejects.toThrow(/EIO.*journal is damaged; check/);
    expect(await check(engine)).toMatchObject({ ok: false, problems: [{ kind: 'journal' }] });
    expect((await check(engine, true)).ok).toBe(true);
    const fresh = await openEngine(store);
    expect([await read(fresh, '/dir/a'), await read(fresh, '/c'), await spoiled(fresh)]).toEqual(['/dir/a', '/c', []]);
  });
});

test('a check finds nothing wrong while another engine keeps changing the volume', async () => {
  const { store } = await sample();
  const limits = { journalBytes: 4096, journalEntries: 3, historyBytes: 100_000 };
  const [checker, writer] = await Promise.all([openEngine(store), openEngine(store, { limits })]);
  const changing = (async () => {
    for (let n = 0; n < 60; n++) {
      await write(writer, `/dir/${n % 7}`, pattern(n * 1000, n));
      if (n % 5 === 0) await writer.call({ op: 'usage' });
    }
  })();
  for (let n = 0; n < 10; n++) expect((await check(checker)).problems).toEqual([]);
  await changing;
});
