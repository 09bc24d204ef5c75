/** Opening, listing and deleting volumes by name. */

import { connectDriver } from '@cairnfs/bridge';
import { fsError } from '@cairnfs/core';
import { openEngine } from '@cairnfs/engine';
import { deleteDatabase, listDatabases, MemoryStore } from '@cairnfs/store';
import { openInPlace } from './in-place.ts';
import { readOptions, requireName, type VolumeOptions } from './options.ts';
import { startWorker } from './start-worker.ts';
import { Volume } from './volume.ts';

const inMemory = new Map<string, MemoryStore>();

/** Where storage is blocked even reading `indexedDB` can throw, so this does not read it. */
const hasIndexedDB = (): boolean => 'indexedDB' in globalThis;

/** Opens the volume called `name`, and creates it if there is none. Each call gives an independent handle. */
export async function openVolume(name: string, options?: VolumeOptions): Promise<Volume> {
  requireName(name);
  const { options: checked, engine } = readOptions(options);
  const { store = 'indexeddb', worker, ...rest } = checked;
  if (store === 'memory') {
    const memory = inMemory.get(name) ?? new MemoryStore();
    inMemory.set(name, memory);
    return Volume.open(name, store, (events) => openEngine(memory, { ...engine, ...events }));
  }
  if (store !== 'indexeddb')
    return Volume.open(name, 'custom', (events) => openEngine(store, { ...engine, ...events }));
  if (!hasIndexedDB()) {
    throw fsError('ENOSYS', { detail: "there is no IndexedDB here; outside a browser, use { store: 'memory' }" });
  }
  // A service worker cannot start workers.
  const isInPlace = worker === false || (worker === undefined && typeof Worker === 'undefined');
  return Volume.open(name, store, (events) =>
    isInPlace
      ? openInPlace(name, { ...engine, ...events })
      : connectDriver(startWorker(worker), { name, options: rest }, events),
  );
}

/** The names of this origin's volumes, and of those in this thread's memory, sorted. */
export async function listVolumes(): Promise<string[]> {
  const stored = hasIndexedDB() ? await listDatabases() : [];
  return [...new Set([...stored, ...inMemory.keys()])].toSorted();
}

/** Deletes a volume and all its files, if it exists. Its handles close, in every tab. */
export async function deleteVolume(name: string): Promise<void> {
  inMemory.get(requireName(name))?.destroy();
  inMemory.delete(name);
  if (hasIndexedDB()) await deleteDatabase(name);
}
