/** Giving the upper layer its own copy of a lower entry. It is made in `WORK`, so nobody ever sees half of one. */

import {
  type Bytes,
  isDirectory,
  isSymlink,
  O_CREAT,
  O_EXCL,
  O_RDONLY,
  O_WRONLY,
  S_IFMT,
  type Stat,
  W_OK,
} from '@cairnfs/core';
import { copyContent, hasHoles } from '../mounts/copy-content.ts';
import { asking, run } from '../mounts/plan.ts';
import { type Call, hasCode, type Job, Restart, unless } from './job.ts';
import { type Purpose, upperPath, WORK, workPath } from './layout.ts';
import { type Entry, targetOf } from './lookup.ts';

/** A transaction is held in memory, so a file larger than this is stored outside it. */
export const INSIDE_BYTES = 16 * 1024 * 1024;
const NEW_FILE = { flags: O_WRONLY | O_CREAT | O_EXCL, mode: 0o600 };

/** For an attribute that a layer may not have, or may not let this user set. */
export const ifAble = <T>(work: Promise<T>): Promise<T | undefined> => unless(['ENOTSUP', 'ENOSYS', 'EPERM'], work);

export async function newWorkPath(upper: Call, purpose: Purpose): Promise<string> {
  await upper({ op: 'mkdir', path: WORK, mode: 0o777, recursive: true });
  return workPath(purpose);
}

export function purposeFor(job: Job, kind: Purpose['kind'], entry: Entry): Purpose {
  return { kind, ino: job.identities.ofLower(entry.lower!), type: entry.stat.mode & S_IFMT };
}

export function setTimes(
  job: Job,
  file: string,
  { atimeMs, mtimeMs }: Pick<Stat, 'atimeMs' | 'mtimeMs'>,
): Promise<void> {
  return ifAble(job.upper({ op: 'utimes', file, follow: false, atimeMs, mtimeMs }));
}

async function stream(job: Job, source: string, upper: Call, path: string): Promise<void> {
  const from = await job.lower({ op: 'open', path: source, flags: O_RDONLY, mode: 0 });
  try {
    const fd = await upper({ op: 'open', path, ...NEW_FILE });
    try {
      await run(copyContent({ perform: asking(job.lower), fd: from }, { perform: asking(upper), fd }));
    } finally {
      await upper({ op: 'close', fd });
    }
  } finally {
    await job.lower({ op: 'close', fd: from });
  }
}

/** Bytes, or a descriptor from the upper layer's `stage`. */
export type Content = Bytes | number;

/** Puts a lower file in `WORK` with its attributes, and with `content` in place of its own if that is given. */
export async function fetchFile(job: Job, entry: Entry, content?: Content): Promise<string> {
  const purpose = purposeFor(job, content === undefined ? 'copy' : 'write', entry);
  const key = `${purpose.kind} ${entry.lower}`;
  let file = job.fetched.get(key);
  if (file === undefined) {
    const isSparse = content === undefined && (await run(hasHoles(asking(job.lower), entry.lower!, entry.stat)));
    const stored = isSparse ? entry.stat.blocks * 512 : entry.stat.size;
    const isSmall = typeof content !== 'number' && (content?.length ?? stored) <= INSIDE_BYTES;
    const isInside = job.isAtomic && isSmall;
    const upper = isInside ? job.upper : job.outside;
    file = await newWorkPath(upper, purpose);
    if (!isInside) job.scratch.push(file);
    if (content === undefined && (isSparse || !isSmall)) await stream(job, entry.lower!, upper, file);
    else await upper({ op: 'writeFile', file, data: await dataOf(job, entry, content), ...NEW_FILE, flush: false });
    if (!isInside) job.fetched.set(key, file);
    if (!isInside && job.isAtomic) throw new Restart();
  }
  await copyAttributes(job, entry, file);
  if (content === undefined) await setTimes(job, file, entry.stat);
  return file;
}

async function dataOf(job: Job, entry: Entry, content: Content | undefined): Promise<Content> {
  // The request may run again, and the upper layer may take the bytes that it is given.
  if (typeof content === 'object') return content.slice();
  return content ?? job.lower({ op: 'readFile', file: entry.lower!, flags: O_RDONLY });
}

async function copyAttributes(job: Job, { lower, stat }: Entry, file: string): Promise<void> {
  const isLink = isSymlink(stat.mode);
  for (const name of (!isLink && (await ifAble(job.lower({ op: 'listxattr', file: lower! })))) || []) {
    const data = await job.lower({ op: 'getxattr', file: lower!, name });
    await ifAble(job.upper({ op: 'setxattr', file, name, data }));
  }
  await ifAble(job.upper({ op: 'chown', file, follow: false, uid: stat.uid, gid: stat.gid }));
  if (!isLink) await ifAble(job.upper({ op: 'chmod', file, follow: false, mode: stat.mode & 0o7777 }));
}

/** Puts a directory, without its entries, or a link in `WORK`. */
async function fetchOther(job: Job, entry: Entry): Promise<string> {
  const path = await newWorkPath(job.upper, purposeFor(job, 'copy', entry));
  if (!job.isAtomic) job.scratch.push(path);
  if (isDirectory(entry.stat.mode)) await job.upper({ op: 'mkdir', path, mode: 0o777, recursive: false });
  else await job.upper({ op: 'symlink', target: await targetOf(job, entry), path });
  return path;
}

/** Makes sure that the upper layer has an entry, and gives its path there. Only new `content` shows. */
export async function copyUp(job: Job, entry: Entry, content?: Content): Promise<string> {
  const dest = upperPath(entry.path);
  if (entry.isUpper || job.copied.has(entry.path)) return dest;
  const parent = await copyUp(job, entry.parent!);
  const { mode } = entry.stat;
  const isRegular = !isDirectory(mode) && !isSymlink(mode);
  const path = await (isRegular ? fetchFile(job, entry, content) : fetchOther(job, entry));
  if (!isRegular) {
    await copyAttributes(job, entry, path);
    await setTimes(job, path, entry.stat);
  }
  if (content !== undefined) await job.upper({ op: 'access', path, mode: W_OK });
  await job.upper({ op: 'rename', path, dest }).catch((error: unknown) => {
    // A layer may be unable to move a directory, and one that is empty is as good when made in place.
    if (!isDirectory(mode) || !hasCode(error, 'ENOTSUP', 'EXDEV')) throw error;
    return job.upper({ op: 'mkdir', path: dest, mode: mode & 0o1777, recursive: false });
  });
  job.copied.set(entry.path, entry.lower);
  await setTimes(job, parent, entry.parent!.stat);
  const { ino } = await job.upper({ op: 'stat', file: dest, follow: false });
  job.identities.noteCopy(ino, job.identities.ofLower(entry.lower!));
  return dest;
}

/** The path in the upper layer of a name that is to be made, once its directory is there. */
export async function prepare(job: Job, { directory, path }: { directory: Entry; path: string }): Promise<string> {
  await copyUp(job, directory);
  return upperPath(path);
}
