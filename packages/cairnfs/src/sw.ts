/** `cairnfs/sw`: serving volumes from a service worker of the app's own. */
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
export { serveOffline } from './offline/worker.ts';
