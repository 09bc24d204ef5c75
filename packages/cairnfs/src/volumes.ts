/**
 * Opening, listing and deleting volumes by name.
 *
 * The engine is imported statically, though the default worker has its own copy: a service worker needs it here,
 * and may not use `import()`.
 */

import { connectDriver, withPageCache } from '@cairnfs/bridge';
import { type Driver, type DriverEvents, fsError } from '@cairnfs/core';
import { browserEnvironment, openMirror } from '@cairnfs/engine';
import { deleteDatabase, IndexedDBStore, listDatabases } from '@cairnfs/store';
import { MemoryVolume } from './in-memory.ts';
import { openInPlace } from './in-place.ts';
import { engineFor } from './open-engine.ts';
import { invalidArgument, readOptions, requireName, type VolumeOptions } from './options.ts';
import { startWorker } from './start-worker.ts';
import { Volume } from './volume.ts';

const inMemory = new Map<string, MemoryVolume>();

/** Where storage is blocked even reading `indexedDB` can throw, so this does not read it. */
const hasIndexedDB = (): boolean => 'indexedDB' in globalThis;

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

function openDriver(name: string, given: VolumeOptions, events: DriverEvents): Promise<Driver> {
  const { options, engine } = readOptions(given);
  const { store = 'indexeddb', worker, ...rest } = options;
  const { sync, mirrorBytes } = options;
  if (store === 'memory') {
    const memory = inMemory.get(name) ?? new MemoryVolume();
    inMemory.set(name, memory);
    return memory.open(options, engine, events);
  }
  if (sync === 'blocking') requireBlockable(options);
  const local = { ...engine, ...events, mirrorBytes };
  if (store !== 'indexeddb') return sync ? openMirror(store, local) : engineFor(options)(store, local);
  if (!hasIndexedDB()) {
    throw fsError('ENOSYS', { detail: "there is no IndexedDB here; outside a browser, use { store: 'memory' }" });
  }
  if (sync === 'mirror') return openMirror(new IndexedDBStore(name), { ...local, environment: browserEnvironment() });
  // A service worker cannot start workers.
  if (worker === false || (worker === undefined && typeof Worker === 'undefined'))
    return openInPlace(name, local, engineFor(options));
  const settings = { name, options: rest };
  return withPageCache((own) => connectDriver(startWorker(worker), settings, own, sync === 'blocking'), events);
}

/** `openVolume`, for an owner that also needs the driver. */
export async function openVolumeWith(
  name: string,
  given: VolumeOptions | undefined,
  onDriver?: (driver: Driver) => void,
): Promise<Volume> {
  requireName(name);
  const { options } = readOptions(given);
  const { store = 'indexeddb' } = options;
  return Volume.open(name, typeof store === 'string' ? store : 'custom', async (events) => {
    const driver = await openDriver(name, options, events);
    onDriver?.(driver);
    return driver;
  });
}

/** Opens the volume called `name`, and creates it if there is none. Each call gives an independent handle. */
export function openVolume(name: string, options?: VolumeOptions): Promise<Volume> {
  return openVolumeWith(name, options);
}

/** The names of this origin's volumes, and of those in this thread's memory, sorted. */
export async function listVolumes(): Promise<string[]> {
  const stored = hasIndexedDB() ? await listDatabases() : [];
  return [...new Set([...stored, ...inMemory.keys()])].toSorted();
}

/** Deletes a volume and all its files, if it exists. Its handles close, in every tab. */
export async function deleteVolume(name: string): Promise<void> {
  inMemory.get(requireName(name))?.store.destroy();
  inMemory.delete(name);
  if (hasIndexedDB()) await deleteDatabase(name);
}
