import type { Backend } from '@cairnfs/backends';
import type { VolumeKey } from '@cairnfs/core';
import {
  checkOptionNames,
  driverHandler,
  type Handler,
  type Hooks,
  parseHooks,
  parsePrefix,
  parseSiteOptions,
  type SiteOptions,
} from '@cairnfs/sw';
import { KEY_KINDS, toKey } from '../key.ts';
import { driverOf } from './engines.ts';
import { withMounts } from './mounted.ts';
import { following } from './reopening.ts';

/** What `createHandler` serves, and where. */
export interface HandlerOptions extends SiteOptions, Hooks {
  /** The name given to `openVolume`. While there is no such volume, every request is a 404. */
  volume: string;
  /** The URL path to answer under, such as `/preview/`. A relative one starts at the worker's script. */
  prefix: string;
  /**
   * The key of an encrypted volume, or a function that is asked for it whenever the volume has to be opened.
   * Without one, a page that has called `serve` on the volume is asked. With neither, the response is 423.
   */
  key?: VolumeKey | (() => VolumeKey | undefined | Promise<VolumeKey | undefined>) | undefined;
  /** Backends from `cairnfs/backends` by their paths in the volume, served as part of it. */
  mounts?: Readonly<Record<string, Backend>> | undefined;
}

async function keyOf({ key }: HandlerOptions): Promise<VolumeKey | undefined> {
  const given = typeof key === 'function' ? await key() : key;
  const checked = given === undefined ? given : toKey(given);
  if (given !== undefined && !checked) throw new TypeError(`The "key" option must give ${KEY_KINDS}`);
  return checked;
}

/**
 * Serves a volume from a service worker, whether or not a tab is open. The volume is opened on the first request.
 *
 * @example
 * const handler = createHandler({ volume: 'site', prefix: '/preview/' });
 * self.addEventListener('fetch', (event) => {
 *   if (handler.match(event)) event.respondWith(handler.handle(event));
 * });
 * // or, with Workbox: registerRoute(handler.match, handler);
 */
export function createHandler(options: HandlerOptions): Handler {
  const volume: unknown = options?.volume;
  if (typeof volume !== 'string' || volume === '') {
    throw new TypeError('The "volume" option must be the name of a volume');
  }
  checkOptionNames(options, ['volume', 'prefix', 'key', 'mounts', 'transform', 'plugins']);
  const settings = parseSiteOptions(options);
  const open = () => driverOf(volume, settings.writable, () => keyOf(options));
  const openMounted = withMounts(open, options.mounts, !settings.writable);
  return driverHandler({
    ...settings,
    ...parseHooks(options),
    prefix: parsePrefix(options.prefix, location.href),
    driver: () => following(openMounted),
  });
}
