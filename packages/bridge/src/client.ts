import {
  type ChangeListener,
  type Driver,
  type DriverEvents,
  type DriverRequest,
  type DriverResult,
  fsError,
  type Op,
  volumeClosed,
} from '@cairnfs/core';
import { expose, type Remote, transfer, wrap } from 'comlink';
import { BlockingLine } from './blocking/line.ts';
import { type Connection, detachable } from './connection.ts';
import { Watchdog } from './liveness.ts';
import { type Client, fromReply, type Host, toError, transferables } from './protocol.ts';

/** What the error's `detail` says of a worker whose script was not found, or not allowed. */
export const SCRIPT_MISSING = 'its script could not be loaded';

/** A message holds at most this many calls, so that the first replies need not wait for the last. */
const MESSAGE_CALLS = 4096;

interface Queued {
  readonly request: DriverRequest;
  readonly resolve: (value: never) => void;
  readonly reject: (error: unknown) => void;
}

/**
 * A message is answered as a whole, so requests share one only if none of them can be waiting for the answer to
 * another. A transaction with priority makes all but its own requests wait.
 */
function laneOf(request: DriverRequest): unknown {
  if ('transaction' in request) return request.transaction;
  return request.op === 'begin' || request.op === 'usage' ? request : undefined;
}

class BridgedDriver implements Driver {
  callSync: Driver['callSync'];
  readonly #connection: Connection;
  readonly #host: Remote<Host>;
  readonly #events: DriverEvents;
  readonly #watchdog: Watchdog;
  readonly #beacon = `cairnfs/worker/${crypto.getRandomValues(new Uint32Array(2)).join('-')}`;
  readonly #listeners = new Map<number, ChangeListener>();
  /** How to fail each message that has no answer yet. */
  readonly #unanswered = new Set<(reason: Error) => void>();
  #queue: Queued[] = [];
  #lane: unknown;
  #lastWatcher = 0;
  #state: 'starting' | 'open' | 'closing' | 'ended' = 'starting';
  #refusal: Error | undefined;
  #closing: Promise<void> | undefined;

