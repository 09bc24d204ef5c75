import { defineBackend, memory, overlay, volumeBackend, webStorage } from '@cairnfs/backends';
import { fsError } from '@cairnfs/core';
import * as fc from 'fast-check';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { FakeStorage } from '../../backends/src/web-storage/fake-storage.js';
import { connectVolume, MemoryStore, openVolume } from './index.ts';

async function open(mounts = {}, options = {}) {
  const volume = await openVolume('v', { store: new MemoryStore(), mounts, ...options });
  onTestFinished(() => volume.close());
  return { volume, fs: volume.fs.promises };
}

const codeOf = (promise) =>
  promise.then(
    () => 'ok',
    (error) => error.code,
  );
const codesOf = (...promises) => Promise.all(promises.map(codeOf));

/** A memory backend whose requests pass `before` first. */
function spied(before, inner = memory()) {
  return defineBackend('spied', async () => {
    const driver = await inner.open();
    const call = async (request) => before(request) ?? driver.call(request);
    return { call, watch: (listener) => driver.watch(listener), close: () => driver.close() };
  });
}

describe('mounting', () => {
  test('hides what was there, stores nothing, and is for one handle', async () => {
    const store = new MemoryStore();
    const { volume, fs } = await open({ '/a/b/deep': memory() }, { store });
    await fs.mkdir('/m');
    await fs.writeFile('/m/old', '');
    const backend = memory();
    await volume.mount('m/', backend);
    await fs.writeFile('/m/new', '');
    expect(volume.mounts()).toEqual(['/a/b/deep', '/m'].map((path) => ({ path, kind: 'memory', readOnly: false })));
    expect(await fs.readdir('/', { recursive: true })).toEqual(['a', 'm', 'm/new', 'a/b', 'a/b/deep']);
    expect((await fs.readdir('/a', { withFileTypes: true }))[0].isDirectory()).toBe(true);
    expect(await (await open({}, { store })).fs.readdir('/', { recursive: true })).toEqual(['m', 'm/old']);
    await volume.umount('/m');
    expect(await fs.readdir('/m')).toEqual(['old']);
    await volume.mount('/again', backend);
    expect(await fs.readdir('/again')).toEqual(['new']);
  });

  test('lets a file be made beside a mount whose parent was never made', async () => {
    const { volume, fs } = await open({ '/a/b/m': memory() });
    await fs.writeFile('/a/b/file', 'x');
    await volume.umount('/a/b/m');
    expect(await fs.readdir('/a', { recursive: true })).toEqual(['b', 'b/file']);
  });

  test('takes its place among calls that are not awaited', async () => {
    const [{ volume, fs }, other] = [await open(), await open()];
    await Promise.all([
      fs.mkdir('/m'),
      volume.mount('/m', other.volume),
      fs.writeFile('/m/in', ''),
      volume.umount('/m'),
      fs.writeFile('/m/out', ''),
    ]);
    expect([await fs.readdir('/m'), await other.fs.readdir('/')]).toEqual([['out'], ['in']]);
  });

  test('refuses what makes no sense, and names the path', async () => {
    const { volume, fs } = await open({ '/m': memory(), '/m/inner': memory() });
    await fs.writeFile('/file', '');
    const handle = await fs.open('/m/inner/f', 'w');
    await expect(volume.mount('/file', memory())).rejects.toMatchObject({ code: 'ENOTDIR', path: '/file' });
    expect(await codesOf(volume.mount('/m', memory()), volume.umount('/m'), volume.umount('/m/inner'))).toEqual(
      Array(3).fill('EBUSY'),
    );
    expect(await codesOf(volume.umount('/none'), volume.mount('', memory()))).toEqual(['EINVAL', 'ENOENT']);
    for (const args of [
      [1, memory()],
      ['/x', memory],
      ['/x', undefined],
      ['/x', memory(), { readonly: true }],
    ]) {
      await expect(volume.mount(...args)).rejects.toThrow(TypeError);
    }
    await expect(
      volume.mount(
        '/x',
        defineBackend('odd', () => ({})),
      ),
    ).rejects.toThrow(/odd backend did not give/);
    await expect(open({ '/x': {} })).rejects.toThrow(/mounts/);
    await handle.close();
    await volume.umount('/m/inner');
    expect(volume.mounts()).toHaveLength(1);
  });

  test('closes what it opened when a later mount fails, and leaves a borrowed volume open', async () => {
    const [borrowed, owned] = [await open(), await open()];
    const failing = defineBackend('failing', () => Promise.reject(fsError('EIO', { detail: 'no luck' })));
    const mounts = { '/a': borrowed.volume, '/b': volumeBackend(() => owned.volume), '/c': failing };
    await expect(open(mounts)).rejects.toThrow("mount '/c' (no luck)");
    expect(await codesOf(borrowed.fs.stat('/'), owned.fs.stat('/'))).toEqual(['ok', 'EBADF']);
  });

  test('is read-only if the mount or its handle is', async () => {
    const store = new MemoryStore();
    const { volume, fs } = await open({}, { store });
    await volume.mount('/m', memory(), { readOnly: true });
    const reader = await open({ '/m': volume }, { store, readOnly: true });
    expect(
      await codesOf(fs.writeFile('/m/f', ''), fs.mkdir('/m/a/b', { recursive: true }), reader.fs.mkdir('/m/d')),
    ).toEqual(Array(3).fill('EROFS'));
  });
});

