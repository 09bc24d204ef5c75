/** The volume behind `cairnfs/fs`. Nothing is opened until it is used. */

import { type AbortableDriver, fsError } from '@cairnfs/core';
import { openVolume } from './open-volume.ts';
import { readOptions, requireName, type VolumeOptions } from './options.ts';
import type { Volume } from './volume.ts';

/** Something that was asked before the volume was open. */
interface Early {
  start(driver: AbortableDriver): void;
  fail(error: unknown): void;
}

let chosen: { name: string; options: VolumeOptions } = { name: 'default', options: {} };
let opening: Promise<Volume> | undefined;
let opened: AbortableDriver | undefined;
let isClosed = false;
const early: Early[] = [];

/**
 * Chooses the volume behind `cairnfs/fs`, and its options. Call it before the first use, or after that volume has
 * closed. Without it, the volume is called `'default'` and has the default options.
 */
export function configureDefaultVolume(name: string, options?: VolumeOptions): void {
  const choice = { name: requireName(name), options: { ...readOptions(options).options } };
  if (opening && !isClosed) {
    const detail = `cairnfs/fs already uses the volume "${chosen.name}"; call configureDefaultVolume() before any fs call`;
    throw fsError('EBUSY', { detail });
  }
  chosen = choice;
  opening = opened = undefined;
  isClosed = false;
}

/** The volume behind `cairnfs/fs`, which this opens if need be. Once it resolves, `*Sync` calls can work. */
export function defaultVolume(): Promise<Volume> {
  return (opening ??= openVolume(chosen.name, chosen.options).then(
    (volume) => {
      opened = volume.driver;
      for (const each of early.splice(0)) each.start(opened);
      volume.addEventListener('close', () => (isClosed = true));
      return volume;
    },
    (error: unknown) => {
      // The next use tries again.
      opening = undefined;
      for (const each of early.splice(0)) each.fail(error);
      throw error;
    },
  ));
}

function whenOpen(each: Early): void {
  if (opened) return each.start(opened);
  early.push(each);
  // The calls report a failure.
  defaultVolume().catch(() => {});
}

/** Throws, with what to do about it, unless the default volume can answer synchronous calls now. */
export function requireSync(): void {
  if (opened?.callSync) return;
  const detail = chosen.options.sync
    ? 'the default volume is not open yet: await defaultVolume() before the first synchronous call'
    : "synchronous calls are off: call configureDefaultVolume(name, { sync: 'blocking' or 'mirror' }), then await defaultVolume()";
  throw fsError(chosen.options.sync ? 'EAGAIN' : 'ENOSYS', { detail });
}

/** Passes everything on to the default volume, in the order it was asked. */
export const defaultDriver: AbortableDriver = {
  call(request, signal) {
    if (opened) return opened.call(request, signal);
    return new Promise((resolve, fail) => whenOpen({ start: (driver) => resolve(driver.call(request, signal)), fail }));
  },
  get callSync() {
    return opened?.callSync?.bind(opened);
  },
  watch(listener) {
    let isStopped = false;
    let stop: (() => void) | undefined;
    whenOpen({ start: (driver) => void (isStopped || (stop = driver.watch(listener))), fail() {} });
    return () => {
      isStopped = true;
      stop?.();
    };
  },
  close: async () => (await opening)?.close(),
};
