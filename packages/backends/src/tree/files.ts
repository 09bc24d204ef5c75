/** The one place that calls a tree. It checks what comes back, and reports what has changed. */

import {
  type Bytes,
  type Change,
  type Chroot,
  compareNames,
  fsError,
  nameToBytes,
  S_IFDIR,
  S_IFLNK,
  S_IFREG,
  type Stat,
} from '@cairnfs/core';
import { guarded } from './failures.ts';
import { hashOf } from './hash.ts';
import type { Tree, TreeEntry } from './tree.ts';

/** A real path, and what is there. Only the root has no `parent`. */
export interface Spot {
  readonly path: string;
  readonly entry: TreeEntry | undefined;
  readonly parent: Node | undefined;
}

export interface Node extends Spot {
  readonly entry: TreeEntry;
}

export const TYPE_BITS = { file: S_IFREG, directory: S_IFDIR, symlink: S_IFLNK };
const DEFAULT_MODES = { file: 0o644, directory: 0o755, symlink: 0o777 };

export const childPath = (path: string, name: string): string => (path === '/' ? path + name : `${path}/${name}`);
export const lastName = (path: string): string => path.slice(path.lastIndexOf('/') + 1);
/** A path is within itself. */
export const isWithin = (inner: string, outer: string): boolean => `${inner}/`.startsWith(childPath(outer, ''));

/** One from another frame is no instance of this one's Blob. */
export const isBlob = (content: Uint8Array | Blob): content is Blob => 'arrayBuffer' in Object(content);

export async function bytesOf(content: Uint8Array | Blob): Promise<Bytes> {
  return new Uint8Array(isBlob(content) ? await guarded(() => content.arrayBuffer()) : content);
}

/** What lasts from one request to the next. */
export interface Mounted {
  readonly tree: Tree;
  readonly isReadOnly: boolean;
  readonly owner: Pick<Stat, 'dev' | 'uid' | 'gid'>;
  /** When each path last got other content, by a count of changes, for entries that have no version. */
  readonly revisions: Map<string, number>;
  revision: number;
}

/** A tree as one request sees it. */
export class Files {
  readonly tree: Tree;
  readonly top: Node;
  /** The real path of the request's `/`. */
  readonly root: string;
  readonly isReadOnly: boolean;
  readonly changes: Change[] = [];
  readonly #mounted: Mounted;

  constructor(mounted: Mounted, chroot: Chroot | undefined) {
    this.#mounted = mounted;
    this.tree = mounted.tree;
    this.top = { path: '/', entry: this.tree.root, parent: undefined };
    this.root = chroot?.root ?? '/';
    this.isReadOnly = mounted.isReadOnly || chroot?.readOnly === true;
  }

  /** A real path as the request may see it. */
  fromRoot({ path }: Spot): string {
    return this.root === '/' ? path : path.slice(this.root.length) || '/';
  }

  requireWritable(): void {
    if (this.isReadOnly) throw fsError('EROFS');
  }

  async child(parent: Node, name: string): Promise<Spot> {
    const path = childPath(parent.path, name);
    return { path, parent, entry: (await guarded(() => this.tree.lookup(path, parent.entry))) ?? undefined };
  }

  async list({ path, entry }: Node): Promise<(readonly [name: string, type: TreeEntry['type']])[]> {
    const listing = await guarded(async () => [...(await this.tree.list(path, entry))]);
    return listing.toSorted(([a], [b]) => compareNames(a, b));
  }

  /** The nodes in a directory, less any that have gone since it was listed. */
  async *children(directory: Node): AsyncIterable<Node> {
    for (const [name] of await this.list(directory)) {
      const { entry, ...place } = await this.child(directory, name);
      if (entry) yield { ...place, entry };
    }
  }

  /** Gives the node with its size and version. */
  async inspect(node: Node): Promise<Node> {
    const { path, entry } = node;
    if (entry.type !== 'file' || !this.tree.inspect) return node;
    return { ...node, entry: await guarded(() => this.tree.inspect!(path, entry)) };
  }

