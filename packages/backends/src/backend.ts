import type { Driver, DriverEvents } from '@cairnfs/core';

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

/**
 * Something that can be mounted. Making one does no I/O: each mount opens a driver of its own, and closes it at
 * `umount` or when its handle closes.
 */
export interface Backend {
  /** What `mounts()` calls it, such as `'zip'`. */
  readonly kind: string;
  /** Whoever calls this closes the driver. */
  open(options?: BackendOptions): Promise<Driver>;
}

/** Makes a backend from a function that opens a `Driver`. */
export function defineBackend(kind: string, open: OpenBackend): Backend {
  return { kind, open: async (options = {}) => open(options) };
}
