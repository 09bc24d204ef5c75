/** A handle's driver: the volume's own until something is mounted, and from then on the mount table in front of it. */

import type { Backend, BackendOptions, MountInfo, VolumeHandle } from '@cairnfs/backends';
import {
  type ChangeListener,
  type Driver,
  type DriverRequest,
  type DriverResult,
  fsError,
  nameFromText,
  type Op,
  volumeClosed,
} from '@cairnfs/core';
import { invalidArgument, isMountable, MOUNTABLE } from './options.ts';

/** The options of `volume.mount`. */
export interface MountOptions {
  /** Every change in the mount is refused with `EROFS`. */
  readOnly?: boolean | undefined;
}

/** Gives `volumeBackend`, which brings the table with it. */
export type LoadAdapter = () => Promise<(volume: VolumeHandle) => Backend>;

export interface MountContext extends BackendOptions {
  loadAdapter?: LoadAdapter | undefined;
}

function toPoint(path: unknown): string {
  if (typeof path === 'string' && !path.includes('\0')) return nameFromText(path);
  throw invalidArgument('A mount point must be a string with no null byte');
}

export class MountingDriver implements Driver {
  readonly own: Driver;
  readonly callSync: Driver['callSync'];
  readonly #context: MountContext;
  /** For each watcher, what stops it hearing the mounts. */
  readonly #watchers = new Set<{ listener: ChangeListener; stop?: (() => void) | undefined }>();
  #table: InstanceType<Backend['Table']> | undefined;
  /** What was asked while the table's code loads. */
  #held: (() => void)[] | undefined;
  #closing: Promise<void> | undefined;

  constructor(own: Driver, context: MountContext) {
    this.own = own;
    this.#context = context;
    this.callSync =
      own.callSync &&
      ((request) => {
        if (this.#held) throw fsError('EAGAIN', { detail: 'await mount() before a synchronous call' });
        return (this.#table ?? own).callSync!(request);
      });
  }

  call<K extends Op>(request: DriverRequest<K> & { op: K }): Promise<DriverResult<K>> {
    return this.#held ? this.#inTurn(() => this.call<K>(request)) : (this.#table ?? this.own).call<K>(request);
  }

  watch(listener: ChangeListener, since?: number): () => void {
    const watcher = { listener, stop: this.#table?.watch(listener, since) };
    const stop = this.own.watch((changes) => listener(this.#table?.uncovered(changes) ?? changes), since);
    this.#watchers.add(watcher);
    return () => {
      this.#watchers.delete(watcher);
      watcher.stop?.();
      stop();
    };
  }

  async mount(path: unknown, source: unknown, options: MountOptions = {}): Promise<void> {
    const point = toPoint(path);
    if (!isMountable(source)) throw invalidArgument(`What is mounted must be ${MOUNTABLE}`);
    const { readOnly = false, ...others } = Object(options) as MountOptions;
    if (typeof options !== 'object' || typeof readOnly !== 'boolean' || Object.keys(others).length > 0) {
      throw invalidArgument("The one option of mount() is 'readOnly', a boolean");
    }
    if (this.#closing) throw volumeClosed();
    return this.#inTurn(() =>
      'Table' in source ? this.#add(point, source, readOnly) : this.#addVolume(point, source, readOnly),
    );
  }

  async umount(path: unknown): Promise<void> {
    const point = toPoint(path);
    const refusal = fsError('EINVAL', { syscall: 'umount', path: point, detail: 'nothing is mounted there' });
    return this.#inTurn(() => this.#table?.umount(point) ?? Promise.reject(refusal));
  }

  list(): MountInfo[] {
    return this.#table?.list() ?? [];
  }

  close(): Promise<void> {
    const { own } = this;
    return (this.#closing ??= this.#inTurn(() => this.#table?.close().finally(() => own.close()) ?? own.close()));
  }

  #inTurn<T>(action: () => Promise<T>): Promise<T> {
    const held = this.#held;
    return held ? new Promise((resolve) => held.push(() => resolve(this.#inTurn(action)))) : action();
  }

  #add(point: string, backend: Backend, readOnly: boolean): Promise<void> {
    if (!this.#table) {
      const { loadAdapter: _, ...options } = this.#context;
      this.#table = new backend.Table(this.own, { ...options, sync: this.callSync !== undefined });
      for (const watcher of this.#watchers) watcher.stop = this.#table.watch(watcher.listener);
    }
    return this.#table.mount(point, backend, readOnly);
  }

  async #addVolume(point: string, volume: VolumeHandle, readOnly: boolean): Promise<void> {
    const { loadAdapter } = this.#context;
    if (!loadAdapter) throw invalidArgument("On this handle, mount volumeBackend(volume) from 'cairnfs/backends'");
    const held: (() => void)[] = (this.#held = []);
    try {
      // Not awaited here: what is held is released as soon as the mount has its place.
      return this.#add(point, (await loadAdapter())(volume), readOnly);
    } finally {
      this.#held = undefined;
      for (const start of held) start();
    }
  }
}
