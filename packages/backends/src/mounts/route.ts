/** Decides what is to be done for a request. Deciding only reads, so it can be done early, and done again. */

import {
  COPYFILE_EXCL,
  type DriverRequest,
  fsError,
  isFile,
  isSymlink,
  O_CREAT,
  O_EXCL,
  O_NOFOLLOW,
  type Op,
} from '@cairnfs/core';
import { confine, routeRemoval } from './beneath.ts';
import { copyAcross } from './copy-file.ts';
import { copyTree } from './copy-tree.ts';
import { listAcross, makeEach } from './directories.ts';
import { forward, type Route } from './forward.ts';
import { type Following, locate, type Place } from './lookup.ts';
import { seenFrom } from './mount.ts';
import { ask, excusing, named, type Perform, type Plan, together } from './plan.ts';
import { about, descriptorIn, pathIn, stagedIn } from './requests.ts';
import { stageElsewhere, withStaged } from './staging.ts';
import { originOf, relay, type View } from './view.ts';

/** After these, a path may lead elsewhere, or be refused on the way. */
const RESHAPING: readonly Op[] = ['symlink', 'link', 'cp', 'rmdir', 'chmod', 'chown', 'restore', 'end'];
/** The step that a failed lookup belongs to. */
const FIRST_STEP: { [K in Op]?: string } = { readFile: 'open', writeFile: 'open', truncate: 'open', rm: 'lstat' };

function performIn(view: View): Perform {
  return function* (request) {
    return (yield* (yield* route(view, request as DriverRequest)).plan) as never;
  };
}

function* nothing(): Plan {
  yield* [];
}

function followingOf(request: DriverRequest): Following {
  if ('follow' in request) return request.follow ? 'always' : 'slash';
  if ('flags' in request) {
    const { flags } = request;
    if (!(flags & O_CREAT)) return flags & O_NOFOLLOW ? 'slash' : 'always';
    return flags & (O_EXCL | O_NOFOLLOW) || pathIn(request)!.endsWith('/') ? 'never' : 'always';
  }
  if (request.op === 'readlink' || request.op === 'link') return 'slash';
  return ['mkdir', 'symlink', 'rmdir', 'unlink', 'rm', 'rename'].includes(request.op) ? 'never' : 'always';
}

const holdsLink = ({ type }: Place): boolean => type !== undefined && isSymlink(type);
const holdsFile = ({ type }: Place): boolean => type !== undefined && isFile(type);
const isNamed = ({ ending }: Place): boolean => ending === '' || ending === '/';
const isFixed = (view: View, { path }: Place): boolean => path === view.root || view.mounts.isPinned(path);
const busy = (syscall?: string): Error =>
  fsError('EBUSY', { syscall, detail: 'it is a root or a mount point, or has a mount below it' });

/** As on Linux, what is wrong with the first of two paths is reported first. */
function* locateDest(
  view: View,
  request: DriverRequest<'rename' | 'link' | 'copyFile'>,
  from: Place,
  following: Following,
): Plan<Place> {
  try {
    return yield* locate(view, request.dest, following);
  } catch (error) {
    if (from.obstacle) throw fsError(from.obstacle);
    if (request.op !== 'rename') yield* forward(view, { op: 'stat', file: request.path, follow: false }, from).plan;
    throw error;
  }
}

function* routeRename(view: View, request: DriverRequest<'rename' | 'link'>, from: Place): Plan<Route> {
  const to = yield* locateDest(view, request, from, 'never');
  if (request.op === 'rename') {
    if (!isNamed(from) || !isNamed(to)) throw fsError(from.obstacle ?? to.obstacle ?? 'EBUSY');
    if (isFixed(view, from) || isFixed(view, to)) throw busy();
  } else if (isFixed(view, to)) throw fsError('EEXIST');
  if (from.mount === to.mount)
    return { ...forward(view, request, from, to), reshapes: !holdsFile(from) || holdsLink(to) };
  if (request.op === 'link') yield* forward(view, { op: 'stat', file: request.path, follow: false }, from).plan;
  throw fsError(from.obstacle ?? to.obstacle ?? (request.op === 'link' && to.type ? 'EEXIST' : 'EXDEV'));
}

function* routeRemove(view: View, request: DriverRequest<'rm' | 'rmdir' | 'unlink'>, place: Place): Plan<Route> {
  const syscall = request.op === 'rm' ? 'rmdir' : undefined;
  const takesDirectory = request.op === 'rmdir' || (request.op === 'rm' && request.recursive);
  if (takesDirectory && !isNamed(place)) throw fsError(place.ending === '.' ? 'EINVAL' : 'ENOTEMPTY', { syscall });
  if (isFixed(view, place)) {
    throw takesDirectory ? busy(syscall) : fsError('EISDIR', { syscall: syscall && 'rm' });
  }
  if (request.op === 'rm' && holdsLink(place) && place.ending === '/') {
    const look = named({ syscall: 'lstat' }, performIn(view)({ op: 'stat', file: request.path, follow: false }));
    if (!(yield* excusing(request.force ? ['ENOENT'] : [], look))) return { plan: nothing() };
    throw request.recursive ? fsError('ENOTDIR', { syscall }) : fsError('EISDIR', { syscall: 'rm' });
  }
  return { ...forward(view, request, place), reshapes: request.op === 'unlink' ? holdsLink(place) : !holdsFile(place) };
}

