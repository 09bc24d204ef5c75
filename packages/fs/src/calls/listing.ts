/** `readdir` and `opendir`. */

import { type DirectoryEntry, fsError, isDirectory, isFile, isFsError, nameToText, path as posix } from '@cairnfs/core';
import { type EncodingOptions, encodingOptions, MAX_UINT32, toBoolean, toInteger } from '../arguments.ts';
import { type Call, type Form, isUnreachable, perform, step, type Steps } from '../call.ts';
import { Dir } from '../dir.ts';
import { presentName } from '../encoding.ts';
import { isBytes, toPath } from '../path-argument.ts';
import { Dirent } from '../stats.ts';

const below = (parent: string | undefined, name: string): string =>
  parent && name ? `${parent}/${name}` : parent || name;

/** Node normalizes the paths below the top. With `..` that could name another directory, so there it is not done. */
const spell = (root: string, rest: string): string =>
  root.includes('..') ? below(root, rest) : posix.join(root, rest);

/**
 * Lists `start`, a path from `root`, and files each entry under the path from `root` to its directory. It gives
 * whether it got the whole tree: where some of that is forbidden, it lists only the top.
 */
function* listTree(root: string, start: string, tree: Map<string, DirectoryEntry[]>): Steps<boolean> {
  const path = start === '' ? root : spell(root, start);
  const list = (recursive: boolean): Steps<DirectoryEntry[]> =>
    perform({ request: { op: 'readdir', path, recursive }, syscall: 'scandir', path });
  try {
    for (const entry of yield* list(true)) {
      const parent = below(start, entry.parent ?? '');
      const siblings = tree.get(parent);
      if (siblings === undefined) tree.set(parent, [entry]);
      else siblings.push(entry);
    }
    return true;
  } catch (error) {
    if (!isFsError(error, 'EACCES')) throw error;
    tree.set(start, yield* list(false));
    return false;
  }
}

function leadsToDirectory(file: string): Steps<boolean> {
  return perform({
    request: { op: 'stat', file, follow: true },
    syscall: 'stat',
    shape: ({ mode }) => isDirectory(mode),
    recover(error) {
      if (isUnreachable(error)) return false;
      throw error;
    },
  });
}

/**
 * A tree without links takes one request. Node goes level by level, but its promise form takes the directory
 * that it found last first. It enters links to directories, except in the promise form with file types.
 */
function* walk(
  form: Form,
  root: string,
  withTypes: boolean,
  present: (entry: DirectoryEntry, parent: string) => unknown,
): Steps {
  const entersLinks = form !== 'promise' || !withTypes;
  const tree = new Map<string, DirectoryEntry[]>();
  const results: unknown[] = [];
  const waiting = [{ parent: '', listed: false }];
  for (let at = 0; at < waiting.length;) {
    const { parent, listed } = form === 'promise' ? waiting.pop()! : waiting[at++]!;
    const whole = listed || (yield* listTree(root, parent, tree));
    for (const entry of tree.get(parent) ?? []) {
      results.push(present(entry, parent));
      const child = below(parent, entry.name);
      if (isDirectory(entry.type) && (whole || withTypes)) waiting.push({ parent: child, listed: whole });
      else if (entersLinks && !isFile(entry.type) && (yield* leadsToDirectory(spell(root, child)))) {
        waiting.push({ parent: child, listed: false });
      }
    }
  }
  return results;
}

/** Whatever its types say, Node gives back a path that was given as bytes. */
const asGiven = (subject: unknown, path: string): string => (isBytes(subject) ? subject : nameToText(path)) as string;

function toDirent(
  { name, type }: DirectoryEntry,
  parent: string,
  subject: unknown,
  path: string,
  encoding: EncodingOptions['encoding'],
): Dirent {
  const parentPath = parent === '' ? asGiven(subject, path) : nameToText(posix.join(path, parent));
  return new Dirent(presentName(name, encoding) as string, type, parentPath);
}

export const readdir: Call = (form, subject, options) => {
  const { encoding, given } = encodingOptions(options);
  const path = toPath(subject);
  const recursive = form === 'promise' ? given.recursive : toBoolean(given.recursive ?? false, 'options.recursive');
  const withTypes = Boolean(given.withFileTypes);
  const present = (entry: DirectoryEntry, parent: string): unknown =>
    withTypes ? toDirent(entry, parent, subject, path, encoding) : presentName(below(parent, entry.name), encoding);
  if (recursive) return walk(form, path, withTypes, present);
  return step({
    request: { op: 'readdir', path, recursive: false },
    syscall: 'scandir',
    path,
    shape: (entries) => entries.map((entry) => present(entry, '')),
  });
};

export const opendir: Call = (form, subject, options) => {
  const path = toPath(subject);
  const { encoding, given } = encodingOptions(options);
  return step({
    request: { op: 'readdir', path, recursive: Boolean(given.recursive) },
    syscall: 'opendir',
    path,
    shape(entries) {
      if ('bufferSize' in given) toInteger(given.bufferSize, 'options.bufferSize', 1, MAX_UINT32);
      const dirents = entries.map((entry) => toDirent(entry, entry.parent ?? '', subject, path, encoding));
      return new Dir(asGiven(subject, path), dirents);
    },
    recover(error) {
      throw form === 'sync' ? fsError(error.code, { ...error, path: undefined }) : error;
    },
  });
};
