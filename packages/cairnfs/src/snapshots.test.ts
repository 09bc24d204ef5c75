import { createHash } from 'node:crypto';
import * as fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { deleteVolume, MemoryStore, openVolume } from './index.ts';

async function open(options = {}, store = new MemoryStore()) {
  const volume = await openVolume('v', { store, ...options });
  onTestFinished(() => volume.close());
  return { volume, store, fs: volume.fs.promises };
}

const codeOf = (promise) => promise.catch((error) => error.code);
const FAR = 5 * 2 ** 20;

/** Everything that can be seen of a tree. */
async function dump(fs) {
  const paths = ['', ...(await fs.readdir('/', { recursive: true }))].map((path) => `/${path}`);
  const describe = async (path) => {
    const { ino, mode, nlink, size, mtimeMs, ctimeMs } = await fs.lstat(path);
    const type = mode >> 12;
    const content = type === 8 ? await fs.readFile(path) : type === 10 ? await fs.readlink(path) : '';
    const names = type === 10 ? [] : await fs.listxattr(path);
    const attributes = await Promise.all(names.map(async (name) => [name, await fs.getxattr(path, name)]));
    const hash = createHash('md5').update(content).digest('hex');
    return [path, { type, seen: JSON.stringify([mode, hash, attributes]), ino, nlink, size, mtimeMs, ctimeMs }];
  };
  return Object.fromEntries(await Promise.all(paths.map(describe)));
}

function differences(from, to) {
  return [...new Set([...Object.keys(from), ...Object.keys(to)])].toSorted().flatMap((path) => {
    if (from[path]?.type === to[path]?.type) return from[path].seen === to[path].seen ? [] : [`modified ${path}`];
    return [...(from[path] ? [`removed ${path}`] : []), ...(to[path] ? [`added ${path}`] : [])];
  });
}

async function storedKinds(store) {
  const [entries] = (await store.read([{ from: 'a', to: 'z' }])).entries;
  return entries.map(([key]) => key[0]).filter((kind) => kind !== 'h');
}

const path = fc.constantFrom('/a', '/b', '/d/a', '/d/e/a', '/e/a');
const directory = fc.constantFrom('/d', '/d/e', '/e');
const name = fc.constantFrom('one', 'two', 'three');
const step = fc.oneof(
  fc.tuple(fc.constantFrom('write', 'append', 'truncate'), path, fc.constantFrom(0, 10, 20_000, 70_000), fc.nat(255)),
  fc.tuple(fc.constant('patch'), path, fc.constantFrom(0, FAR, FAR + 20_000), fc.nat(255)),
  fc.tuple(fc.constantFrom('rename', 'link', 'copyFile'), path, path),
  fc.tuple(fc.constantFrom('rename', 'mkdir', 'mkdir', 'rm'), directory, directory),
  fc.tuple(fc.constantFrom('rm', 'chmod', 'setxattr', 'symlink'), path, fc.nat(3)),
  fc.tuple(fc.constantFrom('snapshot', 'snapshot', 'restore', 'deleteSnapshot'), name),
  fc.tuple(fc.constantFrom('snapshot', 'restore', 'usage', 'usage'), name),
);

const CHANGES = {
  write: (fs, file, length, byte) => fs.writeFile(file, Buffer.alloc(length, byte)),
  append: (fs, file, length, byte) => fs.appendFile(file, Buffer.alloc(length, byte)),
  mkdir: (fs, file) => fs.mkdir(file, { recursive: true }),
  rm: (fs, file) => fs.rm(file, { recursive: true }),
  chmod: (fs, file, bits) => fs.chmod(file, 0o600 + bits),
  setxattr: (fs, file, value) => fs.setxattr(file, 'k', value),
  symlink: (fs, file, target) => fs.symlink(`nowhere${target}`, file),
  copyFile: (fs, from, to) => fs.copyFile(from, to),
  async patch(fs, file, position, byte) {
    await using handle = await fs.open(file, 'r+');
    await handle.write(Buffer.alloc(17_000, byte), 0, 17_000, position);
  },
};

/** With `noctime` a rename leaves the inode just as it was. */
async function followSteps(steps, noctime) {
  const { volume, fs, store } = await open({ noctime });
  const kept = new Map();
  await fs.mkdir('/d/e', { recursive: true });
  for (const [op, ...args] of steps) {
    const outcome = await codeOf(CHANGES[op]?.(fs, ...args) ?? (fs[op] ? fs[op](...args) : volume[op](...args)));
    expect(outcome, op).not.toBe('EIO');
    if (op === 'snapshot' && !kept.has(args[0])) kept.set(args[0], await dump(fs));
    if (op === 'deleteSnapshot') kept.delete(args[0]);
    if (op === 'restore' && kept.has(args[0])) expect(await dump(fs)).toEqual(kept.get(args[0]));
  }
  await volume.usage();
  expect((await volume.check()).problems).toEqual([]);
  const states = [...kept, [undefined, await dump(fs)]];
  for (const [from, tree] of kept) {
    expect(await dump((await volume.openSnapshot(from)).fs.promises)).toEqual(tree);
    for (const [to, other] of states) {
      expect((await volume.diff(from, to)).map((each) => `${each.kind} ${each.path}`)).toEqual(
        differences(tree, other),
      );
    }
  }
  for (const each of await fs.readdir('/')) await fs.rm(each, { recursive: true });
  for (const each of kept.keys()) await volume.deleteSnapshot(each);
  expect(await volume.usage()).toMatchObject({ files: 1, bytes: 0 });
  await volume.close();
  expect((await storedKinds(store)).filter((kind) => kind !== 's')).toEqual(['i']);
}

