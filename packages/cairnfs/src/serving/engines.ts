/**
 * A service worker's engines: one for each volume, however many handlers serve it, and a second for those that may
 * write. Each lasts until the browser stops the worker.
 */
import type { DataKey, Driver, VolumeKey } from '@cairnfs/core';
import { openInPlace } from '../in-place.ts';
import { withBusyStorage } from './busy-storage.ts';
import { dataKeys, openUnlocked } from './keys.ts';

const readers = new Map<string, Promise<Driver>>();
const writers = new Map<string, Promise<Driver>>();

/** Without a key from `ownKey`, an encrypted volume gets one from a page. */
export function driverOf(
  volume: string,
  writable: boolean,
  ownKey: () => Promise<VolumeKey | undefined>,
): Promise<Driver> {
  const drivers = writable ? writers : readers;
  const known = drivers.get(volume);
  if (known) return known;
  const forget = (): void => {
    if (drivers.get(volume) === opening) drivers.delete(volume);
  };
  const open = (key: VolumeKey | DataKey | undefined): Promise<Driver> =>
    openInPlace(volume, { key, create: false, readOnly: !writable, onClose: forget }).then(withBusyStorage);
  const opening = ownKey().then((key) => (key === undefined ? openUnlocked(volume, open) : open(key)));
  opening.catch(forget);
  drivers.set(volume, opening);
  return opening;
}

/** Forgets a volume's key, and closes the engines that have it. The next request asks the pages again. */
export function lockVolume(volume: string): void {
  dataKeys.delete(volume);
  for (const drivers of [readers, writers]) {
    drivers
      .get(volume)
      ?.then((driver) => driver.close())
      .catch(() => {});
    drivers.delete(volume);
  }
}
