/** Lists a tree with everything but its content, so that an export knows its size before it starts. */

import type { FileSystemPromises } from '@cairnfs/cairnfs';
import { nameFromBytes } from '@cairnfs/core';
import { inBatches } from '../batches.ts';
import type { Header } from '../entry.ts';
import { isStageName } from '../import/claim.ts';
import { below, spell } from '../paths.ts';

export interface Listed {
  header: Header;
  /** In the volume. */
  path: string;
  /** The same for the names of one file, if it has several. */
  identity: string | undefined;
}

interface Branch extends Listed {
  children?: Branch[];
}

async function describe(fs: FileSystemPromises, path: string, name: string): Promise<Branch> {
  const stats = await fs.lstat(spell(path));
  const type = stats.isDirectory() ? 'directory' : stats.isSymbolicLink() ? 'symlink' : 'file';
  const size = type === 'file' ? stats.size : 0;
  const header = { name, type, size, mode: stats.mode & 0o7777, mtimeMs: stats.mtimeMs } as const;
  return { header, path, identity: type === 'file' && stats.nlink > 1 ? `${stats.dev}:${stats.ino}` : undefined };
}

/** Sorted, and each directory is followed by what it holds, which is the order that tar restores times in. */
export async function walk(fs: FileSystemPromises, dir: string, signal: AbortSignal): Promise<Listed[]> {
  type Parent = { path: string; header?: Header; children?: Branch[] };
  const top: Parent = { path: dir };
  const namesIn = async (parent: Parent) =>
    (await fs.readdir(spell(parent.path), 'buffer')).map((name) => ({ parent, name: nameFromBytes(name) }));
  const look = async ({ parent, name }: { parent: Parent; name: string }) => {
    const relative = parent.header ? `${parent.header.name}/${name}` : name;
    return { parent, branch: await describe(fs, below(parent.path, name), relative) };
  };

  for (let level = [top]; level.length > 0;) {
    const listings = [];
    for await (const listing of inBatches(level, () => 0, namesIn)) listings.push(listing);
    const names = listings.flat().filter(({ name }) => !isStageName(name));
    level = [];
    for await (const { parent, branch } of inBatches(names, () => 0, look)) {
      signal.throwIfAborted();
      (parent.children ??= []).push(branch);
      if (branch.header.type === 'directory') level.push(branch);
    }
  }

  const all: Listed[] = [];
  const flatten = ({ children = [] }: Parent): void => {
    for (const child of children) {
      all.push(child);
      flatten(child);
    }
  };
  flatten(top);
  return all;
}
