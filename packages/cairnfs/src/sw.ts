/** `cairnfs/sw`: serving volumes from a service worker of the app's own. */
import { provideEngine } from './engine-slot.ts';
import { inThread } from './in-thread.ts';

export type {
  Handler,
  HandlerInput,
  HandlerPlugin,
  Hooks,
  SiteOptions,
  Transform,
  TransformInput,
  TransformResult,
} from '@cairnfs/sw';
export { createHandler, type HandlerOptions } from './serving/create-handler.ts';
export { serveRoutes } from './serving/worker.ts';
export { installApp, type Installed, type InstallOptions } from './offline/install-app.ts';
export { type OfflineFiles, serveOffline } from './offline/worker.ts';
export { openVolume } from './open-in-thread.ts';
export type { VolumeOptions } from './options.ts';
export type { Volume } from './volume.ts';
export { deleteVolume, listVolumes } from './volumes.ts';

// A service worker may not use `import()`. With this, the `openVolume` of `cairnfs` has no need to.
provideEngine(inThread);
