/** `mv`, by the rules of GNU coreutils. */

import { type Place, spell, toOptions } from './arguments.ts';
import { type Files, hasCode, unless } from './fs.ts';
import { moveAcross } from './move-across.ts';
import { eachTarget, refusal, requireReplaceable, type TargetOptions } from './targets.ts';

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
      await moveAcross(fs, pair, source, options.noClobber === true);
    }
  });
}
