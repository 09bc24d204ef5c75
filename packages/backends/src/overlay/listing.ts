import { compareNames, type DirectoryEntry, fsError, isDirectory } from '@cairnfs/core';
import { during, ifThere, type Job } from './job.ts';
import { join, removalsOf, shownName, upperPath } from './layout.ts';
import { childOf, type Entry, requireBeneath, resolve } from './lookup.ts';
import type { Operation } from './operation.ts';

export async function entriesOf(job: Job, { path, isUpper, lower }: Entry): Promise<DirectoryEntry[]> {
  const list = { op: 'readdir', recursive: false } as const;
  const types = new Map<string, number>();
  if (lower !== undefined) {
    for (const { name, type } of await job.lower({ ...list, path: lower })) types.set(name, type);
    const removed = isUpper ? await ifThere(job.upper({ ...list, path: removalsOf(path) })) : undefined;
    for (const { name } of removed ?? []) types.delete(name);
  }
  for (const stored of isUpper ? await job.upper({ ...list, path: upperPath(path) }) : []) {
    const name = shownName(stored.name);
    if (name !== undefined) types.set(name, stored.type);
  }
  return Array.from(types, ([name, type]) => ({ name, type })).toSorted((a, b) => compareNames(a.name, b.name));
}

export const readdir: Operation<'readdir'> = async (job, { path, beneath, recursive }) => {
  const top = await resolve(job, path, true);
  await requireBeneath(job, top.path, beneath);
  if (!isDirectory(top.stat.mode)) throw fsError('ENOTDIR');
  const result: DirectoryEntry[] = [];
  const pending: [directory: Entry, parent?: string][] = [[top]];
  for (const [directory, parent] of pending) {
    const listing = entriesOf(job, directory);
    for (const entry of await (parent === undefined ? listing : during({ path: join(path, parent) }, listing))) {
      result.push(parent === undefined ? entry : { ...entry, parent });
      const child = recursive && isDirectory(entry.type) && (await childOf(job, directory, entry.name));
      if (child) pending.push([child, parent === undefined ? entry.name : `${parent}/${entry.name}`]);
    }
  }
  return result;
};
