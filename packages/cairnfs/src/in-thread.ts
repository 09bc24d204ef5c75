/** Every engine that runs in the calling thread. A page loads this only when it needs one: see `load-engine.ts`. */

import type { Driver, DriverEvents } from '@cairnfs/core';
import { openMirror } from '@cairnfs/engine';
import { MemoryVolume } from './in-memory.ts';
import { openInPlace } from './in-place.ts';
import { engineFor } from './open-engine.ts';
import { readOptions, type VolumeOptions } from './options.ts';

const inMemory = new Map<string, MemoryVolume>();

function open(name: string, given: VolumeOptions, events: DriverEvents): Promise<Driver> {
  const { options, engine } = readOptions(given);
  const { store = 'indexeddb', sync, mirrorBytes, transactionTimeout } = options;
  if (store === 'memory') {
    const memory = inMemory.get(name) ?? new MemoryVolume();
    inMemory.set(name, memory);
    return memory.open(options, engine, events);
  }
  const local = { ...engine, ...events, mirrorBytes };
  const start = sync ? openMirror : engineFor(options);
  return store === 'indexeddb' ? openInPlace(name, { ...local, transactionTimeout }, start) : start(store, local);
}

export interface InThread {
  open: typeof open;
  inMemory: Map<string, MemoryVolume>;
}

export const inThread: InThread = { open, inMemory };
