/** `cairnfs/migrate`: brings the files of Filer and lightning-fs into a volume. */

import type { Volume } from '@cairnfs/cairnfs';
import { invalidType, isFsError } from '@cairnfs/core';
import { LOOKUP } from './database.ts';
import { type FilerRecords, filerSource, openFilerDatabase } from './filer.ts';
import { ledgerName } from './ledger.ts';
import { openLightningFS } from './lightning-fs.ts';
import { type ImportOptions, readOptions } from './options.ts';
import { type ImportResult, resetLedger, runImport } from './run.ts';

export type { FilerRecords, ImportOptions, ImportResult };
export type { ImportProblem } from './ledger.ts';

/**
 * Copies the Filer filesystem in the IndexedDB database `databaseName` (Filer's default is `'local'`) into `volume`,
 * and leaves the database as it is. Each entry comes in once: a later call finishes an import that was interrupted,
 * and otherwise only repeats the result.
 */
export async function importFiler(
  volume: Volume,
  databaseName: string,
  options?: ImportOptions,
): Promise<ImportResult> {
  const settings = readOptions(volume, databaseName, options);
  const ledger = ledgerName('filer', databaseName, settings.to);
  return runImport(volume, ledger, settings, () => openFilerDatabase(databaseName));
}

/** The same as `importFiler`, for the database of `new LightningFS(name)`. */
export async function importLightningFS(volume: Volume, name: string, options?: ImportOptions): Promise<ImportResult> {
  const settings = readOptions(volume, name, options);
  const ledger = ledgerName('lightning-fs', name, settings.to);
  return runImport(volume, ledger, settings, () => openLightningFS(name, settings.signal));
}

/** The same as `importFiler`, for Filer's records wherever they are kept. `name` tells one such source from another. */
export async function importFilerRecords(
  volume: Volume,
  name: string,
  records: FilerRecords,
  options?: ImportOptions,
): Promise<ImportResult> {
  const settings = readOptions(volume, name, options);
  if (typeof records?.getObject !== 'function' || typeof records.getBuffer !== 'function') {
    throw invalidType('records', 'an object with getObject and getBuffer', records);
  }
  return runImport(volume, ledgerName('filer records', name, settings.to), settings, () => filerSource(records, name));
}

/** Records the import of a Filer database into `/` as finished, so that no more of it comes in unless asked for. */
export async function skipFilerImport(volume: Volume, databaseName: string): Promise<void> {
  await resetLedger(volume, ledgerName('filer', databaseName, readOptions(volume, databaseName).to), true);
}

/** Whether an import failed because there is no such database, or it is not that library's. */
export function isNothingToImport(error: unknown): boolean {
  return (isFsError(error, 'ENOENT') || isFsError(error, 'EMEDIUMTYPE')) && error.syscall === LOOKUP;
}
