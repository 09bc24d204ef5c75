/**
 * How far an import has come. It is an extended attribute of the volume's root, which cannot be removed or renamed,
 * and it changes in the same transaction as the entries that it counts. So each entry is brought in at most once,
 * whatever dies and however many tabs are at it, with no lock.
 */

import type { FileSystemPromises } from '@cairnfs/cairnfs';
import { fsError } from '@cairnfs/core';
import { isRecord, unless } from './source.ts';

/** With a key of the longest path, this leaves the ledger within the size of an attribute. */
const MAX_LISTED_CHARACTERS = 12_000;

/** An entry that did not come in as it was. */
export interface ImportProblem {
  /** Its path in the source. */
  path: string;
  reason: string;
}

export interface Tally {
  /** Names of files, so a file with two hard links counts twice. */
  files: number;
  directories: number;
  symlinks: number;
  /** The content of the files. */
  bytes: number;
  /** Entries that could not be read or stored, in whole or in part. The reason says which. */
  damaged: ImportProblem[];
  /** Sound entries that were left out, so as not to undo what is in the volume. */
  skipped: ImportProblem[];
}

export interface Ledger extends Tally {
  /** The key of the last step that is done. */
  after: string;
  isFinished: boolean;
  /** All that were met. Only the first are listed. */
  problems: number;
  /** A large file that is on its way in, under a name of its own. */
  staged?: { key: string; name: string } | undefined;
}

export const emptyTally = (): Tally => ({ files: 0, directories: 0, symlinks: 0, bytes: 0, damaged: [], skipped: [] });
export const emptyLedger = (): Ledger => ({ ...emptyTally(), after: '', isFinished: false, problems: 0 });

/** One for each source and target. It is a hash (FNV-1a), since those can be longer than an attribute's name. */
export function ledgerName(library: string, name: string, to: string): string {
  let hash = 0xcbf29ce484222325n;
  for (const byte of new TextEncoder().encode(JSON.stringify([library, name, to]))) {
    hash = BigInt.asUintN(64, (hash ^ BigInt(byte)) * 0x100000001b3n);
  }
  return `cairnfs.import.${hash.toString(36)}`;
}

export const stagingName = (): string => `/.importing-${crypto.getRandomValues(new Uint32Array(2)).join('-')}`;

/** The file that it names is overwritten and removed, so the name must be one from `stagingName`. */
const isStaged = (value: unknown): boolean =>
  isRecord(value) && typeof value.key === 'string' && /^\/\.importing-\d+-\d+$/.test(String(value.name));

export async function readLedger(fs: FileSystemPromises, name: string): Promise<Ledger> {
  const stored: unknown = await unless(fs.getxattr('/', name), 'ENODATA');
  const empty = emptyLedger();
  if (stored === undefined) return empty;
  const fits = ([field, value]: [string, unknown]): boolean =>
    isRecord(stored) && typeof stored[field] === typeof value && Array.isArray(stored[field]) === Array.isArray(value);
  const ledger = stored as Ledger;
  if (Object.entries(empty).every(fits) && (ledger.staged === undefined || isStaged(ledger.staged))) return ledger;
  throw fsError('EIO', {
    detail: `the attribute ${name} of / is not the record of an import; remove it to start over`,
  });
}

export function withTally(ledger: Ledger, tally: Tally): Ledger {
  let room = MAX_LISTED_CHARACTERS - JSON.stringify([ledger.damaged, ledger.skipped]).length;
  const fits = (problem: ImportProblem): boolean => (room -= JSON.stringify(problem).length + 1) >= 0;
  return {
    ...ledger,
    files: ledger.files + tally.files,
    directories: ledger.directories + tally.directories,
    symlinks: ledger.symlinks + tally.symlinks,
    bytes: ledger.bytes + tally.bytes,
    damaged: [...ledger.damaged, ...tally.damaged.filter(fits)],
    skipped: [...ledger.skipped, ...tally.skipped.filter(fits)],
    problems: ledger.problems + tally.damaged.length + tally.skipped.length,
  };
}
