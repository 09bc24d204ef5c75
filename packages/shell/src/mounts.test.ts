import { memory, overlay, volumeBackend, webStorage } from '@cairnfs/backends';
import { MemoryStore, openVolume } from '@cairnfs/cairnfs';
import { describe, expect, onTestFinished, test } from 'vitest';
import { treeBackend } from '../../backends/src/tree/driver.ts';
import { FakeStorage } from '../../backends/src/web-storage/fake-storage.js';
import { Shell } from './index.ts';

/** Like a local folder: no links, modes or times, and each mount of it is a device of its own. */
function folder() {
  const entries = new Map();
  const tree = {
    root: { type: 'directory' },
    lookup: (path) => entries.get(path),
    list: (_, directory) =>
      [...entries]
        .filter(([, { parent }]) => parent === directory)
        .map(([at, { type }]) => [at.split('/').pop(), type]),
    read: (_, start, end, { content }) => content.slice(start, end),
    write: (path, content, parent) => entries.set(path, { type: 'file', size: content.size, content, parent }),
    mkdir: (path, parent) => entries.set(path, { type: 'directory', parent }),
    remove: (path) => entries.delete(path),
  };
  return treeBackend('folder', () => tree, { hasLinks: false });
}

async function start(mounts, options = {}) {
  const volume = await openVolume('v', { store: new MemoryStore(), mounts, ...options });
  onTestFinished(() => volume.close().catch(() => {}));
  const fs = volume.fs.promises;
  await fs.mkdir('/d/sub', { recursive: true });
  await Promise.all([fs.writeFile('/d/a', 'one', { mode: 0o700 }), fs.writeFile('/d/sub/b', 'two')]);
  return { volume, fs, sh: new Shell(volume.fs) };
}

const failure = (promise) => promise.then(() => 'no error').catch((error) => error.code);

/** A shell for which `mishap` happens just after each call of `name`. */
const withMishap = (fs, name, mishap) =>
  new Shell({ promises: { ...fs, [name]: (...args) => fs[name](...args).then(() => mishap(...args)) } });

