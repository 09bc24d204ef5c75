import { type Driver, type DriverEvents, invalidType } from '@cairnfs/core';
import { MountTable } from './mounts/table.ts';

/** What a backend is told of the handle that mounts it. */
export interface BackendOptions extends DriverEvents {
  uid?: number | undefined;
  gid?: number | undefined;
  umask?: number | undefined;
  /** The mount table refuses every change by itself, so a backend may ignore this. */
  readOnly?: boolean | undefined;
  /** Whether the handle makes `*Sync` calls, so that a driver with `callSync` is worth what it costs. */
  sync?: boolean | undefined;
}

/** Opens a driver. Whoever calls it closes that driver. */
export type OpenBackend = (options: BackendOptions) => Driver | Promise<Driver>;

/** What the mount table may take for granted. */
export interface BackendTraits {
  /** `false` promises that there is never a symbolic link, so paths are passed on without a look. Default: `true`. */
  hasLinks?: boolean | undefined;
  /** `true` promises that the driver honours a request's `chroot`. Otherwise it is never given one. */
  confines?: boolean | undefined;
}

/**
 * Something that can be mounted. Making one does no I/O: each mount opens a driver of its own, and closes it at
 * `umount` or when its handle closes.
 */
export interface Backend extends Readonly<BackendTraits> {
  /** What `mounts()` calls it, such as `'zip'`. */
  readonly kind: string;
  /** Whoever calls this closes the driver. */
  open(options?: BackendOptions): Promise<Driver>;
  /**
   * The table comes with the backends, so that an app with no mounts does not load it.
   * @internal
   */
  readonly Table: typeof MountTable;
}

/** Makes a backend from a function that opens a `Driver`. */
export function defineBackend(kind: string, open: OpenBackend, traits: BackendTraits = {}): Backend {
  if (typeof kind !== 'string') throw invalidType('kind', 'of type string', kind);
  if (typeof open !== 'function') throw invalidType('open', 'of type function', open);
  return { ...traits, kind, open: async (options = {}) => open(options), Table: MountTable };
}
