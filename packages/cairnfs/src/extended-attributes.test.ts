import { promisify } from 'node:util';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { MemoryStore, openVolume } from './index.ts';

async function open(options = {}, store = new MemoryStore()) {
  const volume = await openVolume('v', { store, ...options });
  onTestFinished(() => volume.close());
  return { volume, store, fs: volume.fs.promises };
}

async function withFile(options) {
  const opened = await open(options);
  await opened.fs.writeFile('/a', 'text');
  return opened;
}

const codeOf = (promise) => promise.catch((error) => error.code);

describe('extended attributes', () => {
  test('give back JSON values and bytes, under any name, after reopening', async () => {
    const { fs, volume, store } = await withFile();
    const values = [null, false, 0, '', 'caf\u00e9 \ud800', [1, [2]], JSON.parse('{"__proto__":{"a":1}}')];
    const names = ['__proto__', 'a/b', 'caf\u00e9', 'user.x', '\u{1f600}', ' ', 'x'.repeat(255)];
    await Promise.all(names.map((name, at) => fs.setxattr('/a', name, values[at])));
    await fs.setxattr('/a', 'bytes', new Uint16Array([1, 2, 3]).subarray(1));
    await fs.setxattr('/a', 'none', new ArrayBuffer(0));
    await volume.close();

    const again = (await open({}, store)).fs;
    expect(await Promise.all(names.map((name) => again.getxattr('/a', name)))).toEqual(values);
    expect(await again.getxattr('/a', 'bytes')).toEqual(Buffer.from([2, 0, 3, 0]));
    expect(await again.getxattr('/a', 'none')).toEqual(Buffer.alloc(0));
    expect(await again.listxattr('/a')).toEqual([...names, 'bytes', 'none'].toSorted());
  });

  test('follow hard and symbolic links, survive renames and overwrites, and are not copied', async () => {
    const { fs } = await withFile();
    await fs.link('/a', '/hard');
    await fs.symlink('hard', '/soft');
    await fs.setxattr('/soft', 'k', 1);
    await fs.rename('/a', '/b');
    await fs.writeFile('/b', new Uint8Array(100_000));
    await fs.copyFile('/b', '/copy');
    await fs.unlink('/hard');
    expect([await fs.getxattr('/b', 'k'), await fs.listxattr('/copy')]).toEqual([1, []]);
  });

  test.for([
    ['CREATE', 'REPLACE'],
    [1, 2],
  ])('%s and %s are conditions', async ([create, replace]) => {
    const { fs } = await withFile();
    expect(await codeOf(fs.setxattr('/a', 'k', 1, replace))).toBe('ENODATA');
    await fs.setxattr('/a', 'k', 2, create);
    expect(await codeOf(fs.setxattr('/a', 'k', 3, create))).toBe('EEXIST');
    expect(await fs.getxattr('/a', 'k')).toBe(2);
    await fs.setxattr('/a', 'k', 4, replace);
    expect(await fs.getxattr('/a', 'k')).toBe(4);
    await fs.removexattr('/a', 'k');
    await expect(fs.removexattr('/a', 'k')).rejects.toMatchObject({ errno: -61, syscall: 'removexattr', path: '/a' });
  });

  test('work in every form, and on the descriptor of a file with no name', async () => {
    const { volume, fs } = await withFile({ sync: 'mirror' });
    const handle = await fs.open('/a');
    await fs.unlink('/a');
    await fs.fsetxattr(handle, 'promise', 1);
    await promisify(volume.fs.fsetxattr)(handle.fd, 'callback', 2);
    volume.fs.fsetxattrSync(handle.fd, 'sync', 3, 'CREATE');
    await fs.fremovexattr(handle.fd, 'promise');
    expect(volume.fs.flistxattrSync(handle.fd)).toEqual(['callback', 'sync']);
    expect(await promisify(volume.fs.fgetxattr)(handle.fd, 'sync')).toBe(3);
    await handle.close();
    expect(await codeOf(fs.flistxattr(3))).toBe('EBADF');
  });

  test('refuse what could not be given back, or is too large, and change nothing', async () => {
    const { fs } = await withFile();
    const cycle = {};
    cycle.self = cycle;
    const changed = [
      Number.NaN,
      new Map(),
      [undefined],
      new Date(Number.NaN),
      { toJSON() {} },
      { inner: Buffer.alloc(1) },
    ];
    for (const value of [...changed, 1n, () => {}, cycle]) {
      expect(await codeOf(fs.setxattr('/a', 'k', value))).toBe('ERR_INVALID_ARG_VALUE');
    }
    expect(await codeOf(fs.setxattr('/a', 'k'))).toBe('ERR_INVALID_ARG_TYPE');
    expect(await codeOf(fs.setxattr('/a', '', 1))).toBe('ERR_INVALID_ARG_VALUE');
    expect(await codeOf(fs.setxattr('/a', 'k', 1, 'create'))).toBe('ERR_INVALID_ARG_VALUE');
    expect(await codeOf(fs.setxattr('/a', '\u00e9'.repeat(128), 1))).toBe('ENAMETOOLONG');
    expect(await codeOf(fs.setxattr('/a', 'k', new Uint8Array(65_537)))).toBe('E2BIG');
    expect(await fs.listxattr('/a')).toEqual([]);
    await fs.setxattr('/a', 'k', new Uint8Array(65_536));
  });

  test('set at once are stored once', async () => {
    const { fs, store } = await withFile();
    const writing = vi.spyOn(store, 'write');
    await Promise.all(Array.from({ length: 30 }, (_, at) => fs.setxattr('/a', `k${at}`, new Uint8Array(10_000))));
    expect(writing.mock.calls.map(([{ claim, changes }]) => [Math.round(claim[1].length / 1e5), changes])).toEqual([
      [3, undefined],
    ]);
  });

  test('need the permissions of the file', async () => {
    const { fs, store } = await withFile();
    await fs.setxattr('/a', 'k', 1);
    const user = (await open({ uid: 5, gid: 5 }, store)).fs;
    expect([await user.getxattr('/a', 'k'), await codeOf(user.setxattr('/a', 'k', 2))]).toEqual([1, 'EACCES']);
    await fs.chmod('/a', 0o600);
    expect(await codeOf(user.getxattr('/a', 'k'))).toBe('EACCES');
    expect(await codeOf((await open({ readOnly: true }, store)).fs.removexattr('/a', 'k'))).toBe('EROFS');
  });

  test('set by two handles at once are all kept, and go with their file', async () => {
    const { fs, store, volume } = await withFile();
    const other = await open({}, store);
    const names = Array.from({ length: 20 }, (_, at) => `k${at}`);
    await Promise.all(names.map((name, at) => (at % 2 ? fs : other.fs).setxattr('/a', name, at)));
    expect(await fs.listxattr('/a')).toEqual(names.toSorted());
    expect((await volume.check()).problems).toEqual([]);
    await other.volume.close();
    await fs.unlink('/a');
    await volume.usage();
    await volume.close();
    const [stored] = (await store.read([{ from: 'r', to: 'y' }])).entries;
    expect(stored).toEqual([]);
  });
});

