import { gzipSync } from 'node:zlib';
import { memory } from '@cairnfs/backends';
import { MemoryStore } from '@cairnfs/cairnfs';
import { describe, expect, test } from 'vitest';
import { clearAbandonedImports, importArchive, importFiles } from './index.ts';
import { craft, describeTree, exported, newVolume } from './testing/kit.js';

async function project(isMounted) {
  const { volume, fs } = await newVolume();
  if (isMounted) await volume.mount('/in', memory());
  await fs.mkdir('/in/p/src', { recursive: true, mode: 0o711 });
  await fs.mkdir('/in/p-outside');
  await Promise.all(['/in/p/a', '/in/p/src/old', '/in/p-outside/file'].map((path) => fs.writeFile(path, 'old')));
  const links = { out: '../p-outside', absolute: '/in/p-outside/file', inner: 'src', dangling: '/none' };
  for (const [name, target] of Object.entries(links)) await fs.symlink(target, `/in/p/${name}`);
  return { volume, fs, before: await describeTree(fs, '/'), text: (path) => fs.readFile(`/in/${path}`, 'utf8') };
}

describe.each([
  ['zip', false],
  ['tar', false],
  ['tar', true],
])('%s, in a mount: %s', (format, isMounted) => {
  test('merges into a directory that has files', async () => {
    const { volume, fs, text } = await project(isMounted);
    const lines = ['a: first', 'src/', 'src/new: 1', 'inner/also: 2', 'absolute: 3', 'b -> c/d', 'b/e: 4', 'a: last'];
    const summary = await importArchive(volume, await craft(format, ...lines), '/in/p');
    const paths = ['p/a', 'p/src/old', 'p/src/new', 'p/src/also', 'p/absolute', 'p/c/d/e', 'p-outside/file'];
    expect(await Promise.all(paths.map(text))).toEqual(['last', 'old', '1', '2', '3', '4', 'old']);
    expect(summary).toEqual({ files: 5, directories: 4, symlinks: 1, bytes: 8, skipped: [] });
    expect((await fs.stat('/in/p/src')).mode & 0o777).toBe(0o711);
    expect([await fs.readdir('/'), await fs.readdir('/in')]).toEqual([['in'], ['p', 'p-outside']]);
  });

  test.each([
    [['../x'], 'EACCES', '../x'],
    [['d/../../x'], 'EACCES', 'd/../../x'],
    [['/in/x'], 'EACCES', '/in/x'],
    [['C:/x'], 'EACCES', 'C:/x'],
    [['l -> /in', 'l/x'], 'EACCES', 'l/x'],
    [['d/l -> ../..', 'd/l/x'], 'EACCES', 'd/l/x'],
    [['l -> .', 'm -> l/l/..', 'm/x'], 'EACCES', 'm/x'],
    [['out/deep/x'], 'EACCES', 'out/deep/x'],
    [['l -> out', 'l/x'], 'EACCES', 'l/x'],
    [['dangling/x'], 'ENOTDIR', 'dangling/x'],
    [['l -> l', 'l/x'], 'ELOOP', 'l/x'],
    [['d/x', 'd -> /in'], 'EISDIR', 'd'],
    [['f', 'f/x'], 'ENOTDIR', 'f/x'],
    [['src'], 'EISDIR', 'src'],
    [['src/old/x'], 'ENOTDIR', 'src/old/x'],
    [['src/x', 'inner/x'], 'EEXIST', 'inner/x'],
    [['n'.repeat(256)], 'ENAMETOOLONG', 'n'.repeat(256)],
  ])('refuses %j by name, and changes nothing', async (lines, code, path) => {
    const { volume, fs, before } = await project(isMounted);
    const archive = await craft(format, 'a: new', 'fresh: new', ...lines);
    await expect(importArchive(volume, archive, '/in/p')).rejects.toMatchObject({ code, path });
    expect(await describeTree(fs, '/')).toEqual(before);
  });
});

test.each([
  ['zip', ['..\\x'], {}, 'EACCES'],
  ['tar', ['h => ../p-outside/file'], {}, 'EACCES'],
  ['tar', ['h => out/file'], {}, 'ENOENT'],
  ['tar', [`l -> ${'a/'.repeat(2048)}`, 'l/x'], {}, 'ENAMETOOLONG'],
  ['tar', ['a: new'], { overwrite: false }, 'EEXIST'],
  ['tar', ['1', '2', '3'], { maxEntries: 2 }, 'E2BIG'],
  ['zip', ['1', '2', '3'], { maxEntries: 2 }, 'E2BIG'],
  ['zip', ['1/2/3/4'], { maxEntries: 2 }, 'E2BIG'],
  ['tar', ['1: abc', '2: abc'], { maxBytes: 5 }, 'E2BIG'],
  ['zip', ['1: abc', '2: abc'], { maxBytes: 5 }, 'E2BIG'],
  ['zip', ['1'], { overwite: false }, 'ERR_INVALID_ARG_VALUE'],
  ['zip', ['1'], { strip: -1 }, 'ERR_INVALID_ARG_VALUE'],
  ['zip', ['1'], { filter: async () => false }, 'ERR_INVALID_ARG_VALUE'],
])('refusal %#: a %s changes nothing', async (format, lines, options, code) => {
  const { volume, fs, before } = await project();
  // Without its Unicode path, a backslash in a zip is a slash.
  const archive = Buffer.from((await craft(format, ...lines)).toString('latin1').replaceAll('up', 'xx'), 'latin1');
  await expect(importArchive(volume, archive, '/in/p', options)).rejects.toMatchObject({ code });
  expect(await describeTree(fs, '/')).toEqual(before);
});

