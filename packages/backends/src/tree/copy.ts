/** `cp`, as the series of other requests that the mount table would make. */

import { COPYFILE_FICLONE_FORCE, type Driver, type DriverRequest, fsError, lexical } from '@cairnfs/core';
import { copyTree } from '../mounts/copy-tree.ts';
import { asking, run } from '../mounts/plan.ts';
import { type Files, isWithin, type Spot } from './files.ts';
import { locate } from './lookup.ts';
import { liesIn } from './rename.ts';

/** The place of a path, or of the nearest directory above it that can be reached. */
const nearest = (files: Files, path: string): Promise<Spot> =>
  locate(files, path).catch((error: unknown) => {
    if (lexical.dirname(path) === path) throw error;
    return nearest(files, lexical.dirname(path));
  });

/** On a disk that ignores case, neither the paths nor `ino` show that a copy goes into its own source. */
async function refuseOtherSpelling(files: Files, path: string, dest: string): Promise<void> {
  const from = await locate(files, path).catch(() => {});
  if (!from?.entry) return;
  const to = await nearest(files, dest);
  if (isWithin(to.path, from.path) || !(await liesIn(files, to, from))) return;
  throw fsError('EINVAL', {
    syscall: 'cp',
    path: dest,
    detail: `cannot copy ${path} to a subdirectory of self ${dest}`,
  });
}

/** `call` carries out a step at once, as part of this request. */
export async function cp(files: Files, request: DriverRequest<'cp'>, call: Driver['call']): Promise<unknown> {
  const { path, dest, options } = request;
  if (options.mode & COPYFILE_FICLONE_FORCE && !files.isReadOnly)
    throw fsError('ENOTSUP', { syscall: 'copyfile', path, dest });
  await refuseOtherSpelling(files, path, dest);
  // With no flags a file is overwritten and not removed first, so a copy that fails does not lose it.
  const plan = copyTree(asking(call), { ...request, options: { ...options, mode: 0 } });
  return run(plan, true);
}
