/**
 * Path lookup across mounts. The table follows every link and `..` itself, so that a driver is given a real path.
 *
 * A path that ends in something missing is not an error here: it leads to one driver whatever is made meanwhile, and
 * that driver knows what the request makes of it.
 */

import {
  exceedsBytes,
  fsError,
  isDirectory,
  isFsError,
  isSymlink,
  MAX_PATH_BYTES,
  MAX_SYMLINKS,
  S_IFDIR,
  S_IFMT,
  X_OK,
} from '@cairnfs/core';
import { childOf, isAtOrBelow, type Mount, namesOf, parentOf, seenFrom } from './mount.ts';
import { excusing, type Plan, together } from './plan.ts';
import { send, type View } from './view.ts';

/** Whether a link at the end is followed. A trailing slash follows one in a lookup, but not where a name is made or removed. */
export type Following = 'always' | 'slash' | 'never';

export interface Place {
  readonly mount: Mount;
  /** The real path. */
  readonly path: string;
  /** What the caller's path ended with, after its last name. */
  readonly ending: '' | '/' | '.' | '..';
  /** The `S_IFMT` bits, if something is known to be there. */
  readonly type: number | undefined;
  /** Why the directory that it would be in cannot be reached, if that is known. */
  readonly obstacle: 'ENOENT' | 'ENOTDIR' | undefined;
  /** It, or a directory above it, that is there only because a mount is below. */
  readonly implied: string | undefined;
}

/** How far a path is made of directories: `path` is the first part that is none, or else the whole. */
interface Reach {
  path: string;
  type: number | undefined;
  implied?: string | undefined;
}

function* typeAt(view: View, mount: Mount, path: string): Plan<number | Error | undefined> {
  const request = { op: 'stat', file: seenFrom(mount.point, path), follow: false } as const;
  try {
    const stat = yield* excusing(['ENOENT', 'ENOTDIR'], send(view, mount, request));
    return stat && stat.mode & S_IFMT;
  } catch (error) {
    return error as Error;
  }
}

/** Whether a driver says that a path is there with no link in it. If it cannot say, each part has to be asked about. */
function* isReal(view: View, mount: Mount, path: string): Plan<boolean> {
  const inner = seenFrom(mount.point, path);
  try {
    return (yield* send(view, mount, { op: 'realpath', path: `${inner}/` })) === inner;
  } catch {
    return false;
  }
}

/** A long path in a mount takes two requests, if it leads through directories alone. The volume has a cache for `stat`. */
function* typesAt(view: View, mount: Mount, parts: string[]): Plan<(number | Error | undefined)[]> {
  if (parts.length <= 2 || mount === view.mounts.own)
    return yield* together(parts.map((part) => typeAt(view, mount, part)));
  const types: (number | Error | undefined)[] = (yield* isReal(view, mount, parts.at(-2)!))
    ? parts.slice(1).map(() => S_IFDIR)
    : [];
  // Asking past a link would make the driver follow it, which in a loop of links costs 40 lookups for each part.
  do types.push(yield* typeAt(view, mount, parts[types.length]!));
  while (types.length < parts.length && types.at(-1) === S_IFDIR);
  return types;
}

/** The answers after a link mean nothing, and are not looked at. */
function* reach(view: View, mount: Mount, goal: string, isWhole: boolean): Plan<Reach> {
  const parts: string[] = [];
  for (const name of namesOf(seenFrom(mount.point, goal))) parts.push(childOf(parts.at(-1) ?? mount.point, name));
  const types = yield* typesAt(view, mount, parts);
  let implied: string | undefined;
  let isHidden = false;
  for (const [at, path] of parts.entries()) {
    const type = implied ? undefined : types[at];
    // A last name that is too long is for the driver to refuse, once it has looked at the request's other path.
    if (isWhole && path === goal && isFsError(type, 'ENAMETOOLONG')) return { path, type: undefined };
    if (typeof type === 'object') throw type;
    if (type === S_IFDIR) continue;
    if (view.mounts.isPinned(path)) {
      implied = path;
      isHidden ||= type !== undefined;
      continue;
    }
    // The driver has a file or a link where a directory is implied, and must not be sent through it.
    if (isHidden) throw fsError('ENOENT');
    if (isAtOrBelow(view.root, path)) throw fsError(type === undefined ? 'ENOENT' : 'ENOTDIR');
    return { path, type, implied };
  }
  return { path: goal, type: S_IFDIR, implied };
}

const isDots = (name: string): name is '.' | '..' => name === '.' || name === '..';

export function* locate(view: View, spelled: string, following: Following): Plan<Place> {
  if (spelled === '') throw fsError('ENOENT');
  if (exceedsBytes(spelled, MAX_PATH_BYTES)) throw fsError('ENAMETOOLONG');
  let [start, names, hasSlash, links] = [view.root, namesOf(spelled), spelled.endsWith('/'), 0];
  let lastDots: '.' | '..' | undefined;
  for (;;) {
    const stop = names.findIndex(isDots);
    const goal = (stop < 0 ? names : names.slice(0, stop)).reduce(childOf, start);
    const mount = view.mounts.holding(goal);
    const ending = lastDots ?? (hasSlash && goal !== view.root ? '/' : '');
    if (!mount.hasLinks && stop < 0 && goal !== view.root && view.mounts.below(mount.point).length === 0) {
      return { mount, path: goal, ending, type: undefined, obstacle: undefined, implied: undefined };
    }
    const { path, type, implied } = yield* reach(view, mount, goal, stop < 0);
    const after = [...namesOf(seenFrom(path, goal)), ...(stop < 0 ? [] : names.slice(stop))];
    const follows = after.length > 0 || following === 'always' || (following === 'slash' && hasSlash);
    if (type !== undefined && isSymlink(type) && follows) {
      if (++links > MAX_SYMLINKS) throw fsError('ELOOP');
      const target = yield* send(view, mount, { op: 'readlink', path: seenFrom(mount.point, path) });
      hasSlash ||= after.length === 0 && target.endsWith('/');
      start = target.startsWith('/') ? view.root : parentOf(path);
      names = [...namesOf(target), ...after];
      continue;
    }
    const fault = type === undefined ? 'ENOENT' : 'ENOTDIR';
    if (stop < 0) {
      const isLast = path === goal;
      return {
        mount,
        path: goal,
        ending,
        implied,
        type: isLast ? type : undefined,
        obstacle: isLast ? undefined : fault,
      };
    }
    if (type === undefined || !isDirectory(type)) throw fsError(fault);
    if (!implied) yield* send(view, mount, { op: 'access', path: seenFrom(mount.point, goal), mode: X_OK });
    const dots = names[stop] as '.' | '..';
    start = dots === '..' && goal !== view.root ? parentOf(goal) : goal;
    names = names.slice(stop + 1);
    if (names.length === 0) lastDots = dots;
  }
}

/** A place as its driver is to be told it. */
export function spell({ path, ending }: Place, origin: string): string {
  const inner = seenFrom(origin, path);
  return ending === '' ? inner : childOf(inner, ending === '/' ? '' : '.');
}
