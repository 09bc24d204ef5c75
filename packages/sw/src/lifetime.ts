/**
 * Keeping a service worker running while it answers a request.
 *
 * A browser counts a fetch event as over once it has the headers, so a streamed body extends the event until it ends.
 * That is not enough in Firefox, which stops a worker a minute after its last event, and then ends the body as if it
 * were whole. Only an event from a page starts that minute again. So the worker asks the pages for a message, and if
 * none comes it fails the body while it still can.
 */

/** The `type` of the worker's request to a page, and of the page's answer. */
export const KEEP_ALIVE = 'cairnfs:keep-alive';

/** Chromium gives up on an event after five minutes, and by itself keeps a worker that is streaming. */
const EVENT_MS = 240_000;
/** Firefox's two limits, less 5 s: 30 s after the last event, and 30 s more while an event is extended. */
const LIMIT_MS = { idle: 25_000, extended: 55_000 };
/** The pages are asked once the worker has had no event for this long. */
const QUIET_MS = 10_000;
const LOOK_MS = 1000;
/** Past the first limit Firefox stops the worker as soon as the event ends, when the last bytes may not have left it. */
const DRAIN_MS = 2000;

declare const self: {
  clients: { matchAll(options: object): Promise<{ postMessage(message: unknown): void }[]> };
  addEventListener(type: 'fetch' | 'message', listener: (event: MessageEvent<unknown>) => void): void;
};

const isFirefoxWorker = (): boolean =>
  'ServiceWorkerGlobalScope' in globalThis && /\bGecko\/\d/.test(navigator.userAgent);

let isWatching = false;
let lastEventAt = 0;
let askedAt = -Infinity;

/** Starts to note the events that give the worker more time. Browsers want listeners added while the script starts. */
export function watchLifetime(): void {
  if (isWatching || !isFirefoxWorker()) return;
  isWatching = true;
  self.addEventListener('fetch', () => (lastEventAt = performance.now()));
  self.addEventListener('message', (event) => {
    // A message from a service worker gives no more time than its sender has.
    if (!('scriptURL' in Object(event.source))) lastEventAt = performance.now();
    if (Object(event.data).type === KEEP_ALIVE) event.stopImmediatePropagation();
  });
}

async function askPages(): Promise<void> {
  if (performance.now() - askedAt < QUIET_MS / 2) return;
  askedAt = performance.now();
  const pages = await self.clients.matchAll({ type: 'window', includeUncontrolled: true });
  for (const page of pages) page.postMessage({ type: KEEP_ALIVE });
}

/** Gives whether `event` now lasts until `work` is done. It may be no event, or one that is over. */
export function extend(event: unknown, work: Promise<unknown>): boolean {
  try {
    (event as { waitUntil(work: Promise<unknown>): void }).waitUntil(work);
    return true;
  } catch {
    return false;
  }
}

/** The worker's time for one request. */
export class Lifetime {
  readonly #event: unknown;
  readonly #startedAt = performance.now();

  constructor(event: unknown) {
    this.#event = event;
  }

  /** Keeps the worker running until the function that it returns is called. If it cannot, it calls `cut` first. */
  hold(cut: (reason: Error) => void): () => void {
    let end: () => void;
    const isExtended = extend(this.#event, new Promise<void>((resolve) => (end = resolve)));
    const stop = this.renew(isExtended ? LIMIT_MS.extended : LIMIT_MS.idle, cut);
    const timer = isExtended && !isWatching ? setTimeout(() => end(), EVENT_MS) : undefined;
    return () => {
      stop();
      clearTimeout(timer);
      if (isWatching && performance.now() - this.#startedAt > QUIET_MS) setTimeout(end, DRAIN_MS);
      else end();
    };
  }

  /**
   * A response from the network, whose body Firefox also ends with the worker. Only a copy can tell when the body is
   * over. A copy would lose a redirect's address and cannot be made of another origin's, so those stay as they are.
   */
  pass(response: Response): Response {
    if (!isWatching || !('waitUntil' in Object(this.#event))) return response;
    const { body, type, redirected, ok } = response;
    if (!body || body.locked || type !== 'basic' || redirected || !ok || [204, 205].includes(response.status)) {
      return response;
    }
    const reader = body.getReader();
    const cancel = (reason: unknown): void => void reader.cancel(reason).catch(() => {});
    const source: UnderlyingDefaultSource<Uint8Array> = {
      start: (controller) => {
        const letGo = this.hold((reason) => {
          controller.error(reason);
          cancel(reason);
        });
        reader.closed.then(letGo, letGo);
      },
      async pull(controller) {
        const { done, value } = await reader.read();
        if (done) controller.close();
        else controller.enqueue(value);
      },
      cancel,
    };
    return new Response(new ReadableStream(source), response);
  }

  /** Has the pages renew Firefox's limit until the function that it returns is called, or `limit` passes without. */
  renew(limit = Infinity, cut?: (reason: Error) => void): () => void {
    if (!isWatching) return () => {};
    const timer = setInterval(() => {
      const quiet = performance.now() - Math.max(lastEventAt, this.#startedAt);
      if (quiet >= limit) cut?.(new Error('Firefox is about to stop the service worker, and no page keeps it running'));
      else if (quiet >= QUIET_MS) askPages().catch(() => {});
    }, LOOK_MS);
    return () => clearInterval(timer);
  }
}

/** `fetch`, for a request that the worker has taken and passes on. */
export function passToNetwork(request: Request, event: unknown): Promise<Response> {
  const lifetime = new Lifetime(event);
  return fetch(request)
    .then((response) => lifetime.pass(response))
    .finally(lifetime.renew());
}
