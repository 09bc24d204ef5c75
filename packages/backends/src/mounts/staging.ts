/** Content that goes from one driver to another. It gathers in a staged file there, so it arrives whole or not at all. */

import { type Bytes, type DriverRequest, fileTooLarge, isFsError, MAX_READ_FILE_BYTES } from '@cairnfs/core';
import { copyContent, firstExtents } from './copy-content.ts';
import type { Opened } from './descriptors.ts';
import type { Mount } from './mount.ts';
import { excusing, type Perform, type Plan } from './plan.ts';
import { stagedIn } from './requests.ts';
import { relay, send, type View } from './view.ts';

const performAt =
  (view: View, mount: Mount): Perform =>
  (request) =>
    send(view, mount, request);

/** `stage` names no path, so it goes to the volume, or if that is read-only to the first mount that takes it. */
export function* stageElsewhere(view: View, refusal: unknown): Plan<unknown> {
  if (!isFsError(refusal, 'EROFS')) throw refusal;
  for (const mount of view.mounts.added) {
    const fd = yield* excusing(['EROFS', 'ENOTSUP'], relay(view, mount, { op: 'stage' }));
    if (fd !== undefined) return fd;
  }
  throw refusal;
}

function* readWhole(view: View, { mount, fd }: Opened): Plan<Bytes> {
  // `stat` tells of the file as it is now, which may be shorter than the version that is open.
  const extents = yield* firstExtents(performAt(view, mount), fd);
  const { size } = extents ?? (yield* send(view, mount, { op: 'stat', file: fd, follow: true }));
  if (size > MAX_READ_FILE_BYTES) throw fileTooLarge(size);
  return yield* send(view, mount, { op: 'read', fd, length: size, position: 0 });
}

/** Has `finish` make a request whose data, if it is a descriptor, is one of `mount`. */
export function* withStaged(
  view: View,
  mount: Mount,
  request: DriverRequest,
  finish: (request: DriverRequest) => Plan<unknown>,
): Plan<unknown> {
  const shown = stagedIn(request);
  if (shown === undefined) return yield* finish(request);
  const source = view.descriptors.get(shown);
  const withData = (data: Bytes | number): Plan<unknown> => finish({ ...request, data } as DriverRequest);
  return yield* source.mount === mount ? withData(source.fd) : carry(view, source, mount, withData);
}

/** Gives `use` the content of an open file as a staged file of `mount`, or as bytes if that cannot stage. */
function* carry<T>(view: View, source: Opened, mount: Mount, use: (data: Bytes | number) => Plan<T>): Plan<T> {
  const fd = yield* excusing(['ENOTSUP'], send(view, mount, { op: 'stage' }));
  if (fd === undefined) return yield* use(yield* readWhole(view, source));
  try {
    yield* copyContent(
      { perform: performAt(view, source.mount), fd: source.fd },
      { perform: performAt(view, mount), fd },
    );
    return yield* use(fd);
  } finally {
    yield* excusing(['EBADF'], send(view, mount, { op: 'close', fd }));
  }
}
