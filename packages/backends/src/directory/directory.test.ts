import { MemoryStore, openVolume } from '@cairnfs/cairnfs';
import { O_APPEND, O_CREAT, O_EXCL, O_RDWR, O_TRUNC } from '@cairnfs/core';
import { Shell } from '@cairnfs/shell';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { Random } from '../../../engine/src/simulation/random.ts';
import { driverContract, plant } from '../contract/contract.ts';
import { whenFull } from '../contract/full.ts';
import { bytes, copying, making, Probe, text, writing } from '../contract/probe.ts';
import { memory } from '../memory.ts';
import { overlay } from '../overlay/overlay.ts';
import { directory } from './directory.ts';
import { opfs } from './opfs.ts';

const fail = (name) => {
  throw new DOMException('from the disk', name);
};

/** What a page cannot be given: a disk that ignores case, that fails, or that has names which `hide` has made. */
function folder(disk = {}) {
  const entries = new Map();
  const hidden = new Set();
  const key = (name) => (disk.ignoresCase ? name.toLowerCase() : name);
  function get(name, create, kind, make) {
    if (!entries.has(key(name))) {
      if (!create) fail('NotFoundError');
      disk.before?.('create', name);
      entries.set(key(name), [name, make()]);
    }
    const [, handle] = entries.get(key(name));
    return handle.kind === kind ? handle : fail('TypeMismatchError');
  }
  function file(name) {
    let content = new File([], name);
    async function createWritable() {
      const parts = [];
      return {
        write: async (blob) => void (disk.before?.('write', name, blob.size), parts.push(await blob.arrayBuffer())),
        close: async () => void (disk.before?.('close', name), (content = new File(parts, name))),
        truncate: async () => {},
        abort: async () => {},
      };
    }
    return {
      kind: 'file',
      getFile: async () => content,
      createWritable,
      set: (to) => (content = new File([to], name)),
    };
  }
  return {
    kind: 'directory',
    at: (name) => entries.get(key(name))[1],
    hide: (name) => hidden.add(name),
    hidden,
    getFileHandle: async (name, { create } = {}) => get(name, create, 'file', () => file(name)),
    getDirectoryHandle: async (name, { create } = {}) => get(name, create, 'directory', () => folder(disk)),
    async *entries() {
      yield* entries.values();
    },
    async removeEntry(name, { recursive }) {
      const [, handle] = entries.get(key(name)) ?? fail('NotFoundError');
      if (!recursive && handle.entries && (handle.hidden.size > 0 || !(await handle.entries().next()).done))
        fail('InvalidModificationError');
      disk.before?.('remove', name);
      entries.delete(key(name));
    },
  };
}

async function mounted(disk = {}) {
  const root = folder(disk);
  const probe = new Probe(await directory(root).open());
  for (const request of [
    making('/a/sub', true),
    writing('/a/one', '1'),
    writing('/a/sub/two', '2'),
    writing('/b', 'b'),
  ]) {
    await probe.call(request);
  }
  return Object.assign(probe, { root });
}

async function contentsOf(probe) {
  const paths = await probe.list('/', true);
  const read = (file) => probe.call({ op: 'readFile', file, flags: 0 }).then(text, ({ code }) => code);
  return Object.fromEntries(await Promise.all(paths.map(async (path) => [path, await read(path)])));
}

const rename = (path, dest) => ({ op: 'rename', path, dest });

describe('the contract', () => {
  const capabilities = ['write', 'renameDirectories', 'watch', 'reopen'];
  let disk;
  const create = () => directory(folder((disk = {})));
  const fill = () => void (disk.before = (_step, _name, size) => size > 10_000 && fail('QuotaExceededError'));
  for (const { name, run } of driverContract({ capabilities, create, fill })) test(name, run);
  for (const [name, check] of Object.entries(whenFull(fill))) {
    test(`as an overlay's upper layer, ${name}`, async () => {
      const probe = new Probe(await overlay(memory(), create()).open());
      onTestFinished(() => probe.driver.close());
      await plant(probe);
      await check(probe);
    });
  }
});

const SEEDS = Array.from({ length: Number(process.env.CAIRNFS_TREE_SEEDS ?? 3) }, (_, at) => at + 1);

