/** Taking names away, and moving them. A lower entry is hidden while the upper still covers it, so that shows nowhere. */

import { fsError, isDirectory, nameToBytes, O_CREAT, O_TRUNC, O_WRONLY, W_OK, X_OK } from '@cairnfs/core';
import { copyUp, newWorkPath, prepare, purposeFor, setTimes } from './copy-up.ts';
import { during, ifThere, type Job, unless } from './job.ts';
import { isWithin, marksOf, originOf, removalOf, removalsOf, upperPath } from './layout.ts';
import { entriesOf } from './listing.ts';
import { beneathName, type Entry, isNamed, locate, look, type Place, resolve } from './lookup.ts';
import type { Operation } from './operation.ts';

const WHOLE = { op: 'writeFile', flags: O_WRONLY | O_CREAT | O_TRUNC, mode: 0o666, flush: false } as const;

/** Hides what the lower layer has at an entry's name. Watchers hear of it if that is the entry itself. */
async function hide(job: Job, entry: Entry): Promise<void> {
  const parent = entry.parent!;
  const name = entry.path.slice(entry.path.lastIndexOf('/') + 1);
  if (entry.isUpper && !(await beneathName(job, parent, name))) return;
  const directory = await copyUp(job, parent);
  await job.upper({ op: 'access', path: directory, mode: W_OK | X_OK });
  await job.upper({ op: 'mkdir', path: removalsOf(parent.path), mode: 0o777, recursive: true });
  const dest = removalOf(entry.path);
  if (entry.isUpper || job.copied.has(entry.path)) return job.upper({ ...WHOLE, file: dest, data: new Uint8Array() });
  const path = await newWorkPath(job.upper, purposeFor(job, 'remove', entry));
  if (!job.isAtomic) job.scratch.push(path);
  await job.upper({ ...WHOLE, file: path, data: new Uint8Array() });
  await job.upper({ op: 'rename', path, dest });
  await setTimes(job, directory, { atimeMs: parent.stat.atimeMs, mtimeMs: Date.now() });
}

/** Cuts a directory of the upper layer off from the lower, after which its marks hide nothing and can go. */
async function detach(job: Job, entry: Entry): Promise<void> {
  await hide(job, entry);
  await ifThere(job.upper({ op: 'unlink', path: originOf(entry.path) }));
  await job.upper({ op: 'rm', path: marksOf(entry.path), recursive: true, force: true });
}

async function requireEmpty(job: Job, entry: Entry): Promise<void> {
  if ((await entriesOf(job, entry)).length > 0) throw fsError('ENOTEMPTY');
}

async function findToRemove(job: Job, place: Place): Promise<Entry> {
  const { entry } = await look(job, place);
  if (!entry) throw fsError('ENOENT');
  return entry;
}

export async function removeFile(job: Job, spelled: string): Promise<void> {
  const place = await locate(job, spelled);
  const entry = await findToRemove(job, place);
  if (isDirectory(entry.stat.mode)) throw fsError('EISDIR');
  if (place.slash) throw fsError('ENOTDIR');
  await hide(job, entry);
  if (entry.isUpper) await job.upper({ op: 'unlink', path: upperPath(entry.path) });
}

const UNREMOVABLE = { '.': 'EINVAL', '..': 'ENOTEMPTY', '': 'EBUSY' } as const;

export async function removeDirectory(job: Job, spelled: string, recursive: boolean): Promise<void> {
  const place = await locate(job, spelled);
  if (!isNamed(place)) throw fsError(UNREMOVABLE[place.name as '']);
  const entry = await findToRemove(job, place);
  if (!isDirectory(entry.stat.mode)) throw fsError('ENOTDIR');
  if (!recursive) await requireEmpty(job, entry);
  if (!entry.isUpper) return hide(job, entry);
  await detach(job, entry);
  const path = upperPath(entry.path);
  await job.upper(recursive ? { op: 'rm', path, recursive, force: false } : { op: 'rmdir', path });
}

export const rm: Operation<'rm'> = async (job, { path, recursive, force }) => {
  const entry = await unless(force ? ['ENOENT'] : [], during({ syscall: 'lstat' }, resolve(job, path, false)));
  if (!entry) return;
  if (!isDirectory(entry.stat.mode)) return during({ syscall: 'unlink' }, removeFile(job, path));
  if (!recursive) throw fsError('EISDIR', { syscall: 'rm' });
  await during({ syscall: 'rmdir' }, removeDirectory(job, path, true));
};

/** Whether two entries are one file. Each name in the lower layer is a file of its own. */
export function isSameFile(a: Entry, b: Entry): boolean {
  return a.path === b.path || (a.isUpper && b.isUpper && a.stat.ino === b.stat.ino);
}

/** Records where a directory's lower entries are, so that they go with it. Nothing below it is copied. */
async function pin(job: Job, { path, lower, stat }: Entry): Promise<void> {
  const file = originOf(path);
  if (lower === undefined || (await ifThere(job.upper({ op: 'stat', file, follow: false })))?.size) return;
  await job.upper({ op: 'mkdir', path: marksOf(path), mode: 0o777, recursive: true });
  await job.upper({ ...WHOLE, file, data: nameToBytes(lower) });
  await setTimes(job, upperPath(path), stat);
}

export const rename: Operation<'rename'> = async (job, request) => {
  const [from, to] = [await locate(job, request.path), await locate(job, request.dest)];
  if (!isNamed(from) || !isNamed(to)) throw fsError('EBUSY');
  const entry = await findToRemove(job, from);
  const target = await look(job, to);
  const replaced = target.entry;
  const isTree = isDirectory(entry.stat.mode);
  if (!isTree && (from.slash || to.slash)) throw fsError('ENOTDIR');
  if (isWithin(to.directory.path, entry.path)) throw fsError('EINVAL');
  if (replaced) {
    if (isWithin(from.directory.path, replaced.path)) throw fsError('ENOTEMPTY');
    if (isSameFile(entry, replaced)) return;
    if (isTree !== isDirectory(replaced.stat.mode)) throw fsError(isTree ? 'ENOTDIR' : 'EISDIR');
    if (isTree) await requireEmpty(job, replaced);
  }

  const dest = await prepare(job, target);
  const path = await copyUp(job, entry);
  if (isTree && replaced) await copyUp(job, replaced);
  if (isTree) await pin(job, entry);
  await hide(job, entry);
  if (isTree && replaced) await detach(job, replaced);
  // A lower file that gets covered is hidden only so that its watchers hear. Outside a transaction that would show.
  const covered = !isTree && replaced?.isUpper === false ? replaced : undefined;
  if (covered && job.isAtomic) await hide(job, covered);
  await job.upper({ op: 'rename', path, dest });
  job.moved = { path: entry.path, dest: target.path };
  if (covered && !job.isAtomic) await hide(job, covered).catch(() => {});
};
