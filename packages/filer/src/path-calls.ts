/** The calls that take a path. They have a promise form too. */

import { Buffer, type Encoding } from '@cairnfs/cairnfs';
import { isFsError, O_APPEND, O_TRUNC, O_WRONLY } from '@cairnfs/core';
import * as read from './arguments.ts';
import { open } from './descriptors.ts';
import { Errors } from './errors.ts';
import type { Context } from './line.ts';
import { path as paths } from './path.ts';
import { Stats } from './stats.ts';

export type PathCall = (context: Context, path: string, ...rest: unknown[]) => Promise<unknown>;

/** In these calls, Filer finds no such name in a file, where POSIX says that a file is no directory. */
function missingInFile(call: PathCall): PathCall {
  return async (context, path, ...rest) => {
    try {
      return await call(context, path, ...rest);
    } catch (error) {
      if (!isFsError(error, 'ENOTDIR')) throw error;
      const parent = await context.fs.promises.stat(paths.dirname(path)).catch(() => undefined);
      throw parent?.isFile() ? new Errors.ENOENT(null, path) : error;
    }
  };
}

const readFile: PathCall = async ({ fs }, path, options) => {
  const { encoding, flag } = read.toOptions(options);
  const content = await fs.promises.readFile(path, { flag: read.creationBits(read.toFlags(flag || 'r')) });
  // To a program written for Filer, 'binary' means bytes.
  const isText = typeof encoding === 'string' && encoding !== 'binary' && Buffer.isEncoding(encoding);
  return isText ? content.toString(encoding as Encoding) : content;
};

/** `appendFile` appends whatever its flag is: Filer's manual shows it with `'w'`. */
function writing(byDefault: 'w' | 'a'): PathCall {
  return ({ fs }, path, data, options) => {
    const { encoding, flag } = read.toOptions(options);
    const flags = read.toFlags(flag || byDefault);
    const placement = byDefault === 'a' || flags.startsWith('a') ? O_APPEND : O_TRUNC;
    const bytes = read.toBytes(data, encoding);
    return fs.promises.writeFile(path, bytes, { flag: O_WRONLY | placement | read.creationBits(flags) });
  };
}

const lstat = async ({ fs, name }: Context, path: string): Promise<Stats> =>
  new Stats(path, await fs.promises.lstat(path), name);

const readdir: PathCall = async (context, path, options) => {
  const { encoding, withFileTypes } = read.toOptions(options);
  if (withFileTypes) context.hold();
  const present = (name: string): string | Buffer => {
    if (!encoding) return name;
    return encoding === 'buffer' ? Buffer.from(name) : Buffer.from(name).toString(encoding as Encoding);
  };
  const names = await context.fs.promises.readdir(path);
  if (!withFileTypes) return names.map(present);
  const entries = names.map((name) =>
    lstat(context, paths.join(path, name)).then(
      (stats) => [Object.assign(stats, { name: present(name) })],
      // Another tab may have removed it since.
      (error: unknown) => (isFsError(error, 'ENOENT') ? [] : Promise.reject(error)),
    ),
  );
  return (await Promise.all(entries)).flat();
};

/** Only a directory may take the place of something. Programs rely on that to keep what is there. */
const rename: PathCall = ({ volume, hold }, from, to) => {
  hold();
  const dest = to as string;
  return volume.transaction(async (fs) => {
    const [source, taken] = await Promise.all([fs.lstat(from), fs.lstat(dest).catch(() => undefined)]);
    if (taken && !source.isDirectory()) throw new Errors.EEXIST(null, dest);
    await fs.rename(from, dest);
  });
};

const mkdtemp: PathCall = async ({ fs }, prefix) => {
  if (!prefix) throw new Errors.EINVAL('filename prefix is required');
  const path = `${prefix}-${Buffer.from(crypto.getRandomValues(new Uint8Array(3))).toString('hex')}`;
  await fs.promises.mkdir(paths.normalize(path));
  return path;
};

export const pathCalls: Record<string, PathCall> = {
  access: ({ fs }, path, mode) => fs.promises.access(path, Number(mode) | 0),
  appendFile: missingInFile(writing('a')),
  chmod: ({ fs }, path, mode) => fs.promises.chmod(path, read.toMode(mode)),
  chown: ({ fs }, path, uid, gid) => fs.promises.chown(path, ...read.toOwner(uid, gid)),
  getxattr: ({ fs }, path, name) => fs.promises.getxattr(path, read.toAttributeName(name)),
  link: missingInFile(({ fs }, from, to) => fs.promises.link(from, to as string)),
  lstat: missingInFile(lstat),
  async mkdir({ fs }, path, mode) {
    // Filer checks a mode, then ignores it, as it ignores Node's options.
    if (typeof mode === 'number' || typeof mode === 'string') read.toMode(mode);
    await fs.promises.mkdir(path);
  },
  mkdtemp,
  mknod({ fs }, path, type) {
    if (type === 'FILE' || type === 'DIRECTORY') return fs.promises.mknod(path, type);
    throw new Errors.EINVAL("the type must be 'FILE' or 'DIRECTORY'", path);
  },
  open: missingInFile(open),
  readdir,
  readFile: missingInFile(readFile),
  readlink: missingInFile(({ fs }, path) => fs.promises.readlink(path)),
  removexattr: ({ fs }, path, name) => fs.promises.removexattr(path, read.toAttributeName(name)),
  rename,
  rmdir: missingInFile(({ fs }, path) => fs.promises.rmdir(path)),
  setxattr: ({ fs }, path, name, value, flag) =>
    fs.promises.setxattr(path, read.toAttributeName(name), value, read.toAttributeFlag(flag)),
  stat: async ({ fs, name }, path) => new Stats(path, await fs.promises.stat(path), name),
  symlink: ({ fs }, target, path) => fs.promises.symlink(target, path as string),
  truncate: ({ fs }, path, length) => fs.promises.truncate(path, read.toCount(length || 0, 'length')),
  unlink: missingInFile(({ fs }, path) =>
    fs.promises.unlink(path).catch((error: unknown) => {
      throw isFsError(error, 'EISDIR') ? new Errors.EPERM('unlink not permitted on directories', path) : error;
    }),
  ),
  utimes: (context, path, atime, mtime) => context.fs.promises.utimes(path, ...read.toTimes(context, atime, mtime)),
  writeFile: missingInFile(writing('w')),
};

/** How each call's leading arguments are read, where that is not one path. A bad one throws at once. */
export const PATH_ARGUMENTS: Record<string, ((given: unknown) => string)[]> = {
  link: [read.toPath, read.toPath],
  mkdtemp: [(prefix) => (prefix ? read.toAbsolute(prefix) : '')],
  rename: [read.toPath, read.toPath],
  symlink: [read.toTarget, read.toPath],
};
