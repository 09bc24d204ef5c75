import { fsError, isDirectory, isSymlink, O_APPEND, O_CREAT, O_EXCL, O_NOFOLLOW, O_RDWR, O_TRUNC } from '@cairnfs/core';
import { openEngine } from '@cairnfs/engine';
import { MemoryStore } from '@cairnfs/store';
import { describe, expect, test, vi } from 'vitest';
import { Random } from '../../../engine/src/simulation/random.ts';
import { defineBackend } from '../backend.ts';
import { copying } from '../contract/probe.ts';
import { memory } from '../memory.ts';
import { OverlayDriver } from './driver.ts';
import { overlay as overlayOf } from './overlay.ts';

const SEEDS = Number(process.env.CAIRNFS_OVERLAY_SEEDS ?? 3);
const MARKS = '.cairnfs-overlay';
const bytes = (text) => new TextEncoder().encode(text);
const text = (data) => new TextDecoder().decode(data);
const write = (file, content, flags = O_RDWR | O_CREAT | O_TRUNC) =>
  ({ op: 'writeFile', file, data: bytes(content), flags, mode: 0o666, flush: false }) as const;
const read = async (driver, file) => text(await driver.call({ op: 'readFile', file, flags: 0 }));
const mkdir = (path) => ({ op: 'mkdir', path, mode: 0o777, recursive: true });
const rename = (path, dest) => ({ op: 'rename', path, dest });
const rm = (path) => ({ op: 'rm', path, recursive: true, force: false });
const stat = (driver, file) => driver.call({ op: 'stat', file, follow: false });
const names = async (driver, path) => (await driver.call({ op: 'readdir', path, recursive: false })).map((e) => e.name);

async function furnished(store = new MemoryStore()) {
  const driver = await openEngine(store);
  for (const request of [
    ...['/a/a/a', '/a/c', '/c/a', `/c/${MARKS}`].map(mkdir),
    ...['/b', '/a/b', '/a/a/b', '/a/a/a/c', '/c/b', `/c/${MARKS}/b`].map((path) => write(path, `lower ${path}`)),
    { op: 'symlink', target: 'a/a', path: '/l' },
    { op: 'symlink', target: '/b', path: '/a/l' },
    { op: 'symlink', target: '../c/c', path: '/c/l' },
    { op: 'chmod', file: '/a/b', follow: true, mode: 0o751 },
    { op: 'chown', file: '/a/a', follow: true, uid: 7, gid: 8 },
    { op: 'setxattr', file: '/a/a/b', name: 'user.x', data: bytes('kept') },
  ]) {
    await driver.call(request);
  }
  return driver;
}

/** `before` sees each request to the upper layer, and may throw. */
async function layers({ hasTransactions = true } = {}) {
  const [below, above] = [new MemoryStore(), new MemoryStore()];
  await (await furnished(below)).close();
  async function open(before = (_request) => {}) {
    const upper = await openEngine(above);
    const call = async (request) => {
      if (request.op === 'begin' && !hasTransactions) throw fsError('ENOTSUP');
      before(request);
      return upper.call(request);
    };
    const lower = await openEngine(below, { readOnly: true });
    return OverlayDriver.open(lower, { call, watch: upper.watch.bind(upper), close: () => upper.close() });
  }
  return { open, below, above };
}

async function treeOf(driver) {
  const tree = {};
  for (const { name, parent, type } of await driver.call({ op: 'readdir', path: '/', recursive: true })) {
    const path = parent ? `/${parent}/${name}` : `/${name}`;
    const { mode, uid, gid } = await stat(driver, path);
    const attributes = isSymlink(type) ? [] : await driver.call({ op: 'listxattr', file: path });
    const content = isSymlink(type) ? driver.call({ op: 'readlink', path }) : !isDirectory(type) && read(driver, path);
    tree[path] = [type, mode, uid, gid, attributes, await content];
  }
  return tree;
}

