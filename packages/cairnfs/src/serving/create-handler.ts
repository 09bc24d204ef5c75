import type { Driver } from '@cairnfs/core';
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
import { openInPlace } from '../in-place.ts';

/** What `createHandler` serves, and where. */
export interface HandlerOptions extends SiteOptions, Hooks {
  /** The name given to `openVolume`. While there is no such volume, every request is a 404. */
  volume: string;
  /** The URL path to answer under, such as `/preview/`. A relative one starts at the worker's script. */
  prefix: string;
}

/**
 * One engine for each volume, however many handlers serve it, and a second for those that may write. Each lasts
 * until the browser stops the worker.
 */
const readers = new Map<string, Promise<Driver>>();
const writers = new Map<string, Promise<Driver>>();

function driverOf(volume: string, writable: boolean): Promise<Driver> {
  const drivers = writable ? writers : readers;
  const known = drivers.get(volume);
  if (known) return known;
  const forget = (): void => {
    if (drivers.get(volume) === opening) drivers.delete(volume);
  };
  const opening = openInPlace(volume, { create: false, readOnly: !writable, onClose: forget });
  opening.catch(forget);
  drivers.set(volume, opening);
  return opening;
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
  checkOptionNames(options, ['volume', 'prefix', 'transform', 'plugins']);
  const settings = parseSiteOptions(options);
  return driverHandler({
    ...settings,
    ...parseHooks(options),
    prefix: parsePrefix(options.prefix, location.href),
    driver: () => driverOf(volume, settings.writable),
  });
}
