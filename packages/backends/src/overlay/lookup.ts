/** Path lookup in the merged tree. A layer is only ever given real paths, so links are followed here, across both. */

import {
  exceedsBytes,
  fsError,
  isDirectory,
  isSymlink,
  MAX_NAME_BYTES,
  MAX_PATH_BYTES,
  MAX_SYMLINKS,
  nameFromBytes,
  O_RDONLY,
  type Stat,
} from '@cairnfs/core';
import type { Source } from './identities.ts';
import { type Call, ifThere, type Job, unless } from './job.ts';
import { isWithin, join, originOf, removalOf, upperPath } from './layout.ts';

/** Something that exists, as its layer described it when it was looked up. */
export interface Entry extends Source {
  /** The real path in the merged tree. */
  readonly path: string;
  readonly parent: Entry | undefined;
  readonly stat: Stat;
}

/** Where a path's last component is looked for. `name` may be `.` or `..`, and is empty for the root. */
export interface Place {
  readonly directory: Entry;
  readonly name: string;
  /** Whether a slash follows the name. */
  readonly slash: boolean;
}

export interface Found extends Place {
  readonly path: string;
  readonly entry: Entry | undefined;
}

export const isNamed = ({ name }: Place): boolean => !['', '.', '..'].includes(name);

/** The layer that has an entry's content and attributes, and its path there. */
export function layerOf(job: Job, { isUpper, path, lower }: Entry): [Call, string] {
  return isUpper ? [job.upper, upperPath(path)] : [job.lower, lower!];
}

const statIn = (layer: Call, file: string): Promise<Stat | undefined> =>
  ifThere(layer({ op: 'stat', file, follow: false }));

/** What the lower layer has at a name, unless it has been removed. The upper may have something on top of it. */
export async function beneathName(job: Job, directory: Entry, name: string): Promise<[string, Stat] | undefined> {
  if (directory.lower === undefined) return undefined;
  const path = join(directory.lower, name);
  const stat = await statIn(job.lower, path);
  if (!stat || (directory.isUpper && (await statIn(job.upper, removalOf(join(directory.path, name))))))
    return undefined;
  return [path, stat];
}

async function lowerOfDirectory(job: Job, parent: Entry, name: string): Promise<string | undefined> {
  const file = originOf(join(parent.path, name));
  // One who may not search the directory finds that out at the next step.
  const origin = await unless(['ENOENT', 'EACCES'], job.upper({ op: 'readFile', file, flags: O_RDONLY }));
  // An empty one is from a write that did not finish.
  const moved = origin?.length ? nameFromBytes(origin) : undefined;
  const [path, stat] = moved ? [moved, await statIn(job.lower, moved)] : ((await beneathName(job, parent, name)) ?? []);
  return stat && isDirectory(stat.mode) ? path : undefined;
}

export async function childOf(job: Job, parent: Entry, name: string): Promise<Entry | undefined> {
  if (exceedsBytes(name, MAX_NAME_BYTES)) throw fsError('ENAMETOOLONG');
  const path = join(parent.path, name);
  const stat = parent.isUpper ? await statIn(job.upper, upperPath(path)) : undefined;
  if (stat) {
    const lower = isDirectory(stat.mode) ? await lowerOfDirectory(job, parent, name) : undefined;
    return { path, parent, stat, isUpper: true, lower };
  }
  const found = await beneathName(job, parent, name);
  return found && { path, parent, stat: found[1], isUpper: false, lower: found[0] };
}

export async function look(job: Job, place: Place): Promise<Found> {
  const { directory, name } = place;
  if (isNamed(place)) return { ...place, path: join(directory.path, name), entry: await childOf(job, directory, name) };
  const entry = (name === '..' && directory.parent) || directory;
  return { ...place, path: entry.path, entry };
}

export function targetOf(job: Job, link: Entry): Promise<string> {
  const [layer, path] = layerOf(job, link);
  return layer({ op: 'readlink', path });
}

/** One lookup, which counts the links that it follows. */
class Walk {
  readonly #job: Job;
  #links = 0;

  constructor(job: Job) {
    this.#job = job;
  }

  /** With `supposing`, a directory that the path names and that is missing counts as there and empty. */
  async toLast(path: string, from?: Entry, supposing = false): Promise<Place> {
    if (path === '') throw fsError('ENOENT');
    if (exceedsBytes(path, MAX_PATH_BYTES)) throw fsError('ENAMETOOLONG');
    let directory = from && path[0] !== '/' ? from : await this.#root();
    const names = path.split('/').filter(Boolean);
    const last = names.pop();
    for (const name of names) {
      const links = this.#links;
      const { entry, path: real } = await this.follow({ directory, name, slash: true });
      if (!entry && !(supposing && links === this.#links)) throw fsError('ENOENT');
      directory = entry ?? { path: real, parent: directory, stat: directory.stat, isUpper: false, lower: undefined };
      if (!isDirectory(directory.stat.mode)) throw fsError('ENOTDIR');
    }
    return { directory, name: last ?? '', slash: last !== undefined && path.endsWith('/') };
  }

  async follow(place: Place, creating = false, followLast = true): Promise<Found> {
    if (creating && place.slash && isNamed(place)) throw fsError('EISDIR');
    const found = await look(this.#job, place);
    if (!followLast || !found.entry || !isSymlink(found.entry.stat.mode)) return found;
    if (++this.#links > MAX_SYMLINKS) throw fsError('ELOOP');
    const next = await this.toLast(await targetOf(this.#job, found.entry), place.directory);
    return this.follow({ ...next, slash: next.slash || place.slash }, creating);
  }

  async #root(): Promise<Entry> {
    const stat = await this.#job.upper({ op: 'stat', file: '/', follow: false });
    return { path: '/', parent: undefined, stat, isUpper: true, lower: '/' };
  }
}

/** Walks to the directory of a path's last component, and leaves that component alone. */
export const locate = (job: Job, path: string): Promise<Place> => new Walk(job).toLast(path);

/** Finds the place of a file that may have to be created, and with `supposing` its directories too. */
export async function findForCreating(job: Job, path: string, followLast: boolean, supposing = false): Promise<Found> {
  const walk = new Walk(job);
  return walk.follow(await walk.toLast(path, undefined, supposing), true, followLast);
}

/** A trailing slash follows a link in any case, and asks for a directory. */
export async function resolve(job: Job, path: string, followLast: boolean): Promise<Entry> {
  const walk = new Walk(job);
  const place = await walk.toLast(path);
  const { entry, slash } = await walk.follow(place, false, followLast || place.slash);
  if (!entry) throw fsError('ENOENT');
  if (slash && !isDirectory(entry.stat.mode)) throw fsError('ENOTDIR');
  return entry;
}

/** Fails unless a real path is the directory `beneath` or in it. Gives that directory's real path. */
export async function requireBeneath(job: Job, realPath: string, beneath = '/'): Promise<string> {
  const path = beneath === '/' ? beneath : (await resolve(job, `${beneath}/`, true)).path;
  if (!isWithin(realPath, path)) throw fsError('EXDEV');
  return path;
}
