import { openEngine, openMirror } from '@cairnfs/engine';
import { MemoryStore } from '@cairnfs/store';
import { type Backend, defineBackend, type OpenBackend } from './backend.ts';

/** An empty filesystem in this thread's memory. Its files last as long as the returned object, across mounts. */
export function memory(): Backend {
  const store = new MemoryStore();
  const open: OpenBackend = ({ sync, ...options }) =>
    sync ? openMirror(store, { ...options, mirrorBytes: Infinity }) : openEngine(store, options);
  return defineBackend('memory', open, { confines: true });
}