test('strip and filter choose the entries, and missing parents are made', async () => {
  const { volume, fs } = await newVolume();
  const archive = await craft('tar', './top/', './top/a: 1', './top/b.log: 22', './top/h => ./top/a', 'README');
  const asked = [];
  const filter = (path, { type, size }) => asked.push([path, type, size]) && !path.endsWith('.log');
  const { skipped } = await importArchive(volume, archive, 'x/./y/z/', { strip: 1, filter });
  expect([await fs.readdir('/x/y/z'), skipped]).toEqual([['a', 'h'], ['README']]);
  expect(asked).toEqual([
    ['a', 'file', 1],
    ['b.log', 'file', 2],
    ['h', 'file', 0],
  ]);
  expect([(await fs.stat('/x/y/z')).mtimeMs, (await fs.stat('/x/y/z/h')).nlink]).toEqual([1e12, 2]);
});

test('cancelling at any report of progress changes nothing, not even the time of the root', async () => {
  const { volume, fs, before } = await project();
  const { mtimeMs } = await fs.stat('/');
  const archive = await craft('tar', 'a: new', `large: ${'x'.repeat(2_200_000)}`, 'last');
  for (let stopAt = 1; ; stopAt++) {
    const [stopper, reports] = [new AbortController(), []];
    const onProgress = (progress) => reports.push(progress) === stopAt && stopper.abort('enough');
    const outcome = await importArchive(volume, archive, '/', { signal: stopper.signal, onProgress }).catch(String);
    if (outcome !== 'enough') {
      const done = reports.map((progress) => progress.done);
      expect([done.length > 3, done[0], done.at(-1)]).toEqual([true, 0, archive.length]);
      expect(done).toEqual(done.toSorted((a, b) => a - b));
      return;
    }
    expect([await describeTree(fs, '/'), (await fs.stat('/')).mtimeMs]).toEqual([before, mtimeMs]);
  }
});

test('a user who is not root imports directories that forbid writing, or nothing if one move is refused', async () => {
  const store = new MemoryStore();
  const root = await newVolume({ store });
  await root.fs.mkdir('/home/roots', { recursive: true });
  await root.fs.chown('/home', 7, 7);
  const { volume, fs } = await newVolume({ store, uid: 7, gid: 7, umask: 0o077 });
  await root.fs.mkdir('/from/locked/deeper', { recursive: true });
  await root.fs.writeFile('/from/locked/deeper/file', 'x', { mode: 0o444 });
  for (const path of ['/from/locked', '/from/locked/deeper']) await root.fs.chmod(path, 0o555);
  await importArchive(volume, await exported(volume, '/from'), '/home');
  expect(await describeTree(fs, '/home/locked')).toEqual(await describeTree(fs, '/from/locked'));

  const refused = importArchive(volume, await craft('zip', 'a', 'roots/b'), '/home');
  await expect(refused).rejects.toMatchObject({ code: 'EACCES', path: 'roots/b' });
  expect(await fs.readdir('/home')).toEqual(['locked', 'roots']);
});

test('in a mount, the moves before one that fails are taken back', async () => {
  const { volume, fs, text } = await project(true);
  await volume.mount('/in/p/src', memory());
  const refused = importArchive(volume, await craft('zip', 'a: new', 'b', 'src/c'), '/in/p');
  await expect(refused).rejects.toMatchObject({ code: 'EXDEV', path: 'src/c' });
  expect([await text('p/a'), await fs.readdir('/in')]).toEqual(['old', ['p', 'p-outside']]);
  expect(await fs.readdir('/in/p')).not.toContain('b');
});

test('imports at once into one directory all arrive, and clear only the stages that nobody holds', async () => {
  const { volume, fs } = await newVolume();
  const [dead, old, recent] = ['l0', 't1', 't2'].map((id) => `.cairnfs-import-${id.padEnd(17, '0')}`);
  for (const name of [dead, old, recent]) await fs.mkdir(`/${name}/tree/d`, { recursive: true });
  await fs.utimes(`/${old}`, 0, 0);
  const archives = await Promise.all(['1', '2', '3'].map((name) => craft('tar', `d/${name}`)));
  await Promise.all(archives.map((archive) => importArchive(volume, gzipSync(archive), '/to')));
  expect([await fs.readdir('/'), await fs.readdir('/to/d')]).toEqual([
    [recent, 'to'],
    ['1', '2', '3'],
  ]);
  expect(String(await exported(volume, '/'))).not.toContain(recent);
  await fs.mkdir(`/${dead}`);
  expect(await clearAbandonedImports(volume)).toBe(1);
});

test('a target that is a file, or a volume that is read-only, is refused', async () => {
  const store = new MemoryStore();
  const { volume, fs } = await newVolume({ store });
  await fs.writeFile('/file', '');
  const files = [new File(['x'], 'x')];
  await expect(importFiles(volume, files, '/file')).rejects.toMatchObject({ code: 'ENOTDIR', path: '/file' });
  const readOnly = (await newVolume({ store, readOnly: true })).volume;
  await expect(importFiles(readOnly, files, '/to')).rejects.toMatchObject({ code: 'EROFS', path: '/to' });
  await expect(importFiles(volume, 'x', '/to')).rejects.toMatchObject({ code: 'ERR_INVALID_ARG_TYPE' });
});