describe('paths', () => {
  test("a backend sees them from its root, and errors have the caller's", async () => {
    const seen = new Set();
    const { fs } = await open({ '/mnt/m': spied((request) => void seen.add(request.path ?? request.file)) });
    await fs.writeFile('/mnt/m/f', '');
    expect([...seen]).toEqual(['/', '/f']);
    await expect(fs.readFile('/mnt/m/none')).rejects.toThrow("ENOENT: no such file or directory, open '/mnt/m/none'");
    await expect(fs.rename('/mnt/m/a', 'mnt/m/b')).rejects.toMatchObject({ path: '/mnt/m/a', dest: 'mnt/m/b' });
    await expect(fs.mkdir('/mnt/m/f/a/b', { recursive: true })).rejects.toMatchObject({ path: '/mnt/m/f/a/b' });
    expect(await fs.mkdir('/mnt/m/a/b', { recursive: true })).toBe('/mnt/m/a');
  });

  test('links and .. lead into, out of and between mounts', async () => {
    const { fs } = await open({ '/a': memory(), '/b': overlay(memory(), memory()) });
    await fs.writeFile('/top', 'top');
    const links = {
      '/in': 'a/over',
      '/a/over': '/b/up',
      '/b/up': '../top',
      '/a/loop': '/b/loop',
      '/b/loop': '/a/loop',
    };
    for (const [path, target] of Object.entries(links)) await fs.symlink(target, path);
    expect([await fs.readFile('/in', 'utf8'), await fs.realpath('/a/../b/up')]).toEqual(['top', '/top']);
    expect(await codeOf(fs.stat('/a/loop'))).toBe('ELOOP');
    await fs.symlink('/b/made', '/a/dangling');
    await fs.writeFile('/a/dangling', '');
    expect(await fs.readdir('/b')).toEqual(['loop', 'made', 'up']);
  });

  test('a link far down a long path is found, in a backend with or without realpath', async () => {
    const refusing = spied(({ op }) => (op === 'realpath' ? Promise.reject(fsError('ENOTSUP')) : undefined));
    const { fs } = await open({ '/a': memory(), '/b': refusing });
    for (const top of ['/a', '/b']) {
      await fs.mkdir(`${top}/1/2/3`, { recursive: true });
      await fs.mkdir(`${top}/x/y`, { recursive: true });
      await fs.mkdir('/x/y', { recursive: true });
      await fs.symlink('/x', `${top}/1/2/3/link`);
      await fs.writeFile(`${top}/1/2/3/link/y/${top}`, '');
    }
    expect(await fs.readdir('/x/y')).toEqual(['a', 'b']);
  });

  test('a rename or link across is EXDEV, and a mount point cannot be taken away', async () => {
    const { fs } = await open({ '/d/m': memory() });
    await Promise.all([fs.writeFile('/d/f', ''), fs.writeFile('/d/m/f', ''), fs.mkdir('/e')]);
    expect(await codesOf(fs.rename('/d/f', '/d/m/g'), fs.link('/d/m/f', '/g'))).toEqual(['EXDEV', 'EXDEV']);
    const removals = ['/d', '/d/m'].flatMap((path) => [
      fs.rmdir(path),
      fs.rm(path, { recursive: true, force: true }),
      fs.rename(path, '/x'),
      fs.rename('/e', path),
    ]);
    expect(await codesOf(...removals)).toEqual(Array(8).fill('EBUSY'));
    expect(await fs.readdir('/d', { recursive: true })).toEqual(['f', 'm', 'm/f']);
  });

  test('statfs and dev are those of the mount', async () => {
    const space = { total: 4096 * 10, free: 4096 * 3, files: 7 };
    const { fs } = await open({ '/m': spied(({ op }) => (op === 'statfs' ? space : undefined)) });
    await fs.symlink('/m', '/link');
    expect(await fs.statfs('/link')).toMatchObject({ blocks: 10, bfree: 3 });
    expect((await fs.statfs('/m/..')).blocks).not.toBe(10);
    expect((await fs.stat('/m')).dev).not.toBe((await fs.stat('/')).dev);
  });

  test('calls that are not awaited do what they would do one by one', async () => {
    const path = fc
      .array(fc.constantFrom('m', 'm', 'n', 'a', 'a', 'l', '..'), { minLength: 1, maxLength: 3 })
      .map((names) => `/${names.join('/')}`);
    const call = fc.oneof(
      fc.tuple(fc.constantFrom('mkdir', 'mkdir', 'rmdir', 'unlink', 'readdir', 'realpath', 'readFile'), path),
      fc.tuple(fc.constantFrom('symlink', 'rename', 'link', 'copyFile', 'appendFile'), path, path),
      fc.tuple(fc.constantFrom('rm', 'mkdir'), path, fc.constant({ recursive: true })),
    );
    async function outcomes(calls, isBurst) {
      const { volume, fs } = await open({ '/m': memory(), '/n': overlay(memory(), memory()) });
      const results = [];
      for (const [name, ...args] of calls) {
        results.push(fs[name](...args).then(String, ({ code }) => code));
        if (!isBurst) await results.at(-1);
      }
      await volume.close();
      return Promise.all(results);
    }
    const property = fc.asyncProperty(fc.array(call, { minLength: 40, maxLength: 60 }), async (calls) => {
      expect(await outcomes(calls, true)).toEqual(await outcomes(calls, false));
    });
    await fc.assert(property, { seed: 1, numRuns: Number(process.env.BURST_RUNS ?? 4) });
  }, 60_000);
});

