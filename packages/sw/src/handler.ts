import type { RouteHandlerObject, RouteMatchCallback } from 'workbox-core';
import { watchLifetime } from './lifetime.ts';
import { isUnderPrefix } from './location.ts';
import { respond } from './respond.ts';
import type { Site } from './site.ts';

/** A `FetchEvent`, the options that Workbox passes to a route, or a bare `Request`. */
export type HandlerInput = Request | { readonly request: Request | string; readonly event?: unknown };

/** Answers the requests under one prefix. Both functions work detached. */
export interface Handler {
  /** Whether the request is under the prefix. Synchronous, so it can decide whether to call `respondWith`. */
  match: (input: HandlerInput) => boolean;
  /** The response to the request. A failure is a status, not a rejection. */
  handle: (input: HandlerInput) => Promise<Response>;
}

function requestOf(input: HandlerInput): Request {
  if (!('request' in input)) return input;
  return typeof input.request === 'string' ? new Request(input.request) : input.request;
}

function eventOf(input: HandlerInput): unknown {
  return 'waitUntil' in input ? input : 'event' in input ? input.event : undefined;
}

/** A site as a handler. The public type names nothing from Workbox, so that users need none of its types. */
export function driverHandler(site: Site): Handler {
  watchLifetime();
  const handler: Handler = {
    match: (input) => isUnderPrefix(new URL(requestOf(input).url), site.prefix),
    handle: (input) => respond(requestOf(input), site, eventOf(input)),
  };
  return handler satisfies RouteHandlerObject & { match: RouteMatchCallback };
}
