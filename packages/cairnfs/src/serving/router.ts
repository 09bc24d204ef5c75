import { isFsError } from '@cairnfs/core';
import { type Handler, passToNetwork } from '@cairnfs/sw';
import { Patience } from './patience.ts';
import type { Route } from './routes.ts';

/** A worker's copy of the stored routes. */
export class Router {
  readonly #load: () => Promise<Route[]>;
  readonly #handlerOf: (route: Route) => Handler;
  readonly #patience = new Patience();
  /** Longest prefix first, as they were last read. */
  #handlers: Handler[] = [];
  /** False while a read is under way, and after one has failed. */
  #isCurrent = false;
  /** The newest read, while it is under way. Requests wait for `waiting`, which ends with it or with the patience. */
  #latest: { reading: Promise<Handler[]>; waiting: Promise<Handler[]> } | undefined;

  constructor(load: () => Promise<Route[]>, handlerOf: (route: Route) => Handler) {
    this.#load = load;
    this.#handlerOf = handlerOf;
  }

  /** Reads the routes again. Requests that arrive meanwhile wait for the result, for a while. */
  reload(): Promise<Handler[]> {
    const reading = this.#read();
    const settled = this.#settle(reading);
    const waiting = this.#patience.allows(settled).then((isInTime) => (isInTime ? settled : this.#handlers));
    this.#isCurrent = false;
    this.#latest = { reading, waiting };
    return reading;
  }

  async #read(): Promise<Handler[]> {
    const routes = await this.#load();
    return routes.toSorted((a, b) => b.prefix.length - a.prefix.length).map(this.#handlerOf);
  }

  /** Gives the routes to go by once `reading` has ended. */
  async #settle(reading: Promise<Handler[]>): Promise<Handler[]> {
    const isLatest = (): boolean => this.#latest?.reading === reading;
    // Storage that is held is asked until it answers, so that no request has to wait for it a second time.
    const ifFailed = (error: unknown): Promise<Handler[] | undefined> | undefined =>
      isLatest() && isFsError(error, 'EBUSY') ? this.#read().catch(ifFailed) : undefined;
    const handlers = await reading.catch(ifFailed);
    if (isLatest()) {
      this.#latest = undefined;
      this.#isCurrent = handlers !== undefined;
      this.#handlers = handlers ?? this.#handlers;
    }
    // Broken storage must not take the app's own pages off the network.
    return handlers ?? [];
  }

  /**
   * The response to a request, or nothing to leave it to the browser. That choice cannot wait for storage, so
   * while the routes are unknown every request is taken, and one that proves to have no route is fetched as it is.
   * If storage keeps them waiting too long, requests go by the routes that were last known, if any.
   * `fallback` is asked for each request without a route, before the network is.
   */
  route(
    request: Request,
    event?: unknown,
    fallback?: () => Promise<Response> | undefined,
  ): Promise<Response> | undefined {
    const answer = (handlers: Handler[]): Promise<Response> | undefined =>
      handlers.find((handler) => handler.match(request))?.handle({ request, event }) ?? fallback?.();
    if (this.#isCurrent) return answer(this.#handlers);
    if (!this.#latest) void this.reload();
    if (this.#patience.isSpent) return answer(this.#handlers);
    return this.#latest!.waiting.then((handlers) => answer(handlers) ?? passToNetwork(request, event));
  }
}
