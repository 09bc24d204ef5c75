/** A move that no rename can make. The source is removed only once its whole copy is in place, and stored. */

import { path as posix } from '@cairnfs/core';
import { copyAfresh, survey } from './cp.ts';
import { each, type Files, type Stats, unless } from './fs.ts';
import { type Copied, preserve } from './preserve.ts';
import { replace, spareName } from './replace.ts';
import { linkTarget, type Pair, refusal, requireOutside } from './targets.ts';
import { below } from './tree.ts';

/** Ends a move that `noClobber` forbids after all. */
class Taken extends Error {}

/** The `ctime` of a file with several names also changes when another of them is moved. */
function isUnchanged(before: Copied[], after: Copied[]): boolean {
  return (
    before.length === after.length &&
    before.every(({ path, stats: was }, index) => {
      const is = after[index]!.stats;
      const hasOneName = was.isDirectory() || was.nlink < 2;
      const isSame = path === after[index]!.path && was.ino === is.ino && was.size === is.size;
      return isSame && was.mtimeMs === is.mtimeMs && (!hasOneName || was.ctimeMs === is.ctimeMs);
    })
  );
}

/** Two mounts can show the same files under other device numbers. A file made at one end then shows at the other. */
async function requireApart(fs: Files, pair: Pair, source: Stats): Promise<void> {
  const name = spareName();
  const probe = below(posix.dirname(pair.dest), name);
  await fs.appendFile(probe, '');
  try {
    for (const path of [pair.path, await unless(linkTarget(fs, pair.path, source), 'EACCES')]) {
      const isNamesake = path !== undefined && posix.basename(path) === posix.basename(pair.dest);
      if (isNamesake && (await unless(fs.lstat(below(posix.dirname(path), name)), 'ENOENT'))) {
        throw refusal('EINVAL', pair, 'they are the same file');
      }
    }
    const inside = source.isDirectory() ? await fs.readdir(pair.path, { withFileTypes: true, recursive: true }) : [];
    if (inside.some((entry) => entry.name === name))
      throw refusal('EINVAL', pair, 'the destination is inside the source');
  } finally {
    await fs.rm(probe, { recursive: false, force: true });
  }
}

/** A descriptor that was open all along hears of a write that is lost, whoever else is told. */
async function storing(fs: Files, directory: string, work: () => Promise<void>): Promise<void> {
  const witness = fs.open && (await unless(fs.open(directory, 'r'), 'EACCES', 'EISDIR', 'EPERM', 'ENOTSUP'));
  try {
    await work();
    if (witness) await unless(witness.sync(), 'EINVAL', 'EPERM', 'ENOTSUP');
  } finally {
    // A descriptor can be lost along with the writes.
    await witness?.close().catch(() => {});
  }
}

/**
 * A recursive `rm` would also take what has no copy: a file that has just been added, or one that the listing left out.
 * What cannot be removed stays, and fails the move once the rest has gone.
 */
async function removeCopied(fs: Files, copies: Copied[]): Promise<void> {
  const levels: Copied[][] = [];
  for (const copied of copies) (levels[copied.path.split('/').length] ??= []).push(copied);
  const remove = ({ path, stats }: Copied): Promise<void> =>
    unless(stats.isDirectory() ? fs.rmdir(path) : fs.unlink(path), 'ENOENT');
  await each(levels.filter(Boolean).toReversed(), (level) => each(level, remove), 1);
}

export async function moveAcross(fs: Files, pair: Pair, source: Stats, noClobber: boolean): Promise<void> {
  if (source.isDirectory()) await requireOutside(fs, pair);
  await requireApart(fs, pair, source);
  const look = async (dest: string): Promise<Copied[]> =>
    survey(fs, { ...pair, dest }, await fs.lstat(pair.path), false);
  let copies: Copied[] = [];
  async function requireUnchanged(): Promise<void> {
    if (isUnchanged(copies, await look(pair.dest))) return;
    throw refusal('EBUSY', pair, 'the source changed while it was being copied');
  }
  async function copyTo(spare: string): Promise<void> {
    copies = await look(spare);
    await copyAfresh(fs, pair.path, spare, false);
    await preserve(fs, copies);
    await requireUnchanged();
    if (noClobber && (await unless(fs.lstat(pair.dest), 'ENOENT'))) throw new Taken();
  }
  try {
    await storing(fs, posix.dirname(pair.dest), () => replace(fs, pair.dest, copyTo));
  } catch (error) {
    // If it was the rename that was lost, the copy is back under its spare name.
    if (copies[0]) await fs.rm(copies[0].dest, { recursive: true, force: true }).catch(() => {});
    if (error instanceof Taken) return;
    throw error;
  }
  await requireUnchanged();
  await removeCopied(fs, copies);
}
