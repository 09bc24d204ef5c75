/**
 * Path lookup, as Linux does it. The walk keeps the trail of directories that it has come through, so `..` goes
 * to the real parent after a link, and no inode has to record its parent.
 */

import {
  exceedsBytes,
  fsError,
  isDirectory,
  isSymlink,
  MAX_PATH_BYTES,
  MAX_SYMLINKS,
  nameFromBytes,
  S_IFDIR,
  X_OK,
} from '@cairnfs/core';
import { type DirectoryRecord, ROOT_INO } from '../format/records.ts';
import type { Context } from '../state/context.ts';
import type { Step } from '../state/view.ts';
import { findEntry, joinPath } from './directory.ts';
import { type File, loadFile } from './inode.ts';
import { requireAccess } from './permissions.ts';

/** A directory on the way, with its real path and the one above it. */
export interface Directory extends File {
  readonly path: string;
  readonly above: Directory | undefined;
}

/** Where a path's last component is to be looked for. */
export interface Place {
  readonly directory: Directory;
  /** A name, `.` or `..`. It is empty for the root. */
  readonly name: string;
  /** Whether a slash follows the name. */
  readonly slash: boolean;
}

/** A place, and what is there. */
export interface Found extends Place {
  readonly entry: DirectoryRecord | undefined;
  /** The real path. */
  readonly path: string;
}

/** Counts the links that one lookup has followed. */
interface Links {
  followed: number;
}

/** False for `.`, `..` and the root, which no call can make, remove or rename. */
export const isNamed = ({ name }: Place): boolean => name !== '' && name !== '.' && name !== '..';

export function requireUsablePath(path: string): void {
  if (path === '') throw fsError('ENOENT');
  if (exceedsBytes(path, MAX_PATH_BYTES)) throw fsError('ENAMETOOLONG');
}

/** The caller's root. It has nothing above it, so `..` stops there, and it keeps its real path for the change log. */
function* findRoot(context: Context): Step<Directory> {
  const { root } = context.caller;
  const { inode } = yield* loadFile(context, ROOT_INO);
  let directory: Directory = { ino: ROOT_INO, inode, path: '/', above: undefined };
  if (root === undefined) return directory;
  for (const name of root.slice(1).split('/')) {
    requireAccess(context, directory.inode, X_OK);
    const found = yield* look(context, { directory, name, slash: true });
    if (!found.entry) throw fsError('ENOENT', { detail: "the scope's directory does not exist" });
    if (isSymlink(found.entry.type)) {
      throw fsError('ENOTDIR', { detail: "the path of the scope's directory has a link in it; give its real path" });
    }
    directory = yield* enter(context, found);
  }
  return { ...directory, above: undefined };
}

/** A real path that a lookup has given, as the caller may see it. */
export function fromRoot({ caller: { root } }: Context, path: string): string {
  return root === undefined ? path : path.slice(root.length) || '/';
}

function* walk(context: Context, path: string, from: Directory | undefined, links: Links): Step<Place> {
  let directory = !from || path[0] === '/' ? yield* findRoot(context) : from;
  const names = path.split('/').filter(Boolean);
  for (const [index, name] of names.entries()) {
    requireAccess(context, directory.inode, X_OK);
    if (index === names.length - 1) return { directory, name, slash: path.endsWith('/') };
    directory = yield* enter(context, yield* follow(context, { directory, name, slash: true }, links));
  }
  return { directory, name: '', slash: false };
}

function* enter(context: Context, found: Found): Step<Directory> {
  const { directory, entry, path } = found;
  if (!isNamed(found)) return found.name === '..' ? (directory.above ?? directory) : directory;
  if (!entry) throw fsError('ENOENT');
  if (!isDirectory(entry.type)) throw fsError('ENOTDIR');
  return { ino: entry.ino, inode: (yield* loadFile(context, entry.ino)).inode, path, above: directory };
}

/** Looks at a place until it holds no symbolic link. With `creating`, a trailing slash is an error. */
function* follow(context: Context, start: Place, links: Links, creating = false): Step<Found> {
  for (let place = start; ;) {
    if (creating) requireNoSlash(place);
    const found = yield* look(context, place);
    if (!found.entry || !isSymlink(found.entry.type)) return found;
    if (++links.followed > MAX_SYMLINKS) throw fsError('ELOOP');
    const target = linkTarget(yield* loadFile(context, found.entry.ino));
    const next = yield* walk(context, target, place.directory, links);
    place = { ...next, slash: next.slash || place.slash };
  }
}

function requireNoSlash(place: Place): void {
  if (place.slash && isNamed(place)) throw fsError('EISDIR');
}

/** A target is shorter than a page, so it is all in the tail. */
export const linkTarget = ({ inode }: File): string => nameFromBytes(inode.tail);

/** Walks to the directory of a path's last component, and leaves that component alone. */
export function* locate(context: Context, path: string, links: Links = { followed: 0 }): Step<Place> {
  requireUsablePath(path);
  return yield* walk(context, path, undefined, links);
}

/** What is at a place, without following it. */
export function* look(context: Context, place: Place): Step<Found> {
  const { directory, name, slash } = place;
  if (isNamed(place)) {
    const entry = yield* findEntry(context, directory, name);
    return { directory, name, slash, entry, path: joinPath(directory.path, name) };
  }
  const { ino, path } = name === '..' ? (directory.above ?? directory) : directory;
  return { directory, name, slash, entry: { ino, type: S_IFDIR, linked: false, born: 0 }, path };
}

/** Finds the place of a file that `open` may have to create. */
export function* findForCreating(context: Context, path: string, followLast: boolean): Step<Found> {
  const links = { followed: 0 };
  const place = yield* locate(context, path, links);
  requireNoSlash(place);
  return yield* followLast ? follow(context, place, links, true) : look(context, place);
}

/** Finds something that exists. A trailing slash follows a link in any case, and asks for a directory. */
export function* findExisting(
  context: Context,
  path: string,
  followLast: boolean,
): Step<Found & { entry: DirectoryRecord }> {
  const links = { followed: 0 };
  const place = yield* locate(context, path, links);
  const found = yield* followLast || place.slash ? follow(context, place, links) : look(context, place);
  if (!found.entry) throw fsError('ENOENT');
  if (found.slash && !isDirectory(found.entry.type)) throw fsError('ENOTDIR');
  return found as Found & { entry: DirectoryRecord };
}

export function* resolve(context: Context, path: string, followLast: boolean): Step<File & { path: string }> {
  const found = yield* findExisting(context, path, followLast);
  return { ino: found.entry.ino, inode: (yield* loadFile(context, found.entry.ino)).inode, path: found.path };
}

/** Whether `ino` is this directory or one above it. */
export function isWithin(directory: Directory | undefined, ino: number): boolean {
  while (directory && directory.ino !== ino) directory = directory.above;
  return directory !== undefined;
}
