/** Requests that must stay beneath a directory. The table checks where they lead, and the driver checks again as it acts. */

import { type DriverRequest, fsError, isDirectory, isSymlink } from '@cairnfs/core';
import { forward, type Route } from './forward.ts';
import { locate, type Place } from './lookup.ts';
import { isAtOrBelow, seenFrom } from './mount.ts';
import type { Perform, Plan } from './plan.ts';
import type { View } from './view.ts';

type Confined = DriverRequest<'readdir' | 'openVersion' | 'statBeneath' | 'writeBeneath' | 'removeBeneath'>;

/** Fails unless `place` is beneath the request's directory. Gives the request with that directory's real path. */
export function* confine<R extends Confined>(view: View, request: R, place: Place): Plan<R> {
  if (request.beneath === undefined) return request;
  const { path, type, mount } = yield* locate(view, `${request.beneath}/`, 'always');
  if (type === undefined ? mount.hasLinks : !isDirectory(type)) throw fsError(type ? 'ENOTDIR' : 'ENOENT');
  if (isAtOrBelow(place.path, path)) return { ...request, beneath: path };
  const isMissing = place.type === undefined && place.mount.hasLinks && request.op !== 'writeBeneath';
  throw fsError(isMissing ? (place.obstacle ?? 'ENOENT') : 'EXDEV');
}

/** The link and its target may be in two mounts, so no driver can check both. */
function* removeLink(
  view: View,
  request: DriverRequest<'removeBeneath'>,
  name: Place,
  perform: Perform,
): Plan<unknown> {
  const { path, beneath, expected } = request;
  const { version } = yield* perform({ op: 'statBeneath', path, beneath });
  const root = (yield* confine(view, request, name)).beneath ?? view.root;
  if (expected !== undefined && expected !== version) throw fsError('ESTALE');
  return yield* forward({ ...view, root }, { op: 'unlink', path: seenFrom(root, name.path) }, name).plan;
}

export function* routeRemoval(view: View, request: DriverRequest<'removeBeneath'>, perform: Perform): Plan<Route> {
  const name = yield* locate(view, request.path, 'slash');
  if (name.type !== undefined && isSymlink(name.type)) return { plan: removeLink(view, request, name, perform) };
  const confined = yield* confine(view, request, name);
  if (view.mounts.isPinned(name.path) || name.path === view.root) throw fsError('EBUSY');
  return { ...forward(view, confined, name), reshapes: true };
}
