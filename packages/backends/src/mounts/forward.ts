/** Passing a request on to the one driver that its path leads to. */

import { type DriverRequest, fsError, isFsError, type Op } from '@cairnfs/core';
import { onImplied } from './implied.ts';
import { type Place, spell } from './lookup.ts';
import { isAtOrBelow, type Mount, placedIn, seenFrom } from './mount.ts';
import { excusing, type Plan } from './plan.ts';
import { about, needsWriting, pathIn, stagedIn } from './requests.ts';
import { withStaged } from './staging.ts';
import { originOf, relay, send, type View } from './view.ts';

/** What is to be done for a request, once its paths have been looked up. */
export interface Route {
  plan: Plan<unknown>;
  /** If the plan is one request, the mount that it goes to. */
  mount?: Mount | undefined;
  /** Whether other paths may lead elsewhere after it. */
  reshapes?: boolean;
  /** Whether it cannot be answered without the event loop, even by drivers with `callSync`. */
  waits?: boolean;
}

const REMOVALS: readonly Op[] = ['rmdir', 'unlink', 'rm', 'removeBeneath'];

/** An implied directory is made for real when something is to go into it. */
function* makeImplied(view: View, { mount, implied }: Place): Plan {
  if (implied === undefined) return;
  yield* send(view, mount, { op: 'mkdir', path: seenFrom(mount.point, implied), mode: 0o777, recursive: true });
}

function* pass(view: View, given: DriverRequest, place: Place, dest: Place | undefined): Plan<unknown> {
  const { mount } = place;
  const origin = originOf(view, mount);
  const inner = spell(place, origin);
  let request = about(given, inner);
  if (dest) request = { ...request, dest: spell(dest, origin) } as DriverRequest;
  if ('beneath' in request && request.beneath !== undefined) {
    const beneath = isAtOrBelow(request.beneath, origin) ? seenFrom(origin, request.beneath) : '/';
    request = { ...request, beneath };
  }
  const outer = (path: string | undefined): string | undefined => {
    if (path === inner) return pathIn(given);
    if (path?.startsWith(`${inner}/`)) return pathIn(given) + path.slice(inner.length);
    const real = path?.startsWith('/') ? placedIn(origin, path) : undefined;
    return real && isAtOrBelow(real, view.root) ? seenFrom(view.root, real) : undefined;
  };
  try {
    return yield* withStaged(view, mount, request, (ready) => relay(view, mount, ready, origin));
  } catch (error) {
    if (!isFsError(error) || (error.path ?? error.dest) === undefined) throw error;
    throw fsError(error.code, { ...error, path: outer(error.path), dest: undefined });
  }
}

function* passWithImplied(view: View, request: DriverRequest, place: Place, dest: Place | undefined): Plan<unknown> {
  const isItself = place.implied === place.path;
  const known = isItself && !dest ? yield* onImplied(view, request, place) : undefined;
  if (known) return known.result;
  if (isItself) yield* makeImplied(view, place);
  const made = dest ?? place;
  if (needsWriting(request) && !REMOVALS.includes(request.op) && request.op !== 'access') {
    const canBeMade = !made.obstacle || request.op === 'writeBeneath' || (request.op === 'mkdir' && request.recursive);
    if (canBeMade) yield* excusing(['EEXIST'], makeImplied(view, made));
  }
  return yield* pass(view, request, place, dest);
}

/** A `beneath` in the request is a real path by now. With `dest`, both places are in one mount. */
export function forward(view: View, request: DriverRequest, place: Place, dest?: Place): Route {
  if (place.implied ?? dest?.implied) return { plan: passWithImplied(view, request, place, dest) };
  const staged = stagedIn(request);
  const isOneRequest = staged === undefined || view.descriptors.get(staged).mount === place.mount;
  return { plan: pass(view, request, place, dest), mount: isOneRequest ? place.mount : undefined };
}
