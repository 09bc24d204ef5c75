/** `cp`, by the rules of GNU coreutils. Whatever has nothing in its way is one `fs.cp`. */

import { path as posix } from '@cairnfs/core';
import { type Place, spell, toOptions } from './arguments.ts';
import { each, type Files, type Stats, unless } from './fs.ts';
import { type Copied, preserve } from './preserve.ts';
import { replace } from './replace.ts';
import { eachTarget, type Pair, refusal, requireOutside, requireReplaceable, type TargetOptions } from './targets.ts';
import { below, examine, flatten, readAny } from './tree.ts';

/** The options of `cp`. */
export interface CpOptions extends TargetOptions {
  /** Copies directories. */
  recursive?: boolean | undefined;
  /** Copies what links lead to. Default: only without `recursive`. */
  dereference?: boolean | undefined;
  /** Keeps times, modes, owners, extended attributes, and the hard links within a source. */
  preserve?: boolean | undefined;
}

interface Job {
  fs: Files;
  dereference: boolean;
  noClobber: boolean;
  preserve: boolean;
  /** Destinations that were there already, and what was written in their place: nothing, or a link's target. */
  diverted: Map<string, string | undefined>;
}

/** All that a copy will hold. It fails if following links would never end. */
export async function survey(fs: Files, pair: Pair, source: Stats, dereference: boolean): Promise<Copied[]> {
  const top = await readAny(fs, pair.path, source, { dereference });
  const cycle = flatten(top).find((entry) => entry.repeated);
  if (cycle) throw refusal('ELOOP', pair, `'${cycle.path}' leads to a directory that holds it`);
  return Array.from(await examine(fs, top), ([{ path, real }, stats]) => ({
    path: real,
    dest: posix.join(pair.dest, path === top.path ? '' : path.slice(top.path.length)),
    stats,
  }));
}

export const copyAfresh = (fs: Files, path: string, dest: string, dereference: boolean): Promise<void> =>
  fs.cp(path, dest, { recursive: true, dereference, verbatimSymlinks: !dereference });

/** Writes into the file that is there, so it keeps its other names and its mode, and a link to it stays a link. */
async function overwrite({ fs, diverted, preserve }: Job, pair: Pair, source: Stats, existing: Stats): Promise<void> {
  const target = existing.isSymbolicLink() ? await unless(fs.stat(pair.dest), 'ENOENT') : existing;
  if (!target) throw refusal('ENOENT', pair, 'the destination is a link that leads nowhere');
  await requireReplaceable(fs, pair, source, target);
  // To preserve links is also not to have those that the source lacks.
  if (preserve && existing.nlink > 1) return replace(fs, pair.dest, (spare) => fs.copyFile(pair.path, spare));
  await fs.copyFile(pair.path, pair.dest);
  if (target.mode !== source.mode) await unless(fs.chmod(pair.dest, target.mode & 0o7777), 'EPERM', 'ENOTSUP');
  if (target !== existing) diverted.set(pair.dest, await fs.realpath(pair.dest));
}

async function copy(job: Job, pair: Pair, source: Stats, existing: Stats | undefined): Promise<void> {
  const { fs, dereference } = job;
  const { path, dest } = pair;
  if (!existing) return copyAfresh(fs, path, dest, dereference);
  if (job.noClobber && !source.isDirectory()) return void job.diverted.set(dest, undefined);
  if (!source.isDirectory() && !source.isSymbolicLink()) return overwrite(job, pair, source, existing);
  await requireReplaceable(fs, pair, source, existing);
  if (source.isSymbolicLink()) return replace(fs, dest, async (spare) => fs.symlink(await fs.readlink(path), spare));
  await each(await fs.readdir(path, { withFileTypes: true, recursive: false }), async ({ name }) => {
    const inner = { ...pair, path: below(path, name), dest: below(dest, name) };
    const [from, onto] = await Promise.all([
      dereference ? fs.stat(inner.path) : fs.lstat(inner.path),
      unless(fs.lstat(inner.dest), 'ENOENT'),
    ]);
    await copy(job, inner, from, onto);
  });
}

export async function cp(fs: Files, place: Place, from: unknown, to: unknown, given?: CpOptions): Promise<void> {
  const options = toOptions(given, {
    recursive: 'boolean',
    dereference: 'boolean',
    preserve: 'boolean',
    noClobber: 'boolean',
    noTargetDirectory: 'boolean',
  });
  const { recursive, dereference = !recursive, noClobber = false } = options;
  await eachTarget(fs, place, [from, to], options, async (origin, target) => {
    const source = await (dereference ? fs.stat(spell(origin)) : fs.lstat(spell(origin)));
    const existing = await unless(fs.lstat(spell(target)), 'ENOENT');
    // An ending follows a link, and so must the calls that get the path without it.
    const path = origin.ending ? await fs.realpath(origin.path) : origin.path;
    const dest = target.ending && existing ? await fs.realpath(target.path) : target.path;
    const pair = { syscall: 'cp', path, dest };
    if (source.isDirectory()) {
      if (!recursive) throw refusal('EISDIR', pair, 'copying a directory needs the option recursive');
      await requireOutside(fs, pair);
    } else if (!existing) {
      if (target.ending) throw refusal('ENOTDIR', pair);
      // `fs.cp` would make a missing directory.
      await fs.stat(posix.dirname(dest));
    }
    const needsSurvey = options.preserve || (dereference && source.isDirectory());
    const copies = needsSurvey ? await survey(fs, pair, source, dereference) : [];
    const job: Job = { fs, dereference, noClobber, preserve: options.preserve === true, diverted: new Map() };
    await copy(job, pair, source, existing);
    if (!options.preserve) return;
    const written = copies.flatMap((copied) => {
      const dest = job.diverted.has(copied.dest) ? job.diverted.get(copied.dest) : copied.dest;
      return dest === undefined ? [] : [{ ...copied, dest }];
    });
    await preserve(fs, written);
  });
}
