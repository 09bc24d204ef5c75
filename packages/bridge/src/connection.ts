import type { Endpoint } from 'comlink';

/** The way to a host, as a `Worker` offers it. */
export interface Connection extends Endpoint {
  terminate(): void;
}

/**
 * The same connection, whose listeners are removed when it is terminated. Comlink keeps an endpoint until its proxies
 * have been collected, and never removes its own listeners. A listener that leads to a proxy would keep both for ever.
 */
export function detachable(connection: Connection): Connection {
  const listeners: [type: string, listener: EventListenerOrEventListenerObject][] = [];
  return {
    postMessage: (message, transfer) => connection.postMessage(message, transfer),
    addEventListener(type, listener) {
      listeners.push([type, listener]);
      connection.addEventListener(type, listener);
    },
    removeEventListener: (type, listener) => connection.removeEventListener(type, listener),
    start: () => connection.start?.(),
    terminate() {
      for (const [type, listener] of listeners.splice(0)) connection.removeEventListener(type, listener);
      connection.terminate();
    },
  };
}
