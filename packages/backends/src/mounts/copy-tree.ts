/** `cp` by Node's rules where more than one driver may be involved, as a series of other requests. */

import {
  type CopyOptions,
  type DriverRequest,
  type ErrorCode,
  type FsError,
  fsError,
  isDirectory,
  isSymlink,
  lexical,
  type Stat,
} from '@cairnfs/core';
import { ifKept, isSameFile } from './copy-file.ts';
import { isAtOrBelow } from './mount.ts';
import { excusing, named, type Perform, type Plan, together } from './plan.ts';

/** Files that are copied side by side share their commits. */
const WIDTH = 64;

type Made = { mode?: number } | undefined;

const isNested = (inner: string, outer: string): boolean => isAtOrBelow(lexical.resolve(inner), lexical.resolve(outer));

const refuse = (code: ErrorCode, path: string, detail: string): FsError =>
  fsError(code, { detail, path, syscall: 'cp' });

const selfCopy = (from: string, to: string, dest = to): FsError =>
  refuse('EINVAL', dest, `cannot copy ${from} to a subdirectory of self ${to}`);

class TreeCopy {
  readonly #perform: Perform;
  readonly #options: CopyOptions;
  /** The directories copied into. One volume can be mounted twice, and then no path shows that a copy is endless. */
  readonly #targets = new Set<string>();

  constructor(perform: Perform, options: CopyOptions) {
    this.#perform = perform;
    this.#options = options;
  }

  *tree(from: string, to: string, isTop: boolean): Plan {
    const made = yield* this.entry(from, to, isTop);
    if (!made) return;
    const listing = this.#perform({ op: 'readdir', path: from, recursive: false });
    const entries = yield* named({ syscall: 'opendir', path: from }, listing);
    let group: Plan[] = [];
    for (const [at, { name, type }] of entries.entries()) {
      const plan = this.tree(lexical.join(from, name), lexical.join(to, name), false);
      const isAlone = isDirectory(type) || isSymlink(type);
      if (!isAlone) group.push(plan);
      if (isAlone || group.length === WIDTH || at === entries.length - 1) {
        yield* together(group);
        group = [];
      }
      if (isAlone) yield* plan;
    }
    if (made.mode === undefined) return;
    const chmod = this.#perform({ op: 'chmod', file: to, follow: true, mode: made.mode });
    yield* named({ syscall: 'chmod', path: to }, ifKept(chmod));
  }

