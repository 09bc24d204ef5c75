/** `cairnfs/sw`: serving volumes from a service worker of the app's own. */
export type { Handler, HandlerInput } from '@cairnfs/sw';
export { createHandler, type HandlerOptions } from './serving/create-handler.ts';
export { serveRoutes } from './serving/worker.ts';
