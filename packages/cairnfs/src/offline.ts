/** `cairnfs/offline`: what a page knows of its offline app. */
export {
  offlineApp,
  type OfflineApp,
  type OfflineEventName,
  registerOffline,
  type RegisterOptions,
} from './offline/page.ts';