function randomRequest(random) {
  const name = () => random.pick(random.chance(0.9) ? ['a', 'a', 'b', 'c', 'c', 'l'] : ['..', '.', MARKS, `${MARKS}~`]);
  const any = () =>
    `/${Array.from({ length: random.pick([1, 1, 2, 2, 2, 3]) }, name).join('/')}${random.chance(0.04) ? '/' : ''}`;
  const [path, dest, follow, content] = [any(), any(), random.chance(0.6), `new ${random.below(1000)}`];
  const flags =
    random.pick([O_CREAT | O_TRUNC, O_CREAT | O_APPEND, O_CREAT | O_EXCL, O_TRUNC | O_NOFOLLOW, 0]) | O_RDWR;
  const beneath = random.pick([undefined, '/a', '/l', '/c']);
  const options = { recursive: true, force: follow, merge: true, mode: 0, verbatimSymlinks: random.chance(0.5) };
  return random.pick([
    ...Array.from({ length: 5 }, () => rename(path, dest)),
    write(path, content),
    write(path, content, flags),
    mkdir(path),
    { ...mkdir(path), recursive: false },
    { op: 'unlink', path },
    { op: 'rmdir', path },
    { ...rm(path), recursive: follow, force: random.chance(0.5) },
    { op: 'link', path, dest },
    { op: 'symlink', target: dest.slice(random.below(2)), path },
    { op: 'copyFile', path, dest, mode: random.below(2) },
    { op: 'cp', path, dest, shallow: false, options },
    { op: 'truncate', file: path, length: random.below(3) * 4 },
    { op: 'chmod', file: path, follow, mode: random.pick([0o700, 0o2755]) },
    { op: 'chown', file: path, follow, uid: 5, gid: -1 },
    { op: 'setxattr', file: path, name: 'user.y', data: bytes(content) },
    { op: 'getxattr', file: path, name: 'user.x' },
    { op: 'readFile', file: path, flags: 0 },
    { op: 'readdir', path, recursive: follow, beneath },
    { op: 'realpath', path },
    { op: 'readlink', path },
    { op: 'access', path, mode: random.below(8) },
    { op: 'openVersion', path, beneath, maxBytes: 100 },
    { op: 'removeBeneath', path, beneath },
    {
      op: 'writeBeneath',
      path: path.replaceAll('..', 'c'),
      beneath,
      data: content,
      expected: follow ? undefined : null,
    },
    { op: 'open', path, flags, mode: 0o640 },
  ]);
}

/** What a request gives, without the numbers that differ between any two volumes. */
async function outcomeOf(driver, given) {
  const request = structuredClone(given);
  try {
    if (request.op === 'writeBeneath') {
      request.data = await driver.call({ op: 'stage' });
      await driver.call({ op: 'write', fd: request.data, data: bytes(given.data), position: null });
    }
    const result = await driver.call(request);
    if (request.op === 'open') return text(await driver.call({ op: 'read', fd: result, length: 99, position: null }));
    return result?.stat ? { ...result, stat: [result.stat.mode, result.stat.size] } : result;
  } catch (error) {
    return { code: error.code ?? error, syscall: error.syscall };
  }
}

