import { describeError, fsError } from '@cairnfs/core';
import type { LoadAdapter } from './mounting.ts';

/** Fetches what it takes to mount a volume. Any other backend brings that along. */
export const loadAdapter: LoadAdapter = async () => {
  try {
    return (await import('./volume-adapter.ts')).adapter;
  } catch (error) {
    const detail = `the mount table failed to load: ${describeError(error)}; mount volumeBackend(volume) instead`;
    throw fsError('EIO', { detail });
  }
};
