/** A driver that is confined to a directory. Paths are the business of the driver below: see `Chroot`. */

import {
  type AbortableDriver,
  type Change,
  type Chroot,
  type DriverRequest,
  fsError,
  isFsError,
  lexical,
  LOST_WRITE,
} from '@cairnfs/core';

/** The path from `directory` to `path`, if it is that directory or in it. */
function inside(directory: string, path: string): string | undefined {
  if (directory === '/') return path;
  return `${path}/`.startsWith(`${directory}/`) ? path.slice(directory.length) || '/' : undefined;
}

/** A change as it looks from inside `root`. */
function seenFrom(root: string, change: Change): Change | never[] {
  if (change.kind === 'unknown') return change;
  const path = inside(root, change.path);
  if (change.kind !== 'move') return path ? { ...change, path } : [];
  const { ino, type } = change;
  const dest = inside(root, change.dest);
  if (path) return dest ? { ...change, path, dest } : { kind: 'remove', path, ino, type };
  if (dest) return { kind: 'create', path: dest, ino, type };
  // A directory above the root takes everything with it.
  return inside(change.path, root) || inside(change.dest, root) ? { kind: 'unknown' } : [];
}

/** No link is followed on the way to a root, so two of them can be joined by their text. */
function nest(outer: Chroot, inner: Chroot | undefined): Chroot {
  if (!inner) return outer;
  return { root: lexical.resolve(outer.root + inner.root), readOnly: outer.readOnly || inner.readOnly };
}

/** A handle that writes behind fails later calls with the error of a write that it lost, which may be anyone's. */
export function rethrowUnnamed(error: unknown): never {
  throw isFsError(error) && error.detail?.startsWith(LOST_WRITE)
    ? fsError(error.code, { detail: error.detail })
    : error;
}

export interface ConfinedDriver extends AbortableDriver {
  /** Those that it has opened. It can use no others. */
  readonly descriptors: ReadonlySet<number>;
}

/** Takes only requests about files. Its `close` closes its descriptors, and is for when nothing is pending. */
export function confine(driver: AbortableDriver, chroot: Chroot): ConfinedDriver {
  const descriptors = new Set<number>();

  function admit(request: DriverRequest): DriverRequest {
    const { fd, file, data } = request as Record<string, unknown>;
    if ([fd, file, data].some((used) => typeof used === 'number' && !descriptors.has(used))) throw fsError('EBADF');
    // At once, since the next call of anyone's may be given the same number.
    if (request.op === 'close') descriptors.delete(request.fd);
    return { ...request, chroot: nest(chroot, request.chroot) };
  }

  function note({ op }: { op: string }, result: unknown): never {
    const fd: unknown = op === 'openVersion' ? Object(result).fd : (op === 'open' || op === 'stage') && result;
    if (typeof fd === 'number') descriptors.add(fd);
    return result as never;
  }

  return {
    descriptors,
    call: async (request, signal) =>
      note(request, await driver.call(admit(request as DriverRequest), signal).catch(rethrowUnnamed)),
    callSync:
      driver.callSync &&
      ((request) => {
        try {
          return note(request, driver.callSync!(admit(request as DriverRequest)));
        } catch (error) {
          return rethrowUnnamed(error);
        }
      }),
    watch: (listener, since) =>
      driver.watch((changes) => {
        const seen = changes.flatMap((change) => seenFrom(chroot.root, change));
        if (seen.length > 0) listener(seen);
      }, since),
    async close() {
      await Promise.allSettled([...descriptors].map((fd) => this.call({ op: 'close', fd })));
    },
  };
}