/** A driver can do a whole `cp` if its paths, and so the targets that it gives to links, mean the same to it. */
function* routeCopy(view: View, request: DriverRequest<'cp'>): Plan<Route> {
  const plainPlace = function* (path: string): Plan<Place | undefined> {
    const place = yield* excusing(
      ['ENOENT', 'ENOTDIR', 'ELOOP', 'EACCES', 'ENAMETOOLONG'],
      locate(view, path, 'slash'),
    );
    const isSpelledSo = place && [path, `/${path}`].includes(seenFrom(view.root, place.path) + place.ending);
    return isSpelledSo && !place.implied && !view.mounts.isPinned(place.path) ? place : undefined;
  };
  const [from, to] = yield* together([request.path, request.dest].map(plainPlace));
  if (from && from.mount === to?.mount && !request.options.dereference && originOf(view, from.mount) === view.root) {
    return { plan: relay(view, from.mount, request, view.root), mount: from.mount };
  }
  return { plan: copyTree(performIn(view), request) };
}

function* routePath(view: View, request: DriverRequest, path: string): Plan<Route> {
  const perform = performIn(view);
  if (request.op === 'cp') return yield* routeCopy(view, request);
  if (request.op === 'removeBeneath') return yield* routeRemoval(view, request, perform);
  const lookup = named({ syscall: FIRST_STEP[request.op] }, locate(view, path, followingOf(request)));
  if (request.op === 'mkdir' && request.recursive) {
    const place = yield* excusing(['ENOENT', 'ENOTDIR'], lookup);
    const isPlain = place?.mount.confines && !holdsLink(place) && seenFrom(view.root, place.path) === path;
    return isPlain ? forward(view, request, place) : { plan: makeEach(perform, path, request.mode) };
  }
  const place = yield* excusing(request.op === 'rm' && request.force ? ['ENOENT'] : [], lookup);
  if (!place) return { plan: nothing() };
  switch (request.op) {
    case 'rename':
    case 'link':
      return yield* routeRename(view, request, place);
    case 'rm':
    case 'rmdir':
    case 'unlink':
      return yield* routeRemove(view, request, place);
    case 'copyFile': {
      const isStrict = request.mode & COPYFILE_EXCL || request.dest.endsWith('/');
      const to = yield* locateDest(view, request, place, isStrict ? 'never' : 'always');
      return to.mount === place.mount ? forward(view, request, place, to) : { plan: copyAcross(perform, request) };
    }
    case 'readdir': {
      const confined = yield* confine(view, request, place);
      if (view.mounts.below(place.path).length > 0) return { plan: listAcross(view, confined, place, perform) };
      return forward(view, confined, place);
    }
    case 'openVersion':
    case 'statBeneath':
    case 'writeBeneath':
      return forward(view, yield* confine(view, request, place), place);
    default:
      return forward(view, request, place);
  }
}

function routeDescriptor(view: View, request: DriverRequest, shown: number): Route {
  const { mount, fd } = view.descriptors.get(shown);
  const staged = stagedIn(request);
  function* act(): Plan<unknown> {
    if (request.op === 'close') view.descriptors.delete(shown);
    return yield* withStaged(view, mount, about(request, fd), (ready) => relay(view, mount, ready));
  }
  const isOneRequest = staged === undefined || view.descriptors.get(staged).mount === mount;
  return { plan: act(), mount: isOneRequest ? mount : undefined };
}

function* stage(view: View): Plan<unknown> {
  try {
    return yield* relay(view, view.mounts.own, { op: 'stage' });
  } catch (error) {
    return yield* stageElsewhere(view, error);
  }
}

function* flush({ mounts }: View, request: DriverRequest): Plan {
  yield* together([mounts.own, ...mounts.added].map((mount) => excusing(['ENOTSUP'], ask(mount, request))));
}

function* choose(view: View, request: DriverRequest): Plan<Route> {
  const { own } = view.mounts;
  const fd = descriptorIn(request);
  if (fd !== undefined) return routeDescriptor(view, request, fd);
  const path = pathIn(request);
  if (path !== undefined) return yield* routePath(view, request, path);
  if (request.op === 'stage') return { plan: stage(view), mount: own };
  if (request.op === 'flush') return { plan: flush(view, request), waits: true };
  return { plan: ask(own, request), mount: own };
}

export function* route(view: View, request: DriverRequest): Plan<Route> {
  const chosen = yield* choose(view, request);
  return RESHAPING.includes(request.op) ? { ...chosen, reshapes: true } : chosen;
}
