import { invalidType, path as posix } from '@cairnfs/core';
import { type Place, toOptions, toPath } from './arguments.ts';
import { type Files, unless } from './fs.ts';
import { matcher } from './pattern.ts';
import { below, type Entry, readTree } from './tree.ts';

/** A path is found if it passes every test that is given. */
export interface FindOptions {
  /** Tested on the absolute path, with no `/` at the end. */
  regex?: RegExp | undefined;
  /** A glob for the last name. */
  name?: string | undefined;
  /** A glob for the absolute path of the directory that the entry is in. */
  path?: string | undefined;
  /**
   * Gets each path that is found, in turn. If it declares `next`, the search goes on when that is called. If not,
   * when it returns or its promise resolves. An error ends the search.
   */
  exec?: ((path: string, next: (error?: unknown) => void) => unknown) | undefined;
  /** Enters links to directories. */
  dereference?: boolean | undefined;
}

function toTest({ regex, name, path }: FindOptions): (entry: Entry) => boolean {
  if (regex !== undefined && !(regex instanceof RegExp)) throw invalidType('options.regex', 'a RegExp', regex);
  const [isName, isPath] = [name, path].map((pattern) => (pattern ? matcher(pattern) : undefined));
  // Unlike `test`, `search` keeps no position between calls when the expression has the `g` flag.
  return (entry) =>
    (!regex || entry.path.search(regex) !== -1) &&
    (!isName || isName(entry.name)) &&
    (!isPath || isPath(posix.dirname(entry.path)));
}

function visit(exec: NonNullable<FindOptions['exec']>, path: string): Promise<void> {
  return new Promise((resolve, reject) => {
    const returned = exec(path, (error) => (error ? reject(error) : resolve()));
    Promise.resolve(returned).then(() => exec.length < 2 && resolve(), reject);
  });
}

export async function find(fs: Files, place: Place, given: string, options?: FindOptions): Promise<string[]> {
  const top = toPath(place, given);
  const {
    exec,
    dereference = false,
    ...tests
  } = toOptions(options, { regex: 'any', name: 'string', path: 'string', exec: 'function', dereference: 'boolean' });
  const passes = toTest(tests);
  const found: string[] = [];
  const pending = [await readTree(fs, top, { recursive: true, dereference })];
  for (let entry = pending.pop(); entry; entry = pending.pop()) {
    if (passes(entry)) {
      const path = entry.kind === 'directory' ? below(entry.path, '') : entry.path;
      found.push(path);
      if (exec) await visit(exec, path);
      // `exec` may have removed or moved the directory.
      if (exec && entry.children.length > 0 && !(await unless(fs.lstat(entry.path), 'ENOENT', 'ENOTDIR'))) continue;
    }
    for (const child of entry.children.toReversed()) pending.push(child);
  }
  return found;
}
