/** Open files. As in Filer, all file systems share one table, and each descriptor has a position that `lseek` moves. */

import type { FileHandle, FileSystem } from '@cairnfs/cairnfs';
import { O_APPEND, O_RDONLY, O_RDWR, O_WRONLY } from '@cairnfs/core';
import * as read from './arguments.ts';
import { Errors } from './errors.ts';
import type { Context } from './line.ts';
import { promised } from './promised.ts';
import { Stats } from './stats.ts';

interface OpenFile {
  fs: FileSystem;
  path: string;
  handle: FileHandle;
  /**
   * For the flags `a`, until a seek: writes with no position go here, so that no other writer's are overwritten.
   * `handle` cannot take them, since it has to honour a position.
   */
  appender: FileHandle | undefined;
  canRead: boolean;
  canWrite: boolean;
  position: number;
}

export type DescriptorCall = (context: Context, fd: unknown, ...rest: unknown[]) => Promise<unknown>;

const FIRST_DESCRIPTOR = 3;
const files = new Map<unknown, OpenFile>();

export async function open({ fs, hold }: Context, path: string, given: unknown, mode: unknown): Promise<number> {
  const flags = read.toFlags(given);
  const permissions = mode == null ? 0o644 : read.toMode(mode);
  const appends = flags.startsWith('a');
  const canRead = flags.startsWith('r') || flags.endsWith('+');
  const canWrite = flags !== 'r';
  // Filer has no umask, and the volume has the usual one.
  const isMasked = (permissions & 0o022) !== 0;
  if (appends || isMasked) hold();
  const needsMode = isMasked && !(await new Promise((resolve) => fs.exists(path, resolve)));
  const access = canWrite ? (canRead ? O_RDWR : O_WRONLY) : O_RDONLY;
  // Whatever its manual says, Filer does not truncate for 'w', and a program may count on the content staying.
  const bits = access | read.creationBits(flags);
  const handle = await fs.promises.open(path, bits, permissions);
  const file: OpenFile = { fs, path, handle, appender: undefined, canRead, canWrite, position: 0 };
  try {
    if (needsMode) await handle.chmod(permissions);
    if (appends) file.position = (await handle.stat()).size;
    if (appends) file.appender = await fs.promises.open(path, O_WRONLY | O_APPEND);
  } catch (error) {
    await handle.close();
    throw error;
  }
  let fd = FIRST_DESCRIPTOR;
  while (files.has(fd)) fd++;
  files.set(fd, file);
  return fd;
}

function find(fd: unknown, need?: 'reading' | 'writing'): OpenFile {
  const file = files.get(fd);
  if (!file) throw new Errors.EBADF();
  if (need && !(need === 'reading' ? file.canRead : file.canWrite)) {
    throw new Errors.EBADF(`descriptor does not permit ${need}`);
  }
  return file;
}

const readBytes: DescriptorCall = async ({ hold }, fd, buffer, offset, length, position) => {
  const file = find(fd, 'reading');
  if (!ArrayBuffer.isView(buffer)) throw new Errors.EINVAL('the buffer must be a Buffer or a typed array');
  const rest = read.toBytes(buffer).subarray(read.toCount(offset ?? 0, 'offset'));
  const target = rest.subarray(0, read.toCount(length ?? rest.length, 'length'));
  if (position == null) hold();
  const from = read.toCount(position ?? file.position, 'position');
  const { bytesRead } = await file.handle.read(target, 0, target.length, from);
  if (position == null) file.position += bytesRead;
  return bytesRead;
};

const writeBytes: DescriptorCall = async ({ hold }, fd, buffer, offset, length, position) => {
  const file = find(fd, 'writing');
  if (!ArrayBuffer.isView(buffer)) throw new Errors.EINVAL('the buffer must be a Buffer or a typed array');
  const start = read.toCount(offset ?? 0, 'offset');
  const count = read.toCount(length ?? Math.max(0, buffer.byteLength - start), 'length');
  if (start + count > buffer.byteLength) throw new Errors.EIO('input buffer is too small');
  if (position == null) hold();
  const handle = (position == null && file.appender) || file.handle;
  await handle.write(read.toBytes(buffer), start, count, read.toCount(position ?? file.position, 'position'));
  if (position == null) file.position += count;
  return count;
};

const lseek: DescriptorCall = async ({ hold }, fd, offset, whence) => {
  const file = find(fd);
  if (whence !== 'SET' && whence !== 'CUR' && whence !== 'END') {
    throw new Errors.EINVAL("whence must be 'SET', 'CUR' or 'END'");
  }
  hold();
  const origin = whence === 'END' ? (await file.handle.stat()).size : whence === 'CUR' ? file.position : 0;
  const position = read.toCount(typeof offset === 'number' && origin + offset, 'the resulting offset');
  if (position !== file.position) {
    await file.appender?.close();
    file.appender = undefined;
  }
  return (file.position = position);
};

export const descriptorCalls: Record<string, DescriptorCall> = {
  async close(_, fd) {
    const { handle, appender } = find(fd);
    files.delete(fd);
    await Promise.all([handle.close(), appender?.close()]);
  },
  fchmod(_, fd, given) {
    const mode = read.toMode(given);
    return find(fd, 'writing').handle.chmod(mode);
  },
  fchown(_, fd, uid, gid) {
    const owner = read.toOwner(uid, gid);
    return find(fd, 'writing').handle.chown(...owner);
  },
  fgetxattr(_, fd, name) {
    const { fs, handle } = find(fd);
    return promised((done) => fs.fgetxattr(handle.fd, read.toAttributeName(name), done));
  },
  fremovexattr(_, fd, name) {
    const { fs, handle } = find(fd, 'writing');
    return promised((done) => fs.fremovexattr(handle.fd, read.toAttributeName(name), done));
  },
  fsetxattr(_, fd, name, value, flag) {
    const { fs, handle } = find(fd, 'writing');
    return promised((done) =>
      fs.fsetxattr(handle.fd, read.toAttributeName(name), value, read.toAttributeFlag(flag), done),
    );
  },
  async fstat({ name }, fd) {
    const { path, handle } = find(fd);
    return new Stats(path, await handle.stat(), name);
  },
  fsync(_, fd) {
    if (typeof fd !== 'number') throw new Errors.EINVAL('the descriptor must be a number');
    return find(fd).handle.sync();
  },
  ftruncate: (_, fd, length) => find(fd, 'writing').handle.truncate(read.toCount(length || 0, 'length')),
  futimes: (context, fd, atime, mtime) => find(fd, 'writing').handle.utimes(...read.toTimes(context, atime, mtime)),
  lseek,
  read: readBytes,
  write: writeBytes,
};