describe.for([true, false])('with transactions in the upper layer: %s', (hasTransactions) => {
  test('random requests give what they give on a plain volume, across reopenings', { timeout: 600_000 }, async () => {
    for (let seed = 1; seed <= SEEDS; seed++) {
      const random = new Random(hasTransactions ? seed : -seed);
      const { open } = await layers({ hasTransactions });
      const plain = await furnished();
      let overlay = await open();
      for (let step = 1; step <= 80; step++) {
        const request = randomRequest(random);
        const expected = await outcomeOf(plain, request);
        // Without transactions these keep what they have made before they fail.
        if (!hasTransactions && expected?.code && (request.op === 'cp' || request.recursive)) continue;
        const where = `seed ${seed}, step ${step}: ${JSON.stringify(request)}`;
        expect(await outcomeOf(overlay, request), where).toEqual(expected);
        if (step % 40 > 0) continue;
        await overlay.close();
        overlay = await open();
        expect(await treeOf(overlay), where).toEqual(await treeOf(plain));
      }
      await Promise.all([overlay.close(), plain.close()]);
    }
  });

  test.for([
    ['an append', [], write('/a/a/b', '+', O_RDWR | O_APPEND)],
    ['an overwrite', [], write('/a/a/b', 'new')],
    ['unlinking a copy', [write('/a/b', 'new')], { op: 'unlink', path: '/a/b' }],
    ['a cp over a lower file', [], copying('/b', '/a/b')],
    ['a cp over an upper file', [write('/a/b', 'new')], copying('/b', '/a/b')],
    ['removing a lower tree', [], rm('/a/a')],
    ['removing an emptied directory', [rename('/a/a/a', '/d'), rm('/d/c')], { op: 'rmdir', path: '/d' }],
    ['renaming a file over another', [], rename('/a/b', '/c/b')],
    ['renaming a directory over an emptied one', [rm('/a/a/a/c')], rename('/c', '/a/a/a')],
  ])('a crash at any point of %s leaves the tree as before or as after', async ([, first, request]) => {
    const plain = await furnished();
    for (const each of first) await plain.call(structuredClone(each));
    const before = await treeOf(plain);
    await plain.call(structuredClone(request));
    const after = await treeOf(plain);
    const changes = new Set(['mkdir', 'writeFile', 'rename', 'unlink', 'rm', 'rmdir', 'copyFile', 'end']);
    for (let allowed = 0, hasFinished = false; !hasFinished; allowed++) {
      const { open } = await layers({ hasTransactions });
      let left = Infinity;
      const dying = await open(({ op }) => {
        if (changes.has(op)) left--;
        if (left < 0) throw new Error('crashed');
      });
      for (const each of first) await dying.call(structuredClone(each));
      left = allowed;
      hasFinished = (await outcomeOf(dying, request)) === undefined;
      expect(hasFinished ? [after] : [before, after]).toContainEqual(await treeOf(await open()));
    }
  });

  test('a file too large for a transaction is copied whole, and leaves nothing behind', async () => {
    const { open, below, above } = await layers({ hasTransactions });
    const lower = await openEngine(below);
    const size = 16 * 1024 * 1024 + 1;
    await lower.call({ op: 'truncate', file: '/b', length: size });
    await lower.call(write('/b', 'end', O_RDWR | O_APPEND));
    const overlay = await open();
    await overlay.call(write('/b', '!', O_RDWR | O_APPEND));
    const data = await overlay.call({ op: 'readFile', file: '/b', flags: 0 });
    expect([text(data.subarray(0, 8)), text(data.subarray(size))]).toEqual(['lower /b', 'end!']);
    expect(await names(await openEngine(above), `/${MARKS}/work`)).toEqual([]);
  });

  test('watchers in another tab hear of changes under the inodes they know, and of no bookkeeping', async () => {
    const { open } = await layers({ hasTransactions });
    const [writer, watcher] = [await open(), await open()];
    const heard = [];
    watcher.watch((changes) => heard.push(...changes.map(({ kind, path, ino }) => [kind, path, ino])));
    const inos = [];
    for (const path of ['/a/a/b', '/a/b', '/b', '/c']) inos.push((await stat(watcher, path)).ino);
    await writer.call(write('/a/a/b', '+', O_RDWR | O_APPEND));
    await writer.call(write('/a/b', 'new'));
    await writer.call({ op: 'unlink', path: '/b' });
    await writer.call(rename('/c', '/d'));
    await vi.waitFor(() => expect(heard.at(-1)?.[0]).toBe('move'));
    expect(heard).toEqual([
      ['write', '/a/a/b', inos[0]],
      ['write', '/a/b', inos[1]],
      ['remove', '/b', inos[2]],
      ['move', '/c', inos[3]],
    ]);
    for (const path of ['/a/b', '/d/b']) {
      const { ino } = await stat(watcher, path);
      heard.length = 0;
      await writer.call(copying('/a/a/b', path));
      await vi.waitFor(() => expect(heard.at(-1)?.[0]).toBe('create'));
      expect(heard).toEqual([
        ['remove', path, ino],
        ['create', path, (await stat(watcher, path)).ino],
      ]);
    }
  });
});

test('a lower layer that could be written is left as it was, and the upper holds only the changes', async () => {
  const [lower, upper] = [await furnished(), await openEngine(new MemoryStore())];
  const before = await treeOf(lower);
  const overlay = await OverlayDriver.open(lower, upper);
  for (const request of [write('/a/b', 'new'), rename('/c', '/d'), rm('/a/a')]) await overlay.call(request);
  expect(await treeOf(lower)).toEqual(before);
  expect(Object.keys(await treeOf(upper)).filter((path) => !path.includes(MARKS))).toEqual(['/a', '/d', '/a/b']);
});