test.each(SEEDS)('answers random requests as a volume does, with seed %i', async (seed) => {
  const random = new Random(seed);
  const pick = (items) => random.pick(items);
  const names = ['dir', 'dir', 'sub', 'empty', 'hollow', 'new', 'new', 'hello.txt', '.', '..'];
  const path = () =>
    `/${Array.from({ length: 1 + random.below(3) }, () => pick(names)).join('/')}${pick(['', '', '', '/'])}`;
  const flags = () => O_RDWR | pick([O_CREAT | O_TRUNC, O_CREAT | O_APPEND, O_CREAT | O_EXCL, 0]);
  const makers = [
    () => making(path(), pick([true, false])),
    () => writing(path(), 'x'.repeat(random.below(9)), flags()),
    () => rename(path(), path()),
    // A merge or a trailing slash can make it fail half-way, which only a volume undoes.
    () => {
      const request = copying(
        pick(['/dir', '/hello.txt', '/new', '/hollow']),
        path().replace(/\/\.+/g, '/x').replace(/\/$/, ''),
      );
      return { ...request, options: { ...request.options, merge: false } };
    },
    () => ({ op: 'copyFile', path: path(), dest: path(), mode: pick([0, 1]) }),
    () => ({ op: pick(['rmdir', 'unlink', 'realpath', 'readlink']), path: path() }),
    () => ({ op: 'rm', path: path(), recursive: pick([true, false]), force: pick([true, false]) }),
    () => ({ op: 'truncate', file: path(), length: random.below(20) }),
    () => ({ op: 'readdir', path: path(), recursive: true, beneath: pick([undefined, '/dir']) }),
    () => ({ op: 'removeBeneath', path: path(), beneath: pick([undefined, '/dir']) }),
    () => ({
      op: 'writeBeneath',
      path: path().replaceAll('..', 'x'),
      beneath: pick([undefined, '/dir']),
      expected: pick([undefined, null]),
    }),
  ];
  const probes = [new Probe(await memory().open()), new Probe(await directory(folder()).open())];
  for (const probe of probes) await plant(probe);
  async function outcome(probe, request) {
    const data = request.op === 'writeBeneath' ? await probe.stage('put') : request.data?.slice();
    return probe.call({ ...request, ...(data && { data }) }).then(
      (result) => result?.created ?? result,
      ({ code }) => code,
    );
  }
  for (let step = 0; step < 200; step++) {
    const request = { ...pick(makers)(), chroot: random.below(4) ? undefined : { root: '/dir', readOnly: false } };
    const [expected, actual] = await Promise.all(probes.map((probe) => outcome(probe, request)));
    // With two reasons to refuse, a tree gives that of the confinement.
    const isConfined = request.op.endsWith('Beneath') && ['EXDEV', 'EBUSY'].includes(actual);
    expect(actual, JSON.stringify(request)).toEqual(isConfined && typeof expected === 'string' ? actual : expected);
    expect(await probes[1].list('/', true), JSON.stringify(request)).toEqual(await probes[0].list('/', true));
  }
  expect(await contentsOf(probes[1])).toEqual(await contentsOf(probes[0]));
  await probes[0].driver.close();
});

test.each([
  ['QuotaExceededError', 'ENOSPC'],
  ['NotAllowedError', 'EACCES'],
  ['NoModificationAllowedError', 'EBUSY'],
  ['AbortError', 'EIO'],
])('a write that meets %s is %s, and leaves everything as it was', async (name, code) => {
  for (const stage of ['write', 'close']) {
    const disk = {};
    const probe = await mounted(disk);
    const before = await contentsOf(probe);
    disk.before = (step) => step === stage && fail(name);
    const cloning = copying('/a/one', '/b');
    cloning.options.mode = 2;
    for (const request of [
      writing('/b', 'new'),
      writing('/new', 'new'),
      writing('/b', 'more', O_RDWR | O_APPEND),
      { op: 'writeBeneath', path: '/x/y/new', data: await probe.stage('new') },
      rename('/a/one', '/b'),
      rename('/a', '/c'),
      cloning,
    ]) {
      await probe.refuses(request, code);
    }
    expect(await contentsOf(probe)).toEqual(before);
  }
});

test('wherever a rename stops, each file is whole under its old name or its new one', async () => {
  for (let allowed = 0, isDone = false; !isDone; allowed++) {
    const disk = {};
    const probe = await mounted(disk);
    let left = allowed;
    disk.before = () => left-- <= 0 && fail('NotAllowedError');
    isDone = await probe.call(rename('/a', '/c')).then(
      () => true,
      () => false,
    );
    const found = await contentsOf(probe);
    expect([found['a/one'] ?? found['c/one'], found['a/sub/two'] ?? found['c/sub/two']]).toEqual(['1', '2']);
  }
});

test('a rename leaves what another program writes in the meantime', async () => {
  const disk = {};
  const probe = await mounted(disk);
  disk.before = (step, name) => step === 'close' && name === 'two' && probe.root.at('a').at('one').set('edited');
  await probe.refuses(rename('/a', '/c'), 'EBUSY');
  await probe.holds('/a/one', 'edited');

  disk.before = (step, name) =>
    step === 'close' && name === 'two' && probe.root.at('a').getFileHandle('late', { create: true });
  await probe.refuses(rename('/a', '/d'), 'ENOTEMPTY');
  expect(await probe.list('/a')).toEqual(['late']);
  await probe.holds('/d/one', 'edited');
});

