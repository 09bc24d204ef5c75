/** Listing and deleting volumes by name. Neither needs the engine: without one, there is no volume in memory. */

import { deleteDatabase, listDatabases } from '@cairnfs/store';
import { inTurn } from './engine-slot.ts';
import { hasIndexedDB, requireName } from './options.ts';

/** The names of this origin's volumes, and of those in this thread's memory, sorted. */
export function listVolumes(): Promise<string[]> {
  return inTurn(undefined, async (engine) => {
    const stored = hasIndexedDB() ? await listDatabases() : [];
    return [...new Set([...stored, ...(engine?.inMemory.keys() ?? [])])].toSorted();
  });
}

/** Deletes a volume and all its files, if it exists. Its handles close, in every tab. */
export async function deleteVolume(name: string): Promise<void> {
  return inTurn(requireName(name), async (engine) => {
    engine?.inMemory.get(name)?.store.destroy();
    engine?.inMemory.delete(name);
    if (hasIndexedDB()) await deleteDatabase(name);
  });
}
