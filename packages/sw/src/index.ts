export { driverHandler, type Handler, type HandlerInput } from './handler.ts';
export { KEEP_ALIVE, passToNetwork, watchLifetime } from './lifetime.ts';
export { isUnderPrefix, parsePrefix, urlOfPath } from './location.ts';
export type { HandlerPlugin } from './plugins.ts';
export { respond } from './respond.ts';
export {
  checkOptionNames,
  type Hooks,
  parseHooks,
  parseSiteOptions,
  type Site,
  type SiteOptions,
  type SiteSettings,
} from './site.ts';
export { HttpError } from './status.ts';
export type { Transform, TransformInput, TransformResult } from './transform.ts';
