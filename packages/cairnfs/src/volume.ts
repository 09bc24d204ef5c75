import type { Backend, MountInfo, VolumeHandle } from '@cairnfs/backends';
import type { CheckReport, DataKey, Driver, DriverEvents, Usage, VolumeKey } from '@cairnfs/core';
import { ASYNC_DISPOSE, createFs, type FileSystem, type FileSystemPromises } from '@cairnfs/fs';
import { check, type CheckOptions } from './check.ts';
import { type ScopeOptions, type ShareOptions, toChroot } from './confinement/arguments.ts';
import { confine } from './confinement/scope.ts';
import { revoke, share } from './confinement/shares.ts';
import { KEY_KINDS, toKey } from './key.ts';
import { type MountContext, MountingDriver, type MountOptions } from './mounting.ts';
import { invalidArgument } from './options.ts';
import { PacedDriver } from './paced-driver.ts';
import { releasedOnClose } from './releasing-driver.ts';
import {
  actOnSnapshot,
  diff,
  type FileDifference,
  listSnapshots,
  openSnapshot,
  type SnapshotInfo,
  takeSnapshot,
} from './snapshots.ts';
import { transact } from './transaction.ts';

/**
 * Where a volume is kept. `'custom'` is a store that the caller gave, a `'snapshot'` is part of another volume, and
 * `'shared'` is from `connectVolume`.
 */
export type StoreKind = 'indexeddb' | 'memory' | 'custom' | 'snapshot' | 'shared';

/** A volume's `error` and `close` events. */
export class VolumeEvent extends Event {
  /** What went wrong. A `close` event has none if `close()` was called. */
  readonly error: Error | undefined;

  constructor(type: 'error' | 'close', error?: Error) {
    super(type);
    this.error = error;
  }
}

type Listening = (
  type: 'error' | 'close',
  listener: (event: VolumeEvent) => void,
  options?: AddEventListenerOptions | boolean,
) => void;

/**
 * A handle on a volume, from `openVolume`. It fires `close` once, when it is closed or the volume is lost, and
 * `error` when work in the background fails.
 */
export class Volume extends EventTarget {
  /** The name that it was opened by. */
  readonly name: string;
  /** Where it is kept. */
  readonly store: StoreKind;
  /** Node's `fs` on this volume. Its functions work detached, and relative paths start at `/`. */
  readonly fs: FileSystem;
  /** The same as `close`. */
  declare [Symbol.asyncDispose]: () => Promise<void>;
  declare addEventListener: Listening & EventTarget['addEventListener'];
  declare removeEventListener: Listening & EventTarget['removeEventListener'];
  readonly #mounting: MountingDriver;
  readonly #driver: PacedDriver;
  readonly #loadAdapter: MountContext['loadAdapter'];
  #dataLoss: Error | undefined;
  #isClosed = false;

