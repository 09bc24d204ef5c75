import type { Handler } from '@cairnfs/sw';
import type { Route } from './routes.ts';

/** A worker's copy of the stored routes. */
export class Router {
  readonly #load: () => Promise<Route[]>;
  readonly #handlerOf: (route: Route) => Handler;
  /** Longest prefix first. Unknown while a read is under way, and after one has failed. */
  #handlers: Handler[] | undefined;
  #reading: Promise<Handler[]> | undefined;

  constructor(load: () => Promise<Route[]>, handlerOf: (route: Route) => Handler) {
    this.#load = load;
    this.#handlerOf = handlerOf;
  }

  /** Reads the routes again. Requests that arrive meanwhile wait for the result. */
  reload(): Promise<Handler[]> {
    const reading = this.#load().then((routes) =>
      routes.toSorted((a, b) => b.prefix.length - a.prefix.length).map(this.#handlerOf),
    );
    const settle = (handlers?: Handler[]): void => {
      if (this.#reading !== reading) return;
      this.#reading = undefined;
      this.#handlers = handlers;
    };
    reading.then(settle, () => settle());
    this.#handlers = undefined;
    this.#reading = reading;
    return reading;
  }

  /**
   * The response to a request, or nothing to leave it to the browser. That choice cannot wait for storage, so
   * while the routes are unknown every request is taken, and one that proves to have no route is fetched as it is.
   * `fallback` is asked for each request without a route, before the network is.
   */
  route(
    request: Request,
    event?: unknown,
    fallback?: () => Promise<Response> | undefined,
  ): Promise<Response> | undefined {
    const answer = (handlers: Handler[]): Promise<Response> | undefined =>
      handlers.find((handler) => handler.match(request))?.handle({ request, event }) ?? fallback?.();
    if (this.#handlers) return answer(this.#handlers);
    return (this.#reading ?? this.reload()).then(
      (handlers) => answer(handlers) ?? fetch(request),
      // Broken storage must not take the app's own pages off the network.
      () => fallback?.() ?? fetch(request),
    );
  }
}
