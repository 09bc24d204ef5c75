import { type DirectoryEntry, fsError, isDirectory, R_OK, X_OK } from '@cairnfs/core';
import { joinPath, listEntries } from '../files/directory.ts';
import { loadFile } from '../files/inode.ts';
import { findExisting } from '../files/lookup.ts';
import { requireAccess } from '../files/permissions.ts';
import { inodeKey, listingPrefix } from '../format/keys.ts';
import { DAMAGED, type Inode } from '../format/records.ts';
import type { Context } from '../state/context.ts';
import type { Step } from '../state/view.ts';
import { requireBeneath } from './confinement.ts';
import { during, type Operation } from './operation.ts';

/** A directory to list. Below the top it has a path from there, and the inode of the directory that it is in. */
interface Branch {
  ino: number;
  parent?: string;
  above?: Inode;
}

/** Adds a directory's entries to `result`, and gives the directories among them. */
function* listBranch(context: Context, { ino, parent, above }: Branch, result: DirectoryEntry[]): Step<Branch[]> {
  if (above) requireAccess(context, above, X_OK);
  const { inode } = yield* loadFile(context, ino);
  requireAccess(context, inode, R_OK);
  const below: Branch[] = [];
  for (const [name, entry] of yield* listEntries(context, ino)) {
    // A damaged entry is listed, with no type, so that it spoils only itself.
    const type = entry === DAMAGED ? 0 : entry.type;
    result.push(parent === undefined ? { name, type } : { name, type, parent });
    if (entry === DAMAGED || !isDirectory(type)) continue;
    below.push({ ino: entry.ino, parent: parent === undefined ? name : `${parent}/${name}`, above: inode });
  }
  return below;
}

export const readdir: Operation<'readdir'> = function* (context, { path, beneath, recursive }) {
  const found = yield* findExisting(context, path, true);
  yield* requireBeneath(context, found.path, beneath);
  const { ino, type } = found.entry;
  if (!isDirectory(type)) throw fsError('ENOTDIR');
  const result: DirectoryEntry[] = [];
  let level: Branch[] = [{ ino }];
  do {
    const inos = level.map((branch) => branch.ino);
    yield* context.preload(inos.map(inodeKey), inos.map(listingPrefix));
    const below: Branch[][] = [];
    for (const branch of level) {
      const step = listBranch(context, branch, result);
      below.push(yield* branch.parent === undefined ? step : during({ path: joinPath(path, branch.parent) }, step));
    }
    level = recursive ? below.flat() : [];
  } while (level.length > 0);
  return result;
};
