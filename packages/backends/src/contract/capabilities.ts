/** For each capability, the cases of a backend that has it, and the requests that one without it refuses. */

import { type Change, type DriverRequest, isSymlink, O_RDWR, W_OK } from '@cairnfs/core';
import { bytes, type Cases, copying, making, same, text, writing } from './probe.ts';
import type { Capability } from './subject.ts';
import { WRITING } from './writing.ts';

const HELLO = { file: '/hello.txt', follow: true };

/** A function, since a driver may keep a request's bytes. */
export const REQUESTS: { [C in Capability]?: () => DriverRequest[] } = {
  write: () => [
    writing('/hello.txt', 'x'),
    writing('/new', 'x'),
    making('/new'),
    copying('/dir', '/new'),
    { op: 'open', path: '/hello.txt', flags: O_RDWR, mode: 0 },
    { op: 'access', path: '/hello.txt', mode: W_OK },
    { op: 'truncate', file: '/hello.txt', length: 0 },
    { op: 'unlink', path: '/hello.txt' },
    { op: 'rmdir', path: '/hollow' },
    { op: 'rm', path: '/dir', recursive: true, force: true },
    { op: 'rename', path: '/hello.txt', dest: '/new' },
    { op: 'copyFile', path: '/hello.txt', dest: '/new', mode: 0 },
    { op: 'removeBeneath', path: '/hello.txt' },
  ],
  symlinks: () => [{ op: 'symlink', target: 'hello.txt', path: '/new' }],
  hardLinks: () => [{ op: 'link', path: '/hello.txt', dest: '/new' }],
  modes: () => [
    { op: 'chmod', ...HELLO, mode: 0o600 },
    { op: 'chown', ...HELLO, uid: 7, gid: 8 },
  ],
  times: () => [{ op: 'utimes', ...HELLO, atimeMs: 1000, mtimeMs: 2000 }],
  xattrs: () => [{ op: 'setxattr', file: '/hello.txt', name: 'user.a', data: bytes('value') }],
  renameDirectories: () => [{ op: 'rename', path: '/dir', dest: '/new' }],
};

export const CASES: Record<Capability, Cases> = {
  write: WRITING,
  symlinks: {
    async 'follows symbolic links, but not in a loop or out from beneath'(probe) {
      const links = { '/near': 'dir/sub', '/dir/far': '/hello.txt', '/loop': 'loop' };
      for (const [path, target] of Object.entries(links)) await probe.call({ op: 'symlink', target, path });
      await probe.holds('/near/../far', 'Hello, world');
      same(await probe.call({ op: 'readlink', path: '/near' }), 'dir/sub');
      same(isSymlink((await probe.stat('/near', false)).mode), true);
      await probe.refuses({ op: 'stat', file: '/loop', follow: true }, 'ELOOP');
      await probe.refuses({ op: 'statBeneath', path: '/dir/far', beneath: '/dir' }, 'EXDEV');
      for (const path of Object.keys(links)) await probe.call({ op: 'rm', path, recursive: true, force: false });
      await probe.isUnchanged();
    },
  },
  hardLinks: {
    async 'gives one file two names'(probe) {
      await probe.call({ op: 'link', path: '/hello.txt', dest: '/new' });
      await probe.call(writing('/new', 'shared'));
      await probe.holds('/hello.txt', 'shared');
      const [old, added] = [await probe.stat('/hello.txt'), await probe.stat('/new')];
      same([added.ino, added.nlink], [old.ino, 2]);
    },
  },
  modes: {
    async 'keeps modes and owners'(probe) {
      for (const request of REQUESTS.modes!()) await probe.call(request);
      const { mode, uid, gid } = await probe.stat('/hello.txt');
      same([mode & 0o7777, uid, gid], [0o600, 7, 8]);
    },
  },
  times: {
    async 'keeps the times that it is given'(probe) {
      for (const request of REQUESTS.times!()) await probe.call(request);
      const { atimeMs, mtimeMs } = await probe.stat('/hello.txt');
      same([atimeMs, mtimeMs], [1000, 2000]);
    },
  },
  xattrs: {
    async 'keeps extended attributes'(probe) {
      const attribute = { file: '/hello.txt', name: 'user.a' };
      for (const request of REQUESTS.xattrs!()) await probe.call(request);
      same(await probe.call({ op: 'listxattr', file: '/hello.txt' }), ['user.a']);
      same(text(await probe.call({ op: 'getxattr', ...attribute })), 'value');
      await probe.call({ op: 'removexattr', ...attribute });
      await probe.refuses({ op: 'getxattr', ...attribute }, 'ENODATA');
    },
  },
  renameDirectories: {
    async 'renames a directory, but not into itself or over one that holds something'(probe) {
      await probe.refuses({ op: 'rename', path: '/dir', dest: '/dir/sub/in' }, 'EINVAL');
      await probe.refuses({ op: 'rename', path: '/dir', dest: '/names' }, 'ENOTEMPTY');
      await probe.refuses({ op: 'rename', path: '/dir', dest: '/empty' }, 'ENOTDIR');
      await probe.call({ op: 'rename', path: '/dir', dest: '/hollow' });
      await probe.holds('/hollow/sub/deep.txt', 'deep');
      await probe.lacks('/dir');
    },
  },
  watch: {
    async 'reports its changes in order, by their real paths'(probe) {
      const heard = new Set<string>();
      const last = new Promise<void>((resolve) =>
        probe.driver.watch((changes: readonly Change[]) => {
          for (const change of changes) heard.add('path' in change ? `${change.kind} ${change.path}` : change.kind);
          if (heard.has('remove /empty')) resolve();
        }),
      );
      await probe.call(making('/dir/../new'));
      await probe.call(writing('/hello.txt', 'changed'));
      await probe.call({ op: 'unlink', path: '/empty' });
      await last;
      same([...heard], ['create /new', 'write /hello.txt', 'remove /empty']);
    },
  },
  stableDescriptors: {
    async 'keeps a file for its descriptor, and a version for its reader'(probe) {
      const version = await probe.call({ op: 'openVersion', path: '/hello.txt', maxBytes: 0 });
      const fd = await probe.open('/hello.txt');
      await probe.call(writing('/hello.txt', 'second'));
      await probe.call({ op: 'rename', path: '/hello.txt', dest: '/new' });
      await probe.call({ op: 'unlink', path: '/new' });
      same([await probe.read(version.fd!, 99, 0), await probe.read(fd, 99, 0)], ['Hello, world', 'second']);
    },
  },
  reopen: {
    async 'has its changes when it is opened again, even one that was not awaited'(probe) {
      await probe.call({ op: 'rm', path: '/dir', recursive: true, force: false });
      await Promise.all([probe.call(writing('/hello.txt', 'kept')), probe.reopen()]);
      await probe.holds('/hello.txt', 'kept');
      await probe.lacks('/dir');
    },
  },
};
