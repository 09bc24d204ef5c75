/** The callbacks of Workbox's plugins that do not concern a cache, called as its strategies call them. */

/** What every callback is given. */
export interface PluginCall {
  request: Request;
  /** The `FetchEvent`, if the handler was given one. */
  event: unknown;
  /** The plugin's own, for the length of one request. */
  state?: Record<string, unknown> | undefined;
}

type Maybe<T> = T | Promise<T>;

/** The part of a Workbox plugin that is used. */
export interface HandlerPlugin {
  handlerWillStart?(call: PluginCall): unknown;
  /** Storage, `transform` or the network has failed. The first response that a plugin gives is used. */
  handlerDidError?(call: PluginCall & { error: Error }): Maybe<Response | undefined>;
  handlerWillRespond?(call: PluginCall & { response: Response }): Maybe<Response>;
  handlerDidRespond?(call: PluginCall & { response?: Response | undefined }): unknown;
  handlerDidComplete?(call: PluginCall & { response?: Response | undefined; error?: Error | undefined }): unknown;
  /** This and the next two are for a request that falls through to the network. */
  requestWillFetch?(call: PluginCall): Maybe<Request>;
  fetchDidSucceed?(call: PluginCall & { response: Response }): Maybe<Response>;
  fetchDidFail?(call: PluginCall & { originalRequest: Request; error: Error }): unknown;
}

const asError = (thrown: unknown): Error => (thrown instanceof Error ? thrown : new Error(String(thrown)));

/** The plugins' part in one request. */
export class PluginRun {
  readonly #members: [plugin: HandlerPlugin, call: PluginCall][];
  #error: Error | undefined;

  constructor(plugins: readonly HandlerPlugin[], request: Request, event: unknown) {
    this.#members = plugins.map((plugin) => [plugin, { request, event, state: {} }]);
  }

  async willStart(): Promise<void> {
    for (const [plugin, call] of this.#members) await plugin.handlerWillStart?.({ ...call });
  }

  async fetch(original: Request): Promise<Response> {
    const isWatched = this.#members.some(([plugin]) => plugin.fetchDidFail);
    const originalRequest = isWatched ? original.clone() : original;
    let request = original;
    for (const [plugin, call] of this.#members) {
      request = (await plugin.requestWillFetch?.({ ...call, request })) ?? request;
    }
    let response: Response;
    try {
      response = await fetch(request);
    } catch (thrown) {
      const failure = { originalRequest, request, error: asError(thrown) };
      for (const [plugin, call] of this.#members) await plugin.fetchDidFail?.({ ...call, ...failure });
      throw thrown;
    }
    for (const [plugin, call] of this.#members) {
      response = (await plugin.fetchDidSucceed?.({ ...call, request, response })) ?? response;
    }
    return response;
  }

  async didError(thrown: unknown): Promise<Response | undefined> {
    const error = asError(thrown);
    for (const [plugin, call] of this.#members) {
      const response = await plugin.handlerDidError?.({ ...call, error });
      if (response) return response;
    }
    this.#error = error;
    return undefined;
  }

  async willRespond(original: Response): Promise<Response> {
    let response = original;
    try {
      for (const [plugin, call] of this.#members) {
        response = (await plugin.handlerWillRespond?.({ ...call, response })) ?? response;
      }
      return response;
    } catch (error) {
      // Frees the descriptor behind a body that will never be read.
      response.body?.cancel().catch(() => {});
      throw error;
    }
  }

  async didRespond(response: Response): Promise<void> {
    for (const [plugin, call] of this.#members) await plugin.handlerDidRespond?.({ ...call, response });
    const outcome = { response, error: this.#error };
    for (const [plugin, call] of this.#members) await plugin.handlerDidComplete?.({ ...call, ...outcome });
  }
}
