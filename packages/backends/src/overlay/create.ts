/** New names. They are made in the upper layer, which checks the rest. */

import { fsError, isDirectory } from '@cairnfs/core';
import { copyUp, prepare } from './copy-up.ts';
import { during, hasCode, type Job } from './job.ts';
import { type Found, locate, look, resolve } from './lookup.ts';
import type { Operation } from './operation.ts';

async function findFreePlace(job: Job, path: string, forDirectory = false): Promise<Found> {
  const found = await look(job, await locate(job, path));
  if (found.entry) throw fsError('EEXIST');
  if (found.slash && !forDirectory) throw fsError('ENOENT');
  return found;
}

async function makeDirectory(job: Job, spelled: string, mode: number): Promise<undefined> {
  const path = await prepare(job, await findFreePlace(job, spelled, true));
  await job.upper({ op: 'mkdir', path, mode, recursive: false });
}

/** Node's `mkdir -p`, which works on the path's text. Gives the first directory that it made. */
async function makeAll(
  job: Job,
  path: string,
  mode: number,
  isLast: boolean,
  isRetry = false,
): Promise<string | undefined> {
  try {
    await during({ path }, makeDirectory(job, path, mode));
    return path;
  } catch (error) {
    if (hasCode(error, 'EEXIST')) {
      if (isDirectory((await during({ path }, resolve(job, path, true))).stat.mode)) return undefined;
      throw fsError(isLast ? 'EEXIST' : 'ENOTDIR', { path });
    }
    if (isRetry || !hasCode(error, 'ENOENT') || path.lastIndexOf('/') <= 0) throw error;
  }
  const first = await makeAll(job, path.slice(0, path.lastIndexOf('/')), mode, false);
  const own = await makeAll(job, path, mode, isLast, true);
  return first ?? own;
}

export const mkdir: Operation<'mkdir'> = (job, { path, mode, recursive }) =>
  recursive ? makeAll(job, path, mode, true) : makeDirectory(job, path, mode);

export const symlink: Operation<'symlink'> = async (job, request) => {
  if (request.target === '') throw fsError('ENOENT');
  await job.upper({ ...request, path: await prepare(job, await findFreePlace(job, request.path)) });
};

export const link: Operation<'link'> = async (job, { path, dest }) => {
  const source = await resolve(job, path, false);
  const place = await findFreePlace(job, dest);
  if (isDirectory(source.stat.mode)) throw fsError('EPERM');
  await job.upper({ op: 'link', path: await copyUp(job, source), dest: await prepare(job, place) });
};
