export type { Engine } from './engine.ts';
export { openMirror } from './write-behind/mirror.ts';
export { type EngineOptions, openEngine, openSmallEngine } from './open.ts';
export { browserEnvironment } from './tabs/browser.ts';
export type { Environment } from './tabs/environment.ts';
export { openDeferred } from './write-behind/deferred.ts';
