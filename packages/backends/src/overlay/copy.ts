/** `cp` by Node's rules, as one job made of the overlay's other operations. */

import { type CopyOptions, type ErrorCode, fsError, isDirectory, isSymlink, lexical, S_IFMT } from '@cairnfs/core';
import { setAttribute, statOf } from './attributes.ts';
import { copyFile, copyTo } from './content.ts';
import { ifAble, newWorkPath, prepare } from './copy-up.ts';
import { mkdir, symlink } from './create.ts';
import { during, type Job, unless } from './job.ts';
import { isWithin } from './layout.ts';
import { entriesOf } from './listing.ts';
import { type Entry, resolve, targetOf } from './lookup.ts';
import type { Operation } from './operation.ts';
import { isSameFile } from './remove.ts';

/** By their text alone. */
const liesIn = (inner: string, outer: string): boolean => isWithin(lexical.resolve(inner), lexical.resolve(outer));

/** The copy of one entry. */
class Copy {
  readonly #job: Job;
  readonly #path: string;
  readonly #dest: string;
  readonly #options: CopyOptions;

  constructor(job: Job, path: string, dest: string, options: CopyOptions) {
    this.#job = job;
    this.#path = path;
    this.#dest = dest;
    this.#options = options;
  }

  /** Copies it without what is in it. For a directory it gives the mode that is still to be set, if any. */
  async shallow(isTop: boolean): Promise<{ mode?: number } | undefined> {
    const [path, dest, { dereference }] = [this.#path, this.#dest, this.#options];
    const source = await this.#find(path, dereference);
    const existing = await unless(['ENOENT'], this.#find(dest, dereference));
    const isTree = isDirectory(source.stat.mode);
    if (existing && isSameFile(source, existing)) this.#refuse('EINVAL', 'src and dest cannot be the same');
    if (existing && isTree !== isDirectory(existing.stat.mode)) {
      if (isTree) this.#refuse('EISDIR', `cannot overwrite non-directory ${dest} with directory ${path}`);
      this.#refuse('ENOTDIR', `cannot overwrite directory ${dest} with non-directory ${path}`);
    }
    if (isTree && liesIn(dest, path)) this.#refuseNesting(path, dest);
    const above = lexical.dirname(dest);
    if (isTop && !(await unless(['ENOENT'], this.#find(above, true)))) await this.#mkdir(above, true);
    if (isTree) return this.#directory(source, existing);
    await (isSymlink(source.stat.mode) ? this.#link(source, existing) : this.#file(source, existing));
    return undefined;
  }

  async deep(isTop: boolean): Promise<undefined> {
    const made = await this.shallow(isTop);
    if (!made) return;
    const listing = entriesOf(this.#job, await this.#find(this.#path, true));
    for (const { name } of await during({ syscall: 'opendir', path: this.#path }, listing)) {
      await new Copy(this.#job, lexical.join(this.#path, name), lexical.join(this.#dest, name), this.#options).deep(
        false,
      );
    }
    // It comes last, since it may forbid making the entries.
    if (made.mode !== undefined) await this.#chmod(made.mode);
  }

  async #directory(source: Entry, existing: Entry | undefined): Promise<{ mode?: number }> {
    const [path, dest] = [this.#path, this.#dest];
    if (!this.#options.recursive) this.#refuse('EISDIR', `${path} is a directory (not copied)`, path);
    if (existing && !this.#options.merge) this.#refuse('EEXIST', `${dest} already exists`);
    if (!existing) await this.#mkdir(dest, false);
    // Links can lead into the source too.
    if (isWithin((await this.#find(dest, true)).path, source.path)) this.#refuseNesting(path, dest);
    return existing ? {} : { mode: source.stat.mode & 0o7777 };
  }

  async #file(source: Entry, existing: Entry | undefined): Promise<void> {
    const { stat } = source;
    const { force, errorOnExist, preserveTimestamps, mode } = this.#options;
    const pair = { path: this.#path, dest: this.#dest };
    if (existing && !force) return errorOnExist ? this.#refuse('EEXIST', `${pair.dest} already exists`) : undefined;
    const copying = existing
      ? this.#replace((spare) => copyTo(this.#job, source, spare, mode))
      : copyFile(this.#job, { op: 'copyFile', ...pair, mode });
    await during({ syscall: 'copyfile', ...pair }, copying);
    const times = { atimeMs: Math.round(stat.atimeMs), mtimeMs: Math.round(stat.mtimeMs) };
    if (preserveTimestamps) await setAttribute(this.#job, { op: 'utimes', file: pair.dest, follow: true, ...times });
    if (stat.mode & 0o6000) await this.#chmod(stat.mode & 0o7777);
  }

  async #link(source: Entry, existing: Entry | undefined): Promise<void> {
    const dest = this.#dest;
    const given = await targetOf(this.#job, source);
    const isKept = this.#options.verbatimSymlinks || given.startsWith('/');
    const target = isKept ? given : lexical.resolve(lexical.dirname(this.#path), given);
    const isOverLink = existing && isSymlink(existing.stat.mode);
    if (isOverLink) {
      const old = lexical.resolve(lexical.dirname(dest), await targetOf(this.#job, existing));
      const isToTree = isDirectory((await this.#find(this.#path, true)).stat.mode);
      if (isToTree && liesIn(old, target)) this.#refuseNesting(target, old);
      if (isToTree && liesIn(target, old)) this.#refuse('EINVAL', `cannot overwrite ${old} with ${target}`);
    }
    const linking = isOverLink
      ? this.#replace((path) => this.#job.upper({ op: 'symlink', target, path }))
      : symlink(this.#job, { op: 'symlink', target, path: dest });
    await during({ syscall: 'symlink', path: target, dest }, linking);
  }

  #find(path: string, follow: boolean): Promise<Entry> {
    return during({ syscall: follow ? 'stat' : 'lstat', path }, resolve(this.#job, path, follow));
  }

  #mkdir(path: string, recursive: boolean): Promise<unknown> {
    return during({ syscall: 'mkdir', path }, mkdir(this.#job, { op: 'mkdir', path, mode: 0o777, recursive }));
  }

  /** Node unlinks first, so a copy that fails loses the file. Here the copy is made in `WORK`, and then takes its name. */
  async #replace(make: (spare: string) => Promise<void>): Promise<void> {
    const job = this.#job;
    const old = await this.#find(this.#dest, false);
    const dest = await prepare(job, { directory: old.parent!, path: old.path });
    const { ino, mode } = statOf(job, old);
    const path = await newWorkPath(job.upper, { kind: old.isUpper ? 'replace' : 'cover', ino, type: mode & S_IFMT });
    if (!job.isAtomic) job.scratch.push(path);
    await make(path);
    await during({ syscall: 'unlink', path: this.#dest }, job.upper({ op: 'rename', path, dest }));
  }

  #chmod(mode: number): Promise<unknown> {
    return ifAble(setAttribute(this.#job, { op: 'chmod', file: this.#dest, follow: true, mode }));
  }

  #refuseNesting(outer: string, inner: string): never {
    this.#refuse('EINVAL', `cannot copy ${outer} to a subdirectory of self ${inner}`);
  }

  #refuse(code: ErrorCode, detail: string, path = this.#dest): never {
    throw fsError(code, { syscall: 'cp', path, detail });
  }
}

export const cp: Operation<'cp'> = (job, { path, dest, options, shallow }) =>
  new Copy(job, path, dest, options)[shallow ? 'shallow' : 'deep'](true);
