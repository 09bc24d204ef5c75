/** Linux's path lookup over a tree. A node knows its parent, so `..` after a link goes to the real one. */

import { exceedsBytes, fsError, MAX_NAME_BYTES, MAX_PATH_BYTES, MAX_SYMLINKS } from '@cairnfs/core';
import { type Files, isWithin, type Node, type Spot } from './files.ts';

export interface Found extends Spot {
  /** The last component as it was spelled: a name, `.`, `..`, or nothing for the root. */
  readonly name: string;
  /** Whether a slash follows it. */
  readonly slash: boolean;
}

export const isNamed = ({ name }: Pick<Found, 'name'>): boolean => !/^\.{0,2}$/.test(name);

export function existing<T extends Spot>(spot: T): T & Node {
  if (!spot.entry) throw fsError('ENOENT');
  return spot as T & Node;
}

export function requireDirectory(spot: Spot): Node {
  const node = existing(spot);
  if (node.entry.type !== 'directory') throw fsError('ENOTDIR');
  return node;
}

/** Goes down a real path from the top of the tree. A link on the way is `ENOTDIR`. */
export async function descend(files: Files, path: string): Promise<Node> {
  let node = files.top;
  for (const name of path.split('/'))
    if (isNamed({ name })) node = existing(await files.child(requireDirectory(node), name));
  return node;
}

/** It has no parent, so `..` stops there. */
async function findRoot(files: Files): Promise<Node> {
  return { ...requireDirectory(await descend(files, files.root)), parent: undefined };
}

/** One lookup, with its count of links. */
class Walk {
  readonly #files: Files;
  #links = 0;

  constructor(files: Files) {
    this.#files = files;
  }

  async to(path: string, from?: Node): Promise<Found> {
    if (path === '') throw fsError('ENOENT');
    if (exceedsBytes(path, MAX_PATH_BYTES)) throw fsError('ENAMETOOLONG');
    const names = path.split('/').filter(Boolean);
    const last = names.pop() ?? '';
    let directory = !from || path.startsWith('/') ? await findRoot(this.#files) : from;
    for (const name of names) directory = requireDirectory(await this.through(await this.#step(directory, name, true)));
    return this.#step(directory, last, path.endsWith('/'));
  }

  async through(start: Found): Promise<Found> {
    let found = start;
    while (found.entry?.type === 'symlink') {
      if (++this.#links > MAX_SYMLINKS) throw fsError('ELOOP');
      const next = await this.to(found.entry.target ?? '', found.parent!);
      found = { ...next, slash: next.slash || found.slash };
    }
    return found;
  }

  async #step(directory: Node, name: string, slash: boolean): Promise<Found> {
    if (!isNamed({ name })) return { ...((name === '..' && directory.parent) || directory), name, slash };
    if (exceedsBytes(name, MAX_NAME_BYTES)) throw fsError('ENAMETOOLONG');
    return { ...(await this.#files.child(directory, name)), name, slash };
  }
}

/** Finds the place of a path's last component, which may be empty. With `'slash'`, only `link/` is followed. */
export async function locate(files: Files, path: string, follow: boolean | 'slash' = false): Promise<Found> {
  const walk = new Walk(files);
  const found = await walk.to(path);
  return (follow === 'slash' ? found.slash : follow) ? walk.through(found) : found;
}

/** Finds something that exists. */
export async function resolve(files: Files, path: string, follow = true): Promise<Found & Node> {
  const found = existing(await locate(files, path, follow || 'slash'));
  if (found.slash) requireDirectory(found);
  return found;
}

/** Fails unless a real path is the directory `beneath` or in it. Gives that directory's real path. */
export async function requireBeneath(files: Files, { path }: Spot, beneath = '/'): Promise<string> {
  const root = await resolve(files, `${beneath}/`);
  if (!isWithin(path, root.path)) throw fsError('EXDEV');
  return root.path;
}
