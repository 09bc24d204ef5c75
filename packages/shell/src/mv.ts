/** `mv`, by the rules of GNU coreutils. A source is removed only once its whole copy is in place. */

import { path as posix } from '@cairnfs/core';
import { type Place, spell, toOptions } from './arguments.ts';
import { copyAfresh, survey } from './cp.ts';
import { type Files, hasCode, type Stats, unless } from './fs.ts';
import { type Copied, preserve } from './preserve.ts';
import { replace } from './replace.ts';
import { eachTarget, type Pair, refusal, requireOutside, requireReplaceable, type TargetOptions } from './targets.ts';

/** Without `ctime`, which also changes when another name of the same file is moved. */
const version = (copies: Copied[]): string =>
  copies.map(({ path, stats }) => [path, stats.ino, stats.size, stats.mtimeMs].join('\0')).join('\0');

async function moveAcross(fs: Files, pair: Pair, source: Stats): Promise<void> {
  // Either fails if the destination's directory is missing, which the copy would make.
  await (source.isDirectory() ? requireOutside(fs, pair) : fs.stat(posix.dirname(pair.dest)));
  await replace(fs, pair.dest, async (spare) => {
    const look = (): Promise<Copied[]> => survey(fs, { ...pair, dest: spare }, source, false);
    const copies = await look();
    await copyAfresh(fs, pair.path, spare, false);
    await preserve(fs, copies);
    if (version(await look()) !== version(copies)) {
      throw refusal('EBUSY', pair, 'the source changed while it was being copied');
    }
  });
  await fs.rm(pair.path, { recursive: true, force: true });
}

export async function mv(fs: Files, place: Place, from: unknown, to: unknown, given?: TargetOptions): Promise<void> {
  const options = toOptions(given, { noClobber: 'boolean', noTargetDirectory: 'boolean' });
  await eachTarget(fs, place, [from, to], options, async (origin, target) => {
    const pair = { syscall: 'mv', path: origin.path, dest: target.path };
    if (origin.ending === '/.') throw refusal('EBUSY', pair, "'.' and '..' cannot be moved");
    const source = await fs.lstat(origin.path);
    const existing = await unless(fs.lstat(target.path), 'ENOENT');
    if ((origin.ending || target.ending) && !source.isDirectory()) throw refusal('ENOTDIR', pair);
    if (existing && options.noClobber) return;
    if (existing) await requireReplaceable(fs, pair, source, existing);
    else if (target.ending === '/.') await fs.stat(spell(target));
    try {
      await fs.rename(pair.path, pair.dest);
    } catch (error) {
      if (!hasCode(error, 'EXDEV')) throw error;
      await moveAcross(fs, pair, source);
    }
  });
}
