import type { Volume } from '@cairnfs/cairnfs';
import { invalidType, invalidValue, nameFromText, nameToText, type Progress } from '@cairnfs/core';
import type { Header } from './entry.ts';

/** A worker's types lack the name. */
type Dropped = typeof globalThis extends { DataTransfer: { prototype: infer Instance } } ? Instance : never;

/** What `importFiles` takes: a drop's `DataTransfer`, a directory handle, or files. */
export type PickedFiles = Dropped | FileSystemHandle | FileList | Iterable<File | FileSystemHandle>;

/** What a `filter` is told of an entry. */
export interface EntryInfo {
  type: 'file' | 'directory' | 'symlink';
  /** Unpacked, in bytes. */
  size: number;
  /** The permission bits, if they are known. */
  mode: number | undefined;
  mtimeMs: number | undefined;
}

interface CommonOptions {
  /**
   * Whether to take an entry. `path` is relative to the directory, with no slash at either end. It is asked about each
   * entry by itself: refusing a directory does not refuse what is in it.
   */
  filter?: ((path: string, entry: EntryInfo) => boolean) | undefined;
  /** Stops the work, which then fails with the signal's reason. */
  signal?: AbortSignal | undefined;
  /** In bytes: for an import those of its source, and for an export those of the files. */
  onProgress?: ((progress: Progress) => void) | undefined;
}

/** The options of `importFiles`. */
export interface ImportFilesOptions extends CommonOptions {
  /** How many leading folders to take off each path. A leading `./` is not one. Default: 0. */
  strip?: number | undefined;
  /** With `false`, a file or link that is in the way is `EEXIST`. Default: `true`, which replaces it. */
  overwrite?: boolean | undefined;
  /** More entries are `E2BIG`. Default: 1,000,000. */
  maxEntries?: number | undefined;
  /** More bytes, unpacked, are `E2BIG`. Default: 8 GiB. */
  maxBytes?: number | undefined;
}

/** The options of `importArchive`. */
export interface ImportArchiveOptions extends ImportFilesOptions {
  /** For names that are not UTF-8: a label for `TextDecoder`. Default: code page 437 in a zip, the bytes in a tar. */
  encoding?: string | undefined;
}

/** What `exportArchive` can write. */
export type ArchiveFormat = 'zip' | 'tar' | 'tar.gz';

/** The options of `exportArchive`. */
export interface ExportArchiveOptions extends CommonOptions {
  /** Default: `'zip'`. */
  format?: ArchiveFormat | undefined;
}

export const DEFAULT_MAX_ENTRIES = 1_000_000;
export const DEFAULT_MAX_BYTES = 8 * 2 ** 30;

type Rule = readonly [expected: string, test: (value: unknown) => boolean];

const ofType = (type: string): Rule => [`of type ${type}`, (value) => typeof value === type];
const isCount = (value: unknown): boolean => Number.isInteger(value) && Number(value) >= 0;
const LIMIT: Rule = ['a whole number of 0 or more, or Infinity', (value) => value === Infinity || isCount(value)];

const COMMON = {
  filter: ofType('function'),
  signal: ['an AbortSignal', (value) => 'throwIfAborted' in Object(value)],
  onProgress: ofType('function'),
} satisfies Record<string, Rule>;

export const IMPORT_FILES_RULES = {
  ...COMMON,
  strip: ['a whole number of 0 or more', isCount],
  overwrite: ofType('boolean'),
  maxEntries: LIMIT,
  maxBytes: LIMIT,
} satisfies Record<keyof ImportFilesOptions, Rule>;

export const IMPORT_ARCHIVE_RULES = { ...IMPORT_FILES_RULES, encoding: ofType('string') };

export const EXPORT_RULES = {
  ...COMMON,
  format: ["'zip', 'tar' or 'tar.gz'", (value) => value === 'zip' || value === 'tar' || value === 'tar.gz'],
} satisfies Record<keyof ExportArchiveOptions, Rule>;

/** Gives `dir` as a name. An option that is not known is refused: a misspelt `overwrite` would cost files. */
export function checkArguments(volume: Volume, dir: string, options: object, rules: Record<string, Rule>): string {
  if (typeof volume?.transaction !== 'function') throw invalidType('volume', 'a volume from openVolume', volume);
  if (typeof dir !== 'string') throw invalidType('dir', 'of type string', dir);
  if (dir === '' || dir.includes('\0')) throw invalidValue('dir', 'must not be empty or hold null bytes', dir);
  if (typeof options !== 'object' || options === null) throw invalidType('options', 'of type object', options);
  for (const [option, value] of Object.entries(options)) {
    if (value === undefined) continue;
    const rule = Object.hasOwn(rules, option) ? rules[option] : undefined;
    if (!rule) throw invalidValue('options', `may have only ${Object.keys(rules).join(', ')}`, option);
    if (!rule[1](value)) throw invalidValue(`options.${option}`, `must be ${rule[0]}`, value);
  }
  return nameFromText(
    `/${dir
      .split('/')
      .filter((name) => name !== '' && name !== '.')
      .join('/')}`,
  );
}

export function passes(filter: CommonOptions['filter'], path: string, header: Header): boolean {
  if (!filter) return true;
  const { type, size, mode, mtimeMs } = header;
  const shown = type === 'directory' || type === 'symlink' ? type : 'file';
  const answer: unknown = filter(nameToText(path), { type: shown, size, mode, mtimeMs });
  // A promise would pass for a yes.
  if (answer instanceof Promise) throw invalidValue('options.filter', 'must not be asynchronous', filter);
  return Boolean(answer);
}
