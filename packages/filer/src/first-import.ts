/** Brings a Filer database into the volume that takes its place. */

import type { Volume } from '@cairnfs/cairnfs';
import { importFiler, type ImportResult, isNothingToImport, skipFilerImport } from '@cairnfs/migrate';

/** Filer's interface has no place for a result, so what did not come in is logged, by the open that met it. */
export async function importIfPresent(
  name: string,
  start: (onProgress: () => void) => Promise<ImportResult>,
): Promise<void> {
  let hasRun = false;
  try {
    const { damaged, skipped } = await start(() => (hasRun = true));
    if (!hasRun || damaged.length + skipped.length === 0) return;
    console.warn(`cairnfs: some entries of the Filer filesystem '${name}' were not imported as they were`, {
      damaged,
      skipped,
    });
  } catch (error) {
    if (!isNothingToImport(error)) throw error;
  }
}

/**
 * Imports the Filer database called `name`, if there is one and this volume has not had all of it. Tabs that start
 * together share the work, and none goes on before it is done.
 */
export function importOnce(volume: Volume, name: string): Promise<void> {
  return importIfPresent(name, (onProgress) => importFiler(volume, name, { onProgress }));
}

/** Records that the Filer database called `name` is never to be imported into this volume. */
export function markImported(volume: Volume, name: string): Promise<void> {
  return skipFilerImport(volume, name);
}

/** Whether an attribute of `/` is the record of an import. Whatever removes one brings the old files back. */
export const isImportRecord = (attribute: string): boolean => attribute.startsWith('cairnfs.import.');
