/** One mounted driver, and real paths: those that are absolute, with no link, `.`, `..` or spare slash. */

import type { Driver, Stat } from '@cairnfs/core';

export interface Mount {
  /** The real path that it is mounted on. */
  readonly point: string;
  readonly kind: string;
  readonly driver: Driver;
  /** Its root directory as it was when mounted. The volume's own is not looked at. */
  readonly root: Stat | undefined;
  readonly readOnly: boolean;
  readonly hasLinks: boolean;
  readonly confines: boolean;
  /** What is added to its inode numbers. Watchers know a file by that number alone, so it must differ between mounts. */
  readonly inoShift: number;
  /** Equal for two mounts of the same files. */
  readonly dev: number | undefined;
}

/** A driver that shows files which are also reached in another way, under another `dev`. */
export interface Aliasing {
  /** The `dev` of those files, or a name for all the places that they may be in. */
  readonly sources?: readonly (number | string | undefined)[];
}

export const sourcesOf = (driver: Driver, dev: number | undefined): NonNullable<Aliasing['sources']> => [
  dev,
  ...((driver as Aliasing).sources ?? []),
];

export function mayShareFiles(a: Mount, b: Mount): boolean {
  const sources = sourcesOf(a.driver, a.dev);
  return sourcesOf(b.driver, b.dev).some((source) => sources.includes(source));
}

export const namesOf = (path: string): string[] => path.split('/').filter(Boolean);

export const parentOf = (path: string): string => path.slice(0, path.lastIndexOf('/')) || '/';

export const childOf = (directory: string, name: string): string => `${directory === '/' ? '' : directory}/${name}`;

/** Whether `path` is `directory` or lies in it. */
export const isAtOrBelow = (path: string, directory: string): boolean =>
  directory === '/' || path === directory || path.startsWith(`${directory}/`);

/** What `path` is called by one whose root is `directory`. */
export const seenFrom = (directory: string, path: string): string =>
  directory === '/' ? path : path.slice(directory.length) || '/';

/** The reverse of `seenFrom`. */
export const placedIn = (directory: string, path: string): string =>
  directory === '/' ? path : path === '/' ? directory : directory + path;

/** The mounts of one handle. */
export class Mounts {
  readonly own: Mount;
  /** In the order they were mounted. */
  readonly added: Mount[] = [];

  constructor(own: Mount) {
    this.own = own;
  }

  /** The mount that answers for a real path. */
  holding(path: string): Mount {
    let found = this.own;
    for (const mount of this.added) {
      if (mount.point.length >= found.point.length && isAtOrBelow(path, mount.point)) found = mount;
    }
    return found;
  }

  /** The mounts strictly below a real path. While there are any, it is a directory, whatever its driver has there. */
  below(path: string): Mount[] {
    return this.added.filter(({ point }) => point !== path && isAtOrBelow(point, path));
  }

  /** Whether a path is a mount point or on the way to one. */
  isPinned(path: string): boolean {
    return this.added.some(({ point }) => isAtOrBelow(point, path));
  }
}
