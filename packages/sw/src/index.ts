export { driverHandler, type Handler, type HandlerInput } from './handler.ts';
export { isUnderPrefix, parsePrefix, urlOfPath } from './location.ts';
export { respond } from './respond.ts';
export { parseSiteOptions, type Site, type SiteOptions, type SiteSettings } from './site.ts';
