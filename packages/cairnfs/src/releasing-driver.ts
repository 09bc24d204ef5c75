/**
 * Lets go of a volume's driver, and so of its caches, once that has closed or been lost. An app may keep a closed
 * handle for ever, or its `fs`, a watcher or a mount of it. All of those reach the driver only through this one.
 */

import type { ChangeListener, Driver, DriverEvents, DriverRequest, DriverResult, Op } from '@cairnfs/core';
import { volumeClosed } from '@cairnfs/core';

class ReleasingDriver implements Driver {
  readonly callSync: Driver['callSync'];
  #driver: Driver | undefined;
  /** What stops each watcher. These lead to the driver too. */
  readonly #watchers = new Map<object, () => void>();
  #loss: Error | undefined;
  #closing: Promise<void> | undefined;

  constructor(driver: Driver) {
    this.#driver = driver;
    this.callSync = driver.callSync && this.#callSync.bind(this);
  }

  call<K extends Op>(request: DriverRequest<K> & { op: K }): Promise<DriverResult<K>> {
    return this.#driver && !this.#loss ? this.#driver.call<K>(request) : Promise.reject(this.#loss ?? volumeClosed());
  }

  watch(listener: ChangeListener, since?: number): () => void {
    const key = {};
    if (this.#driver) this.#watchers.set(key, this.#driver.watch(listener, since));
    return () => {
      this.#watchers.get(key)?.();
      this.#watchers.delete(key);
    };
  }

  close(): Promise<void> {
    return (this.#closing ??= this.#driver!.close().finally(() => {
      this.#driver = undefined;
      this.#watchers.clear();
    }));
  }

  lose(reason: Error): void {
    this.#loss ??= reason;
    // Until its stack has been read, an error keeps the objects whose methods were running when it was made.
    void reason.stack;
    // The driver is still in the middle of telling us.
    queueMicrotask(() => void this.close().catch(() => {}));
  }

  #callSync<K extends Op>(request: DriverRequest<K> & { op: K }): DriverResult<K> {
    if (!this.#driver || this.#loss) throw this.#loss ?? volumeClosed();
    return this.#driver.callSync!<K>(request);
  }
}

/** The driver that `open` makes, for only as long as that is open. */
export async function releasedOnClose(
  open: (events: DriverEvents) => Promise<Driver>,
  events: DriverEvents,
): Promise<Driver> {
  let driver: ReleasingDriver | undefined;
  const onClose = (reason: Error): void => {
    driver?.lose(reason);
    events.onClose?.(reason);
  };
  return (driver = new ReleasingDriver(await open({ ...events, onClose })));
}
