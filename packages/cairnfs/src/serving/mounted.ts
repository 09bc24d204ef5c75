/** The `mounts` option of `createHandler`. */

import type { Backend } from '@cairnfs/backends';
import { type Driver, isFsError, nameFromText } from '@cairnfs/core';
import { openEngine } from '@cairnfs/engine';
import { MemoryStore } from '@cairnfs/store';

type Table = InstanceType<Backend['Table']>;

async function openTable(driver: Driver, mounts: [string, Backend][], readOnly: boolean): Promise<Table> {
  const table = new mounts[0]![1].Table(driver, { readOnly });
  try {
    for (const [path, backend] of mounts) await table.mount(nameFromText(path), backend, false);
    return table;
  } catch (error) {
    await table.close().catch(() => {});
    // An `ENOENT` from here would pass for a file that is missing.
    throw new Error(`A mount failed: ${(error as Error)?.message}`, { cause: error });
  }
}

/** Checks the option at once. The backends open with the first request, and again after a failure or with a new engine. */
export function withMounts(open: () => Promise<Driver>, given: unknown, readOnly: boolean): () => Promise<Driver> {
  if (given === undefined) return open;
  const mounts = Object.entries(Object(given) as Record<string, Backend>);
  if (Object.prototype.toString.call(given) !== '[object Object]' || mounts.some(([, backend]) => !backend?.Table)) {
    throw new TypeError(
      `The "mounts" option must be an object that gives a backend from 'cairnfs/backends' for each path`,
    );
  }
  if (mounts.length === 0) return open;
  let current: { driver: Driver; table: Promise<Table> } | undefined;
  let empty: Promise<Driver> | undefined;
  // Until the volume is made, the mounts are served on an empty one.
  const ifAbsent = (error: unknown): Promise<Driver> =>
    isFsError(error, 'ENOENT') ? (empty ??= openEngine(new MemoryStore(), { readOnly: true })) : Promise.reject(error);
  return async () => {
    const driver = await open().catch(ifAbsent);
    if (current?.driver !== driver) {
      current?.table.then((table) => table.close()).catch(() => {});
      const made = (current = { driver, table: openTable(driver, mounts, readOnly) });
      made.table.catch(() => current === made && (current = undefined));
    }
    const table = await current.table;
    return { call: (request) => table.call(request), watch: () => () => {}, close: async () => {} };
  };
}
