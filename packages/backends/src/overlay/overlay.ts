import { fsError, invalidType } from '@cairnfs/core';
import { type Backend, defineBackend } from '../backend.ts';
import { OverlayDriver } from './driver.ts';

function requireBackend(name: string, value: Backend): void {
  if (typeof value?.open !== 'function') throw invalidType(name, 'a backend, such as memory()', value);
}

/**
 * Shows the files of `lower`, and keeps every change to them in `upper`, deletions too. `lower` is never written, and
 * a file is copied only when it is changed.
 */
export function overlay(lower: Backend, upper: Backend): Backend {
  requireBackend('lower', lower);
  requireBackend('upper', upper);
  if (lower === upper) throw fsError('EINVAL', { detail: "an overlay's two layers must be different backends" });
  return defineBackend('overlay', async (given) => {
    const options = { ...given, sync: false };
    const opening = [lower.open({ ...options, readOnly: true }), upper.open(options)] as const;
    try {
      return await OverlayDriver.open(...(await Promise.all(opening)), given.uid);
    } catch (error) {
      await Promise.allSettled(opening.map(async (layer) => (await layer).close()));
      throw error;
    }
  });
}
