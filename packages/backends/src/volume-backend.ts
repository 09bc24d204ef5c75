import { type Driver, type DriverRequest, invalidType, volumeClosed } from '@cairnfs/core';
import { type Backend, defineBackend, type OpenBackend } from './backend.ts';
import { openedBy } from './mounts/requests.ts';

/** A handle from `openVolume` or `openSnapshot`. */
export interface VolumeHandle {
  readonly name: string;
  close(): Promise<void>;
}

/** A handle, or a function that opens one. */
export type VolumeSource = VolumeHandle | PromiseLike<VolumeHandle> | (() => VolumeHandle | PromiseLike<VolumeHandle>);

function driverOf(volume: unknown): Driver {
  const { ownDriver } = Object(volume) as { ownDriver?: Driver };
  if (!ownDriver) throw invalidType('volume', 'a volume, as openVolume() resolves to', volume);
  return ownDriver;
}

/** Closing this ends only what was started through it. */
function borrow(driver: Driver, giveBack: () => Promise<void> | undefined): Driver {
  const open = new Set<number>();
  const unfinished = new Set<Promise<unknown>>();
  const stops = new Set<() => void>();
  let closing: Promise<void> | undefined;

  function record<Result>(request: DriverRequest, result: Result): Result {
    if (request.op === 'close') open.delete(request.fd);
    const fd = openedBy(request, result);
    if (fd !== undefined) open.add(fd);
    return result;
  }

  async function release(): Promise<void> {
    stops.forEach((stop) => stop());
    await Promise.all(unfinished);
    await Promise.allSettled(Array.from(open, (fd) => driver.call({ op: 'close', fd })));
    await giveBack();
  }

  return {
    call(request) {
      if (closing) return Promise.reject(volumeClosed());
      const answer = driver.call(request).then((result) => record(request as DriverRequest, result));
      const done: Promise<unknown> = answer.catch(() => {}).then(() => unfinished.delete(done));
      unfinished.add(done);
      return answer;
    },
    callSync: driver.callSync && ((request) => record(request as DriverRequest, driver.callSync!(request))),
    watch(listener, since) {
      const stop = driver.watch(listener, since);
      stops.add(stop);
      return () => void (stops.delete(stop) && stop());
    },
    close: () => (closing ??= release()),
  };
}

/**
 * The files of a volume or a snapshot, with that handle's user and options and without its mounts. A handle stays open
 * when it is unmounted, unless it came from a function, which is called for each mount.
 */
export function volumeBackend(source: VolumeSource): Backend {
  const isOpener = typeof source === 'function';
  if (!isOpener && !('then' in Object(source))) driverOf(source);
  const open: OpenBackend = async () => {
    const volume = await (isOpener ? source() : source);
    return borrow(driverOf(volume), () => (isOpener ? volume.close() : undefined));
  };
  return defineBackend('volume', open, { confines: true });
}
