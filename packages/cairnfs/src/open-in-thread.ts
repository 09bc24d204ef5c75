import { ShareHost } from './confinement/host.ts';
import { hosting } from './confinement/shares.ts';
import { volumeBackend } from '@cairnfs/backends';
import { inThread } from './in-thread.ts';
import { type OpenDriver, openHandle } from './opening.ts';
import { invalidArgument, type VolumeOptions } from './options.ts';
import type { Volume } from './volume.ts';

/** `openVolume` for a service worker: it runs the engine in the calling thread, and never uses `import()`. */
export function openVolume(name: string, options?: VolumeOptions): Promise<Volume> {
  hosting.load = async () => ShareHost;
  const open: OpenDriver = (_name, checked, events) => {
    const { store = 'indexeddb', worker = false, sync } = checked;
    if (store === 'indexeddb' && sync !== 'mirror' && (worker !== false || sync === 'blocking')) {
      throw invalidArgument("The openVolume of 'cairnfs/sw' starts no worker. Import the one of 'cairnfs'");
    }
    return inThread.open(name, checked, events);
  };
  return openHandle(name, options, open, async () => volumeBackend);
}