test('snapshots keep, restore and compare whatever was there, and leave nothing behind', async () => {
  const numRuns = Number(process.env.CAIRNFS_RUNS ?? 40);
  await fc.assert(fc.asyncProperty(fc.array(step, { minLength: 20, maxLength: 60 }), fc.boolean(), followSteps), {
    seed: 8,
    numRuns,
  });
}, 600_000);

test('taking a snapshot writes as little on a large volume as on a small one, and changing a page only that', async () => {
  const { volume, fs, store } = await open();
  const writing = vi.spyOn(store, 'write');
  const written = async (action) => {
    writing.mockClear();
    await action();
    const entries = writing.mock.calls.flatMap(([{ claim, changes }]) => [claim, ...(changes?.puts ?? [])]);
    return entries.reduce((sum, [, value]) => sum + value.length, 0);
  };
  await Promise.all(Array.from({ length: 1000 }, (_, at) => fs.writeFile(`/${at}`, 'text')));
  await fs.writeFile('/large', Buffer.alloc(2 ** 23, 1));
  await fs.mkdir('/last');
  expect(await written(() => volume.snapshot('one'))).toBeLessThan(200);
  expect(await written(() => CHANGES.patch(fs, '/large', 0, 2))).toBeLessThan(50_000);
});

test('deleting a snapshot frees what only it held', async () => {
  const { volume, fs, store } = await open();
  const blocks = async () => {
    await volume.usage();
    await (await open({}, store)).volume.check({ repair: true });
    const { volume: last, fs: other } = await open({}, store);
    await other.utimes('/', 1, 1);
    await last.close();
    return (await storedKinds(store)).filter((kind) => kind === 'b').length;
  };
  await fs.writeFile('/both', Buffer.alloc(50_000, 1));
  await volume.snapshot('one');
  await fs.writeFile('/second', Buffer.alloc(50_000, 2));
  await volume.snapshot('two');
  await Promise.all([fs.unlink('/both'), fs.unlink('/second')]);
  expect(await blocks()).toBe(2);
  await volume.deleteSnapshot('two');
  expect(await blocks()).toBe(1);
  expect(await (await volume.openSnapshot('one')).fs.promises.readFile('/both')).toEqual(Buffer.alloc(50_000, 1));
  await volume.deleteSnapshot('one');
  expect(await blocks()).toBe(0);
});

test('deleting a snapshot hands all that an older one needs on to it, however much that is', async () => {
  const { volume, fs, store } = await open();
  await fs.mkdir('/d');
  await Promise.all(Array.from({ length: 1500 }, (_, at) => fs.writeFile(`/d/${at}`, `${at}`)));
  await Promise.all([volume.snapshot('one'), volume.snapshot('two'), fs.rm('/d', { recursive: true })]);
  await volume.close();
  const again = (await open({}, store)).volume;
  await again.deleteSnapshot('two');
  await again.usage();
  expect((await again.check()).problems).toEqual([]);
  await again.restore('one');
  expect(await again.fs.promises.readFile('/d/1499', 'utf8')).toBe('1499');
});

test('a watcher on another handle hears what a restore changed, and an open file goes back too', async () => {
  const { volume, fs, store } = await open();
  await Promise.all(['/edited', '/removed', '/same'].map((file) => fs.writeFile(file, 'old')));
  await volume.snapshot('one');
  await Promise.all([fs.writeFile('/edited', 'new'), fs.unlink('/removed'), fs.writeFile('/added', 'new')]);
  const other = await open({}, store);
  const [edited, added] = await Promise.all([other.fs.open('/edited'), other.fs.open('/added')]);
  const heard = [];
  const watcher = other.volume.fs.watch('/', (kind, file) => heard.push(`${kind} ${file}`));
  onTestFinished(() => watcher.close());
  await other.volume.flush();
  await volume.restore('one');
  await vi.waitFor(() => expect(heard).toEqual(['rename added', 'change edited', 'rename removed']));
  expect([await edited.readFile('utf8'), await added.readFile('utf8')]).toEqual(['old', 'new']);
});