  constructor(given: Connection, events: DriverEvents) {
    const connection = (this.#connection = detachable(given));
    this.#events = events;
    this.#host = wrap<Host>(connection);
    this.#watchdog = new Watchdog({
      beacon: this.#beacon,
      isWaiting: () => this.#unanswered.size > 0,
      ping: () => this.#host.ping(),
      onDead: () => this.#die('it does not answer'),
    });
    const client: Client = {
      changed: (changes, watchers) => {
        for (const watcher of watchers) queueMicrotask(() => this.#listeners.get(watcher)?.(changes));
      },
      failed: (failure) => events.onError?.(toError(failure)),
      closed: (failure) => this.#lose(toError(failure)),
    };
    expose(client, connection);
    connection.addEventListener('error', (event) => {
      // We report it. Otherwise it would also be an uncaught error of the page.
      event.preventDefault();
      this.#die('message' in event && event.message ? String(event.message) : SCRIPT_MISSING);
    });
    connection.addEventListener('messageerror', () => this.#die('one of its replies could not be read'));
  }

  async open(settings: unknown, isBlocking: boolean): Promise<void> {
    try {
      const line = isBlocking ? new BlockingLine(this.#connection, () => this.#die('it does not answer')) : undefined;
      // A nested worker cannot start while its parent is blocked, so this answer comes before any blocking call.
      fromReply(await this.#ask<unknown>(this.#host.open(settings, this.#beacon, line?.way)));
      line?.prove();
      this.callSync = line && ((request) => this.#block(line, request as DriverRequest) as never);
      this.#state = 'open';
    } catch (error) {
      this.#end(volumeClosed());
      throw error;
    }
  }

  call<K extends Op>(request: DriverRequest<K> & { op: K }): Promise<DriverResult<K>> {
    return new Promise((resolve, reject) => {
      if (this.#refusal) return reject(this.#refusal);
      const lane = laneOf(request as DriverRequest);
      if (lane !== this.#lane) this.#send();
      this.#lane = lane;
      const length = this.#queue.push({ request: request as DriverRequest, resolve, reject });
      if (length === MESSAGE_CALLS) this.#send();
      else if (length === 1) queueMicrotask(() => this.#send());
    });
  }

  watch(listener: ChangeListener): () => void {
    const watcher = ++this.#lastWatcher;
    this.#listeners.set(watcher, listener);
    this.#setWatching(watcher, true);
    return () => void (this.#listeners.delete(watcher) && this.#setWatching(watcher, false));
  }

  close(): Promise<void> {
    return (this.#closing ??= this.#finish());
  }

  #block(line: BlockingLine, request: DriverRequest): unknown {
    if (this.#refusal) throw this.#refusal;
    this.#send();
    return fromReply(line.call(request));
  }

  async #finish(): Promise<void> {
    if (this.#state === 'ended') return;
    this.#send();
    this.#state = 'closing';
    this.#refusal = volumeClosed();
    try {
      fromReply(await this.#ask<unknown>(this.#host.close()));
    } finally {
      this.#end(this.#refusal);
    }
  }

  #setWatching(watcher: number, isWatching: boolean): void {
    if (this.#refusal) return;
    this.#send();
    void this.#host.watch(isWatching ? Date.now() : undefined, watcher);
  }

  /** Sends the calls made so far, in one message. */
  #send(): void {
    const queue = this.#queue;
    if (queue.length === 0) return;
    this.#queue = [];
    const requests = queue.map(({ request }) => request);
    this.#ask(this.#host.run(transfer(requests, transferables(requests)))).then(
      (replies) => {
        for (const [index, { resolve, reject }] of queue.entries()) {
          try {
            resolve(fromReply(replies[index]) as never);
          } catch (error) {
            reject(error);
          }
        }
      },
      (error: unknown) => {
        for (const { reject } of queue) reject(error);
      },
    );
  }

  #ask<T>(answer: Promise<T>): Promise<T> {
    this.#watchdog.expect();
    return new Promise((resolve, reject) => {
      this.#unanswered.add(reject);
      answer.then(
        (value) => {
          this.#unanswered.delete(reject);
          this.#watchdog.heard();
          resolve(value);
        },
        (error: unknown) => {
          this.#unanswered.delete(reject);
          reject(error);
        },
      );
    });
  }

  #die(cause: string): Error {
    const detail =
      this.#state === 'starting'
        ? `the cairnfs worker failed to start: ${cause}; give its URL as the \`worker\` option, or with Vite add the cairnfs plugin`
        : `the cairnfs worker died: ${cause}; calls that were pending may or may not have been stored`;
    const reason = fsError('EIO', { detail });
    this.#lose(reason);
    return reason;
  }

  #lose(reason: Error): void {
    const wasOpen = this.#state === 'open';
    this.#end(reason);
    if (wasOpen) this.#events.onClose?.(reason);
  }

  #end(reason: Error): void {
    if (this.#state === 'ended') return;
    this.#state = 'ended';
    this.#refusal ??= reason;
    this.#watchdog.stop();
    this.#connection.terminate();
    this.#listeners.clear();
    for (const reject of this.#unanswered) reject(reason);
    this.#unanswered.clear();
    for (const { reject } of this.#queue.splice(0)) reject(reason);
  }
}

/**
 * The driver of a `hostDriver` at the other end of `connection`, opened with `settings`. Calls made together
 * cross in one message. If the host fails to start or dies, what is pending is rejected. With `isBlocking`, which
 * needs a worker's thread, the driver has `callSync`.
 */
export async function connectDriver(
  connection: Connection,
  settings: unknown,
  events: DriverEvents,
  isBlocking = false,
): Promise<Driver> {
  const driver = new BridgedDriver(connection, events);
  await driver.open(settings, isBlocking);
  return driver;
}
