import type { DriverEvents } from '@cairnfs/core';
import type { Store } from '@cairnfs/store';
import { Checks } from './check/checks.ts';
import { LOG_LIMITS, type LogLimits } from './commit/journal.ts';
import { newVolumeWrite } from './commit/new-volume.ts';
import { Engine } from './engine.ts';
import { BATCH_BYTES } from './scheduler.ts';
import type { Credentials } from './state/context.ts';
import type { Environment } from './tabs/environment.ts';
import { localEnvironment } from './tabs/local.ts';
import { type Access, type Create, findUnkeyed, type Unlock, unlockVolume } from './unlock.ts';

const CACHE_BYTES = 32 * 1024 * 1024;

export interface EngineOptions extends Partial<Credentials>, Access, DriverEvents {
  /** Whether an empty store gets a new volume. If not, opening it is `ENOENT`. Default: it does. */
  create?: boolean;
  /** Flush every commit to disk. */
  strict?: boolean;
  /** Default: that of engines in one thread. */
  environment?: Environment;
  cacheBytes?: number;
  /** The most data in one commit: an even number of pages. */
  batchBytes?: number;
  limits?: LogLimits;
}

type Placed = EngineOptions & { environment: Environment };

/** Starts an engine on the volume in `store`. The engine closes the store when it ends. */
export function openEngine(store: Store, options: EngineOptions = {}): Promise<Engine> {
  return start(store, { ...options, environment: options.environment ?? localEnvironment() }, unlockVolume, Checks);
}

/** The same without `key` and `check`, whose code a bundle that has only this leaves out. */
export function openSmallEngine(store: Store, options: Omit<Placed, 'key'>): Promise<Engine> {
  return start(store, options, findUnkeyed);
}

async function start(rawStore: Store, options: Placed, unlock: Unlock, Checker?: typeof Checks): Promise<Engine> {
  const { uid = 0, gid = 0, umask = 0o022, readOnly = false, noctime, nomtime } = options;
  const { create = true, strict = false, environment, onClose, onError } = options;
  const { cacheBytes = CACHE_BYTES, batchBytes = BATCH_BYTES, limits = LOG_LIMITS } = options;
  const credentials = { uid, gid, umask, readOnly, noctime, nomtime };
  const make: Create = (codec, lock) =>
    codec.wrap(rawStore).write(newVolumeWrite({ codec: codec.name, lock }, credentials, environment));
  try {
    const { head, codec, keyring } = await unlock(rawStore, options, create ? make : undefined);
    if (rawStore.dataLoss) onError?.(rawStore.dataLoss);
    return new Engine(codec.wrap(rawStore), head, {
      keyring,
      Checker,
      credentials,
      environment,
      strict,
      cacheBytes,
      batchBytes,
      limits,
      onClose,
      onError,
    });
  } catch (error) {
    rawStore.close();
    throw error;
  }
}
