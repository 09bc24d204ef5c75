export { driverHandler, type Handler, type HandlerInput } from './handler.ts';
export { isUnderPrefix, parsePrefix, urlOfPath } from './location.ts';
export { parseSiteOptions, type SiteOptions } from './site.ts';
