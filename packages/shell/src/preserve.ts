/** Gives a copy what `fs.cp` leaves out: hard links, owners, extended attributes and times. */

import { each, type Files, identity, type Stats, unless } from './fs.ts';
import { replace } from './replace.ts';

/** An entry that was copied, with its stats from before that. */
export interface Copied {
  path: string;
  dest: string;
  stats: Stats;
}

/** As in coreutils, a copy is good without what the user may not set or the destination cannot hold. */
const CANNOT = ['EPERM', 'EACCES', 'ENOTSUP', 'ENOSYS', 'EXDEV'];

/** `fs` takes a negative number to mean now. */
const toTime = (ms: number): number | Date => (ms < 0 ? new Date(ms) : ms / 1000);

async function copyAttributes(fs: Files, { path, dest, stats }: Copied): Promise<void> {
  if (!fs.listxattr || !fs.getxattr || !fs.setxattr) return;
  const names = await fs.listxattr(path);
  // Even its owner needs the right to write to a file to set one.
  if (names.length > 0 && !(stats.mode & 0o200)) await fs.chmod(dest, (stats.mode & 0o777) | 0o200);
  for (const name of names) await fs.setxattr(dest, name, await fs.getxattr(path, name));
}

async function describe(fs: Files, copied: Copied): Promise<void> {
  const { dest, stats } = copied;
  await unless(fs.lchown(dest, stats.uid, stats.gid), ...CANNOT);
  if (!stats.isSymbolicLink()) {
    await unless(copyAttributes(fs, copied), ...CANNOT);
    await unless(fs.chmod(dest, stats.mode & 0o7777), ...CANNOT);
  }
  await unless(fs.lutimes(dest, toTime(stats.atimeMs), toTime(stats.mtimeMs)), ...CANNOT);
}

export async function preserve(fs: Files, copies: Copied[]): Promise<void> {
  const firsts = new Map<string, string>();
  const links: [first: string, dest: string][] = [];
  for (const { dest, stats } of copies) {
    if (stats.isDirectory() || stats.nlink < 2) continue;
    const first = firsts.get(identity(stats));
    if (first === undefined) firsts.set(identity(stats), dest);
    else links.push([first, dest]);
  }
  // Links come first, since making one changes the time of its directory.
  await each(links, async ([first, dest]) => {
    if (identity(await fs.lstat(first)) === identity(await fs.lstat(dest))) return;
    const linking = replace(fs, dest, (spare) => fs.link(first, spare));
    await unless(linking, ...CANNOT);
  });
  await each(copies, (copied) => describe(fs, copied));
}
