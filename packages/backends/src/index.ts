export { type Backend, type BackendOptions, defineBackend, type OpenBackend } from './backend.ts';
export { memory } from './memory.ts';
export { overlay } from './overlay/overlay.ts';
export { webStorage, type WebStorageOptions } from './web-storage/web-storage.ts';
