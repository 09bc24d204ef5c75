/** `cp`: a file, a link or a tree, by Node's rules. Files share their blocks with their copies. */

import {
  type CopyOptions,
  type ErrorCode,
  type FsError,
  fsError,
  isDirectory,
  isFsError,
  isSymlink,
  isFile,
  lexical as posix,
  MAX_PATH_BYTES,
  R_OK,
  W_OK,
  X_OK,
  type Stat,
} from '@cairnfs/core';
import { joinPath, listEntries } from '../files/directory.ts';
import { type Found, resolve } from '../files/lookup.ts';
import { mayAccess } from '../files/permissions.ts';
import { inodeKey } from '../format/keys.ts';
import { DAMAGED } from '../format/records.ts';
import type { Context } from '../state/context.ts';
import type { Step } from '../state/view.ts';
import { chmod, readlink, realpath, stat, utimes } from './attributes.ts';
import { createAt, mkdir, symlink } from './create.ts';
import { copyFile, copyOnto } from './data.ts';
import { during, type Operation } from './operation.ts';
import { readdir } from './readdir.ts';
import { unlink } from './remove.ts';

interface Pair {
  path: string;
  dest: string;
}

/** An entry of a tree. `into` is its place in a directory that this call has made. */
interface Child extends Pair {
  ino?: number | undefined;
  into?: Found | undefined;
}

/** A path of this many characters is within the limit, whatever they are. */
const SHORT_PATH = MAX_PATH_BYTES / 3;

const refusal = (code: ErrorCode, path: string, detail: string): FsError =>
  fsError(code, { syscall: 'cp', path, detail });

/** By their text alone. A path is within itself. */
const isWithin = (inner: string, outer: string): boolean =>
  joinPath(posix.resolve(inner), '').startsWith(joinPath(posix.resolve(outer), ''));

const examine = (context: Context, file: string, follow: boolean): Step<Stat> =>
  during({ syscall: follow ? 'stat' : 'lstat', path: file }, stat(context, { op: 'stat', file, follow }));

function* examineIfThere(context: Context, file: string, follow: boolean): Step<Stat | undefined> {
  try {
    return yield* examine(context, file, follow);
  } catch (error) {
    if (isFsError(error, 'ENOENT')) return undefined;
    throw error;
  }
}

const remove = (context: Context, path: string): Step =>
  during({ syscall: 'unlink', path }, unlink(context, { op: 'unlink', path }));

const makeDirectory = (context: Context, path: string, recursive: boolean): Step<unknown> =>
  during({ syscall: 'mkdir', path }, mkdir(context, { op: 'mkdir', path, mode: 0o777, recursive }));

const setMode = (context: Context, file: string, mode: number): Step =>
  during({ syscall: 'chmod', path: file }, chmod(context, { op: 'chmod', file, follow: true, mode: mode & 0o7777 }));

function requireCompatible({ path, dest }: Pair, source: Stat, existing: Stat): void {
  if (source.ino === existing.ino) throw refusal('EINVAL', dest, 'src and dest cannot be the same');
  if (isDirectory(source.mode) === isDirectory(existing.mode)) return;
  throw isDirectory(source.mode)
    ? refusal('EISDIR', dest, `cannot overwrite non-directory ${dest} with directory ${path}`)
    : refusal('ENOTDIR', dest, `cannot overwrite directory ${dest} with non-directory ${path}`);
}

function* copyRegular(context: Context, pair: Pair, source: Stat, exists: boolean, options: CopyOptions): Step {
  const { dest } = pair;
  if (exists && !options.force) {
    if (options.errorOnExist) throw refusal('EEXIST', dest, `${dest} already exists`);
    return;
  }
  if (exists) yield* remove(context, dest);
  yield* during({ syscall: 'copyfile', ...pair }, copyFile(context, { op: 'copyFile', ...pair, mode: options.mode }));
  if (options.preserveTimestamps) {
    const times = { atimeMs: Math.round(source.atimeMs), mtimeMs: Math.round(source.mtimeMs) };
    yield* utimes(context, { op: 'utimes', file: dest, follow: true, ...times });
  }
  // Writing has cleared the set-ID bits.
  if (source.mode & 0o6000) yield* setMode(context, dest, source.mode);
}

function* targetOf(context: Context, path: string, verbatim: boolean): Step<string> {
  const target = yield* readlink(context, { op: 'readlink', path });
  return verbatim || target.startsWith('/') ? target : posix.resolve(posix.dirname(path), target);
}

/** A link replaces another link whatever `force` says, and never replaces a file. */
function* copyLink(context: Context, { path, dest }: Pair, existing: Stat | undefined, options: CopyOptions): Step {
  const target = yield* targetOf(context, path, options.verbatimSymlinks);
  if (existing && isSymlink(existing.mode)) {
    const replaced = yield* targetOf(context, dest, false);
    if (isDirectory((yield* examine(context, path, true)).mode)) {
      if (isWithin(replaced, target)) {
        throw refusal('EINVAL', dest, `cannot copy ${target} to a subdirectory of self ${replaced}`);
      }
      if (isWithin(target, replaced)) throw refusal('EINVAL', dest, `cannot overwrite ${replaced} with ${target}`);
    }
    yield* remove(context, dest);
  }
  yield* during({ syscall: 'symlink', path: target, dest }, symlink(context, { op: 'symlink', target, path: dest }));
}

