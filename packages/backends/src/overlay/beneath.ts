/** Requests that check where a path leads in the merged tree, and what is there, before they act on it. */

import { fsError, isDirectory } from '@cairnfs/core';
import { statOf } from './attributes.ts';
import { copyUp } from './copy-up.ts';
import { type Job, Later, unless } from './job.ts';
import { parentOf, upperPath } from './layout.ts';
import { type Entry, findForCreating, requireBeneath, resolve } from './lookup.ts';
import type { Operation } from './operation.ts';
import { removeDirectory, removeFile } from './remove.ts';

function requireVersion(job: Job, entry: Entry | undefined, expected: number | null | undefined): void {
  if (expected !== undefined && expected !== (entry ? statOf(job, entry).version : null)) throw fsError('ESTALE');
}

const COPY = { isUpper: true, lower: undefined };

export const writeBeneath: Operation<'writeBeneath'> = async (
  job,
  { path: spelled, beneath = '/', expected, data },
) => {
  await resolve(job, `${beneath}/`, true);
  // As for `mkdir -p`, what has the directory's name must lead to one.
  const parent = parentOf(`/${spelled}`);
  const isTaken = await unless(['ENOENT'], resolve(job, parent, false));
  if (isTaken && !isDirectory((await resolve(job, parent, true)).stat.mode)) throw fsError('EEXIST');
  const { entry, directory, path: real } = await findForCreating(job, spelled, true, true);
  await requireBeneath(job, real, beneath);
  requireVersion(job, entry, expected);
  if (entry && isDirectory(entry.stat.mode)) throw fsError('EISDIR', { syscall: 'open' });
  if (entry?.isUpper === false) {
    const file = await copyUp(job, entry, data);
    return { stat: job.identities.show(await job.upper({ op: 'stat', file, follow: false }), COPY), created: false };
  }
  let existing = directory;
  while (!existing.isUpper && existing.lower === undefined) existing = existing.parent!;
  // The upper layer makes the missing directories, and checks again in the same step as it writes.
  const guards = {
    beneath: await copyUp(job, existing),
    expected: expected === undefined ? undefined : (entry?.stat.version ?? null),
  };
  return new Later(async () => {
    const { stat, created } = await job.outside({ op: 'writeBeneath', path: upperPath(real), data, ...guards });
    return { stat: job.identities.show(stat, COPY), created };
  });
};

export const removeBeneath: Operation<'removeBeneath'> = async (job, { path, beneath, expected }) => {
  const [target, name] = [await resolve(job, path, true), await resolve(job, path, false)];
  await requireBeneath(job, target.path, beneath);
  if ((await requireBeneath(job, name.path, beneath)) === name.path) throw fsError('EBUSY');
  requireVersion(job, target, expected);
  await (isDirectory(name.stat.mode) ? removeDirectory(job, path, false) : removeFile(job, path));
};