test('mknod makes an empty file or a directory, and nothing else', async () => {
  const { fs } = await open();
  const { S_IFREG, S_IFIFO } = fs.constants;
  await Promise.all([fs.mknod('/f', 'FILE'), fs.mknod('/d', 'DIRECTORY'), fs.mknod('/m', S_IFREG | 0o640)]);
  const modes = await Promise.all(['/f', '/d', '/m'].map(async (path) => (await fs.stat(path)).mode));
  expect(modes).toEqual([0o100644, 0o40755, 0o100640]);
  await expect(fs.mknod('/f')).rejects.toThrow("EEXIST: file already exists, mknod '/f'");
  expect(await codeOf(fs.mknod('/p', S_IFIFO))).toBe('EPERM');
  expect(await codeOf(fs.mknod('/p', 'PIPE'))).toBe('ERR_INVALID_ARG_VALUE');
});

test.for([
  ['noctime', { ctimeMs: 1e12, mtimeMs: 2e12 }],
  ['nomtime', { ctimeMs: 2e12, mtimeMs: 1e12 }],
])('%s keeps that time of a file and of a directory', async ([option, times]) => {
  const now = vi.spyOn(Date, 'now').mockReturnValue(1e12);
  onTestFinished(() => now.mockRestore());
  const { fs } = await withFile({ [option]: true });
  now.mockReturnValue(2e12);
  await fs.appendFile('/a', 'more');
  await fs.mkdir('/d');
  expect([await fs.stat('/a'), await fs.stat('/')]).toMatchObject([times, times]);
});
