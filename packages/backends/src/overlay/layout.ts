/**
 * Where things are in the upper layer. A file has its own path there. Any directory may also hold one more, `MARKS`:
 *
 * - `removed/NAME` hides the lower layer's entry of that name. It stays when the upper gets the name again, and so
 *   keeps a directory that is made again from showing the old one's entries.
 * - `origin` holds the lower path whose entries the directory shows, once it has been renamed.
 * - `format`, at the root only, is absent in format 1. A later format puts its number there.
 * - `work/`, at the root only, is where an entry is put together before one rename brings it to its place.
 *
 * An ordinary name that looks like `MARKS` is stored with one more `~`. Case is ignored, as a local folder may do.
 */

const MARKS = '.cairnfs-overlay';
const RESERVED = /^\.cairnfs-overlay~*$/i;

export const FORMAT = `/${MARKS}/format`;

export const WORK = `/${MARKS}/work`;

export const join = (directory: string, name: string): string => `${directory === '/' ? '' : directory}/${name}`;

export const parentOf = (path: string): string => path.slice(0, path.lastIndexOf('/')) || '/';

export const isWithin = (path: string, directory: string): boolean => join(path, '').startsWith(join(directory, ''));

const storedName = (name: string): string => (RESERVED.test(name) ? `${name}~` : name);

/** The name that an entry of the upper layer shows under. Bookkeeping has none. */
export function shownName(stored: string): string | undefined {
  if (!RESERVED.test(stored)) return stored;
  return stored.endsWith('~') ? stored.slice(0, -1) : undefined;
}

export const upperPath = (path: string): string => path.split('/').map(storedName).join('/');

export function shownPath(stored: string): string | undefined {
  const names = stored.split('/').map(shownName);
  return names.includes(undefined) ? undefined : names.join('/');
}

export const marksOf = (directory: string): string => join(upperPath(directory), MARKS);

export const originOf = (directory: string): string => `${marksOf(directory)}/origin`;

export const removalsOf = (directory: string): string => `${marksOf(directory)}/removed`;

export const removalOf = (path: string): string => removalsOf(parentOf(path)) + path.slice(path.lastIndexOf('/'));

/** The path that a mark from `removalOf` hides. */
export function hiddenBy(removal: string): string | undefined {
  const directory = shownPath(parentOf(parentOf(parentOf(removal))));
  return directory && join(directory, removal.slice(removal.lastIndexOf('/') + 1));
}

/**
 * What an entry of `WORK` is for. It is spelled in the entry's name, so that the rename in the upper layer's change
 * feed tells the watchers of every tab what has happened.
 */
export interface Purpose {
  /**
   * A copy of a lower entry; such a copy with new content; the mark that removes one; or another file, which is to
   * cover a lower entry or replace an upper one.
   */
  kind: 'copy' | 'write' | 'remove' | 'cover' | 'replace';
  /** Those of that entry, as the overlay shows it. */
  ino: number;
  type: number;
}

export function workPath({ kind, ino, type }: Purpose): string {
  return `${WORK}/${Date.now()}-${crypto.getRandomValues(new Uint32Array(2)).join('')}-${kind}-${ino}-${type}`;
}

export function purposeOf(path: string): (Purpose & { timeMs: number }) | undefined {
  const match = parentOf(path) === WORK && /\/(\d+)-\d+-(copy|write|remove|cover|replace)-(\d+)-(\d+)$/.exec(path);
  if (!match) return undefined;
  return { timeMs: Number(match[1]), kind: match[2] as Purpose['kind'], ino: Number(match[3]), type: Number(match[4]) };
}