  stat({ path, entry }: Node): Stat {
    const { type, mtimeMs = 0, mode = DEFAULT_MODES[type] } = entry;
    const size = type === 'symlink' ? nameToBytes(entry.target ?? '').length : (entry.size ?? 0);
    return {
      ...this.#mounted.owner,
      ino: hashOf(path),
      mode: TYPE_BITS[type] | (type === 'symlink' ? DEFAULT_MODES.symlink : mode & 0o7777),
      nlink: 1,
      size,
      blocks: Math.ceil(size / 512),
      atimeMs: mtimeMs,
      mtimeMs,
      ctimeMs: mtimeMs,
      birthtimeMs: mtimeMs,
      version: hashOf(`${path}\0${entry.version ?? [size, mtimeMs, this.#revisionOf(path)]}`),
    };
  }

  /** The result may be the tree's own memory. */
  async read({ path, entry }: Node, start = 0, length = Infinity): Promise<Uint8Array | Blob> {
    const end = Math.min(start + length, entry.size ?? Infinity);
    if (end <= start) return new Uint8Array();
    const content = await guarded(() => this.tree.read(path, start, end, entry));
    const got = isBlob(content) ? content.size : content.length;
    if (end === Infinity || got === end - start) return content;
    throw fsError('EIO', { detail: `the backend gave ${got} bytes where ${end - start} were due` });
  }

  async content(node: Node): Promise<Blob> {
    const content = await this.read(node);
    return isBlob(content) ? content : new Blob([content as Bytes]);
  }

  async write(spot: Spot, content: Blob): Promise<void> {
    await this.#change('write', () => this.tree.write!(spot.path, content, spot.parent!.entry));
    this.#revise(spot);
    if (!spot.entry) this.#report('create', spot.path, 'file');
    if (spot.entry || content.size > 0) this.#report('write', spot.path, 'file');
  }

  async mkdir({ path, parent }: Spot): Promise<Node> {
    await this.#change('mkdir', () => this.tree.mkdir!(path, parent!.entry));
    this.#report('create', path, 'directory');
    return this.again({ path, parent });
  }

  async remove({ path, entry, parent }: Node, how: 'remove' | 'removeAll' = 'remove'): Promise<void> {
    await this.#change(how, () => this.tree[how]!(path, parent!.entry));
    this.#report('remove', path, entry.type);
  }

  /** Whether the tree has moved it. */
  async move({ path, entry }: Node, to: Spot): Promise<boolean> {
    const isMoved = await guarded(() => this.tree.move?.(path, to.path, entry, to.parent!.entry) ?? false);
    if (isMoved) this.#revise(to);
    return isMoved;
  }

  /** Looks again at a place that has just been filled. */
  async again({ path, parent }: Omit<Spot, 'entry'>): Promise<Node> {
    const { entry } = await this.child(parent!, lastName(path));
    if (!entry) throw fsError('ENOENT');
    return { path, parent, entry };
  }

  requireAbility(name: 'write' | 'mkdir' | 'remove' | 'removeAll'): void {
    this.requireWritable();
    if (!this.tree[name]) throw fsError('ENOTSUP', { detail: `the backend has no ${name}` });
  }

  async #change(name: Parameters<Files['requireAbility']>[0], call: () => unknown): Promise<void> {
    this.requireAbility(name);
    await guarded(call);
  }

  #report(kind: 'create' | 'write' | 'remove', path: string, type: TreeEntry['type']): void {
    this.changes.push({ kind, path, ino: hashOf(path), type: TYPE_BITS[type] });
  }

  #revise({ path }: Spot): void {
    this.#mounted.revisions.set(path, ++this.#mounted.revision);
  }

  /** Moving a directory gives other content to every path below it. */
  #revisionOf(path: string): number {
    let latest = 0;
    for (let above = path; above !== ''; above = above.slice(0, above.lastIndexOf('/'))) {
      latest = Math.max(latest, this.#mounted.revisions.get(above) ?? 0);
    }
    return latest;
  }
}
