import { openEngine, openMirror } from '@cairnfs/engine';
import { MemoryStore } from '@cairnfs/store';
import { type Backend, defineBackend } from './backend.ts';

/** An empty filesystem in this thread's memory. Its files last as long as the returned object, across mounts. */
export function memory(): Backend {
  const store = new MemoryStore();
  return defineBackend('memory', ({ sync, ...options }) =>
    sync ? openMirror(store, { ...options, mirrorBytes: Infinity }) : openEngine(store, options),
  );
}