/** Copies one entry, without what is in it. For a directory it gives the mode that is still to be set, if any. */
function* copyEntry(
  context: Context,
  pair: Pair,
  options: CopyOptions,
  isTop: boolean,
): Step<{ mode?: number } | undefined> {
  const { path, dest } = pair;
  const source = yield* examine(context, path, options.dereference);
  const existing = yield* examineIfThere(context, dest, options.dereference);
  if (existing) requireCompatible(pair, source, existing);
  const intoItself = (): FsError => refusal('EINVAL', dest, `cannot copy ${path} to a subdirectory of self ${dest}`);
  if (isDirectory(source.mode) && isWithin(dest, path)) throw intoItself();
  if (isTop && !(yield* examineIfThere(context, posix.dirname(dest), true))) {
    yield* makeDirectory(context, posix.dirname(dest), true);
  }
  if (!isDirectory(source.mode)) {
    if (isSymlink(source.mode)) yield* copyLink(context, pair, existing, options);
    else yield* copyRegular(context, pair, source, existing !== undefined, options);
    return undefined;
  }
  if (!options.recursive) throw refusal('EISDIR', path, `${path} is a directory (not copied)`);
  if (!existing) yield* makeDirectory(context, dest, false);
  else if (!options.merge) throw refusal('EEXIST', dest, `${dest} already exists`);
  // Links can lead into the source too, and such a copy would never end.
  const realDest = yield* realpath(context, { op: 'realpath', path: dest });
  if (isWithin(realDest, yield* realpath(context, { op: 'realpath', path }))) throw intoItself();
  return existing ? {} : { mode: source.mode & 0o7777 };
}

/**
 * Copies an ordinary file into a directory that was just made, which needs no lookup and can meet nothing there.
 * For anything else it does nothing and gives false.
 */
function* copyPlainly(context: Context, { path, dest, ino, into }: Child, options: CopyOptions): Step<boolean> {
  if (ino === undefined || !into || options.preserveTimestamps || Math.max(path.length, dest.length) > SHORT_PATH) {
    return false;
  }
  const inode = yield* context.probe(inodeKey(ino));
  if (!inode || inode === DAMAGED || !isFile(inode.mode) || inode.mode & 0o6000) return false;
  if (!mayAccess(context, inode, R_OK) || !mayAccess(context, into.directory.inode, W_OK | X_OK)) return false;
  yield* copyOnto(context, inode, yield* createAt(context, into, inode.mode & ~context.caller.umask));
  return true;
}

function* childrenOf(context: Context, { path, dest }: Pair, isNew: boolean): Step<Child[]> {
  yield* during({ syscall: 'opendir', path }, readdir(context, { op: 'readdir', path, recursive: false }));
  const source = yield* resolve(context, path, true);
  const entries = yield* listEntries(context, source.ino);
  yield* context.preload(entries.flatMap(([, entry]) => (entry === DAMAGED ? [] : [inodeKey(entry.ino)])));
  // With `..` the children's paths, which Node joins by their text, may lead somewhere else.
  const isPlain = isNew && mayAccess(context, source.inode, X_OK) && !`${path}${dest}`.includes('..');
  const made = isPlain ? yield* resolve(context, dest, true) : undefined;
  const [from, to] = [posix.join(path, '.'), posix.join(dest, '.')];
  return entries.map(([name, entry]) => ({
    path: from === '.' ? name : joinPath(from, name),
    dest: to === '.' ? name : joinPath(to, name),
    ino: entry === DAMAGED ? undefined : entry.ino,
    into: made && {
      directory: { ...made, above: undefined },
      name,
      slash: false,
      entry: undefined,
      path: joinPath(made.path, name),
    },
  }));
}

export const cp: Operation<'cp'> = function* (context, { path, dest, options, shallow }) {
  const top = { path, dest };
  if (shallow) return yield* copyEntry(context, top, options, true);
  // A directory gets its mode after its entries, since that mode may forbid making them.
  const pending: (Child | { dest: string; mode: number })[] = [top];
  for (let next = pending.pop(); next; next = pending.pop()) {
    if ('mode' in next) {
      yield* setMode(context, next.dest, next.mode);
      continue;
    }
    if (yield* copyPlainly(context, next, options)) continue;
    const directory = yield* copyEntry(context, { path: next.path, dest: next.dest }, options, next === top);
    if (!directory) continue;
    if (directory.mode !== undefined) pending.push({ dest: next.dest, mode: directory.mode });
    for (const child of (yield* childrenOf(context, next, directory.mode !== undefined)).toReversed())
      pending.push(child);
  }
  return undefined;
};
