/** `glob`. It lists only the directories that a pattern can reach, and takes one that cannot be read as empty. */

import {
  type DirectoryEntry,
  type FsError,
  globAlternatives,
  invalidType,
  isDirectory,
  isSymlink,
  matchesName,
  nameFromText,
  nameToText,
  path as posix,
  S_IFDIR,
  S_IFMT,
} from '@cairnfs/core';
import { strictOptions, toBoolean } from '../arguments.ts';
import { type Call, isUnreachable, perform, type Steps } from '../call.ts';
import { isUrl, toPath } from '../path-argument.ts';
import { Dirent } from '../stats.ts';

const WILDCARD = /[*?[]|[+@!]\(/;

/** Something that the search has reached. `path` is as the result spells it. */
interface Spot {
  path: string;
  type: number;
  /** The real paths of the directories from which `**` has followed a link on the way here. */
  trail: string[];
}

function nothing(error: FsError): undefined {
  if (!isUnreachable(error)) throw error;
  return undefined;
}

function toStrings(values: unknown[], name: string): string[] {
  return values.map((value, index) => {
    if (typeof value !== 'string') throw invalidType(`${name}[${index}]`, 'of type string', value);
    return nameFromText(value);
  });
}

class Search {
  #cwd = '.';
  readonly #givenCwd: unknown;
  readonly #withTypes: boolean;
  readonly #followsLinks: boolean;
  readonly #excludes: ((entry: unknown) => unknown) | undefined;
  readonly #excludedPatterns: string[];
  readonly #listings = new Map<string, DirectoryEntry[]>();
  readonly #found = new Map<string, Spot>();
  readonly #visited = new Set<string>();
  #parts: string[] = [];

  constructor(options: unknown) {
    const { cwd, exclude, withFileTypes, followSymlinks } = strictOptions(options);
    this.#givenCwd = cwd ?? '.';
    this.#withTypes = Boolean(withFileTypes);
    this.#followsLinks = toBoolean(followSymlinks ?? false, 'options.followSymlinks');
    const listed = typeof exclude === 'function' ? [] : (exclude ?? []);
    if (!Array.isArray(listed)) throw invalidType('options.exclude', 'of type function or string[]', exclude);
    this.#excludes = typeof exclude === 'function' ? (exclude as (entry: unknown) => unknown) : undefined;
    this.#excludedPatterns = toStrings(listed, 'options.exclude');
  }

  *run(patterns: string[]): Steps<unknown[]> {
    // Node finds a bad `cwd` only once it searches, so a callback is told of it.
    const cwd = this.#givenCwd;
    if (typeof cwd !== 'string' && !isUrl(cwd)) throw invalidType('paths[0]', 'of type string', cwd);
    this.#cwd = toPath(cwd);
    const type = yield* this.#typeOf('.', true);
    for (const parts of type === undefined ? [] : patterns.flatMap(globAlternatives)) {
      this.#parts = parts;
      this.#visited.clear();
      const isAbsolute = parts[0] === '' && parts.length > 1;
      if (!isAbsolute && parts.every((part) => part === '' || part === '.')) continue;
      yield* this.#visit({ path: isAbsolute ? '/' : '.', type: S_IFDIR, trail: [] }, isAbsolute ? 1 : 0);
    }
    return Array.from(this.#found.values(), (spot) => this.#present(spot, spot.path));
  }

  #absolute(path: string): string {
    return posix.resolve(this.#cwd, path);
  }

  #present({ path, type }: Spot, text: string): unknown {
    if (!this.#withTypes) return nameToText(text);
    const whole = path.startsWith('/') ? path : posix.join(this.#cwd, path);
    return new Dirent(nameToText(posix.basename(whole)), type, nameToText(posix.dirname(whole)));
  }

  #matchesExcluded(path: string, suffix = ''): boolean {
    return this.#excludedPatterns.some((pattern) =>
      posix.matchesGlob(this.#absolute(path) + suffix, this.#absolute(pattern)),
    );
  }

  #typeOf(path: string, follow: boolean): Steps<number | undefined> {
    const request = { op: 'stat', file: this.#absolute(path), follow } as const;
    return perform<'stat', number | undefined>({
      request,
      syscall: 'lstat',
      shape: ({ mode }) => mode & S_IFMT,
      recover: nothing,
    });
  }

  #realPath(path: string): Steps<string> {
    return perform({ request: { op: 'realpath', path: this.#absolute(path) }, syscall: 'realpath' });
  }

  *#children({ path, trail }: Spot): Steps<[name: string, child: Spot][]> {
    const request = { op: 'readdir', path: this.#absolute(path), recursive: false } as const;
    const entries =
      this.#listings.get(path) ??
      (yield* perform<'readdir', DirectoryEntry[] | undefined>({ request, syscall: 'scandir', recover: nothing })) ??
      [];
    this.#listings.set(path, entries);
    return entries.map(({ name, type }) => [name, { path: posix.join(path, name), type, trail }]);
  }

  #add(spot: Spot): void {
    if (!this.#matchesExcluded(spot.path)) this.#found.set(spot.path, spot);
  }

  /** Goes on from `spot` with the part at `index`, unless it is excluded. */
  *#enter(spot: Spot, index: number): Steps<void> {
    if (index === this.#parts.length) return this.#add(spot);
    if (this.#matchesExcluded(spot.path) || this.#matchesExcluded(spot.path, '/')) return;
    if (!this.#excludes?.(this.#present(spot, spot.path))) yield* this.#visit(spot, index);
  }

  *#visit(spot: Spot, index: number): Steps<void> {
    const key = `${index} ${spot.path}`;
    if (this.#visited.has(key)) return;
    this.#visited.add(key);
    const part = this.#parts[index];
    if (part === undefined) return this.#add(spot);
    if (part === '**') return yield* this.#descend(spot, index);
    if (part === '' || part === '.') {
      const type = this.#followsLinks ? yield* this.#typeOf(spot.path, true) : spot.type;
      if (type !== undefined && (isDirectory(type) || isSymlink(type))) yield* this.#visit(spot, index + 1);
    } else if (WILDCARD.test(part)) {
      for (const [name, child] of yield* this.#children(spot)) {
        if (matchesName(name, part)) yield* this.#take((yield* this.#followed(spot, child)) ?? child, index + 1);
      }
    } else {
      const path = posix.join(spot.path, part);
      const type = yield* this.#typeOf(path, false);
      if (type !== undefined) yield* this.#enter({ ...spot, path, type }, index + 1);
    }
  }

  /** Unlike a name that is spelled out, a wildcard leads only into directories. */
  *#take(spot: Spot & { isFollowed?: boolean }, index: number): Steps<void> {
    if (index === this.#parts.length || isDirectory(spot.type) || spot.isFollowed) yield* this.#enter(spot, index);
  }

  /** The link as a place to go on from, if links are followed and this one leads to a directory off the way here. */
  *#followed(parent: Spot, link: Spot): Steps<(Spot & { isFollowed: true }) | undefined> {
    if (!this.#followsLinks || !isSymlink(link.type) || (yield* this.#typeOf(link.path, true)) !== S_IFDIR)
      return undefined;
    const target = posix.join(yield* this.#realPath(link.path), '/');
    const trail = [...parent.trail, yield* this.#realPath(parent.path)];
    return trail.some((passed) => `${passed}/`.startsWith(target)) ? undefined : { ...link, trail, isFollowed: true };
  }

  /** The part at `index` is `**`. */
  *#descend(spot: Spot, index: number): Steps<void> {
    const next = this.#parts[index + 1];
    if (next === undefined || ['', '.', '..', '**'].includes(next)) yield* this.#visit(spot, index + 1);
    for (const [name, child] of yield* this.#children(spot)) {
      const isNext = next !== undefined && next !== '**' && matchesName(name, next);
      const isHidden = name.startsWith('.');
      if ((isHidden && !isNext) || this.#excludes?.(this.#present(child, name))) continue;
      const followed = yield* this.#followed(spot, child);
      if (isNext) yield* this.#take(followed ?? child, index + 2);
      if (isHidden) continue;
      if (followed || isDirectory(child.type)) yield* this.#enter(followed ?? child, index);
      else if (next === undefined) this.#add(child);
      // Node tries the part that a link matched once more, inside the link.
      else if (isNext && isSymlink(child.type) && !this.#followsLinks) yield* this.#enter(child, index + 1);
    }
  }
}

export const glob: Call = (_form, pattern, options) => {
  const search = new Search(options);
  if (Array.isArray(pattern)) return search.run(toStrings(pattern, 'patterns'));
  if (typeof pattern !== 'string') throw invalidType('patterns', 'of type string', pattern);
  return search.run([nameFromText(pattern)]);
};
