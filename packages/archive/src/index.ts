/** `cairnfs/archive`: gets zips, tars and the user's own files into a volume, and a directory out of it. */

import type { Volume } from '@cairnfs/cairnfs';
import { type Bytes, invalidType } from '@cairnfs/core';
import { deflateChunks } from './deflate.ts';
import { readEntries } from './export/entries.ts';
import { coalesce, toStream } from './export/stream.ts';
import { openArchive } from './import/detect.ts';
import { openPicked, takeItems } from './import/picked.ts';
import { type ImportSummary, runImport } from './import/run.ts';
import { sweepFor } from './import/stage.ts';
import {
  checkArguments,
  EXPORT_RULES,
  type ExportArchiveOptions,
  IMPORT_ARCHIVE_RULES,
  IMPORT_FILES_RULES,
  type ImportArchiveOptions,
  type ImportFilesOptions,
  type PickedFiles,
} from './options.ts';
import { writeTar } from './tar/writer.ts';
import { writeZip } from './zip/writer.ts';

export type { ArchiveFormat, EntryInfo } from './options.ts';
export type { ExportArchiveOptions, ImportArchiveOptions, ImportFilesOptions, ImportSummary, PickedFiles };

function toBlob(archive: unknown): Blob {
  const tag = Object.prototype.toString.call(archive).slice(8, -1);
  if (tag === 'Blob' || tag === 'File') return archive as Blob;
  if (tag === 'ArrayBuffer' || ArrayBuffer.isView(archive)) return new Blob([archive as BufferSource]);
  throw invalidType('archive', 'an instance of Blob, ArrayBuffer or Uint8Array', archive);
}

/**
 * Unpacks a zip, tar or tar.gz into `dir`, which is made if need be and otherwise merged with. Everything appears in
 * one step at the end: an import that fails, is cancelled or dies with its tab leaves `dir` as it was.
 */
export async function importArchive(
  volume: Volume,
  archive: Blob | ArrayBuffer | Uint8Array,
  dir: string,
  options: ImportArchiveOptions = {},
): Promise<ImportSummary> {
  const target = checkArguments(volume, dir, options, IMPORT_ARCHIVE_RULES);
  const blob = toBlob(archive);
  options.signal?.throwIfAborted();
  return runImport(volume, await openArchive(blob, options), target, options);
}

/**
 * Copies what the user has dropped or picked into `dir`, all or nothing, as `importArchive` does. A directory handle
 * gives what is in it. With a `DataTransfer`, call it in the event's handler, before any `await`.
 */
export async function importFiles(
  volume: Volume,
  source: PickedFiles,
  dir: string,
  options: ImportFilesOptions = {},
): Promise<ImportSummary> {
  const target = checkArguments(volume, dir, options, IMPORT_FILES_RULES);
  return runImport(volume, await openPicked(takeItems(source), options), target, options);
}

/** Packs what is in `dir`. The work is done as the stream is read, and a failure is the stream's. */
export function exportArchive(volume: Volume, dir: string, options: ExportArchiveOptions = {}): ReadableStream<Bytes> {
  const top = checkArguments(volume, dir, options, EXPORT_RULES);
  const settings = { ...options, format: options.format ?? 'zip' };
  return toStream((signal) => {
    const entries = readEntries(volume.fs.promises, top, settings, signal);
    const chunks = coalesce(settings.format === 'zip' ? writeZip(entries) : writeTar(entries));
    return settings.format === 'tar.gz' ? deflateChunks(chunks, 'gzip') : chunks;
  }, options.signal);
}

/**
 * Removes what imports have left behind because their tab died, and gives how many there were. The next import does
 * this by itself. `dir` is needed only for imports into a mount, or by a user who may not write to `/`.
 */
export async function clearAbandonedImports(volume: Volume, dir = '/'): Promise<number> {
  return sweepFor(volume, checkArguments(volume, dir, {}, {}));
}
