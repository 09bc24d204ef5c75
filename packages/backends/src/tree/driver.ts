/** A whole `Driver` from a `Tree`. */

import {
  type Change,
  type ChangeListener,
  type Driver,
  type DriverRequest,
  type DriverResult,
  fsError,
  onlyReads,
  type Op,
  volumeClosed,
} from '@cairnfs/core';
import { type Backend, type BackendOptions, type BackendTraits, defineBackend } from '../backend.ts';
import type { Aliasing } from '../mounts/mount.ts';
import { descriptorIn } from '../mounts/requests.ts';
import { access, link, readExtended, readlink, setAttribute, stat, statfs, symlink } from './attributes.ts';
import { openVersion, removeBeneath, statBeneath, writeBeneath } from './beneath.ts';
import { copyFile, open, read, readFile, stage, truncate, write, writeFile } from './content.ts';
import { cp } from './copy.ts';
import { Descriptors } from './descriptors.ts';
import { mkdir, readdir, rm, rmdir, unlink } from './directories.ts';
import { guarded } from './failures.ts';
import { Files, type Mounted } from './files.ts';
import { hashOf } from './hash.ts';
import { resolve } from './lookup.ts';
import type { Operation } from './operation.ts';
import { Order } from './order.ts';
import { rename } from './rename.ts';
import type { Tree, TreeEntry } from './tree.ts';

const OPERATIONS: { [K in Op]?: Operation<K> } = {
  access,
  chmod: setAttribute,
  chown: setAttribute,
  close: async (_files, { fd }, descriptors) => descriptors.close(fd),
  copyFile,
  // Every write is stored by the time that it resolves.
  flush: async () => {},
  fsync: async (_files, { fd }, descriptors) => void descriptors.get(fd),
  getxattr: readExtended,
  link,
  listxattr: readExtended,
  mkdir,
  open,
  openVersion,
  read,
  readdir,
  readFile,
  readlink,
  realpath: async (files, { path }) => files.fromRoot(await resolve(files, path)),
  removeBeneath,
  removexattr: setAttribute,
  rename,
  rm,
  rmdir,
  setxattr: setAttribute,
  stage,
  stat,
  statBeneath,
  statfs,
  symlink,
  truncate,
  unlink,
  utimes: setAttribute,
  write,
  writeBeneath,
  writeFile,
};

class TreeDriver implements Driver, Aliasing {
  readonly sources: readonly string[];
  readonly #mounted: Mounted;
  readonly #onError: BackendOptions['onError'];
  readonly #descriptors = new Descriptors();
  readonly #order = new Order();
  readonly #watchers = new Set<{ listener: ChangeListener }>();
  #closed: Promise<void> | undefined;

  constructor(tree: Tree, { uid = 0, gid = 0, readOnly = false, onError }: BackendOptions) {
    const owner = { dev: hashOf(tree.id ?? String(Math.random())) % 2 ** 32, uid, gid };
    this.#mounted = { tree, owner, isReadOnly: readOnly || !tree.write, revisions: new Map(), revision: 0 };
    this.#onError = onError;
    // A tree has a lock because its files can be reached through other trees, and nothing says which.
    this.sources = tree.lock ? ['locked trees'] : [];
  }

  call<K extends Op>(request: DriverRequest<K> & { op: K }): Promise<DriverResult<K>> {
    return (this.#closed ? Promise.reject(volumeClosed()) : this.#schedule(request as DriverRequest)) as Promise<never>;
  }

  watch(listener: ChangeListener): () => void {
    const watcher = { listener };
    this.#watchers.add(watcher);
    return () => void this.#watchers.delete(watcher);
  }

  close(): Promise<void> {
    this.#closed ??= this.#order.alone(async () => {
      this.#watchers.clear();
      await guarded(() => this.#mounted.tree.close?.());
    });
    return this.#closed;
  }

  async #schedule(request: DriverRequest): Promise<unknown> {
    const { tree, isReadOnly } = this.#mounted;
    const files = new Files(this.#mounted, request.chroot);
    const isShared = isReadOnly || onlyReads(request);
    const perform = (): Promise<unknown> => this.#perform(files, request);
    const answer = (): Promise<unknown> => tree.lock?.(isShared ? 'shared' : 'exclusive', perform) ?? perform();
    if (isShared) return this.#order.shared(descriptorIn(request), answer);
    return this.#order.alone(() => answer().finally(() => this.#announce(files.changes)));
  }

  async #perform(files: Files, request: DriverRequest): Promise<unknown> {
    const { op } = request;
    if (op === 'cp') return cp(files, request, (step) => this.#perform(files, step as DriverRequest) as Promise<never>);
    if (!Object.hasOwn(OPERATIONS, op)) throw fsError('ENOTSUP', { detail: `the backend has no ${op}` });
    return OPERATIONS[op]!(files, request as never, this.#descriptors);
  }

  /** A job that failed half-way has changed things too. */
  #announce(changes: Change[]): void {
    if (changes.length === 0) return;
    for (const change of changes) this.#descriptors.follow(change);
    for (const { listener } of this.#watchers) {
      try {
        listener(changes);
      } catch (error) {
        this.#onError?.(error instanceof Error ? error : new Error(String(error)));
      }
    }
  }
}

/**
 * Makes a backend from a `Tree`: a way to look up, list and read files, and if they can be changed, to write and
 * remove them. Path lookup, descriptors, ordering, Linux's errors and serving's confinement come with it.
 * `openTree` runs once for each mount.
 */
export function treeBackend<E extends TreeEntry = TreeEntry>(
  kind: string,
  openTree: (options: BackendOptions) => Tree<E> | Promise<Tree<E>>,
  { hasLinks }: Pick<BackendTraits, 'hasLinks'> = {},
): Backend {
  const open = async (options: BackendOptions) => new TreeDriver(await guarded(() => openTree(options)), options);
  return defineBackend(kind, open, { hasLinks, confines: true });
}
