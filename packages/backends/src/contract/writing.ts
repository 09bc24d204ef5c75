/** What every backend that can be written does. */

import { COPYFILE_EXCL, O_APPEND, O_CREAT, O_EXCL, O_RDWR, O_WRONLY } from '@cairnfs/core';
import { bytes, type Cases, copying, LARGE, making, same, writing } from './probe.ts';

export const WRITING: Cases = {
  async 'makes, replaces and appends to a file, as its flags say'(probe) {
    await probe.call(writing('/hollow/new', LARGE));
    await probe.holds('/hollow/new', LARGE);
    await probe.call(writing('/hello.txt', 'Hi'));
    await probe.call(writing('/hello.txt', ' there', O_WRONLY | O_APPEND));
    await probe.call(writing('/hello.txt', 'Ho', O_RDWR));
    await probe.holds('/hello.txt', 'Ho there');
  },

  async "refuses a wrong change with Linux's code, and leaves all as it was"(probe) {
    await probe.refuses(writing('/hello.txt', 'x', O_WRONLY | O_CREAT | O_EXCL), 'EEXIST');
    await probe.refuses(writing('/none', 'x', O_RDWR), 'ENOENT');
    await probe.refuses(writing('/none/file', 'x'), 'ENOENT');
    await probe.refuses(writing('/empty/file', 'x'), 'ENOTDIR');
    await probe.refuses(writing('/dir', 'x'), 'EISDIR');
    await probe.refuses(writing(`/${'n'.repeat(256)}`, 'x'), 'ENAMETOOLONG');
    await probe.refuses(making('/dir'), 'EEXIST');
    await probe.refuses(making('/none/sub'), 'ENOENT');
    await probe.refuses(making('/empty', true), 'EEXIST');
    await probe.refuses({ op: 'rmdir', path: '/dir' }, 'ENOTEMPTY');
    await probe.refuses({ op: 'rmdir', path: '/empty' }, 'ENOTDIR');
    await probe.refuses({ op: 'rmdir', path: '/' }, 'EBUSY');
    await probe.refuses({ op: 'unlink', path: '/hollow' }, 'EISDIR');
    await probe.refuses({ op: 'rm', path: '/dir', recursive: false, force: true }, 'EISDIR');
    await probe.refuses({ op: 'rm', path: '/none', recursive: true, force: false }, 'ENOENT');
    await probe.refuses({ op: 'rename', path: '/none', dest: '/empty' }, 'ENOENT');
    await probe.refuses({ op: 'rename', path: '/hello.txt', dest: '/hollow' }, 'EISDIR');
    await probe.refuses({ op: 'copyFile', path: '/empty', dest: '/hello.txt', mode: COPYFILE_EXCL }, 'EEXIST');
    await probe.refuses(copying('/dir', '/dir/sub/copy'), 'EINVAL');
    await probe.isUnchanged();
  },

  async 'applies requests in the order they were made, awaited or not'(probe) {
    await Promise.all([
      probe.call(making('/a')),
      ...['1', '2', '3'].map((digit) => probe.call(writing('/a/log', digit, O_WRONLY | O_CREAT | O_APPEND))),
      probe.holds('/a/log', '123'),
      probe.call({ op: 'rename', path: '/a/log', dest: '/log' }),
      probe.call({ op: 'rmdir', path: '/a' }),
      probe.lacks('/a'),
      probe.holds('/log', '123'),
    ]);
  },

  async 'makes and removes whole trees, and a name made again starts empty'(probe) {
    same(await probe.call(making('/hollow/a/b/c', true)), '/hollow/a');
    same(await probe.call(making('/hollow/a/b', true)), undefined);
    for (const path of ['/dir', '/hollow/a', '/none'])
      await probe.call({ op: 'rm', path, recursive: true, force: true });
    await probe.call({ op: 'rmdir', path: '/hollow' });
    await probe.call({ op: 'unlink', path: '/empty' });
    await probe.call(making('/dir'));
    same(await probe.list('/'), ['dir', 'hello.txt', 'names']);
    same(await probe.list('/dir'), []);
  },

  async 'writes and truncates through a descriptor, with zeros in a gap'(probe) {
    const fd = await probe.open('/hello.txt', O_RDWR);
    await probe.call({ op: 'write', fd, data: bytes('J'), position: null });
    await probe.call({ op: 'truncate', file: fd, length: 5 });
    await probe.call({ op: 'write', fd, data: bytes('!'), position: 7 });
    same(await probe.read(fd, 99, null), 'ello\0\0!');
    await probe.holds('/hello.txt', 'Jello\0\0!');
    await probe.call({ op: 'fsync', fd });
    await probe.call({ op: 'close', fd });
    await probe.call({ op: 'truncate', file: '/empty', length: 2 });
    await probe.holds('/empty', '\0\0');
  },

  async 'renames a file over another, and onto itself'(probe) {
    await probe.call({ op: 'rename', path: '/hello.txt', dest: '/hello.txt' });
    await probe.call({ op: 'rename', path: '/hello.txt', dest: '/dir/sub/deep.txt' });
    await probe.holds('/dir/sub/deep.txt', 'Hello, world');
    await probe.lacks('/hello.txt');
  },

  async 'makes copies that change by themselves'(probe) {
    await probe.call({ op: 'copyFile', path: '/hello.txt', dest: '/hello.txt', mode: 0 });
    await probe.call({ op: 'copyFile', path: '/hello.txt', dest: '/empty', mode: 0 });
    await probe.call(copying('/dir', '/hollow/copy'));
    await probe.call(writing('/hello.txt', 'changed'));
    await probe.holds('/empty', 'Hello, world');
    same(await probe.list('/hollow/copy', true), await probe.list('/dir', true));
    await probe.holds('/hollow/copy/large.bin', LARGE);
  },

  async 'gives each content a version of its own, even at one size'(probe) {
    const versions = new Set([(await probe.stat('/dir/sub/deep.txt')).version]);
    for (const content of ['1111', '2222', '3333']) {
      await probe.call(writing('/dir/sub/deep.txt', content));
      versions.add((await probe.stat('/dir/sub/deep.txt')).version);
    }
    same(versions.size, 4, 'distinct versions');
  },

  async 'shows nothing of staged content until it is written'(probe) {
    const fd = await probe.stage('staged');
    await probe.isUnchanged();
    await probe.call(writing('/hello.txt', fd));
    await probe.call({ op: 'close', fd });
    await probe.holds('/hello.txt', 'staged');
  },

  async 'writes and removes beneath a directory, only at the expected version'(probe) {
    const data = await probe.stage('put');
    const at = { path: '/hollow/new/file', beneath: '/hollow' };
    await probe.refuses({ op: 'writeBeneath', ...at, path: '/hollow/../out', data }, 'EXDEV');
    await probe.refuses({ op: 'removeBeneath', ...at, path: '/empty' }, 'EXDEV');
    const { created, stat } = await probe.call({ op: 'writeBeneath', ...at, expected: null, data });
    same([created, stat.size], [true, 3]);
    await probe.refuses({ op: 'writeBeneath', ...at, expected: null, data }, 'ESTALE');
    await probe.refuses({ op: 'removeBeneath', ...at, expected: stat.version + 1 }, 'ESTALE');
    await probe.holds(at.path, 'put');
    await probe.call({ op: 'removeBeneath', ...at, expected: stat.version });
    await probe.lacks(at.path);
  },
};