describe.for([
  ['memory', memory],
  ['an overlay', () => overlay(memory(), memory())],
  ['web storage', () => webStorage(new FakeStorage())],
  ['a folder', folder],
])('with %s mounted', ([, backend]) => {
  test.for(['the volume', 'a scope'])('trees are copied, merged and moved both ways on %s', async (where) => {
    const { volume } = await start({ '/d/m': backend() });
    const sh = new Shell(where === 'a scope' ? volume.scope('/d') : volume.fs);
    if (where !== 'a scope') await sh.cd('/d');
    await sh.mv('a', 'sub');
    await sh.cp('sub', 'm', { recursive: true });
    await sh.cp('sub', 'm', { recursive: true });
    await sh.cp('sub', 'm', { recursive: true, preserve: true });
    await sh.mv('sub', 'm/moved');
    await sh.mv(['m/moved', 'm/sub'], '.');
    expect(await sh.cat(['moved/a', 'moved/b', 'sub/a', 'sub/b'])).toBe('one\ntwo\none\ntwo');
    const found = (await sh.find('.')).map((path) => path.slice(sh.pwd().length).replace(/^\//, ''));
    expect(found).toEqual(['', 'm/', 'moved/', 'moved/a', 'moved/b', 'sub/', 'sub/a', 'sub/b']);
    expect((await sh.du('.', { apparentSize: true })).total).toBe(12);
    expect([await failure(sh.mv('m', 'n')), await failure(sh.rm('m', { recursive: true }))]).toEqual([
      'EBUSY',
      'EBUSY',
    ]);
  });
});

test('a link in a scope leads no command out of it', async () => {
  const { volume, fs } = await start({});
  await fs.symlink('/d/a', '/d/sub/out');
  const sh = new Shell(volume.scope('/d/sub'));
  const calls = [sh.cat('out'), sh.cat('../a'), sh.cp('b', 'out'), sh.rm('..', { recursive: true })];
  expect(await Promise.all(calls.map(failure))).toEqual(['ENOENT', 'ENOENT', 'ENOENT', 'EBUSY']);
  expect(await sh.find('..', { dereference: true })).toEqual(['/', '/b', '/out']);
});

describe('mv across mounts', () => {
  test.for([
    ['a mirror of web storage', () => webStorage(new FakeStorage(50_000))],
    ['an overlay on one', () => overlay(memory(), webStorage(new FakeStorage(50_000)))],
  ])('keeps the sources that %s accepts and then cannot store', async ([, backend]) => {
    const { volume, fs, sh } = await start({ '/m': backend() }, { sync: 'mirror' });
    const names = ['x', 'y', 'z'];
    for (const name of names) await fs.writeFile(`/d/${name}`, name.repeat(100_000));
    await sh.cd('/d');
    expect(await failure(sh.mv(names, '/m'))).not.toBe('no error');
    await volume.flush().catch(() => {});
    expect([await fs.readdir('/d'), await fs.readdir('/m')]).toEqual([['a', 'sub', ...names], []]);
  });

  test.for(['cp', 'rename'])('keeps the source if its %s is lost and another flush is told', async (step) => {
    const store = new MemoryStore();
    let isFull = false;
    const write = (given) => (isFull ? Promise.reject(new Error('full')) : store.write(given));
    const target = await start({}, { sync: 'mirror', store: { read: (all) => store.read(all), write, close() {} } });
    const { fs } = await start({ '/m': target.volume });
    async function lose(...args) {
      if (step === 'rename' && args[0] === '/d/a') return fs.rename(...args);
      await target.volume.flush();
      isFull = true;
      await fs[step](...args);
      await target.volume.flush().catch(() => (isFull = false));
    }
    expect(await failure(new Shell({ promises: { ...fs, [step]: lose } }).mv('/d/a', '/m/new'))).not.toBe('no error');
    expect([await fs.readFile('/d/a', 'utf8'), await fs.readdir('/m')]).toEqual(['one', ['d']]);
  });

  test('does not move a file onto itself by way of a second mount', async () => {
    const twice = folder();
    const { volume, fs, sh } = await start({ '/x': twice, '/y': twice });
    await volume.mount('/same', volume);
    await volume.mount('/over', overlay(memory(), volumeBackend(volume)));
    await fs.writeFile('/x/f', 'kept');
    for (const [from, to] of [
      ['/x/f', '/y'],
      ['/d/a', '/same/d'],
      ['/d/a', '/over/d'],
      ['/d', '/same/d/sub'],
    ]) {
      expect([from, to, await failure(sh.mv(from, to))]).toEqual([from, to, expect.stringMatching(/EINVAL$/)]);
    }
    await sh.mv('/x/f', '/y/g');
    expect([await sh.cat(['/x/g', '/d/a']), await fs.readdir('/x')]).toEqual(['kept\none', ['g']]);
    expect(await sh.find('/d')).toEqual(['/d/', '/d/a', '/d/sub/', '/d/sub/b']);
  });

  test('does not move a link onto its target by way of a second mount', async () => {
    const { volume, fs, sh } = await start({});
    await volume.mount('/same', volume);
    await fs.symlink('../a', '/d/sub/link');
    expect([await failure(sh.mv('/d/sub/link', '/same/d/a')), await sh.cat('/d/a')]).toEqual(['EINVAL', 'one']);
    await sh.mv('/d/sub/link', '/same/d/sub/a');
    expect(await sh.cat('/d/sub/a')).toBe('one');
  });

  test.for([
    ['a write that leaves its size and mtime', 'cp', (fs) => fs.writeFile('/d/a', 'new')],
    ['a new attribute', 'lutimes', (fs) => fs.setxattr('/d/a', 'tag', 1)],
    ['a write just as the copy is in place', 'rename', (fs) => fs.writeFile('/d/a', 'longer')],
  ])('keeps a source that gets %s', async ([, step, change]) => {
    const { fs } = await start({ '/m': memory() }, { nomtime: true });
    const { ctimeMs } = await fs.stat('/d/a');
    await expect.poll(() => Date.now(), { interval: 1 }).toBeGreaterThan(ctimeMs + 1);
    expect(await failure(withMishap(fs, step, () => change(fs)).mv('/d/a', '/m'))).toBe('EBUSY');
    expect(await fs.readdir('/d')).toEqual(['a', 'sub']);
  });

  test('keeps a file that is added to the source after the last look at it', async () => {
    const { fs, sh } = await start({ '/m': memory() });
    let adding;
    const late = (name) => async (path, options) => {
      if (path.startsWith('/d')) await (adding ??= fs.writeFile('/d/sub/late', 'late'));
      return fs[name](path, options);
    };
    const racing = new Shell({ promises: { ...fs, rm: late('rm'), unlink: late('unlink') } });
    expect(await failure(racing.mv('/d', '/m'))).toBe('ENOTEMPTY');
    expect(await sh.find('/d')).toEqual(['/d/', '/d/sub/', '/d/sub/late']);
    expect(await sh.cat(['/m/d/a', '/m/d/sub/b'])).toBe('one\ntwo');
  });

  test('with noClobber keeps a destination that is made during the copy', async () => {
    const { fs, sh } = await start({ '/m': memory() });
    await withMishap(fs, 'cp', () => fs.writeFile('/m/a', 'theirs')).mv('/d/a', '/m', { noClobber: true });
    expect([await sh.cat(['/d/a', '/m/a']), await fs.readdir('/m')]).toEqual(['one\ntheirs', ['a']]);
  });

  test('keeps the attributes of a read-only file for a user other than root', async () => {
    const { fs, sh } = await start({ '/m': memory() }, { uid: 9, gid: 9 });
    await fs.setxattr('/d/a', 'tag', 1);
    await fs.chmod('/d/a', 0o444);
    await sh.mv('/d/a', '/m');
    expect([await fs.getxattr('/m/a', 'tag'), (await fs.stat('/m/a')).mode]).toEqual([1, 0o100444]);
  });
});
