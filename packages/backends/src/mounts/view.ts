/** The mounts as one request sees them, and the one place where a request is put in a driver's terms. */

import { type DriverRequest, type DriverResult, type FileVersion, fsError, type Op, type Stat } from '@cairnfs/core';
import type { Descriptors } from './descriptors.ts';
import { type Mount, type Mounts, placedIn, seenFrom } from './mount.ts';
import { ask, type Plan } from './plan.ts';
import { needsWriting, openedBy } from './requests.ts';

export interface View {
  readonly mounts: Mounts;
  readonly descriptors: Descriptors;
  /** The real path that is `/` to the caller. */
  readonly root: string;
  readonly readOnly: boolean;
  readonly transaction: number | undefined;
}

/** The real path at which the paths that a mount is given start: its point, or the caller's root if it can keep to that. */
export function originOf({ root }: View, { point, confines }: Mount): string {
  return confines && root.length > point.length ? root : point;
}

export const shiftIno = ({ inoShift }: Mount, ino: number): number => ino + inoShift;

const shown = (mount: Mount, stat: Stat): Stat => ({ ...stat, ino: shiftIno(mount, stat.ino) });

/** Makes a request whose paths start at `origin`, as part of the caller's transaction if it is for the volume. */
export function* send<K extends Op>(
  view: View,
  mount: Mount,
  given: DriverRequest<K> & { op: K },
  origin = mount.point,
): Plan<DriverResult<K>> {
  const { chroot: _, ...plain } = given;
  let request = plain as DriverRequest;
  const { transaction } = view;
  const isOwn = mount === view.mounts.own;
  const readOnly = view.readOnly || mount.readOnly;
  if (readOnly && !mount.confines && needsWriting(request)) throw fsError('EROFS');
  if (transaction !== undefined && !isOwn && needsWriting(request) && request.op !== 'access') {
    throw fsError('EXDEV', { detail: `a transaction cannot change the mount at ${mount.point}` });
  }
  if (mount.confines && (readOnly || origin !== mount.point)) {
    request = { ...request, chroot: { root: seenFrom(mount.point, origin), readOnly } };
  }
  if (transaction !== undefined && isOwn) request = { op: 'within', transaction, request };
  return (yield* ask(mount, request)) as DriverResult<K>;
}

/** Like `send`, with the result in the caller's terms. */
export function* relay(view: View, mount: Mount, request: DriverRequest, origin = mount.point): Plan<unknown> {
  const { op } = request;
  if (op === 'open' && mount !== view.mounts.own) view.descriptors.requireRoom();
  const result = yield* send(view, mount, request, origin);
  const opened = openedBy(request, result);
  const fd = opened === undefined ? opened : view.descriptors.add(mount, opened);
  const pathOf = (path: string): string => seenFrom(view.root, placedIn(origin, path));
  if (op === 'stat' || op === 'statBeneath') return shown(mount, result as Stat);
  if (op === 'realpath') return pathOf(result as string);
  if (op === 'mkdir') return result === undefined ? result : pathOf(result as string);
  if (op !== 'openVersion' && op !== 'writeBeneath') return fd ?? result;
  const { stat, realPath } = result as FileVersion;
  return {
    ...(result as object),
    stat: shown(mount, stat),
    ...(op === 'openVersion' && { realPath: pathOf(realPath) }),
    ...(fd !== undefined && { fd }),
  };
}
