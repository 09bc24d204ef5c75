/** What every backend does. */

import { type DriverRequest, isDirectory, isFile, O_DIRECTORY, R_OK, S_IFDIR, S_IFREG } from '@cairnfs/core';
import { type Cases, LARGE, ODD_NAMES, same, sameBytes, text } from './probe.ts';

const STAT_FIELDS = 'dev ino mode nlink uid gid size blocks atimeMs mtimeMs ctimeMs birthtimeMs version'.split(' ');

export const READING: Cases = {
  'gives every file byte for byte, whatever its name': (probe) => probe.isUnchanged(),

  async 'gives a whole stat, the same each time, and an inode number for each file'(probe) {
    const paths = ['/', '/dir', '/hello.txt', '/empty', '/dir/large.bin'];
    const stats = await Promise.all(paths.map((path) => probe.stat(path)));
    for (const stat of stats) {
      const missing = STAT_FIELDS.filter((field) => !Number.isFinite(Reflect.get(stat, field)));
      same(missing, [], 'fields that are no numbers');
    }
    const shapes = stats.map(({ mode, size }) => (isDirectory(mode) ? 'directory' : isFile(mode) && size));
    same(shapes, ['directory', 'directory', 12, 0, LARGE.length]);
    same(new Set(stats.map(({ dev, ino }) => `${dev}:${ino}`)).size, paths.length, 'distinct inodes');
    const again = await probe.stat('hello.txt');
    same([again.ino, again.version], [stats[2]!.ino, stats[2]!.version]);
  },

  async 'lists names in the order of their bytes, with types, and a tree level by level'(probe) {
    same(await probe.list('/names'), ODD_NAMES);
    same(await probe.list('/hollow'), []);
    same(await probe.list('/dir', true), ['large.bin', 'sub', 'sub/deep.txt']);
    const entries = await probe.call({ op: 'readdir', path: '/dir', recursive: false });
    const types = entries.map(({ type }) => type);
    same(types, [S_IFREG, S_IFDIR]);
  },

  async 'reads dots and slashes as Linux does'(probe) {
    await probe.holds('//dir/./sub/../../../hello.txt', 'Hello, world');
    same(await probe.call({ op: 'realpath', path: 'dir//sub/../sub/' }), '/dir/sub');
    await probe.refuses({ op: 'stat', file: '/hello.txt/', follow: true }, 'ENOTDIR');
    await probe.refuses({ op: 'stat', file: '/hello.txt/../empty', follow: true }, 'ENOTDIR');
    await probe.lacks('/none/../empty');
    await probe.lacks('');
  },

  async "refuses a wrong path with Linux's code"(probe) {
    for (const path of ['/none', '/dir/none/x', '/constructor']) await probe.lacks(path);
    await probe.refuses({ op: 'readFile', file: '/none', flags: 0 }, 'ENOENT');
    await probe.refuses({ op: 'readFile', file: '/dir', flags: 0 }, 'EISDIR');
    await probe.refuses({ op: 'readdir', path: '/empty', recursive: false }, 'ENOTDIR');
    await probe.refuses({ op: 'open', path: '/empty', flags: O_DIRECTORY, mode: 0 }, 'ENOTDIR');
    await probe.refuses({ op: 'readlink', path: '/empty' }, 'EINVAL');
    await probe.refuses({ op: 'access', path: '/none', mode: 0 }, 'ENOENT');
    await probe.call({ op: 'access', path: '/empty', mode: R_OK });
  },

  async 'reads through a descriptor, at its own position or a given one, until it is closed'(probe) {
    const fd = await probe.open('/hello.txt');
    const reads = [probe.read(fd, 5, null), probe.read(fd, 99, 7), probe.read(fd, 2, null), probe.read(fd, 1, 99)];
    same(await Promise.all(reads), ['Hello', 'world', ', ', '']);
    same(text(await probe.call({ op: 'readFile', file: fd, flags: 0 })), 'world');
    same((await probe.stat(fd)).size, 12);
    await probe.refuses({ op: 'write', fd, data: new Uint8Array(1), position: 0 }, 'EBADF', 'EROFS');
    await probe.call({ op: 'close', fd });
    await probe.refuses({ op: 'read', fd, length: 1, position: 0 }, 'EBADF');
    await probe.refuses({ op: 'close', fd }, 'EBADF');
  },

  async 'gives the caller bytes of its own'(probe) {
    (await probe.call({ op: 'readFile', file: '/hello.txt', flags: 0 })).fill(0);
    (await probe.call({ op: 'read', fd: await probe.open('/hello.txt'), length: 5, position: 0 })).fill(0);
    await probe.holds('/hello.txt', 'Hello, world');
  },

  async 'opens a version: a small file whole, and a large one for any range'(probe) {
    const small = await probe.call({ op: 'openVersion', path: '/dir/../hello.txt', maxBytes: 12 });
    same([small.realPath, small.stat.size, text(small.data), small.fd], ['/hello.txt', 12, 'Hello, world', undefined]);
    const directory = await probe.call({ op: 'openVersion', path: '/dir', maxBytes: 12 });
    same([isDirectory(directory.stat.mode), directory.data, directory.fd], [true, undefined, undefined]);
    const { fd, data } = await probe.call({ op: 'openVersion', path: '/dir/large.bin', maxBytes: 12 });
    same(data, undefined);
    for (const position of [130_000, 0, 65_000]) {
      const range = await probe.call({ op: 'read', fd: fd!, length: 20_000, position });
      sameBytes(range, LARGE.subarray(position, position + 20_000));
    }
    await probe.call({ op: 'close', fd: fd! });
  },

  async 'keeps a request beneath its directory'(probe) {
    const beneath = '/dir';
    same((await probe.call({ op: 'statBeneath', path: '/dir/sub/deep.txt', beneath })).size, 4);
    await probe.refuses({ op: 'statBeneath', path: '/dir/../empty', beneath }, 'EXDEV');
    await probe.refuses({ op: 'openVersion', path: '/hello.txt', beneath, maxBytes: 99 }, 'EXDEV');
    await probe.refuses({ op: 'readdir', path: '/names', beneath, recursive: false }, 'EXDEV');
  },

  async 'tells its space, flushes, and can be watched'(probe) {
    const { total, free, files } = await probe.call({ op: 'statfs', path: '/' });
    same([free >= 0, total >= free, files >= 0], [true, true, true]);
    await probe.refuses({ op: 'statfs', path: '/none' }, 'ENOENT');
    await probe.call({ op: 'flush' });
    probe.driver.watch(() => {})();
  },

  async 'answers what was asked before it closes, and nothing after'(probe) {
    const request: DriverRequest<'readFile'> = { op: 'readFile', file: '/hello.txt', flags: 0 };
    const [data] = await Promise.all([probe.call(request), probe.driver.close()]);
    same(text(data), 'Hello, world');
    await probe.refuses(request, 'EBADF');
  },
};
