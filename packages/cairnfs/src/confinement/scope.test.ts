import * as fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { connectVolume, MemoryStore, openVolume } from '../index.ts';

const codeOf = (promise) => promise.catch((error) => error.code);

async function open(options = {}, store = new MemoryStore()) {
  const volume = await openVolume('v', { store, ...options });
  const fs = volume.fs.promises;
  await fs.mkdir('/home/guest', { recursive: true });
  await fs.writeFile('/secret', 'outside');
  await fs.writeFile('/home/secret', 'outside');
  return { volume, fs, store };
}

async function openForTest(options) {
  const opened = await open(options);
  onTestFinished(() => opened.volume.close());
  return opened;
}

async function dump(fs, top, omitted) {
  const entries = await fs.readdir(top, { withFileTypes: true });
  const describe = async ({ name }) => {
    const path = `${top}/${name}`;
    const stat = await fs.lstat(path);
    if (path === omitted) return [name, stat.ino];
    const read = stat.isFile() ? fs.readFile : stat.isDirectory() ? () => dump(fs, path, omitted) : fs.readlink;
    return [name, stat.mode, stat.nlink, omitted && stat.ctimeMs, await read(path, 'utf8')];
  };
  return Promise.all(entries.map(describe));
}

const paths = fc
  .tuple(
    fc.constantFrom('', '/'),
    fc.array(fc.constantFrom('a', 'a', 'up', 'top', 'b', '..', '..', '.', 'secret'), { minLength: 1, maxLength: 3 }),
    fc.constantFrom('', '', '', '/'),
  )
  .map(([start, names, end]) => start + names.join('/') + end);

const CALLS = {
  mkdir: (fs, a) => fs.promises.mkdir(a, { recursive: true }),
  writeFile: (fs, a, b) => fs.promises.writeFile(a, b),
  stream: (fs, a, b) => fs.promises.writeFile(a, [b].values()),
  readFile: (fs, a) => fs.promises.readFile(a, 'utf8'),
  blob: async (fs, a) => (await fs.openAsBlob(a)).text(),
  readdir: (fs, a) => fs.promises.readdir(a),
  realpath: (fs, a) => fs.promises.realpath(a),
  readlink: (fs, a) => fs.promises.readlink(a),
  statfs: async (fs, a) => (await fs.promises.statfs(a)).bsize,
  symlink: (fs, a, b) => fs.promises.symlink(a, b),
  link: (fs, a, b) => fs.promises.link(a, b),
  rename: (fs, a, b) => fs.promises.rename(a, b),
  cp: (fs, a, b) => fs.promises.cp(a, b, { recursive: true }),
  rm: (fs, a) => fs.promises.rm(a, { recursive: true }),
  rmdir: (fs, a) => fs.promises.rmdir(a),
  chmod: (fs, a) => fs.promises.chmod(a, 0o751),
  async append(fs, a, b) {
    const handle = await fs.promises.open(a, 'a');
    await handle.write(b).finally(() => handle.close());
  },
  ownersDescriptor: (fs, _a, b, fd) =>
    new Promise((resolve) => fs.write(fd, b, (error) => fs.fstat(fd, (next) => resolve([error, next].join())))),
};

async function furnish({ promises }) {
  await promises.mkdir('/a');
  await promises.symlink('../..', '/up');
  await promises.symlink('/', '/a/top');
}

test.each([
  ['a scope', {}, (volume) => volume.scope('/home/guest')],
  ["a mirror's scope", { sync: 'mirror' }, (volume) => volume.scope('home//guest/')],
  ["a deferred handle's scope", { durability: 'deferred' }, (volume) => volume.scope('/home/guest')],
  ['a share', {}, async (volume) => (await connectVolume(volume.share({ root: '/home/guest' }))).fs],
])('%s answers as a volume of its own would, and leaves the outside alone', async (_, options, confined) => {
  const calls = fc.array(fc.tuple(fc.constantFrom(...Object.keys(CALLS)), paths, paths), {
    minLength: 30,
    maxLength: 30,
  });
  const property = fc.asyncProperty(calls, async (sequence) => {
    const { volume, fs, store } = await open(options);
    const whole = await openVolume('whole', { store: new MemoryStore() });
    const scoped = await confined(volume);
    const owners = await fs.open('/secret', 'r+');
    await Promise.all([furnish(scoped), furnish(whole.fs)]);
    const outside = await dump(fs, '/.', '/./home/guest');
    for (const [name, a, b] of sequence) {
      const outcome = (on, fd) => CALLS[name](on, a, b, fd).catch((error) => ({ ...error, text: error.message }));
      expect(await outcome(scoped, owners.fd)).toEqual(await outcome(whole.fs, 2 ** 30));
    }
    await volume.close();
    const stored = await openVolume('v', { store });
    expect(await dump(stored.fs.promises, '/.', '/./home/guest')).toEqual(outside);
    expect(await dump(stored.fs.promises, '/home/guest')).toEqual(await dump(whole.fs.promises, '/.'));
    await Promise.all([stored.close(), whole.close()]);
  });
  await fc.assert(property, { seed: 8, numRuns: 12 });
});

test('the root cannot be removed or renamed from inside', async () => {
  const { promises } = (await openForTest()).volume.scope('/home/guest');
  const tries = [promises.rm('/', { recursive: true }), promises.rmdir('/'), promises.rename('/', '/b')];
  expect(await Promise.all(tries.map(codeOf))).toEqual(['EBUSY', 'EBUSY', 'EBUSY']);
});

