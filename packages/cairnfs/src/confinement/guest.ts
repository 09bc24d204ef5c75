/** The driver at the far end of a shared port. It holds calls back, in their order, to stay within the host's limits. */

import { fromReply, transferables } from '@cairnfs/bridge';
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
import {
  type Calls,
  dataOf,
  MAX_BYTES,
  MAX_CALLS,
  type Notice,
  openPort,
  PROTOCOL,
  type SharedRequest,
} from './protocol.ts';

/** A port's other end can die with no event. So it is pinged while calls wait, and given up if it stays silent. */
const PING_MS = 2000;
const SILENT_PINGS = 15;

interface Call {
  readonly request: SharedRequest;
  readonly bytes: number;
  readonly resolve: (value: unknown) => void;
  readonly reject: (error: unknown) => void;
}

export class GuestDriver implements Driver {
  readonly #port: MessagePort;
  readonly #closePort: () => void;
  readonly #events: DriverEvents;
  readonly #listeners = new Set<{ listener: ChangeListener }>();
  readonly #held: Call[] = [];
  readonly #sent = new Map<number, Call>();
  #sentBytes = 0;
  #lastId = 0;
  #isSendQueued = false;
  #silentPings = 0;
  #pinger: ReturnType<typeof setInterval> | undefined;
  #refusal: Error | undefined;
  #hasEnded = false;
  #closing: Promise<void> | undefined;

  constructor(port: MessagePort, events: DriverEvents) {
    this.#port = port;
    this.#events = events;
    this.#closePort = openPort(port, {
      message: ({ data }) => this.#receive(Object(data) as Notice),
      messageerror: () => this.#lose('sent something that could not be read'),
      close: () => this.#lose('has gone'),
    });
  }

  async connect(): Promise<this> {
    try {
      await this.#ask({ op: 'connect', protocol: PROTOCOL });
      return this;
    } catch (error) {
      await this.close();
      throw error;
    }
  }

  call<K extends Op>(request: DriverRequest<K> & { op: K }): Promise<DriverResult<K>> {
    return this.#ask(request as DriverRequest) as Promise<never>;
  }

  watch(listener: ChangeListener): () => void {
    const entry = { listener };
    // If this fails, so do the calls with which a watcher finds its file.
    const set = (isOn: boolean): void => void this.#ask({ op: 'watch', isOn }).catch(() => {});
    if (this.#listeners.add(entry).size === 1) set(true);
    return () => {
      if (this.#listeners.delete(entry) && this.#listeners.size === 0) set(false);
    };
  }

  close(): Promise<void> {
    // The end of the share is its answer.
    this.#closing ??= this.#ask({ op: 'disconnect' }).catch(() => {}) as Promise<void>;
    this.#refusal ??= volumeClosed();
    return this.#closing;
  }

  #ask(request: SharedRequest): Promise<unknown> {
    return new Promise((resolve, reject) => {
      if (this.#refusal) return reject(this.#refusal);
      this.#held.push({ request, bytes: dataOf(request)?.length ?? 0, resolve, reject });
      if (this.#isSendQueued) return;
      this.#isSendQueued = true;
      queueMicrotask(() => this.#send());
    });
  }

  #send(): void {
    this.#isSendQueued = false;
    const calls: Calls['calls'] = [];
    for (const call of this.#held) {
      // One that is too large even by itself goes alone, and the host refuses it.
      if (this.#sent.size > 0 && (this.#sent.size >= MAX_CALLS || this.#sentBytes + call.bytes > MAX_BYTES)) break;
      this.#sentBytes += call.bytes;
      this.#sent.set(++this.#lastId, call);
      calls.push([this.#lastId, call.request]);
    }
    this.#held.splice(0, calls.length);
    if (calls.length > 0) this.#post({ calls }, transferables(calls.map(([, request]) => dataOf(request))));
    if (this.#sent.size > 0) this.#pinger ??= setInterval(() => this.#ping(), PING_MS);
    else this.#stopPinging();
  }

  /** It counts pings and not time, so that this thread's own sleep is not held against the owner. */
  #ping(): void {
    if (this.#silentPings++ < SILENT_PINGS) this.#post({ calls: [] });
    else this.#lose('does not answer');
  }

  #stopPinging(): void {
    clearInterval(this.#pinger);
    this.#pinger = undefined;
  }

  #post(message: Calls, transfer: Transferable[] = []): void {
    this.#port.postMessage(message, transfer);
  }

  #receive(notice: Notice): void {
    this.#silentPings = 0;
    if ('ended' in notice) return this.#end(fsError(notice.ended.code, { detail: notice.ended.detail }));
    if ('changes' in notice) {
      for (const entry of this.#listeners) {
        queueMicrotask(() => this.#listeners.has(entry) && entry.listener(notice.changes));
      }
      return;
    }
    if (!('replies' in notice)) return this.#end(fsError('EINVAL', { detail: 'the port is not from share()' }));
    for (const [id, reply] of notice.replies) {
      const call = this.#sent.get(id);
      if (!call) continue;
      this.#sent.delete(id);
      this.#sentBytes -= call.bytes;
      try {
        call.resolve(fromReply(reply));
      } catch (error) {
        call.reject(error);
      }
    }
    this.#send();
  }

  #lose(cause: string): void {
    const detail = `the owner of the share ${cause}; calls that were pending may or may not have been stored`;
    this.#end(fsError('EIO', { detail }));
  }

  #end(reason: Error): void {
    if (this.#hasEnded) return;
    this.#hasEnded = true;
    this.#refusal ??= reason;
    this.#stopPinging();
    // An owner that was only slow then lets go of what this end held.
    this.#post({ calls: [[0, { op: 'disconnect' }]] });
    this.#closePort();
    this.#listeners.clear();
    for (const { reject } of [...this.#sent.values(), ...this.#held.splice(0)]) reject(reason);
    this.#sent.clear();
    if (!this.#closing) this.#events.onClose?.(reason);
  }
}
