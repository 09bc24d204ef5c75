import { type DriverEvents, fsError, isFsError } from '@cairnfs/core';
import { type Codec, plainCodec, type Store } from '@cairnfs/store';
import { LOG_LIMITS, type LogLimits } from './commit/journal.ts';
import { newVolumeWrite } from './commit/new-volume.ts';
import { readWithRetries } from './commit/faults.ts';
import { Engine } from './engine.ts';
import { damagedHead, parseHead } from './format/head.ts';
import { withPrefix } from './format/keys.ts';
import { BATCH_BYTES } from './scheduler.ts';
import type { Credentials } from './state/context.ts';
import type { Environment } from './tabs/environment.ts';
import { localEnvironment } from './tabs/local.ts';

const CACHE_BYTES = 32 * 1024 * 1024;

export interface EngineOptions extends Partial<Credentials>, DriverEvents {
  /** Whether an empty store gets a new volume. If not, opening it is `ENOENT`. Default: it does. */
  create?: boolean;
  /** Flush every commit to disk. */
  strict?: boolean;
  /** Default: that of engines in one thread. */
  environment?: Environment;
  codec?: Codec;
  cacheBytes?: number;
  /** The most data in one commit: an even number of pages. */
  batchBytes?: number;
  limits?: LogLimits;
}

const noSuchVolume = (): Error => fsError('ENOENT', { detail: 'there is no such volume' });

async function findHead(store: Store, create: (() => Promise<unknown>) | undefined): Promise<string> {
  for (let tries = 0; ; tries++) {
    const { head } = await readWithRetries(store, []).catch((error: unknown) => {
      throw !create && isFsError(error, 'ENODEV') ? noSuchVolume() : error;
    });
    if (head !== undefined) return head;
    // Records with no head are a damaged volume, not an empty one, and must not be written over.
    const again = await readWithRetries(store, [{ ...withPrefix('i'), limit: 1 }]);
    if (again.head !== undefined) return again.head;
    if (again.entries[0]!.length > 0 || tries === 2) throw damagedHead();
    if (!create) throw noSuchVolume();
    await create();
  }
}

/** Starts an engine on the volume in `rawStore`. The engine closes the store when it ends. */
export async function openEngine(rawStore: Store, options: EngineOptions = {}): Promise<Engine> {
  const { uid = 0, gid = 0, umask = 0o022, readOnly = false, noctime, nomtime } = options;
  const { create = true, strict = false, onClose, onError } = options;
  const { environment = localEnvironment(), codec = plainCodec } = options;
  const { cacheBytes = CACHE_BYTES, batchBytes = BATCH_BYTES, limits = LOG_LIMITS } = options;
  const credentials = { uid, gid, umask, readOnly, noctime, nomtime };
  const store = codec.wrap(rawStore);
  try {
    // If another engine makes the volume first, this write does not apply, and we open that one.
    const make = (): Promise<boolean> => store.write(newVolumeWrite(codec.name, credentials, environment));
    const head = await findHead(store, create ? make : undefined);
    const stored = parseHead(head).codec;
    if (stored !== codec.name) throw fsError('EMEDIUMTYPE', { detail: `the volume needs the codec ${stored}` });
    return new Engine(store, head, {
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
    store.close();
    throw error;
  }
}