describe('order', () => {
  /** A backend whose requests of `op`, but for the first `spared`, take several turns of the event loop. */
  const slowAt = (op, inner, spared = 0) =>
    defineBackend('slow', async (options) => {
      const driver = await inner.open(options);
      const call = async (request) => {
        if (request.op === op && spared-- <= 0) for (let turn = 0; turn < 20; turn++) await new Promise(setImmediate);
        return driver.call(request);
      };
      return { ...driver, call, callSync: undefined, close: () => driver.close() };
    });

  test('a read through an overlay does not see a later write to the volume that is its layer', async () => {
    const { volume, fs } = await open();
    await fs.writeFile('/f', 'old');
    await volume.mount('/over', overlay(slowAt('readFile', volumeBackend(volume)), memory()));
    expect(await Promise.all([fs.readFile('/over/f', 'utf8'), fs.writeFile('/f', 'new')])).toEqual(['old', undefined]);
  });

  test('two opens for writing of one lower file share its copy', async () => {
    const lower = await open();
    await lower.fs.writeFile('/f', '..');
    const upper = spied(({ op }) => (op === 'begin' ? Promise.reject(fsError('ENOTSUP')) : undefined));
    const { fs } = await open({ '/m': overlay(slowAt('readFile', volumeBackend(lower.volume), 1), upper) });
    const files = await Promise.all([fs.open('/m/f', 'r+'), fs.open('/m/f', 'r+')]);
    for (const [at, file] of files.entries()) await file.write(String(at), at).then(() => file.close());
    expect(await fs.readFile('/m/f', 'utf8')).toBe('01');
  });

  test.for([true, false])(
    'a synchronous call lets no call overtake a copy from a slow mount with links: %s',
    async (hasLinks) => {
      const { volume, fs } = await open({ '/slow': { ...spied(() => {}), hasLinks } }, { sync: 'mirror' });
      await fs.writeFile('/slow/f', 'first');
      const pending = [fs.copyFile('/slow/f', '/f'), fs.appendFile('/f', ' second')];
      volume.fs.statSync('/');
      await Promise.all(pending);
      expect(await fs.readFile('/f', 'utf8')).toBe('first second');
    },
  );

  test('a synchronous call lets no write to a descriptor overtake a read of a slow mount', async () => {
    const { volume, fs } = await open({ '/slow': spied(() => {}) }, { sync: 'mirror' });
    const file = await fs.open('/slow/f', 'w');
    const pending = [fs.readFile('/slow/f', 'utf8'), file.write('later'), fs.writeFile('/own', 'mine')];
    expect(volume.fs.readFileSync('/own', 'utf8')).toBe('mine');
    expect((await Promise.all(pending))[0]).toBe('');
    await file.close();
  });
});

