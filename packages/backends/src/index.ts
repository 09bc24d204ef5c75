export { type Backend, type BackendOptions, type BackendTraits, defineBackend, type OpenBackend } from './backend.ts';
export { memory } from './memory.ts';
export { overlay } from './overlay/overlay.ts';
export { webStorage, type WebStorageOptions } from './web-storage/web-storage.ts';
export type { MountInfo } from './mounts/table.ts';
export { volumeBackend, type VolumeHandle, type VolumeSource } from './volume-backend.ts';