  private constructor(name: string, store: StoreKind, own: Driver, context: MountContext) {
    super();
    this.name = name;
    this.store = store;
    this.#mounting = new MountingDriver(own, context);
    const driver = (this.#driver = new PacedDriver(this.#mounting));
    this.#loadAdapter = context.loadAdapter;
    this.fs = createFs(driver);
    Object.defineProperty(this, ASYNC_DISPOSE, { value: () => this.close() });
  }

  /** @internal */
  static async open(
    name: string,
    store: StoreKind,
    connect: (events: DriverEvents) => Promise<Driver>,
    context: MountContext = {},
    prepare?: (volume: Volume) => Promise<void>,
  ): Promise<Volume> {
    let opened: Volume | undefined;
    const early: Error[] = [];
    const onError = (error: Error): void =>
      void (opened ? opened.dispatchEvent(new VolumeEvent('error', error)) : early.push(error));
    const driver = await releasedOnClose(connect, {
      onClose: (reason) => opened && opened.#announceClose(reason),
      onError,
    });
    const volume = (opened = new Volume(name, store, driver, { ...context, onError }));
    volume.#dataLoss = early.find((error) => 'reason' in error && error.reason === 'data-loss');
    await prepare?.(volume);
    // The app can listen only once it has the handle.
    for (const error of early) setTimeout(onError, 0, error);
    return volume;
  }

  /**
   * Set if opening had to create this volume after the browser deleted the origin's storage as damaged: whatever a
   * volume of this name held is gone. The handle also fires `error` with it, just after it has opened.
   */
  get dataLoss(): Error | undefined {
    return this.#dataLoss;
  }

  /** @internal */
  get driver(): Driver {
    return this.#driver;
  }

  /**
   * The volume without this handle's mounts. Only this is ever mounted, so mounts cannot form a cycle.
   * @internal
   */
  get ownDriver(): Driver {
    return this.#mounting.own;
  }

  /**
   * Makes a backend or another volume appear at `path`, on this handle alone. It stores nothing: the directory need not
   * exist, and what it holds is hidden until `umount`.
   */
  mount(path: string, backend: Backend | VolumeHandle, options?: MountOptions): Promise<void> {
    return this.#driver.inOrder(() => this.#mounting.mount(path, backend, options));
  }

  /** Finishes the calls made so far and removes a mount. It is `EBUSY` with a descriptor open or a mount inside. */
  umount(path: string): Promise<void> {
    return this.#driver.inOrder(() => this.#mounting.umount(path));
  }

  /** What is mounted, in the order of mounting. */
  mounts(): MountInfo[] {
    return this.#mounting.list();
  }

  /** Resolves once every call made so far is stored. */
  flush(): Promise<void> {
    return this.#driver.call({ op: 'flush' });
  }

  /**
   * Commits the calls that `action` makes on its `fs` as one, or none of them if it throws. They read their own
   * writes, and nobody else sees any before all. If what they read changes meanwhile, `action` runs again.
   */
  transaction<T>(action: (fs: FileSystemPromises) => T | Promise<T>): Promise<T> {
    return transact(this.#driver, action);
  }

  /**
   * An `fs` whose `/` is `dir`, a path with no link in it. No `..`, link or descriptor number leads out. To this
   * handle's own `fs`, a link that was made inside can lead anywhere.
   */
  scope(dir: string, options: ScopeOptions = {}): FileSystem {
    return createFs(confine(this.#driver, toChroot(options, false, dir)));
  }

  /** A port for `connectVolume` in a worker or a frame. It gives what `scope` would, whatever is sent to it. */
  share(options: ShareOptions = {}): MessagePort {
    // A root that is given as `undefined` is a mistake, and must not share everything.
    return share(this, this.#driver, toChroot(options, true, 'root' in Object(options) ? options.root : '/'));
  }

  /** Ends the share behind a port, even one that was transferred. Once this resolves, its guest changes nothing. */
  revoke(port: MessagePort): Promise<void> {
    return revoke(port);
  }

  /** Keeps the whole volume as it is now, under a name. It copies nothing, and takes the same time at any size. */
  snapshot(name: string): Promise<SnapshotInfo> {
    return takeSnapshot(this.#driver, name);
  }

  /** The snapshots, oldest first. */
  snapshots(): Promise<SnapshotInfo[]> {
    return listSnapshots(this.#driver);
  }

  /** Makes the volume what it was in a snapshot, in one step. Every snapshot stays, and watchers hear the changes. */
  restore(name: string): Promise<void> {
    return actOnSnapshot(this.#driver, 'restore', name);
  }

  /** Deletes a snapshot. What only it held is freed in the background. */
  deleteSnapshot(name: string): Promise<void> {
    return actOnSnapshot(this.#driver, 'deleteSnapshot', name);
  }

  /** A read-only handle on a snapshot. It works for as long as this handle is open. */
  openSnapshot(name: string): Promise<Volume> {
    const context = { loadAdapter: this.#loadAdapter };
    const connect = (): Promise<Driver> => this.#driver.inOrder(() => openSnapshot(this.ownDriver, name));
    return Volume.open(`${this.name}@${name}`, 'snapshot', connect, context);
  }

  /** What differs between two snapshots, or without `to` between one and the volume as it is. Sorted by path. */
  diff(from: string, to?: string): Promise<FileDifference[]> {
    return diff(this.#driver, from, to);
  }

  /**
   * Has an encrypted volume open with `key` from now on, in one step. Its files are not encrypted again, and handles
   * that are open stay so.
   */
  async rekey(key: VolumeKey | ArrayBuffer): Promise<void> {
    const checked = toKey(key);
    if (!checked) throw invalidArgument(`The key must be ${KEY_KINDS}`);
    await this.#driver.call({ op: 'rekey', key: checked });
  }

  /** @internal */
  dataKey(): Promise<DataKey | undefined> {
    return this.#driver.call({ op: 'dataKey' });
  }

  /** Verifies every name, link count, size and page, and reports the problems by path. */
  check(options?: CheckOptions): Promise<CheckReport> {
    return check(this.#driver, options);
  }

  /** What the volume holds, and the room that is left. */
  usage(): Promise<Usage> {
    return this.#driver.call({ op: 'usage' });
  }

  /**
   * Asks the browser not to evict this origin's storage, and gives whether that is granted. Only a page can ask;
   * a worker learns whether it already is.
   */
  async persist(): Promise<boolean> {
    const storage: Partial<StorageManager> | undefined = globalThis.navigator?.storage;
    return this.store !== 'memory' && ((await (storage?.persist ?? storage?.persisted)?.call(storage)) ?? false);
  }

  /** Finishes the calls made so far, then closes the descriptors and stops the worker. Later calls are `EBADF`. */
  async close(): Promise<void> {
    try {
      await this.#driver.close();
    } finally {
      this.#announceClose();
    }
  }

  #announceClose(reason?: Error): void {
    if (this.#isClosed) return;
    this.#isClosed = true;
    // A volume that is lost takes its mounts with it.
    if (this.mounts().length > 0) this.#driver.close().catch(() => {});
    this.dispatchEvent(new VolumeEvent('close', reason));
  }
}