describe('copying across', () => {
  test('keeps content of any size, modes, times and links', async () => {
    const { fs } = await open({ '/m': memory(), '/src/inner': memory() });
    const large = Buffer.alloc(4 * 2 ** 20 + 5, 'seven b');
    await fs.writeFile('/src/inner/large', large, { mode: 0o751 });
    await fs.utimes('/src/inner/large', 5, 6);
    await fs.symlink('inner/large', '/src/link');
    await fs.cp('/src', '/m/copy', { recursive: true, preserveTimestamps: true, verbatimSymlinks: true });
    expect(await fs.stat('/m/copy/link')).toMatchObject({ mode: 0o100751, mtimeMs: 6000 });
    expect(await fs.readlink('/m/copy/link')).toBe('inner/large');
    expect(large.equals(await fs.readFile('/m/copy/link'))).toBe(true);
    expect(await codeOf(fs.cp('/src', '/src/inner/self', { recursive: true }))).toBe('ERR_FS_CP_EINVAL');
  });

  test('keeps the file that it was to replace if it fails', async () => {
    const isBad = ({ op, path }) => op === 'openVersion' && path === '/f';
    const { fs } = await open({
      '/m': spied((request) => (isBad(request) ? Promise.reject(fsError('EIO')) : undefined)),
    });
    await fs.writeFile('/m/f', 'new');
    for (const mode of [0o644, 0o444]) {
      await fs.writeFile(`/${mode}`, 'old', { mode });
      expect(await codesOf(fs.copyFile('/m/f', `/${mode}`), fs.cp('/m/f', `/${mode}`))).toEqual(['EIO', 'EIO']);
      expect(await fs.readFile(`/${mode}`, 'utf8')).toBe('old');
    }
  });

  test('brings a file back from a mounted snapshot', async () => {
    const { volume, fs } = await open();
    await Promise.all(['/a', '/b'].map((path) => fs.writeFile(path, 'then')));
    await volume.snapshot('s');
    await Promise.all(['/a', '/b'].map((path) => fs.writeFile(path, 'now')));
    await volume.mount('/past', await volume.openSnapshot('s'));
    await fs.copyFile('/past/a', '/a');
    await fs.cp('/past/b', '/b');
    expect([await fs.readFile('/a', 'utf8'), await fs.readFile('/b', 'utf8')]).toEqual(['then', 'then']);
    expect(await codeOf(fs.writeFile('/past/a', ''))).toBe('EROFS');
    await volume.restore('s');
    expect(await fs.readdir('/past')).toEqual(['a', 'b']);
  });

  test('takes a stream that is given to writeFile', async () => {
    const { fs } = await open({ '/m': memory() });
    await fs.writeFile('/m/f', ['a', 'b', 'c'].values());
    expect(await fs.readFile('/m/f', 'utf8')).toBe('abc');
  });
});

test('a watcher hears the mounts, their coming and going, and nothing that they hide', async () => {
  const store = new MemoryStore();
  const [{ volume, fs }, other] = [await open({}, { store }), await open({}, { store })];
  await fs.mkdir('/m');
  const heard = [];
  const watcher = volume.fs.watch('/', { recursive: true }, (_, name) => heard.push(name));
  await fs.stat('/');
  await volume.mount('/m', memory());
  await other.fs.mkdir('/m/hidden');
  await fs.mkdir('/m/shown');
  await fs.mkdir('/last');
  await vi.waitFor(() => expect(heard).toContain('last'));
  await volume.umount('/m');
  await vi.waitFor(() => expect(heard).toEqual(['m', 'm/shown', 'last', 'm']));
  watcher.close();
});

test('a watcher of a file in a mount hears that file, and not one with the same number elsewhere', async () => {
  const { volume, fs } = await open({ '/a': memory(), '/b': memory() });
  const paths = ['/f', '/a/f', '/b/f'];
  for (const path of paths) await fs.writeFile(path, '');
  const heard = [];
  const watchers = paths.map((path) => volume.fs.watch(path, () => heard.push(path)));
  await fs.stat('/');
  for (const [at, path] of paths.entries()) {
    await fs.appendFile(path, 'x');
    await vi.waitFor(() => expect(heard).toEqual(paths.slice(0, at + 1)), { interval: 5 });
  }
  for (const watcher of watchers) watcher.close();
});

