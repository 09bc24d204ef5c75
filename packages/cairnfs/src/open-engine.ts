import type { Driver } from '@cairnfs/core';
import { type EngineOptions, openDeferred, openEngine } from '@cairnfs/engine';
import type { Store } from '@cairnfs/store';
import type { VolumeOptions } from './options.ts';

export type OpenEngine = (store: Store, options: EngineOptions) => Promise<Driver>;

/** The kind of engine that a handle's `durability` asks for. */
export function engineFor({ durability }: VolumeOptions): OpenEngine {
  return durability === 'deferred' ? openDeferred : openEngine;
}