test('a link in place of the root does not move a scope', async () => {
  const { volume, fs } = await openForTest();
  const { promises } = volume.scope('/home/guest');
  await fs.rmdir('/home/guest');
  await expect(promises.mkdir('/a')).rejects.toThrow(/ENOENT.*scope's directory does not exist/);
  await fs.symlink('/', '/home/guest');
  await expect(promises.readFile('/secret')).rejects.toThrow(/ENOTDIR.*has a link in it/);
});

test('a read-only scope reads, and refuses every change', async () => {
  const { volume, fs } = await openForTest();
  const scoped = volume.scope('/home', { readOnly: true });
  const { promises } = scoped;
  const before = await dump(fs, '/.', '/none');
  const handle = await promises.open('/secret');
  expect(await handle.readFile('utf8')).toBe('outside');
  const changes = [
    ...['writeFile', 'stream', 'link', 'rename', 'cp', 'rm', 'chmod', 'append'].map((name) =>
      CALLS[name](scoped, '/secret', '/b'),
    ),
    promises.mkdir('/b'),
    promises.symlink('a', '/b'),
    promises.setxattr('/secret', 'a', 1),
    promises.truncate('/secret'),
    promises.readFile('/secret', { flag: 'w+' }),
    handle.chmod(0),
    handle.chown(1, 1),
    handle.utimes(1, 1),
  ];
  expect(new Set(await Promise.all(changes.map(codeOf)))).toEqual(new Set(['EROFS']));
  expect(await dump(fs, '/.', '/none')).toEqual(before);
});

test('a staged write lands inside, and snapshots keep what a scope changes', async () => {
  const { volume, fs } = await openForTest();
  const { promises } = volume.scope('/home');
  await volume.snapshot('before');
  await promises.writeFile('/../guest/large', new Uint8Array(17 * 2 ** 20));
  await promises.writeFile('/secret', 'x'.repeat(100_000));
  expect((await fs.stat('/home/guest/large')).size).toBe(17 * 2 ** 20);
  expect(await (await volume.openSnapshot('before')).scope('/home').promises.readFile('/secret', 'utf8')).toBe(
    'outside',
  );
  expect((await volume.check()).problems).toEqual([]);
});

test('synchronous calls are confined too', async () => {
  const { volume } = await openForTest({ sync: 'mirror' });
  const scoped = volume.scope('/home/guest');
  scoped.writeFileSync(scoped.openSync('../../secret', 'w'), 'inside');
  expect(volume.fs.readFileSync('/home/guest/secret', 'utf8')).toBe('inside');
  expect(() => scoped.readFileSync(volume.fs.openSync('/secret'))).toThrow(/EBADF/);
});

test('a watcher hears only what is inside, and a move across the border as a rename', async () => {
  const { volume, fs } = await openForTest();
  const scoped = volume.scope('/home/guest');
  const heard = [];
  const watcher = scoped.watch('/', { recursive: true }, (type, name) => heard.push(`${type} ${name}`));
  await scoped.promises.stat('/');
  await fs.mkdir('/home/guest2');
  await fs.rename('/secret', '/home/guest/in');
  await fs.rename('/home/guest/in', '/home/out');
  await fs.appendFile('/home/out', 'unheard');
  await fs.rename('/home', '/moved');
  await vi.waitFor(() => expect(heard).toEqual(['rename in', 'rename in', 'rename null', 'rename ']));
  watcher.close();
});

test('a write that the owner lost is not named to a guest', async () => {
  const { volume, fs, store } = await open({ sync: 'mirror' });
  const guest = await connectVolume(volume.share({ root: '/home/guest' }));
  await volume.flush();
  const write = vi.spyOn(store, 'write').mockRejectedValue(new DOMException('full', 'QuotaExceededError'));
  const reported = new Promise((resolve) => volume.addEventListener('error', ({ error }) => resolve(error)));
  await fs.writeFile('/secret', 'lost');
  const error = await guest.flush().catch((failure) => failure);
  expect((await reported).path).toBe('/secret');
  expect(error.message).toMatch(/acknowledged but/);
  expect(JSON.stringify([error.message, error])).not.toMatch(/secret/);
  write.mockRestore();
  await expect(volume.close()).rejects.toMatchObject({ path: '/secret' });
});

test.for([{ sync: 'mirror' }, { durability: 'deferred' }])(
  'on %o a guest is told once of its lost write, though the owner was told first',
  async (options) => {
    const { volume, store } = await open(options);
    const guest = await connectVolume(volume.share({ root: '/home/guest' }));
    const file = await guest.fs.promises.open('/mine', 'w');
    for (const flush of [() => guest.flush(), () => file.sync()]) {
      await volume.flush();
      const write = vi.spyOn(store, 'write').mockRejectedValue(new DOMException('full', 'QuotaExceededError'));
      await file.write('lost');
      await expect(volume.flush()).rejects.toThrow(/acknowledged but/);
      write.mockRestore();
      await expect(flush()).rejects.toThrow(/acknowledged but/);
      await flush();
    }
    await volume.close();
  },
);

test('a mistake in the arguments gives nothing away', async () => {
  const { volume } = await openForTest();
  for (const options of [{ readonly: true }, { readOnly: 1 }, { root: undefined }, { root: '' }, '/home', null]) {
    expect(() => volume.share(options)).toThrow(TypeError);
    expect(() => volume.scope('/home', options)).toThrow(TypeError);
  }
  expect(() => volume.scope()).toThrow(/root must be a path/);
});