describe.each([
  ['confines itself', memory],
  ['knows nothing of it', () => spied(() => {})],
])('confinement in a backend that %s', (_, backend) => {
  async function furnished() {
    const { volume, fs } = await open({ '/m': backend(), '/m/box/inner': backend() });
    await Promise.all(['/secret', '/m/secret'].map((path) => fs.writeFile(path, 'secret')));
    await fs.writeFile('/m/box/f', 'mine');
    const links = {
      a: '/secret',
      b: '../secret',
      'inner/c': '../../secret',
      'inner/d': '/m/secret',
      'inner/ok': '../f',
    };
    for (const [path, target] of Object.entries(links)) await fs.symlink(target, `/m/box/${path}`);
    return { volume, fs, exits: ['a', 'b', 'inner/c', 'inner/d', 'inner/../../secret'] };
  }

  test.each(['scope', 'share'])('nothing leads out of a %s', async (how) => {
    const { volume, fs, exits } = await furnished();
    const port = how === 'share' && volume.share({ root: '/m/box' });
    const { promises: inside } = port ? (await connectVolume(port)).fs : volume.scope('/m/box');
    for (const path of exits) {
      expect(await codesOf(inside.readFile(path), inside.cp(path, '/copy', { dereference: true }))).toEqual([
        'ENOENT',
        'ENOENT',
      ]);
    }
    expect([await inside.readFile('inner/ok', 'utf8'), await inside.realpath('inner/ok')]).toEqual(['mine', '/f']);
    await inside.writeFile('inner/c', 'overwritten');
    expect([await fs.readFile('/m/secret', 'utf8'), await fs.readFile('/m/box/secret', 'utf8')]).toEqual([
      'secret',
      'overwritten',
    ]);
    expect(await codeOf(volume.scope('/m/box', { readOnly: true }).promises.mkdir('inner/x'))).toBe('EROFS');
  });

  test('nothing is served, written or removed outside the root of a site', async () => {
    const { volume, fs, exits } = await furnished();
    const ask = (op, path, more) => volume.driver.call({ op, path: `/m/box/${path}`, beneath: '/m/box', ...more });
    const data = await volume.driver.call({ op: 'stage' });
    for (const path of exits) {
      const requests = ['openVersion', 'statBeneath', 'writeBeneath', 'removeBeneath'];
      const codes = await codesOf(
        ...requests.map((op) => ask(op, path, op === 'writeBeneath' ? { data } : { maxBytes: 9 })),
      );
      expect(codes).toEqual(Array(4).fill('EXDEV'));
    }
    expect((await ask('openVersion', 'inner/ok', { maxBytes: 9 })).realPath).toBe('/m/box/f');
    await ask('writeBeneath', 'inner/new/f', { data });
    await ask('removeBeneath', 'inner/ok');
    expect(await fs.readdir('/m/box/inner')).toEqual(['c', 'd', 'new']);
  });
});

test.each([{ sync: 'mirror' }, { sync: 'blocking', store: 'memory' }])(
  'calls with %o reach a backend that has them, in order, and name one that has not',
  async (options) => {
    const { volume, fs } = await open({ '/m': memory(), '/slow': spied(() => {}) }, options);
    const pending = fs.writeFile('/m/f', 'first');
    volume.fs.appendFileSync('/m/f', ' second');
    volume.fs.cpSync('/m', '/copy', { recursive: true });
    expect(volume.fs.readFileSync('/copy/f', 'utf8')).toBe('first second');
    expect(volume.fs.readdirSync('/')).toEqual(['copy', 'm', 'slow']);
    expect(() => volume.fs.readdirSync('/slow')).toThrow(/ENOTSUP.*spied backend at \/slow/);
    await pending;
  },
);

test('a synchronous write to web storage is there after flush', async () => {
  const storage = new FakeStorage();
  const { volume } = await open({ '/home': webStorage(storage) }, { sync: 'mirror' });
  volume.fs.writeFileSync('/home/f', 'kept');
  await volume.flush();
  const { fs } = await open({ '/home': webStorage(new FakeStorage(Infinity, new Map(storage.items))) });
  expect(await fs.readFile('/home/f', 'utf8')).toBe('kept');
});

test('a transaction reads a mount, cannot change one, and stays all or nothing', async () => {
  const { volume, fs } = await open({ '/m': memory() });
  await fs.writeFile('/m/f', 'mounted');
  const failed = volume.transaction(async (inside) => {
    await inside.copyFile('/m/f', '/lost');
    await inside.writeFile('/m/f', 'changed');
  });
  await expect(failed).rejects.toThrow(/EXDEV.*transaction cannot change the mount at \/m/);
  await volume.transaction(async (inside) => {
    await inside.symlink('/m/f', '/link');
    await inside.copyFile('/link', '/kept');
  });
  expect([await fs.readdir('/'), await fs.readFile('/kept', 'utf8')]).toEqual([['kept', 'link', 'm'], 'mounted']);
});
