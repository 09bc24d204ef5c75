import { inThread } from './in-thread.ts';
import { openHandle } from './opening.ts';
import { invalidArgument, type VolumeOptions } from './options.ts';
import type { Volume } from './volume.ts';

/** `openVolume` for a service worker: it runs the engine in the calling thread, and never uses `import()`. */
export function openVolume(name: string, options?: VolumeOptions): Promise<Volume> {
  return openHandle(name, options, (_name, checked, events) => {
    const { store = 'indexeddb', worker = false, sync } = checked;
    if (store === 'indexeddb' && sync !== 'mirror' && (worker !== false || sync === 'blocking')) {
      throw invalidArgument("The openVolume of 'cairnfs/sw' starts no worker. Import the one of 'cairnfs'");
    }
    return inThread.open(name, checked, events);
  });
}
