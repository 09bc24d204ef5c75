export { type Backend, type BackendOptions, defineBackend, type OpenBackend } from './backend.ts';
export { memory } from './memory.ts';
