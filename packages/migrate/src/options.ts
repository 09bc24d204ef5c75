import { invalidType, invalidValue, nameFromText, path, type Progress } from '@cairnfs/core';
import { isRecord } from './source.ts';

/** The options of `importFiler`, `importFilerRecords` and `importLightningFS`. */
export interface ImportOptions {
  /** The directory that the source's root becomes. It is made if need be. Default: `/`. */
  to?: string | undefined;
  /** Start over: bring in every entry whose path is free, including those that were imported and then deleted. */
  again?: boolean | undefined;
  /** Start over, and also replace the files and links that are in the way. A directory is never removed. */
  overwrite?: boolean | undefined;
  /** Stops the import, which then rejects with the signal's reason. Running it again finishes it. */
  signal?: AbortSignal | undefined;
  /** Called as entries are stored. `done` and `total` count entries, those of earlier runs too. */
  onProgress?: ((progress: Progress) => void) | undefined;
}

export type Settings = ImportOptions & { to: string };

const TYPES = new Map([
  ['to', 'string'],
  ['again', 'boolean'],
  ['overwrite', 'boolean'],
  ['signal', 'object'],
  ['onProgress', 'function'],
]);

/** An option that is not known is refused: a misspelt `to` would spill the import over the root. */
export function readOptions(volume: unknown, name: unknown, given: unknown = {}): Settings {
  if (!isRecord(volume) || typeof volume.transaction !== 'function') {
    throw invalidType('volume', 'a volume from openVolume', volume);
  }
  if (typeof name !== 'string') throw invalidType('name', 'of type string', name);
  if (!isRecord(given)) throw invalidType('options', 'of type object', given);
  for (const [option, value] of Object.entries(given)) {
    const type = TYPES.get(option);
    if (value === undefined) continue;
    if (!type) throw invalidValue('options', `may have only ${[...TYPES.keys()].join(', ')}`, option);
    if (typeof value !== type) throw invalidType(`options.${option}`, `of type ${type}`, value);
  }
  const options: ImportOptions = given;
  return { ...options, to: path.resolve('/', nameFromText(options.to ?? '/')) };
}
