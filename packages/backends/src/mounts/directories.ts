/** Listing and making directories where one driver cannot do the whole job. */

import {
  compareNames,
  type DirectoryEntry,
  type DriverRequest,
  fsError,
  isDirectory,
  isFsError,
  S_IFDIR,
} from '@cairnfs/core';
import { forward } from './forward.ts';
import type { Place } from './lookup.ts';
import { childOf, namesOf, seenFrom } from './mount.ts';
import { excusing, named, type Perform, type Plan, together } from './plan.ts';
import type { View } from './view.ts';

function* listWithMounts(view: View, request: DriverRequest<'readdir'>, place: Place): Plan<DirectoryEntry[]> {
  const own = (yield* forward(view, { ...request, recursive: false }, place).plan) as DirectoryEntry[];
  const names = new Set(view.mounts.below(place.path).map(({ point }) => namesOf(seenFrom(place.path, point))[0]!));
  return [
    ...own.filter(({ name }) => !names.has(name)),
    ...Array.from(names, (name) => ({ name, type: S_IFDIR })),
  ].toSorted((a, b) => compareNames(a.name, b.name));
}

/** Lists a directory that has a mount below it. `beneath` is a real path. */
export function* listAcross(
  view: View,
  request: DriverRequest<'readdir'>,
  place: Place,
  perform: Perform,
): Plan<DirectoryEntry[]> {
  const entries = yield* listWithMounts(view, request, place);
  if (!request.recursive) return entries;
  const beneath = request.beneath === undefined ? undefined : seenFrom(view.root, request.beneath);
  const top = seenFrom(view.root, place.path);

  function* listBelow(entry: DirectoryEntry): Plan<DirectoryEntry[]> {
    const parent = entry.parent === undefined ? entry.name : `${entry.parent}/${entry.name}`;
    const listing = perform({ op: 'readdir', path: childOf(top, parent), beneath, recursive: false });
    const found = yield* named({ path: childOf(request.path, parent) }, listing);
    return found.map(({ name, type }) => ({ name, type, parent }));
  }

  const levels = [entries];
  for (let level = entries; level.length > 0; levels.push(level)) {
    level = (yield* together(level.filter(({ type }) => isDirectory(type)).map(listBelow))).flat();
  }
  return levels.flat();
}

/** `mkdir -p` by the path's text, as Node does it. Gives the first directory that it made. */
export function* makeEach(
  perform: Perform,
  path: string,
  mode: number,
  isLast = true,
  isRetry = false,
): Plan<string | undefined> {
  const cut = path.lastIndexOf('/');
  try {
    yield* named({ path }, perform({ op: 'mkdir', path, mode, recursive: false }));
    return path;
  } catch (error) {
    if (isFsError(error, 'EEXIST') || isFsError(error, 'EROFS')) {
      const stat = named({ path }, perform({ op: 'stat', file: path, follow: true }));
      const found = yield* error.code === 'EROFS' ? excusing(['ENOENT'], stat) : stat;
      if (!found) throw error;
      if (isDirectory(found.mode)) return undefined;
      throw fsError(isLast ? 'EEXIST' : 'ENOTDIR', { path });
    }
    if (isRetry || !isFsError(error, 'ENOENT') || cut <= 0) throw error;
  }
  const first = yield* makeEach(perform, path.slice(0, cut), mode, false);
  const own = yield* makeEach(perform, path, mode, isLast, true);
  return first ?? own;
}
