/** `readdir`. */

import { type DirectoryEntry, isDirectory, isSymlink, nameToText, path as posix } from '@cairnfs/core';
import { encodingOptions, toBoolean } from '../arguments.ts';
import { type Call, type Form, perform, step, type Steps } from '../call.ts';
import { presentName } from '../encoding.ts';
import { isBytes, toPath } from '../path-argument.ts';
import { Dirent } from '../stats.ts';

const below = (parent: string | undefined, name: string): string =>
  parent && name ? `${parent}/${name}` : parent || name;

/** Lists the tree at `start`, a path from `root`, and files each entry under the path from `root` to its directory. */
function* listTree(root: string, start: string, tree: Map<string, DirectoryEntry[]>): Steps<void> {
  const path = start === '' ? root : below(root, start);
  for (const entry of yield* perform({ request: { op: 'readdir', path, recursive: true }, syscall: 'scandir', path })) {
    const parent = below(start, entry.parent ?? '');
    const siblings = tree.get(parent);
    if (siblings === undefined) tree.set(parent, [entry]);
    else siblings.push(entry);
  }
}

function leadsToDirectory(file: string): Steps<boolean> {
  return perform({
    request: { op: 'stat', file, follow: true },
    syscall: 'stat',
    shape: ({ mode }) => isDirectory(mode),
    recover(error) {
      if (['ENOENT', 'ENOTDIR', 'ELOOP', 'EACCES', 'ENAMETOOLONG'].includes(error.code)) return false;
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
  yield* listTree(root, '', tree);
  const results: unknown[] = [];
  const waiting = [''];
  for (let at = 0; at < waiting.length;) {
    const parent = form === 'promise' ? waiting.pop()! : waiting[at++]!;
    for (const entry of tree.get(parent) ?? []) {
      results.push(present(entry, parent));
      const child = below(parent, entry.name);
      const entered = entersLinks && isSymlink(entry.type) && (yield* leadsToDirectory(below(root, child)));
      if (entered) yield* listTree(root, child, tree);
      if (entered || isDirectory(entry.type)) waiting.push(child);
    }
  }
  return results;
}

export const readdir: Call = (form, subject, options) => {
  const { encoding, given } = encodingOptions(options);
  const path = toPath(subject);
  const recursive = form === 'promise' ? given.recursive : toBoolean(given.recursive ?? false, 'options.recursive');
  const withTypes = Boolean(given.withFileTypes);
  // Whatever its types say, Node gives back a path that was given as bytes.
  const top = (isBytes(subject) ? subject : nameToText(path)) as string;
  const present = ({ name, type }: DirectoryEntry, parent: string): unknown => {
    if (!withTypes) return presentName(below(parent, name), encoding);
    return new Dirent(presentName(name, encoding), type, parent === '' ? top : nameToText(posix.join(path, parent)));
  };
  if (recursive) return walk(form, path, withTypes, present);
  return step({
    request: { op: 'readdir', path, recursive: false },
    syscall: 'scandir',
    path,
    shape: (entries) => entries.map((entry) => present(entry, '')),
  });
};
