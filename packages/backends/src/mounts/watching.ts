/** The changes of the mounts, as the handle's watchers are to hear them. */

import { type Change, type ChangeListener, S_IFDIR } from '@cairnfs/core';
import { type Mount, type Mounts, placedIn } from './mount.ts';
import { shiftIno } from './view.ts';

/** Gives the changes the handle's paths, and drops those at paths that another mount covers. */
export function translate(mounts: Mounts, mount: Mount, changes: readonly Change[]): Change[] {
  const ifVisible = (inner: string): string | undefined => {
    const path = placedIn(mount.point, inner);
    return mounts.holding(path) === mount ? path : undefined;
  };
  return changes.flatMap((change): Change[] => {
    if (change.kind === 'unknown') return [change];
    const file = { ino: shiftIno(mount, change.ino), type: change.type };
    const path = ifVisible(change.path);
    if (change.kind !== 'move') return path ? [{ kind: change.kind, path, ...file }] : [];
    const dest = ifVisible(change.dest);
    if (path && dest) return [{ kind: 'move', path, dest, ...file }];
    return path ? [{ kind: 'remove', path, ...file }] : dest ? [{ kind: 'create', path: dest, ...file }] : [];
  });
}

export class Watching {
  readonly #mounts: Mounts;
  /** For each watcher, what stops it on each mount. */
  readonly #watchers = new Set<{ listener: ChangeListener; stops: Map<Mount, () => void> }>();

  constructor(mounts: Mounts) {
    this.#mounts = mounts;
  }

  watch(listener: ChangeListener, since?: number): () => void {
    const stops = new Map(this.#mounts.added.map((mount) => [mount, this.#subscribe(mount, listener, since)]));
    const watcher = { listener, stops };
    this.#watchers.add(watcher);
    return () => void (this.#watchers.delete(watcher) && stops.forEach((stop) => stop()));
  }

  /** For when the mounts have closed, which has stopped their watchers. */
  clear(): void {
    for (const { stops } of this.#watchers) stops.clear();
  }

  /** To a watcher, mounting makes a directory and unmounting removes it. */
  announce(kind: 'create' | 'remove', mount: Mount): void {
    const change = { kind, path: mount.point, ino: shiftIno(mount, mount.root!.ino), type: S_IFDIR };
    for (const { listener, stops } of this.#watchers) {
      stops.get(mount)?.();
      stops.delete(mount);
      if (kind === 'create') stops.set(mount, this.#subscribe(mount, listener));
      listener([change]);
    }
  }

  #subscribe(mount: Mount, listener: ChangeListener, since?: number): () => void {
    return mount.driver.watch((changes) => {
      const visible = translate(this.#mounts, mount, changes);
      if (visible.length > 0) listener(visible);
    }, since);
  }
}
