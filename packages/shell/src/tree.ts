/** A directory tree, read with one listing, and one more for each link that is followed out of it. */

import { fsError, path as posix } from '@cairnfs/core';
import { each, type Files, type Listed, type Stats, unless } from './fs.ts';

export interface Entry {
  name: string;
  /** The way that the walk came. */
  path: string;
  /** Where it is, with the links that were followed taken out. */
  real: string;
  kind: 'directory' | 'link' | 'file';
  /** What is in a directory, by name. */
  children: Entry[];
  /** A directory that was not entered, because the walk had been there. */
  repeated?: true;
}

export interface Walk {
  recursive: boolean;
  /** Whether a link stands for what it leads to. One that leads nowhere stays a link. */
  dereference: boolean;
  /** Enters a directory once in all, and not once on each way down. */
  once?: boolean;
}

export const below = (directory: string, name: string): string => (directory === '/' ? '' : directory) + `/${name}`;

export const kindOf = (item: Listed | Stats): Entry['kind'] =>
  item.isDirectory() ? 'directory' : item.isSymbolicLink() ? 'link' : 'file';

/** The directories that a walk is inside. */
interface Trail {
  real: string;
  above: Trail | undefined;
}

function isOn(trail: Trail | undefined, real: string): boolean {
  for (let step = trail; step; step = step.above) if (step.real === real) return true;
  return false;
}

/** The tree at `path`, which is a directory or leads to one. */
export async function readTree(fs: Files, path: string, { recursive, dereference, once }: Walk): Promise<Entry> {
  const listings = new Map<string, Listed[]>();
  const entered = new Set<string>();

  async function list(real: string): Promise<void> {
    const found = new Map<string, Listed[]>([[real, []]]);
    for (const item of await fs.readdir(real, { withFileTypes: true, recursive })) {
      if (!found.has(item.parentPath)) found.set(item.parentPath, []);
      found.get(item.parentPath)!.push(item);
      if (!recursive || !item.isDirectory()) continue;
      const inner = below(item.parentPath, item.name);
      if (!found.has(inner)) found.set(inner, []);
    }
    for (const [directory, items] of found) listings.set(directory, items);
  }

  async function follow(link: Entry): Promise<void> {
    const stats = await unless(fs.stat(link.real), 'ENOENT', 'ENOTDIR', 'ELOOP');
    if (stats) Object.assign(link, { kind: kindOf(stats), real: await fs.realpath(link.real) });
  }

  async function fill(directory: Entry, above?: Trail): Promise<void> {
    const { real } = directory;
    if (dereference && (once ? entered.has(real) : isOn(above, real))) {
      directory.repeated = true;
      return;
    }
    entered.add(real);
    if (!listings.has(real)) await list(real);
    const children = listings.get(real)!.map((item): Entry => {
      const { name } = item;
      return { name, path: below(directory.path, name), real: below(real, name), kind: kindOf(item), children: [] };
    });
    directory.children = children.sort((a, b) => (a.name < b.name ? -1 : 1));
    const ofKind = (wanted: Entry['kind']): Entry[] => children.filter(({ kind }) => kind === wanted);
    if (dereference) await each(ofKind('link'), follow);
    if (!recursive) return;
    // With `once` the order decides under which name a directory is entered.
    await each(ofKind('directory'), (child) => fill(child, { real, above }), once && dereference ? 1 : undefined);
  }

  // A link at the top is taken out too, so that `lstat` of the entry is about the directory.
  const real = await fs.realpath(path);
  const top: Entry = { name: posix.basename(path), path, real, kind: 'directory', children: [] };
  await fill(top);
  return top;
}

/** As `readTree`, for a path that may be no directory. `stats` say what it is. */
export async function readAny(fs: Files, path: string, stats: Stats, walk: Omit<Walk, 'recursive'>): Promise<Entry> {
  const kind = kindOf(stats);
  if (kind === 'directory') return readTree(fs, path, { ...walk, recursive: true });
  const real = kind === 'link' ? path : await fs.realpath(path);
  return { name: posix.basename(path), path, real, kind, children: [] };
}

/** Depth first, a directory before what is in it. */
export function flatten(entry: Entry, into: Entry[] = []): Entry[] {
  into.push(entry);
  for (const child of entry.children) flatten(child, into);
  return into;
}

/** The stats of all that is in a tree. What has been removed since the listing has none. */
export async function examine(fs: Files, top: Entry): Promise<Map<Entry, Stats>> {
  const entries = flatten(top);
  const all = await each(entries, async ({ real, path }) => {
    const stats = await unless(fs.lstat(real), 'ENOENT');
    if (stats || !real.includes('\uFFFD')) return stats;
    throw fsError('EINVAL', { syscall: 'lstat', path, detail: 'the name is not UTF-8' });
  });
  return new Map(entries.flatMap((entry, at) => (all[at] ? [[entry, all[at]] as const] : [])));
}
