/** Listing, making and removing. */

import { type DirectoryEntry, fsError, isFsError } from '@cairnfs/core';
import { during, ifThere } from './failures.ts';
import { type Files, type Node, TYPE_BITS } from './files.ts';
import { existing, isNamed, locate, requireBeneath, requireDirectory, resolve } from './lookup.ts';
import type { Operation } from './operation.ts';

export const readdir: Operation<'readdir'> = async (files, { path, beneath, recursive }) => {
  const top = await resolve(files, path);
  await requireBeneath(files, top, beneath);
  const entries: DirectoryEntry[] = [];
  const queue: [directory: Node, parent?: string][] = [[requireDirectory(top)]];
  for (const [directory, parent] of queue) {
    for (const [name, type] of await files.list(directory)) {
      entries.push({ name, type: TYPE_BITS[type], ...(parent !== undefined && { parent }) });
      const below = recursive && type === 'directory' ? await files.child(directory, name) : undefined;
      if (below?.entry?.type === 'directory') queue.push([existing(below), parent ? `${parent}/${name}` : name]);
    }
  }
  return entries;
};

async function makeDirectory(files: Files, path: string): Promise<Node> {
  const found = await locate(files, path);
  if (found.entry) throw fsError('EEXIST');
  return files.mkdir(found);
}

/** Like Node, it works on the path's text. It adds what it makes to `made`, and gives the first as it was spelled. */
export async function makeDirectories(files: Files, path: string, made: Node[] = []): Promise<string | undefined> {
  const attempt = async (next: string, isLast: boolean): Promise<string | undefined> => {
    try {
      made.push(await makeDirectory(files, next));
      return next;
    } catch (error) {
      if (!isFsError(error, 'EEXIST')) throw error;
      if ((await resolve(files, next)).entry.type === 'directory') return undefined;
      throw fsError(isLast ? 'EEXIST' : 'ENOTDIR');
    }
  };
  const ensure = async (next: string, isLast: boolean): Promise<string | undefined> => {
    const cut = next.lastIndexOf('/');
    const first =
      cut > 0 && !(await ifThere(locate(files, next))) ? await ensure(next.slice(0, cut), false) : undefined;
    const own = await during({ syscall: 'mkdir', path: next }, attempt(next, isLast));
    return first ?? own;
  };
  return undoing(files, made, ensure(path, true));
}

/** If the step fails, the empty directories that were made for it go again, as far as the tree allows. */
export async function undoing<T>(files: Files, made: Node[], step: Promise<T>): Promise<T> {
  try {
    return await step;
  } catch (error) {
    for (const directory of made.splice(0).toReversed()) await files.remove(directory).catch(() => {});
    throw error;
  }
}

export const mkdir: Operation<'mkdir'> = async (files, { path, recursive }) => {
  if (recursive) return makeDirectories(files, path);
  await makeDirectory(files, path);
  return undefined;
};

export async function requireEmpty(files: Files, directory: Node): Promise<void> {
  if ((await files.list(directory)).length > 0) throw fsError('ENOTEMPTY');
}

/** A directory that turns out not to be empty stays, and fails the call once the other nodes have been removed. */
export async function removeInTurn(
  nodes: Iterable<Node> | AsyncIterable<Node>,
  remove: (node: Node) => Promise<void>,
): Promise<void> {
  let refusal: unknown;
  for await (const node of nodes) {
    await remove(node).catch((error: unknown) => {
      if (!isFsError(error, 'ENOTEMPTY')) throw error;
      refusal ??= error;
    });
  }
  if (refusal) throw refusal;
}

/** Removes, deepest first, what can be listed and no more. */
export async function removeEach(files: Files, node: Node): Promise<void> {
  if (node.entry.type === 'directory') await removeInTurn(files.children(node), (child) => removeEach(files, child));
  await files.remove(node);
}

async function findDirectory(files: Files, path: string): Promise<Node> {
  const found = await locate(files, path);
  if (!isNamed(found)) throw fsError(found.name === '' ? 'EBUSY' : found.name === '.' ? 'EINVAL' : 'ENOTEMPTY');
  files.requireWritable();
  return requireDirectory(found);
}

export const rmdir: Operation<'rmdir'> = async (files, { path }) => {
  const directory = await findDirectory(files, path);
  await requireEmpty(files, directory);
  await files.remove(directory);
};

export async function unlink(files: Files, { path }: { path: string }): Promise<void> {
  const found = await locate(files, path);
  if (isNamed(found)) files.requireWritable();
  const node = existing(found);
  if (node.entry.type === 'directory') throw fsError('EISDIR');
  if (found.slash) throw fsError('ENOTDIR');
  await files.remove(node);
}

async function removeTree(files: Files, path: string): Promise<void> {
  const directory = await findDirectory(files, path);
  await (files.tree.removeAll ? files.remove(directory, 'removeAll') : removeEach(files, directory));
}

export const rm: Operation<'rm'> = async (files, { path, recursive, force }) => {
  const finding = during({ syscall: 'lstat' }, resolve(files, path, false));
  const found = await (force ? ifThere(finding) : finding);
  if (!found) return;
  if (found.entry.type !== 'directory') return during({ syscall: 'unlink' }, unlink(files, { path }));
  if (!recursive) throw fsError('EISDIR', { syscall: 'rm' });
  await during({ syscall: 'rmdir' }, removeTree(files, path));
};
