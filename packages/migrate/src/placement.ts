/** Carries out steps inside one transaction. They all run at once, so that their calls travel together. */

import type { FileSystemPromises } from '@cairnfs/cairnfs';
import { describeError, isFsError, path as posix } from '@cairnfs/core';
import { emptyTally, type Tally } from './ledger.ts';
import type { Step } from './plan.ts';
import { type Content, Damage, type Inode, unless } from './source.ts';
import type { Target } from './target.ts';

const IS_TAKEN = 'the volume already has something at this path';
const HAS_NO_PARENT = 'its directory is not in the volume';

export interface Loaded extends Step {
  content: Content | Damage;
  /** Where in the volume the content already is. */
  stagedAt?: string;
}

/** Whether the volume refuses this name, target or value, as it would on any other try. */
function isUnstorable(error: unknown): boolean {
  if (isFsError(error)) return error.code === 'ENAMETOOLONG' || error.code === 'E2BIG';
  return error instanceof TypeError && 'code' in error && String(error.code).startsWith('ERR_INVALID_ARG');
}

export class Placement {
  readonly tally: Tally = emptyTally();
  readonly #fs: FileSystemPromises;
  readonly #target: Target;
  readonly #overwrite: boolean;

  constructor(fs: FileSystemPromises, target: Target, overwrite: boolean) {
    this.#fs = fs;
    this.#target = target;
    this.#overwrite = overwrite;
  }

  async place({ paths, inode, damage, content, stagedAt }: Loaded): Promise<void> {
    const flaws = [damage, content instanceof Damage ? content.message : content.flaw];
    for (const reason of new Set(flaws)) if (reason) for (const path of paths) this.#damaged(path, reason);
    if (!inode) return;
    if (inode.type === 'directory') {
      const attributes = content instanceof Damage ? [] : content.attributes;
      await this.#target.expect(paths[0]!, this.#placeDirectory(paths[0]!, inode, attributes));
    } else if (!(content instanceof Damage)) {
      await this.#placeFile(paths, inode, content, stagedAt);
    }
  }

  #damaged(path: string, reason: string): void {
    this.tally.damaged.push({ path, reason });
  }

  /** Runs `make` if the path is free, or can be freed. Gives whether it did, or `'directory'` if one is there. */
  async #create(path: string, make: (at: string) => Promise<unknown>): Promise<boolean | 'directory'> {
    const at = this.#target.locate(path);
    if (!(await this.#target.enter(posix.dirname(path)))) return this.#skip(path, HAS_NO_PARENT);
    try {
      const making = make(at).then(() => true);
      if (await unless(making, 'EEXIST')) return true;
      if ((await this.#fs.lstat(at)).isDirectory()) return 'directory';
      if (!this.#overwrite) return this.#skip(path, IS_TAKEN);
      await this.#fs.unlink(at);
      await make(at);
      return true;
    } catch (error) {
      if (!isUnstorable(error)) throw error;
      this.#damaged(path, `a volume cannot hold it: ${describeError(error)}`);
      return false;
    }
  }

  #skip(path: string, reason: string): false {
    this.tally.skipped.push({ path, reason });
    return false;
  }

  /** A directory that is already there keeps what it says of itself, unless it is the root of an empty volume. */
  async #placeDirectory(path: string, inode: Inode, attributes: Content['attributes']): Promise<void> {
    const [fs, at] = [this.#fs, this.#target.locate(path)];
    let isNew: boolean;
    if (path === '/') {
      isNew =
        at === '/' ? (await fs.readdir(at)).length === 0 : (await fs.mkdir(at, { recursive: true })) !== undefined;
    } else {
      const outcome = await this.#create(path, () => fs.mkdir(at, 0o700));
      if (!outcome) return;
      isNew = outcome === true;
      this.tally.directories++;
    }
    await this.#setAttributes(path, attributes);
    if (isNew || this.#overwrite) await this.#describe(at, inode);
  }

  async #placeFile(paths: string[], inode: Inode, content: Content, stagedAt: string | undefined): Promise<void> {
    const fs = this.#fs;
    const isLink = inode.type === 'symlink';
    let first: string | undefined;
    for (const path of paths) {
      const target = isLink ? inode.target(path) : undefined;
      if (target === '') return this.#damaged(path, 'the link has no target');
      const outcome = await this.#create(path, (at) => {
        // Each name of a symbolic link may need a target of its own.
        if (target !== undefined) return fs.symlink(this.#target.retarget(path, target), at);
        const original = first === undefined ? stagedAt : this.#target.locate(first);
        return original ? fs.link(original, at) : fs.writeFile(at, content.data, { flag: 'wx', mode: 0o600 });
      });
      if (outcome === 'directory') this.#skip(path, IS_TAKEN);
      if (outcome !== true) continue;
      this.tally[isLink ? 'symlinks' : 'files']++;
      if (isLink) await this.#describe(this.#target.locate(path), inode);
      else first ??= path;
    }
    if (first === undefined) return;
    this.tally.bytes += content.data.length;
    await this.#setAttributes(first, content.attributes);
    await this.#describe(this.#target.locate(first), inode);
  }

  async #setAttributes(path: string, attributes: Content['attributes']): Promise<void> {
    const at = this.#target.locate(path);
    const set = async ([name, value]: [string, unknown]): Promise<void> => {
      try {
        await unless(this.#fs.setxattr(at, name, value, this.#overwrite ? 0 : 'CREATE'), 'EEXIST');
      } catch (error) {
        if (!isUnstorable(error)) throw error;
        this.#damaged(path, `its attribute '${name}' is left out: ${describeError(error)}`);
      }
    };
    await Promise.all(attributes.map(set));
  }

  /** As with `cp -p`, a user other than root gets files of their own. The mode follows, since `chown` clears set-id. */
  async #describe(at: string, { type, mode, uid, gid, mtimeMs, atimeMs = mtimeMs }: Inode): Promise<void> {
    const fs = this.#fs;
    const [chown, utimes] = type === 'symlink' ? [fs.lchown, fs.lutimes] : [fs.chown, fs.utimes];
    await Promise.all([
      unless(chown(at, uid, gid), 'EPERM'),
      type !== 'symlink' && unless(fs.chmod(at, mode), 'EPERM'),
      mtimeMs !== undefined && unless(utimes(at, new Date(atimeMs!), new Date(mtimeMs)), 'EPERM'),
    ]);
  }
}
