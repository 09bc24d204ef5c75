/** Whole jobs on a file's content. A file is copied up before it is opened for writing. */

import {
  COPYFILE_EXCL,
  type DriverRequest,
  fsError,
  isDirectory,
  isSymlink,
  O_ACCMODE,
  O_CREAT,
  O_DIRECTORY,
  O_EXCL,
  O_NOFOLLOW,
  O_RDONLY,
  O_RDWR,
  O_TRUNC,
  O_WRONLY,
} from '@cairnfs/core';
import { type Content, copyUp, fetchFile, INSIDE_BYTES, prepare } from './copy-up.ts';
import { during, type Job, Later } from './job.ts';
import { upperPath } from './layout.ts';
import { type Entry, findForCreating, layerOf, resolve } from './lookup.ts';
import type { Operation } from './operation.ts';
import { isSameFile } from './remove.ts';

/** What `open` is to act on. Without an entry it is to make one. */
interface Target {
  entry: Entry | undefined;
  directory: Entry;
  path: string;
}

const writes = (flags: number): boolean => (flags & O_ACCMODE) !== O_RDONLY || (flags & O_TRUNC) !== 0;

async function findToOpen(job: Job, path: string, flags: number): Promise<Target> {
  if (flags & O_CREAT && flags & O_DIRECTORY) throw fsError('EINVAL');
  const found = flags & O_CREAT ? await findForCreating(job, path, !(flags & (O_EXCL | O_NOFOLLOW))) : undefined;
  if (found && !found.entry) return found;
  if (found && flags & O_EXCL) throw fsError('EEXIST');
  const entry = found?.entry ?? (await resolve(job, path, !(flags & O_NOFOLLOW)));
  if (isDirectory(entry.stat.mode)) {
    if (found || writes(flags)) throw fsError('EISDIR');
  } else if (flags & O_DIRECTORY) throw fsError('ENOTDIR');
  if (isSymlink(entry.stat.mode)) throw fsError('ELOOP');
  return { entry, directory: entry.parent ?? entry, path: entry.path };
}

/** Gives the target's path in the upper layer. A file that is about to be emptied is not fetched. */
function bringUp(job: Job, target: Target, flags: number): Promise<string> {
  return target.entry
    ? copyUp(job, target.entry, flags & O_TRUNC ? new Uint8Array() : undefined)
    : prepare(job, target);
}

/** How a path is opened: the request for one of the layers, and what was found. */
export interface Opening {
  isUpper: boolean;
  path: string;
  flags: number;
  entry: Entry | undefined;
}

export async function planOpen(job: Job, path: string, flags: number): Promise<Opening> {
  const target = await findToOpen(job, path, flags);
  const { entry } = target;
  if (entry?.isUpper === false && !writes(flags)) {
    return { isUpper: false, path: entry.lower!, flags: O_RDONLY, entry };
  }
  return { isUpper: true, path: await bringUp(job, target, flags), flags, entry };
}

export const readFile: Operation<'readFile'> = async (job, request) => {
  const { isUpper, path: file, flags } = await during({ syscall: 'open' }, planOpen(job, request.file, request.flags));
  // Read afterwards, it is not held by the transaction, and its size does not make conflicts likelier.
  return new Later(() => (isUpper ? job.outside : job.lower)({ op: 'readFile', file, flags }));
};

export const writeFile: Operation<'writeFile'> = async (job, request) => {
  const { data, flags } = request;
  const target = await during({ syscall: 'open' }, findToOpen(job, request.file, flags));
  if (target.entry?.isUpper === false && flags & O_TRUNC && flags & (O_WRONLY | O_RDWR)) {
    await during({ syscall: 'write' }, copyUp(job, target.entry, data));
    const file = upperPath(target.path);
    const flush = { ...request, file, data: new Uint8Array(), flags: O_RDONLY, evenEmpty: false };
    return request.flush ? new Later(() => job.outside(flush)) : undefined;
  }
  const file = await during({ syscall: 'open' }, bringUp(job, target, flags));
  return deliver(job, { ...request, file });
};

const fitsInside = (data: Content): boolean => typeof data !== 'number' && data.length <= INSIDE_BYTES;

function deliver(job: Job, request: DriverRequest<'writeFile'>): Promise<void> | Later<void> {
  const { data } = request;
  if (!job.isAtomic || !fitsInside(data)) return new Later(() => job.outside(request));
  return job.upper({ ...request, data: (data as Exclude<Content, number>).slice() });
}

export const truncate: Operation<'truncate'> = async (job, { file, length }) => {
  const target = await during({ syscall: 'open' }, findToOpen(job, file, O_RDWR));
  await job.upper({ op: 'truncate', file: await bringUp(job, target, length === 0 ? O_TRUNC : 0), length });
};

export const copyFile: Operation<'copyFile'> = async (job, request) => {
  const source = await resolve(job, request.path, true);
  const target = await findToOpen(job, request.dest, O_WRONLY | O_CREAT | (request.mode & COPYFILE_EXCL ? O_EXCL : 0));
  if (target.entry && isSameFile(source, target.entry)) return;
  if (isDirectory(source.stat.mode)) throw fsError('EISDIR');
  await copyTo(job, source, await bringUp(job, target, 0), request.mode);
};

/** Copies a file of either layer to `dest`, which is a path of the upper layer. */
export async function copyTo(job: Job, source: Entry, dest: string, mode: number): Promise<void> {
  const path = source.isUpper ? layerOf(job, source)[1] : await fetchFile(job, source);
  await job.upper({ op: 'copyFile', path, dest, mode });
  if (!source.isUpper && !job.scratch.includes(path)) await job.upper({ op: 'unlink', path });
}
