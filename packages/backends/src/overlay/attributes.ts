/** What a file says of itself. It is read from the layer that has the file, and changed on a copy. */

import { fsError, isSymlink, type Stat, W_OK } from '@cairnfs/core';
import { copyUp } from './copy-up.ts';
import { type Job, Later } from './job.ts';
import { type Entry, layerOf, requireBeneath, resolve, targetOf } from './lookup.ts';
import type { Operation } from './operation.ts';

export const statOf = (job: Job, entry: Entry): Stat => job.identities.show(entry.stat, entry);

export const stat: Operation<'stat'> = async (job, { file, follow }) => statOf(job, await resolve(job, file, follow));

export const statBeneath: Operation<'statBeneath'> = async (job, { path, beneath }) => {
  const entry = await resolve(job, path, true);
  await requireBeneath(job, entry.path, beneath);
  return statOf(job, entry);
};

export const statfs: Operation<'statfs'> = async (job, { path }) => {
  await resolve(job, path, true);
  return new Later(() => job.outside({ op: 'statfs', path: '/' }));
};

export const access: Operation<'access'> = async (job, { path: spelled, mode }) => {
  const entry = await resolve(job, spelled, true);
  const [layer, path] = layerOf(job, entry);
  await layer({ op: 'access', path, mode: entry.isUpper ? mode : mode & ~W_OK });
  if (entry.isUpper || !(mode & W_OK)) return;
  // A user's copy would be that user's own.
  if (job.uid !== 0 && !(entry.stat.mode & 0o200)) throw fsError('EACCES');
  await job.upper({ op: 'access', path: '/', mode: W_OK });
};

export const realpath: Operation<'realpath'> = async (job, { path }) => (await resolve(job, path, true)).path;

export const readlink: Operation<'readlink'> = async (job, { path }) => {
  const entry = await resolve(job, path, false);
  if (!isSymlink(entry.stat.mode)) throw fsError('EINVAL');
  return targetOf(job, entry);
};

export const readAttribute: Operation<'getxattr' | 'listxattr' | 'extents'> = async (job, request) => {
  const [layer, file] = layerOf(job, await resolve(job, request.file, true));
  return layer({ ...request, file });
};

export type Setter = 'chmod' | 'chown' | 'utimes' | 'setxattr' | 'removexattr';

export const setAttribute: Operation<Setter> = async (job, request) => {
  const entry = await resolve(job, request.file, 'follow' in request ? request.follow : true);
  const file = await copyUp(job, entry);
  await job.upper(request.op === 'setxattr' ? { ...request, file, data: request.data.slice() } : { ...request, file });
};