test.for([{}, { sync: 'mirror' }, { durability: 'deferred' }])(
  'a snapshot of %o is read-only, and ends with its deletion',
  async (options) => {
    const { volume, fs } = await open(options);
    await fs.writeFile('/a', 'old');
    expect(await volume.snapshot('caf\u00e9/1')).toEqual({ name: 'caf\u00e9/1', createdAt: expect.any(Date) });
    const live = await fs.open('/a', 'w');
    const old = (await volume.openSnapshot('caf\u00e9/1')).fs.promises;
    const refused = [old.writeFile('/a', 'x'), old.mkdir('/d'), old.open('/a', 'r+'), old.setxattr('/a', 'k', 1)];
    expect(await Promise.all(refused.map(codeOf))).toEqual(['EROFS', 'EROFS', 'EROFS', 'EROFS']);
    expect(await codeOf(old.flistxattr(live.fd))).toBe('EBADF');
    const handle = await old.open('/a');
    expect(await handle.readFile('utf8')).toBe('old');
    expect((await old.stat('/a')).dev).not.toBe((await fs.stat('/a')).dev);
    await volume.deleteSnapshot('caf\u00e9/1');
    await volume.snapshot('caf\u00e9/1');
    expect(await codeOf(old.readFile('/a'))).toBe('ESTALE');
    await handle.close();
  },
);

test('a bad name, or a read-only handle, is refused', async () => {
  const { volume, store } = await open();
  await volume.snapshot('one');
  await expect(volume.snapshot('one')).rejects.toThrow("EEXIST: file already exists, snapshot 'one'");
  for (const method of ['restore', 'deleteSnapshot', 'openSnapshot', 'diff']) {
    await expect(volume[method]('two')).rejects.toThrow(`${method} 'two' (there is no such snapshot)`);
    await expect(volume[method]('')).rejects.toThrow(TypeError);
  }
  const reader = (await open({ readOnly: true }, store)).volume;
  const calls = [reader.snapshot('two'), reader.restore('one'), reader.deleteSnapshot('one')];
  expect(await Promise.all(calls.map(codeOf))).toEqual(['EROFS', 'EROFS', 'EROFS']);
  expect((await reader.snapshots()).map((each) => each.name)).toEqual(['one']);
});

test('a snapshot taken while a transaction is under way has none of it', async () => {
  const { volume, fs } = await open();
  await fs.writeFile('/a', 'old');
  await volume.transaction(async (inside) => {
    await inside.writeFile('/a', 'new');
    await volume.snapshot('one').catch(() => {});
  });
  const old = (await volume.openSnapshot('one')).fs.promises;
  expect([await old.readFile('/a', 'utf8'), await fs.readFile('/a', 'utf8')]).toEqual(['old', 'new']);
});

test('going back and forth over a rename keeps the file, and its descriptor follows', async () => {
  const { volume, fs } = await open({ noctime: true });
  await fs.writeFile('/a', 'text');
  const handle = await fs.open('/a', 'r+');
  await volume.snapshot('one');
  await fs.rename('/a', '/b');
  await volume.snapshot('two');
  for (const each of ['one', 'two', 'one']) await volume.restore(each);
  const heard = [];
  const watcher = volume.fs.watch('/', (kind, file) => heard.push(`${kind} ${file}`));
  onTestFinished(() => watcher.close());
  await volume.flush();
  await handle.write('n');
  await vi.waitFor(() => expect(heard).toEqual(['change a']));
  expect([await fs.readFile('/a', 'utf8'), (await volume.check()).problems]).toEqual(['next', []]);
});

test("a snapshot's handle opens another snapshot as that one is", async () => {
  const { volume, fs } = await open();
  for (const each of ['one', 'two']) await Promise.all([fs.writeFile('/a', each), volume.snapshot(each)]);
  const two = await (await volume.openSnapshot('one')).openSnapshot('two');
  expect(await (await two.fs.promises.open('/a')).readFile('utf8')).toBe('two');
});

test("a mirror that loses a race for a snapshot's name loses no write with it", async () => {
  const { volume, store } = await open();
  await volume.fs.promises.writeFile('/a', '');
  const mirror = await open({ sync: 'mirror' }, store);
  const racing = [volume.snapshot('one'), mirror.volume.snapshot('one')].map(codeOf);
  await mirror.fs.writeFile('/b', '');
  await mirror.volume.flush();
  expect(await Promise.all(racing)).toContain('EEXIST');
  expect(await volume.fs.promises.readdir('/')).toEqual(['a', 'b']);
});

test('a file of a snapshot can be opened and closed on a blocking volume in memory', async () => {
  onTestFinished(() => deleteVolume('v'));
  const { volume, fs } = await open({ sync: 'blocking' }, 'memory');
  await fs.writeFile('/f', 'old');
  await volume.snapshot('s');
  const past = (await volume.openSnapshot('s')).fs;
  const [fd, file] = [past.openSync('/f'), await past.promises.open('/f')];
  expect([past.readFileSync(fd, 'utf8'), await file.readFile('utf8')]).toEqual(['old', 'old']);
  past.closeSync(fd);
  await file.close();
});
