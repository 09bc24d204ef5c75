/** What `openVolume` does wherever its engine runs. */

import { type Driver, type DriverEvents, fsError } from '@cairnfs/core';
import type { LoadAdapter } from './mounting.ts';
import { hasIndexedDB, invalidArgument, readOptions, requireName, type VolumeOptions } from './options.ts';
import { Volume } from './volume.ts';

export type OpenDriver = (name: string, options: VolumeOptions, events: DriverEvents) => Promise<Driver>;

/** A blocked thread needs another, the engine's worker, to do the work. */
function requireBlockable({ store = 'indexeddb', worker }: VolumeOptions): void {
  if (store !== 'indexeddb' || worker === false) {
    const what = worker === false ? 'worker: false' : 'a store of your own';
    throw invalidArgument(
      `sync: 'blocking' cannot be used with ${what}, which runs in the thread that would be blocked. Use sync: 'mirror'`,
    );
  }
  if (hasIndexedDB() && !('WorkerGlobalScope' in globalThis && 'Worker' in globalThis)) {
    const detail =
      "sync: 'blocking' works only in a worker that can start workers; in a page or a service worker, use sync: 'mirror'";
    throw fsError('ENOSYS', { detail });
  }
}

/** Refuses what cannot work here, before anything is loaded or started, and makes a handle on the driver. */
export async function openHandle(
  name: string,
  given: VolumeOptions | undefined,
  open: OpenDriver,
  loadAdapter: LoadAdapter,
): Promise<Volume> {
  requireName(name);
  // A copy, since the caller may change its object while the engine loads.
  const { mounts = {}, ...options } = readOptions(given).options;
  const toMount = Object.entries(mounts);
  const { store = 'indexeddb', sync, uid, gid, umask, readOnly } = options;
  if (sync === 'blocking' && store !== 'memory') requireBlockable(options);
  if (store === 'indexeddb' && !hasIndexedDB()) {
    throw fsError('ENOSYS', { detail: "there is no IndexedDB here; outside a browser, use { store: 'memory' }" });
  }
  const kind = typeof store === 'string' ? store : 'custom';
  const context = { uid, gid, umask, readOnly, loadAdapter };
  async function mountAll(volume: Volume): Promise<void> {
    try {
      for (const [path, backend] of toMount) await volume.mount(path, backend);
    } catch (error) {
      await volume.close().catch(() => {});
      throw error;
    }
  }
  return Volume.open(name, kind, (events) => open(name, options, events), context, mountAll);
}
