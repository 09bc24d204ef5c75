/** The commands that need no walk. */

import { fsError, invalidType, X_OK } from '@cairnfs/core';
import { type Place, toList, toOptions, toPath } from './arguments.ts';
import { each, type Files, hasCode, unless } from './fs.ts';

/** The options of `touch`. */
export interface TouchOptions {
  /** Makes no file if there is none. */
  updateOnly?: boolean | undefined;
  /** The time to set, as a `Date` or in milliseconds since 1970. Default: now. */
  date?: Date | number | undefined;
}

/** The options of `cat`. */
export interface CatOptions {
  /** Default: `'utf8'`. */
  encoding?: 'utf8' | 'utf16le' | 'latin1' | undefined;
}

/** The options of `rm`. */
export interface RmOptions {
  /** Removes a directory with all that is in it. */
  recursive?: boolean | undefined;
  /** A missing path is no error. */
  force?: boolean | undefined;
}

/** Gives the absolute path, if that can be a working directory. */
export async function enter(fs: Files, place: Place, given: string): Promise<string> {
  const path = toPath(place, given);
  if (!(await fs.stat(path)).isDirectory()) throw fsError('ENOTDIR', { syscall: 'chdir', path });
  await fs.access(path, X_OK);
  return path;
}

export async function touch(fs: Files, place: Place, given: string, options?: TouchOptions): Promise<void> {
  const path = toPath(place, given);
  const { updateOnly, date } = toOptions(options, { updateOnly: 'boolean', date: 'any' });
  const time = new Date(date ?? Date.now());
  if (Number.isNaN(time.getTime()) || !(date === undefined || date instanceof Date || typeof date === 'number')) {
    throw invalidType('options.date', 'a valid Date or a number of milliseconds', date);
  }
  try {
    await fs.utimes(path, time, time);
  } catch (error) {
    if (!hasCode(error, 'ENOENT')) throw error;
    if (updateOnly) return;
    // Appending keeps whatever another tab has just written there.
    await fs.appendFile(path, '');
    if (date !== undefined) await fs.utimes(path, time, time);
  }
}

export async function cat(fs: Files, place: Place, files: unknown, options?: CatOptions): Promise<string> {
  const paths = toList(files).map((file) => toPath(place, file));
  const { encoding = 'utf8' } = toOptions(options, { encoding: 'string' });
  return (await each(paths, (path) => fs.readFile(path, encoding))).join('\n');
}

export async function rm(fs: Files, place: Place, given: string, options?: RmOptions): Promise<void> {
  const path = toPath(place, given);
  const { recursive = false, force = false } = toOptions(options, { recursive: 'boolean', force: 'boolean' });
  if (!recursive) {
    const removal = fs.lstat(path).then((stats) => (stats.isDirectory() ? fs.rmdir(path) : fs.unlink(path)));
    return force ? unless(removal, 'ENOENT') : removal;
  }
  if (path === '/') throw fsError('EBUSY', { syscall: 'rm', path, detail: 'the root cannot be removed' });
  return fs.rm(path, { recursive, force });
}

/** Gives the absolute path. */
export async function mkdirp(fs: Files, place: Place, given: unknown): Promise<string> {
  const path = toPath(place, given);
  try {
    await fs.mkdir(path, { recursive: true });
  } catch (error) {
    throw hasCode(error, 'EEXIST') ? fsError('ENOTDIR', { syscall: 'mkdir', path }) : error;
  }
  return path;
}
