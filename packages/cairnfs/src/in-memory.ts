/**
 * The volumes in this thread's memory.
 *
 * Nothing can be waited for in one thread, so a blocking handle is a mirror. That keeps every promise of a blocking
 * call only while no other engine is on the volume: so handles share that one mirror, or are refused.
 */

import { type Driver, type DriverEvents, fsError } from '@cairnfs/core';
import { type EngineOptions, openEngine, openMirror } from '@cairnfs/engine';
import { MemoryStore } from '@cairnfs/store';
import { engineFor } from './open-engine.ts';
import type { VolumeOptions } from './options.ts';
import { SharedDriver } from './shared-driver.ts';

const userOf = ({ uid = 0, gid = 0, umask = 0o022, readOnly, noctime, nomtime }: EngineOptions): string =>
  [uid, gid, umask, !readOnly, !noctime, !nomtime].join();

export class MemoryVolume {
  readonly store = new MemoryStore();
  /** One for each open handle that has an engine of its own. */
  readonly #engines = new Set<object>();
  #shared: { user: string; hasKey: boolean; driver: SharedDriver } | undefined;

  async open(given: VolumeOptions, engine: EngineOptions, events: DriverEvents): Promise<Driver> {
    const { sync, mirrorBytes } = given;
    if (this.#shared?.driver.isIdle) await this.#dropIdle();
    if (sync !== 'blocking' && !this.#shared) {
      const options = { ...engine, ...events, mirrorBytes };
      return this.#counted((sync === 'mirror' ? openMirror : engineFor(given))(this.store, options));
    }
    if (this.#engines.size > 0 || (this.#shared && this.#shared.user !== userOf(engine))) {
      const detail =
        "in memory, a handle with sync: 'blocking' must be the first that is open, and the others must have its " +
        "uid, gid, umask, readOnly, noctime and nomtime; close the other handles, or use sync: 'mirror'";
      throw fsError('EBUSY', { detail });
    }
    this.#shared ??= {
      user: userOf(engine),
      hasKey: engine.key !== undefined,
      driver: new SharedDriver((all) => openMirror(this.store, { ...engine, ...all, mirrorBytes: Infinity })),
    };
    const joined = await this.#shared.driver.join(events, sync !== undefined);
    const handle = { ...joined, close: () => joined.close().finally(() => this.#dropIdle()) };
    try {
      // Only the first handle's key has been tried.
      if (engine.key || this.#shared?.hasKey)
        await (await openEngine(this.store, { ...engine, readOnly: true })).close();
    } catch (error) {
      await handle.close();
      throw error;
    }
    return handle;
  }

  /** Forgets a shared mirror that has no handle left, and with it a copy of the whole volume. */
  async #dropIdle(): Promise<void> {
    const shared = this.#shared;
    if (!shared?.driver.isIdle) return;
    await shared.driver.closed;
    if (this.#shared === shared) this.#shared = undefined;
  }

  async #counted(opening: Promise<Driver>): Promise<Driver> {
    const forget = (): void => void this.#engines.delete(opening);
    this.#engines.add(opening);
    opening.catch(forget);
    const driver = await opening;
    const close = driver.close.bind(driver);
    return Object.assign(driver, { close: () => close().finally(forget) });
  }
}
