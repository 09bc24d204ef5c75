/** What the shell asks of an `fs`, and how it makes many calls. */

import type { Stats as VolumeStats } from '@cairnfs/cairnfs';

/** What the stats of a volume and of Node have in common. */
export type Stats = Pick<VolumeStats, keyof VolumeStats & string>;

/** What `readdir` gives with file types. */
export interface Listed {
  name: string;
  parentPath: string;
  isDirectory(): boolean;
  isSymbolicLink(): boolean;
}

/** The part of `node:fs/promises` that commands use. Extended attributes are kept where there are any. */
export interface Files {
  access(path: string, mode: number): Promise<void>;
  appendFile(path: string, data: string): Promise<void>;
  chmod(path: string, mode: number): Promise<void>;
  copyFile(source: string, dest: string): Promise<void>;
  cp(source: string, dest: string, options: Record<string, boolean>): Promise<void>;
  lchown(path: string, uid: number, gid: number): Promise<void>;
  link(existing: string, path: string): Promise<void>;
  lstat(path: string): Promise<Stats>;
  lutimes(path: string, atime: number | Date, mtime: number | Date): Promise<void>;
  mkdir(path: string, options: { recursive: true }): Promise<unknown>;
  readdir(path: string, options: { withFileTypes: true; recursive: boolean }): Promise<Listed[]>;
  readFile(path: string, encoding: 'utf8' | 'utf16le' | 'latin1'): Promise<string>;
  readlink(path: string): Promise<string>;
  realpath(path: string): Promise<string>;
  rename(path: string, dest: string): Promise<void>;
  rm(path: string, options: { recursive: boolean; force: boolean }): Promise<void>;
  rmdir(path: string): Promise<void>;
  stat(path: string): Promise<Stats>;
  symlink(target: string, path: string): Promise<void>;
  unlink(path: string): Promise<void>;
  utimes(path: string, atime: Date, mtime: Date): Promise<void>;
  open?(path: string, flags: 'r'): Promise<{ sync(): Promise<void>; close(): Promise<void> }>;
  listxattr?(path: string): Promise<string[]>;
  getxattr?(path: string, name: string): Promise<unknown>;
  setxattr?(path: string, name: string, value: unknown): Promise<void>;
}

/** Anything with the shape of `node:fs`, such as `volume.fs`. */
export interface ShellFs {
  promises: Files;
}

/** Goes by `code` alone, since another `fs` has errors of its own kind. */
export const hasCode = (error: unknown, ...codes: string[]): boolean =>
  typeof error === 'object' && error !== null && 'code' in error && codes.includes(String(error.code));

/** Gives nothing in place of a failure with one of the codes. */
export function unless<T>(call: Promise<T>, ...codes: string[]): Promise<T | undefined> {
  return call.catch((error: unknown) => {
    if (hasCode(error, ...codes)) return undefined;
    throw error;
  });
}

/** The same for all the names of one file. */
export const identity = ({ dev, ino }: Stats): string => `${dev}:${ino}`;

/** Enough to fill a batch, and fewer than the descriptors that a process may have open. */
const AT_ONCE = 500;

/** Does every item, `width` at a time. Once all have ended, it fails with the error of the first that failed. */
export async function each<T, R>(items: readonly T[], work: (item: T) => Promise<R>, width = AT_ONCE): Promise<R[]> {
  const outcomes: PromiseSettledResult<R>[] = [];
  for (let at = 0; at < items.length; at += width) {
    outcomes.push(...(await Promise.allSettled(items.slice(at, at + width).map((item) => work(item)))));
  }
  return outcomes.map((outcome) => {
    if (outcome.status === 'rejected') throw outcome.reason;
    return outcome.value;
  });
}
