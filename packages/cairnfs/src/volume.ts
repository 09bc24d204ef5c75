import type { CheckReport, DataKey, Driver, DriverEvents, Usage, VolumeKey } from '@cairnfs/core';
import { ASYNC_DISPOSE, createFs, type FileSystem, type FileSystemPromises } from '@cairnfs/fs';
import { check, type CheckOptions } from './check.ts';
import { KEY_KINDS, toKey } from './key.ts';
import { invalidArgument } from './options.ts';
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

/** Where a volume is kept. `'custom'` is a store that the caller gave, and a `'snapshot'` is part of another volume. */
export type StoreKind = 'indexeddb' | 'memory' | 'custom' | 'snapshot';

/** A volume's `error` and `close` events. */
export class VolumeEvent extends Event {
  /** What went wrong. A `close` event has none if `close()` was called. */
  readonly error: Error | undefined;

  constructor(type: 'error' | 'close', error?: Error) {
    super(type);
    this.error = error;
  }
}

/**
 * A handle on a volume, from `openVolume`. It fires `close` once, when it is closed or the volume is lost, and
 * `error` when work in the background fails.
 */
export class Volume extends EventTarget {
  readonly name: string;
  readonly store: StoreKind;
  /** Node's `fs` on this volume. Its functions work detached, and relative paths start at `/`. */
  readonly fs: FileSystem;
  /** The same as `close`. */
  declare [Symbol.asyncDispose]: () => Promise<void>;
  readonly #driver: Driver;
  #isClosed = false;

  private constructor(name: string, store: StoreKind, driver: Driver) {
    super();
    this.name = name;
    this.store = store;
    this.#driver = driver;
    this.fs = createFs(driver);
    Object.defineProperty(this, ASYNC_DISPOSE, { value: () => this.close() });
  }

  /** @internal */
  static async open(
    name: string,
    store: StoreKind,
    connect: (events: DriverEvents) => Promise<Driver>,
  ): Promise<Volume> {
    let volume: Volume | undefined;
    const driver = await connect({
      onClose: (reason) => volume && volume.#announceClose(reason),
      onError: (error) => volume?.dispatchEvent(new VolumeEvent('error', error)),
    });
    return (volume = new Volume(name, store, driver));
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
    return Volume.open(`${this.name}@${name}`, 'snapshot', () => openSnapshot(this.#driver, name));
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
    this.dispatchEvent(new VolumeEvent('close', reason));
  }
}
