/** The options of `openVolume`, and the one place that checks them. */

import type { Backend, VolumeHandle } from '@cairnfs/backends';
import type { VolumeKey } from '@cairnfs/core';
import type { EngineOptions } from '@cairnfs/engine';
import type { Store } from '@cairnfs/store';
import { KEY_KINDS, toKey } from './key.ts';

/** The options of `openVolume`. One that is not known is refused. */
export interface VolumeOptions {
  /**
   * Where the volume is kept. Default: `'indexeddb'`. A volume in `'memory'` also works in Node, is shared by the
   * handles of the same name in one thread, and lasts until `deleteVolume`.
   */
  store?: 'indexeddb' | 'memory' | Store | undefined;
  /**
   * The worker that runs the engine. Default: the bundled one. Give the URL of a copy of
   * `cairnfs/cairnfs-worker.js`, or a function that starts it as a module worker; `false` runs the engine in the
   * calling thread. Only a volume in IndexedDB has a worker.
   */
  worker?: string | URL | (() => Worker) | boolean | undefined;
  /**
   * When a call that writes resolves. `'committed'`, the default: once it is stored, and safe from a closed or
   * crashed tab. `'strict'`: once it is on the disk, and safe from a power cut. `'deferred'`: at once, and it
   * is stored behind; a crash keeps the calls up to some point, and `flush()` waits for all.
   */
  durability?: 'committed' | 'strict' | 'deferred' | undefined;
  /**
   * Turns on the `*Sync` calls. `'blocking'`, in a worker: each waits until it is stored. `'mirror'`, anywhere: the
   * whole volume is kept in this thread's memory, and every call is answered from there and stored afterwards.
   */
  sync?: 'blocking' | 'mirror' | undefined;
  /** The most memory that a mirror may take. Past it, opening or writing is `ENOMEM`. Default: 256 MiB. */
  mirrorBytes?: number | undefined;
  /**
   * How long to wait for one IndexedDB transaction, in milliseconds, before a call is `EBUSY`. Another tab that is
   * frozen can hold the database. Default: 60,000.
   */
  transactionTimeout?: number | undefined;
  /**
   * Encrypts a new volume, and opens one that is encrypted: a passphrase, a pair of them, 32 random bytes, or a
   * `CryptoKey`. Without it nothing can be read, so a key that is lost takes the files with it.
   */
  key?: VolumeKey | ArrayBuffer | undefined;
  /** The user whose permissions apply, and who owns new files. Default: 0, root. */
  uid?: number | undefined;
  /** That user's group. Default: 0. */
  gid?: number | undefined;
  /** Permission bits that new files and directories do not get. Default: `0o022`. */
  umask?: number | undefined;
  /** Every change is refused with `EROFS`. */
  readOnly?: boolean | undefined;
  /** Changes through this handle leave `ctime` as it is. */
  noctime?: boolean | undefined;
  /** Changes through this handle leave `mtime` as it is, but for those that set it, such as `utimes`. */
  nomtime?: boolean | undefined;
  /** What to mount, by path, before the handle is given out. If one fails, so does opening. */
  mounts?: Readonly<Record<string, Backend | VolumeHandle>> | undefined;
}

type Rule = [accepts: (value: unknown) => boolean, expected: string];

const isIntegerUpTo = (max: number, value: unknown): boolean =>
  typeof value === 'number' && Number.isInteger(value) && value >= 0 && value <= max;

const isStore = (value: unknown): boolean =>
  ['read', 'write', 'close'].every(
    (method) => typeof (Object(value) as Record<string, unknown>)[method] === 'function',
  );

export const MOUNTABLE = "a volume, or a backend from 'cairnfs/backends' (for a Driver, see defineBackend)";

export const isMountable = (value: unknown): value is Backend | VolumeHandle =>
  'Table' in Object(value) || 'ownDriver' in Object(value);

const BOOLEAN: Rule = [(value) => typeof value === 'boolean', 'a boolean'];
const POSITIVE: Rule = [(value) => typeof value === 'number' && value > 0, 'a positive number'];
const ID: Rule = [(value) => isIntegerUpTo(2 ** 32 - 2, value), 'an integer from 0 to 4294967294'];

const RULES: Record<keyof VolumeOptions, Rule> = {
  store: [(value) => value === 'indexeddb' || value === 'memory' || isStore(value), "'indexeddb', 'memory' or a Store"],
  worker: [
    (value) => ['string', 'function', 'boolean'].includes(typeof value) || value instanceof URL,
    'a URL, a function that returns a Worker, or false',
  ],
  durability: [
    (value) => value === 'committed' || value === 'strict' || value === 'deferred',
    "'committed', 'strict' or 'deferred'",
  ],
  sync: [(value) => value === 'blocking' || value === 'mirror', "'blocking' or 'mirror'"],
  mirrorBytes: POSITIVE,
  transactionTimeout: POSITIVE,
  key: [(value) => toKey(value) !== undefined, KEY_KINDS],
  uid: ID,
  gid: ID,
  umask: [(value) => isIntegerUpTo(0o777, value), 'an integer from 0 to 0o777'],
  readOnly: BOOLEAN,
  noctime: BOOLEAN,
  nomtime: BOOLEAN,
  mounts: [
    (value) =>
      Object.prototype.toString.call(value) === '[object Object]' && Object.values(value as object).every(isMountable),
    "an object that gives for each path a volume, or a backend from 'cairnfs/backends'",
  ],
};

/** Where storage is blocked even reading `indexedDB` can throw, so this does not read it. */
export const hasIndexedDB = (): boolean => 'indexedDB' in globalThis;

export const needsWholeEngine = ({ key, durability }: VolumeOptions): boolean =>
  key !== undefined || durability === 'deferred';

export function invalidArgument(message: string): TypeError {
  return Object.assign(new TypeError(message), { code: 'ERR_INVALID_ARG_VALUE' });
}

export function requireName(name: unknown): string {
  if (typeof name === 'string' && name !== '') return name;
  throw invalidArgument("A volume's name must be a string that is not empty");
}

/** An option that is not known is refused: one that was ignored could leave data less safe than its owner thinks. */
export function readOptions(given: unknown = {}): { options: VolumeOptions; engine: EngineOptions } {
  if (typeof given !== 'object' || given === null) throw invalidArgument('The options must be an object');
  for (const [name, value] of Object.entries(given)) {
    if (value === undefined) continue;
    if (!Object.hasOwn(RULES, name)) {
      throw invalidArgument(`There is no option '${name}'. The options are ${Object.keys(RULES).join(', ')}`);
    }
    const [accepts, expected] = RULES[name as keyof VolumeOptions];
    if (!accepts(value)) throw invalidArgument(`The option '${name}' must be ${expected}`);
  }
  const { key: givenKey } = given as VolumeOptions;
  const key = givenKey === undefined ? undefined : toKey(givenKey);
  const options: VolumeOptions = key ? { ...given, key } : given;
  if (options.mirrorBytes !== undefined && options.sync !== 'mirror') {
    throw invalidArgument("The option 'mirrorBytes' needs sync: 'mirror'");
  }
  if (options.transactionTimeout !== undefined && typeof options.store === 'object') {
    throw invalidArgument("With a store of your own, give the option 'transactionTimeout' to its IndexedDBStore");
  }
  const { uid, gid, umask, readOnly, noctime, nomtime, durability } = options;
  return { options, engine: { key, uid, gid, umask, readOnly, noctime, nomtime, strict: durability === 'strict' } };
}
