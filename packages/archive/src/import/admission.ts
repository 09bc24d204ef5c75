/** Decides from an entry's header alone whether it comes in, and where. */

import {
  archivePathParts,
  archiveTooLarge,
  exceedsBytes,
  type FsError,
  fsError,
  MAX_NAME_BYTES,
  MAX_PATH_BYTES,
  nameToText,
} from '@cairnfs/core';
import type { Header } from '../entry.ts';
import { DEFAULT_MAX_BYTES, DEFAULT_MAX_ENTRIES, type ImportFilesOptions, passes } from '../options.ts';
import { below } from '../paths.ts';

export const landsOutside = (name: string, how = ''): FsError =>
  fsError('EACCES', { path: nameToText(name), detail: `the entry would land outside the target${how}` });

export class Admission {
  readonly maxEntries: number;
  readonly skipped: string[] = [];
  readonly #dir: string;
  readonly #options: ImportFilesOptions;
  #entries = 0;
  #bytes = 0;

  constructor(dir: string, options: ImportFilesOptions) {
    this.#dir = dir;
    this.#options = options;
    this.maxEntries = options.maxEntries ?? DEFAULT_MAX_ENTRIES;
  }

  /** The names on a path, after `strip`. */
  partsOf(name: string): string[] | undefined {
    return archivePathParts(name)?.slice(this.#options.strip ?? 0);
  }

  admit(header: Header): string[] | undefined {
    const { filter, strip = 0, maxBytes = DEFAULT_MAX_BYTES } = this.#options;
    const { name, type } = header;
    const refuse = (code: 'EINVAL' | 'ENAMETOOLONG', detail?: string): FsError =>
      fsError(code, { path: nameToText(name), detail });
    if (++this.#entries > this.maxEntries) {
      throw archiveTooLarge(`it has more entries than the limit of ${this.maxEntries}`);
    }
    if (name.includes('\0')) throw refuse('EINVAL', 'the name has a null byte');
    const all = archivePathParts(name);
    if (!all) throw landsOutside(name);
    if (all.length === 0 && type !== 'directory') throw refuse('EINVAL', 'an entry that is no directory has no name');
    const parts = all.slice(strip);
    if (parts.length === 0 && type === 'directory') return all.length === strip ? parts : undefined;

    const path = parts.join('/');
    if (path !== '' && !passes(filter, path, header)) return undefined;
    if (exceedsBytes(name, MAX_PATH_BYTES)) throw refuse('ENAMETOOLONG');
    if (path === '' || type === 'other') {
      this.skipped.push(nameToText(name));
      return undefined;
    }
    const isTooLong = exceedsBytes(below(this.#dir, path), MAX_PATH_BYTES);
    if (isTooLong || parts.some((part) => exceedsBytes(part, MAX_NAME_BYTES))) throw refuse('ENAMETOOLONG');
    if ((this.#bytes += header.size) > maxBytes) {
      throw archiveTooLarge(`it unpacks to more than the limit of ${maxBytes} bytes`, nameToText(name));
    }
    return parts;
  }
}