test('a directory that is removed and made again is empty', async () => {
  const { open } = await layers();
  const overlay = await open();
  await overlay.call(rm('/a'));
  await overlay.call(mkdir('/a/a'));
  expect([await names(await open(), '/a'), await names(overlay, '/a/a')]).toEqual([['a'], []]);
});

test('files that are named like the bookkeeping are ordinary files', async () => {
  const overlay = await (await layers()).open();
  await overlay.call({ op: 'unlink', path: '/a/b' });
  await overlay.call(mkdir(`/a/${MARKS}/removed`));
  await overlay.call(write(`/a/${MARKS}/removed/c`, ''));
  await overlay.call(write(`/a/${MARKS}/origin`, '/c'));
  expect(await names(overlay, '/a')).toEqual([MARKS, 'a', 'c', 'l']);
  await overlay.call(rm(`/a/${MARKS}`));
  expect(await names(overlay, '/a')).toEqual(['a', 'c', 'l']);
});

test('a copy-up keeps the times and the inode of a file and of its directories', async () => {
  const overlay = await (await layers()).open();
  const seen = () =>
    Promise.all(['/a', '/a/a', '/a/a/b'].map((path) => stat(overlay, path).then(({ ino, mtimeMs }) => [ino, mtimeMs])));
  const before = await seen();
  await overlay.call({ op: 'chmod', file: '/a/a/b', follow: true, mode: 0o600 });
  expect(await seen()).toEqual(before);
});

test('a descriptor on a lower file follows it through a rename and a write', async () => {
  const overlay = await (await layers()).open();
  const fd = await overlay.call({ op: 'open', path: '/a/a/b', flags: 0, mode: 0 });
  await overlay.call({ op: 'read', fd, length: 6, position: null });
  await overlay.call(rename('/a', '/d'));
  await overlay.call({ op: 'chmod', file: fd, follow: true, mode: 0o600 });
  await overlay.call(write('/d/a/b', '+', O_RDWR | O_APPEND));
  expect(await read(overlay, fd)).toBe('/a/a/b+');
  expect(await stat(overlay, fd)).toEqual(await stat(overlay, '/d/a/b'));
});

test('tabs that change the same lower files at once lose nothing', async () => {
  const { open } = await layers();
  const tabs = [await open(), await open(), await open()];
  const files = ['/b', '/a/b', '/a/a/b', '/a/a/a/c'];
  await Promise.all(
    tabs.flatMap((tab, index) => files.map((file) => tab.call(write(file, `${index}`, O_RDWR | O_APPEND)))),
  );
  for (const file of files)
    expect(
      (await read(tabs[0], file))
        .slice(6 + file.length)
        .split('')
        .toSorted(),
    ).toEqual(['0', '1', '2']);
  const moves = await Promise.allSettled(tabs.map((tab, index) => tab.call(rename('/c', `/c${index}`))));
  expect(moves.map(({ reason }) => reason?.code).toSorted()).toEqual(['ENOENT', 'ENOENT', undefined]);
  expect(await names(tabs[1], '/')).toEqual(['a', 'b', `c${moves.findIndex(({ reason }) => !reason)}`, 'l']);
});

test("a user other than root may change a lower file if the file's owner may", async () => {
  const lower = memory();
  const owner = await lower.open();
  await owner.call(write('/open', 'old'));
  await owner.call({ ...write('/closed', 'old'), mode: 0o444 });
  const driver = await overlayOf(lower, memory()).open({ uid: 1000, gid: 1000 });
  await driver.call(write('/open', 'new'));
  for (const request of [{ op: 'access', path: '/closed', mode: 2 }, write('/closed', 'new')]) {
    await expect(driver.call(request)).rejects.toMatchObject({ code: 'EACCES' });
  }
  expect([await read(driver, '/open'), await read(driver, '/closed')]).toEqual(['new', 'old']);
});

test('bad layers are refused, and one that has opened is closed again', async () => {
  expect(() => overlayOf(memory(), undefined)).toThrow(/"upper" argument must be a backend/);
  const same = memory();
  expect(() => overlayOf(same, same)).toThrow(/different backends/);
  const close = vi.fn();
  const broken = defineBackend('broken', () => Promise.reject(fsError('EIO')));
  await expect(
    overlayOf(
      broken,
      defineBackend('spy', () => ({ close })),
    ).open(),
  ).rejects.toThrow(/EIO/);
  expect(close).toHaveBeenCalledOnce();
});