  /** Copies one entry without what it holds. A directory gives an object, with the mode that a new one is to get. */
  *entry(from: string, to: string, isTop: boolean): Plan<Made> {
    const { dereference, recursive, merge } = this.#options;
    const source = yield* this.#stat(from, dereference);
    const old = yield* excusing(['ENOENT'], this.#stat(to, dereference));
    const isTree = isDirectory(source.mode);
    if (isSameFile(source, old)) throw refuse('EINVAL', to, 'src and dest cannot be the same');
    if (old && isTree && !isDirectory(old.mode)) {
      throw refuse('EISDIR', to, `cannot overwrite non-directory ${to} with directory ${from}`);
    }
    if (old && !isTree && isDirectory(old.mode)) {
      throw refuse('ENOTDIR', to, `cannot overwrite directory ${to} with non-directory ${from}`);
    }
    if (isTree && (isNested(to, from) || this.#targets.has(`${source.dev}:${source.ino}`))) throw selfCopy(from, to);
    const parent = lexical.dirname(to);
    if (isTop && !(yield* excusing(['ENOENT'], this.#stat(parent, true)))) yield* this.#mkdir(parent, true);
    if (!isTree) {
      yield* isSymlink(source.mode) ? this.#symlink(from, to, old) : this.#regular(from, to, source, old);
      return undefined;
    }
    if (!recursive) throw refuse('EISDIR', from, `${from} is a directory (not copied)`);
    if (old && !merge) throw refuse('EEXIST', to, `${to} already exists`);
    if (!old) yield* this.#mkdir(to, false);
    const [realTo, realFrom] = yield* together([to, from].map((path) => this.#perform({ op: 'realpath', path })));
    if (isAtOrBelow(realTo!, realFrom!)) {
      if (!old) yield* this.#perform({ op: 'rmdir', path: to });
      throw selfCopy(from, to);
    }
    const { dev, ino } = old ?? (yield* this.#stat(to, true));
    this.#targets.add(`${dev}:${ino}`);
    return old ? {} : { mode: source.mode & 0o7777 };
  }

  *#regular(from: string, to: string, source: Stat, old: Stat | undefined): Plan {
    const { force, errorOnExist, preserveTimestamps, mode } = this.#options;
    if (old && !force && errorOnExist) throw refuse('EEXIST', to, `${to} already exists`);
    if (old && !force) return;
    // Node unlinks first, so a copy that fails loses the file. Here a plain one is overwritten, and any other replaced.
    const name = old && (yield* this.#stat(to, false));
    const isPlain = !name || (!isSymlink(name.mode) && name.nlink === 1 && name.mode & 0o200 && mode === 0);
    const request = { op: 'copyFile', path: from, dest: to, mode } as const;
    yield* named(
      { syscall: 'copyfile', path: from, dest: to },
      isPlain ? this.#perform(request) : this.#replace(to, (dest) => this.#perform({ ...request, dest })),
    );
    const file = { file: to, follow: true };
    if (preserveTimestamps) {
      const [atimeMs, mtimeMs] = [Math.round(source.atimeMs), Math.round(source.mtimeMs)];
      yield* ifKept(this.#perform({ op: 'utimes', ...file, atimeMs, mtimeMs }));
    }
    if (source.mode & 0o6000) yield* ifKept(this.#perform({ op: 'chmod', ...file, mode: source.mode & 0o7777 }));
  }

  /** Makes something under a spare name and renames it, so that `dest` is wholly old or wholly new. */
  *#replace(dest: string, make: (spare: string) => Plan): Plan {
    // The directory keeps its spelling, since `..` after a link does not lead where its text says.
    const path = `${lexical.dirname(dest)}/.cairnfs-${crypto.getRandomValues(new Uint32Array(2)).join('')}`;
    try {
      yield* make(path);
      yield* this.#perform({ op: 'rename', path, dest });
    } catch (error) {
      yield* excusing(['ENOENT', 'EACCES', 'EROFS'], this.#perform({ op: 'unlink', path }));
      throw error;
    }
  }

  *#symlink(from: string, to: string, old: Stat | undefined): Plan {
    const target = yield* this.#readlink(from, this.#options.verbatimSymlinks);
    const isOverLink = old && isSymlink(old.mode);
    if (isOverLink) {
      const former = yield* this.#readlink(to, false);
      const leadsToTree = isDirectory((yield* this.#stat(from, true)).mode);
      if (leadsToTree && isNested(former, target)) throw selfCopy(target, former, to);
      if (leadsToTree && isNested(target, former))
        throw refuse('EINVAL', to, `cannot overwrite ${former} with ${target}`);
    }
    const make = (path: string): Plan => this.#perform({ op: 'symlink', target, path });
    yield* named({ syscall: 'symlink', path: target, dest: to }, isOverLink ? this.#replace(to, make) : make(to));
  }

  *#readlink(path: string, isVerbatim: boolean): Plan<string> {
    const text = yield* this.#perform({ op: 'readlink', path });
    return isVerbatim || text[0] === '/' ? text : lexical.resolve(lexical.dirname(path), text);
  }

  #stat(path: string, follow: boolean): Plan<Stat> {
    return named({ syscall: follow ? 'stat' : 'lstat', path }, this.#perform({ op: 'stat', file: path, follow }));
  }

  #mkdir(path: string, recursive: boolean): Plan<unknown> {
    return named({ syscall: 'mkdir', path }, this.#perform({ op: 'mkdir', path, mode: 0o777, recursive }));
  }
}

export function copyTree(perform: Perform, { path, dest, options, shallow }: DriverRequest<'cp'>): Plan<unknown> {
  const copy = new TreeCopy(perform, options);
  return shallow ? copy.entry(path, dest, true) : copy.tree(path, dest, true);
}