test('on a disk that ignores case, another spelling of a name loses nothing', async () => {
  const probe = await mounted({ ignoresCase: true });
  await probe.call(rename('/b', '/B'));
  await probe.call(rename('/a', '/A'));
  await probe.call(rename('/a/one', '/A/one'));
  await probe.refuses(rename('/A', '/a/sub/in'), 'EINVAL');
  await probe.refuses(copying('/A', '/a/sub/new/in'), 'EINVAL');
  await probe.refuses(copying('/B', '/b'), 'EINVAL');
  expect(await contentsOf(probe)).toEqual({ A: 'EISDIR', B: 'b', 'A/one': '1', 'A/sub': 'EISDIR', 'A/sub/two': '2' });
});

describe('a name that the browser hides', () => {
  async function start(disk, around = (backend) => backend) {
    const { root } = await mounted(disk);
    const sub = root.at('a').at('sub');
    sub.hide('aux.js');
    const volume = await openVolume('v', { store: new MemoryStore(), mounts: { '/m': around(directory(root)) } });
    onTestFinished(() => volume.close());
    await volume.fs.promises.writeFile('/m/a/z', 'z');
    const isKept = () => root.at('a').at('sub') === sub;
    return { fs: volume.fs.promises, sh: new Shell(volume.fs), isKept };
  }

  const copyAndRemove = (fs, from, to) =>
    fs.cp(from, to, { recursive: true }).then(() => fs.rm(from, { recursive: true }));

  test.for([
    ['a rename', '/m/c', ({ fs }, to) => fs.rename('/m/a', to)],
    ["the shell's mv", '/c', ({ sh }, to) => sh.mv('/m/a', to)],
    ['cp and then rm', '/c', ({ fs }, to) => copyAndRemove(fs, '/m/a', to)],
  ])('stays behind, alone, after %s', async ([, to, move]) => {
    const rig = await start();
    await expect(move(rig, to)).rejects.toMatchObject({ code: 'ENOTEMPTY', message: expect.stringMatching(/hides/) });
    expect(rig.isKept()).toBe(true);
    expect(await rig.fs.readdir('/m/a', { recursive: true })).toEqual(['sub']);
    expect(await rig.sh.cat([`${to}/one`, `${to}/sub/two`, `${to}/z`])).toBe('1\n2\nz');
  });

  test("stays in an overlay's upper layer", async () => {
    const { sh, isKept } = await start({}, (backend) => overlay(memory(), backend));
    await expect(sh.mv('/m/a', '/c')).rejects.toMatchObject({ code: 'ENOTEMPTY' });
    expect(isKept()).toBe(true);
  });

  test('leaves a directory as it was when only the case of its name is to change', async () => {
    const { fs, sh, isKept } = await start({ ignoresCase: true });
    await expect(fs.rename('/m/a', '/m/A')).rejects.toMatchObject({ code: 'ENOTEMPTY' });
    expect([isKept(), await fs.readdir('/m')]).toEqual([true, ['a', 'b']]);
    expect(await sh.cat(['/m/a/one', '/m/a/sub/two', '/m/a/z'])).toBe('1\n2\nz');
  });
});

test('statfs answers in a browser that cannot estimate its storage', async () => {
  vi.stubGlobal('navigator', { storage: { getDirectory: async () => folder() } });
  onTestFinished(() => vi.unstubAllGlobals());
  const { free } = await (await opfs().open()).call({ op: 'statfs', path: '/' });
  expect(free).toBeGreaterThan(0);
});

test('a descriptor follows a rename, and is stale once its file or version is gone', async () => {
  const probe = await mounted();
  const fd = await probe.open('/a/one', O_RDWR);
  const version = await probe.call({ op: 'openVersion', path: '/a/one', maxBytes: 0 });
  await probe.call(rename('/a', '/c'));
  await probe.call({ op: 'write', fd, data: bytes('!'), position: 2 });
  await probe.holds('/c/one', '1\0!');
  await probe.refuses({ op: 'read', fd: version.fd, length: 1, position: 0 }, 'ESTALE');
  await probe.call(rename('/b', '/c/one'));
  await probe.refuses({ op: 'write', fd, data: bytes('!'), position: 0 }, 'ESTALE');
  await probe.holds('/c/one', 'b');
});

test('says why there is nothing to mount', async () => {
  expect(() => directory({ kind: 'file' })).toThrow(/FileSystemDirectoryHandle/);
  expect(() => opfs({ root: '../up' })).toThrow(/options.root/);
  await expect(opfs().open()).rejects.toThrow(/ENOTSUP.*HTTPS/);
  const locked = { ...folder(), queryPermission: async () => 'prompt' };
  await expect(directory(locked).open()).rejects.toThrow(/EACCES.*requestPermission/);
});
