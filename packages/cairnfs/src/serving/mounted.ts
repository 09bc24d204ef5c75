/**
 * The `mounts` option of `createHandler`. Each backend is kept open by itself and lent to a mount table, so one that
 * ends is opened again while the others keep their files and the responses that they are streaming.
 */

import type { Backend } from '@cairnfs/backends';
import { type Driver, type DriverRequest, isFsError, nameFromText } from '@cairnfs/core';
import { openEngine } from '@cairnfs/engine';
import { MemoryStore } from '@cairnfs/store';
import { withBusyStorage } from './busy-storage.ts';
import { kept, lend, mayHaveEnded } from './reopening.ts';

type Mount = readonly [path: string, backend: Backend];

/** The kinds of backend whose changes wait for IndexedDB, or may. */
const STORED_KINDS = ['volume', 'overlay'];

/** Not every backend says when it has ended, and an overlay ends with either layer while its root still answers. */
async function hasEnded(driver: Driver, request: DriverRequest, error: unknown): Promise<boolean> {
  if (!mayHaveEnded(error)) return false;
  if (isFsError(error, 'ENODEV') || isFsError(error, 'EMEDIUMTYPE')) return true;
  const { fd, file, data }: Record<string, unknown> = Object(request);
  if (isFsError(error, 'EBADF') && ![fd, file, data].some((each) => typeof each === 'number')) return true;
  return driver.call({ op: 'stat', file: '/', follow: true }).then(() => false, mayHaveEnded);
}

async function openBackend(backend: Backend, readOnly: boolean, forget: () => void): Promise<Driver> {
  let driver: Driver | undefined;
  let isDropped = false;
  const drop = (): void => {
    if (isDropped) return;
    isDropped = true;
    forget();
    driver?.close().catch(() => {});
  };
  const opened = (driver = await backend.open({ readOnly, onClose: drop }));
  if (typeof opened?.call !== 'function') throw new Error(`the ${backend.kind} backend did not give a Driver`);
  const watched = lend((request) =>
    opened.call(request).catch(async (error: unknown) => {
      if (await hasEnded(opened, request, error)) drop();
      throw error;
    }),
  );
  return STORED_KINDS.includes(backend.kind) ? withBusyStorage(watched) : watched;
}

/** The table only borrows its drivers, so it is never closed. */
async function openTable(own: Driver, mounts: Mount[], drivers: Driver[], readOnly: boolean): Promise<Driver> {
  const table = new mounts[0]![1].Table(own, { readOnly });
  for (const [index, [path, backend]] of mounts.entries()) {
    await table.mount(nameFromText(path), { ...backend, open: async () => drivers[index]! }, false);
  }
  return lend((request) => table.call(request));
}

/** An `ENOENT` from here would pass for a file that is missing. */
function mountFailed(error: unknown): never {
  if (isFsError(error, 'EBUSY')) throw error;
  throw new Error(`A mount failed: ${(error as Error)?.message}`, { cause: error });
}

/** Checks the option at once. A backend opens with the first request, and again after it has failed to or has ended. */
export function withMounts(open: () => Promise<Driver>, given: unknown, readOnly: boolean): () => Promise<Driver> {
  if (given === undefined) return open;
  const mounts: Mount[] = Object.entries(Object(given) as Record<string, Backend>);
  if (Object.prototype.toString.call(given) !== '[object Object]' || mounts.some(([, backend]) => !backend?.Table)) {
    throw new TypeError(
      `The "mounts" option must be an object that gives a backend from 'cairnfs/backends' for each path`,
    );
  }
  if (mounts.length === 0) return open;
  const backends = mounts.map(([, backend]) => kept((forget) => openBackend(backend, readOnly, forget)));
  const empty = kept(() => openEngine(new MemoryStore(), { readOnly: true }));
  // Until the volume is made, the mounts are served on an empty one.
  const ifAbsent = (error: unknown): Promise<Driver> => (isFsError(error, 'ENOENT') ? empty() : Promise.reject(error));
  let current: { own: Driver; drivers: Driver[]; table: () => Promise<Driver> } | undefined;
  return async function openCurrent(isRetry = false): Promise<Driver> {
    const own = await open().catch(ifAbsent);
    const drivers = await Promise.all(backends.map((each) => each())).catch(mountFailed);
    if (current?.own !== own || current.drivers.some((driver, index) => driver !== drivers[index])) {
      current = { own, drivers, table: kept(() => openTable(own, mounts, drivers, readOnly)) };
    }
    // A new table asks each driver for its root, and so may be the first to find that one has ended.
    return current.table().catch((error) => (!isRetry && mayHaveEnded(error) ? openCurrent(true) : mountFailed(error)));
  };
}
