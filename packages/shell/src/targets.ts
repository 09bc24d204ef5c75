/** What `cp` and `mv` share: where each source goes, and the refusals that keep a file from being lost. */

import { type ErrorCode, type FsError, fsError, path as posix } from '@cairnfs/core';
import { type Operand, type Place, toList, toOperand } from './arguments.ts';
import { each, type Files, identity, type Stats, unless } from './fs.ts';
import { below } from './tree.ts';

/** The options of `mv`, which `cp` has too. */
export interface TargetOptions {
  /** Leaves a destination that exists as it is. That is no error. */
  noClobber?: boolean | undefined;
  /** Takes the destination as the new name, even if it is a directory. */
  noTargetDirectory?: boolean | undefined;
}

export interface Pair {
  syscall: string;
  path: string;
  dest: string;
}

export const refusal = (code: ErrorCode, pair: Pair, detail?: string): FsError => fsError(code, { ...pair, detail });

/** Calls `work` for each source with its own destination. One that fails does not stop the others. */
export async function eachTarget(
  fs: Files,
  place: Place,
  [from, to]: [sources: unknown, dest: unknown],
  { noTargetDirectory }: TargetOptions,
  work: (source: Operand, dest: Operand) => Promise<void>,
): Promise<void> {
  const syscall = place.command;
  const sources = toList(from).map((source) => toOperand(place, source));
  const dest = toOperand(place, to);
  const [first] = sources;
  if (!first) throw fsError('EINVAL', { syscall, detail: 'a path is missing' });
  const stats = noTargetDirectory ? undefined : await unless(fs.stat(dest.path), 'ENOENT', 'ELOOP');
  if (!stats?.isDirectory()) {
    if (sources.length === 1) return work(first, dest);
    const code = noTargetDirectory ? 'EINVAL' : stats ? 'ENOTDIR' : 'ENOENT';
    throw fsError(code, { syscall, path: dest.path, detail: 'several sources need a directory to go into' });
  }
  const taken = new Set<string>();
  const into = async (source: Operand): Promise<void> => {
    if (source.ending === '/.') return work(source, { path: dest.path, ending: '/' });
    const path = below(dest.path, posix.basename(source.path));
    if (taken.has(path)) {
      throw refusal('EEXIST', { syscall, path: source.path, dest: path }, 'an earlier source has the same name');
    }
    taken.add(path);
    return work(source, { path, ending: '' });
  };
  // Entries of one directory cannot hold each other, so their order does not matter.
  const home = posix.dirname(first.path);
  const siblings = sources.every(({ path, ending }) => ending !== '/.' && posix.dirname(path) === home);
  await each(sources, into, siblings ? undefined : 1);
}

/** The real path of a name, which need not exist. Its directory must. */
const locate = async (fs: Files, path: string): Promise<string> =>
  below(await fs.realpath(posix.dirname(path)), posix.basename(path));

export async function requireOutside(fs: Files, pair: Pair): Promise<void> {
  const source = await fs.realpath(pair.path);
  if ((await locate(fs, pair.dest)).startsWith(below(source, ''))) {
    throw refusal('EINVAL', pair, 'the destination is inside the source');
  }
}

/** The real path that a source leads to, if it is a link. One that replaced its own target would destroy the content. */
export async function linkTarget(fs: Files, path: string, source: Stats): Promise<string | undefined> {
  return source.isSymbolicLink() ? unless(fs.realpath(path), 'ENOENT', 'ENOTDIR', 'ELOOP') : undefined;
}

export async function requireReplaceable(fs: Files, pair: Pair, source: Stats, existing: Stats): Promise<void> {
  const target = await linkTarget(fs, pair.path, source);
  if (identity(source) === identity(existing) || (target && target === (await locate(fs, pair.dest)))) {
    throw refusal('EINVAL', pair, 'they are the same file');
  }
  if (source.isDirectory() === existing.isDirectory()) return;
  throw source.isDirectory()
    ? refusal('ENOTDIR', pair, 'a directory cannot replace a file')
    : refusal('EISDIR', pair, 'a file cannot replace a directory');
}
