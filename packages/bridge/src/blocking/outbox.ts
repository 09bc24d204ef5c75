/** The host's side of blocking calls: it keeps the latest reply, and hands out windows of it. */

import type { DriverRequest } from '@cairnfs/core';
import type { Endpoint } from 'comlink';
import { type Reply, toFailure } from '../protocol.ts';
import {
  BEAT_MS,
  CELL_BYTES,
  channelOf,
  LENGTH_CELL,
  MEMORY_WINDOW_BYTES,
  PROBE,
  PULSE_CELL,
  type Question,
  RELAY_WINDOW_BYTES,
  type RelayStatus,
  type Signal,
  type WayBack,
} from './protocol.ts';
import { encodeReply, windowOf } from './reply-bytes.ts';

type Reader = (parts: readonly Uint8Array[]) => void;

class Outbox {
  #latest: { call: number; parts: Uint8Array[] } | undefined;
  /** The client is blocked, so only its newest read matters. A read can come before its call does. */
  #waiting: { call: number; reader: Reader } | undefined;
  #running: number | undefined;

  begin(call: number): void {
    this.#running = call;
  }

  /** Of a call that never arrived the host says nothing, so that the client gives up on it. */
  isRunning(call: number | undefined = this.#running): boolean {
    return call !== undefined && call === this.#running;
  }

  put(call: number, reply: Reply): void {
    if (this.isRunning(call)) this.#running = undefined;
    try {
      this.#latest = { call, parts: encodeReply(reply) };
    } catch (error) {
      // Too long for a string. The client would wait for ever for no reply.
      this.#latest = { call, parts: encodeReply({ failure: toFailure(error) }) };
    }
    if (this.#waiting?.call === call) this.read(call, this.#waiting.reader);
  }

  read(call: number, reader: Reader): void {
    this.#waiting = undefined;
    if (call === PROBE) reader(encodeReply({ value: undefined }));
    else if (call === this.#latest?.call) reader(this.#latest.parts);
    else this.#waiting = { call, reader };
  }

  forget(): void {
    this.#latest = undefined;
  }
}

function answerInMemory(outbox: Outbox, memory: SharedArrayBuffer, signal: Signal): void {
  const cells = new Int32Array(memory);
  if (signal.blocking === 'ping' && outbox.isRunning(signal.call)) Atomics.add(cells, PULSE_CELL, 1);
  if (signal.blocking !== 'read' && signal.blocking !== 'call') return;
  outbox.read(signal.call, (parts) => {
    const window = windowOf(parts, signal.blocking === 'read' ? signal.offset : 0, MEMORY_WINDOW_BYTES);
    new Uint8Array(memory).set(window, CELL_BYTES);
    Atomics.store(cells, LENGTH_CELL, window.length);
    Atomics.notify(cells, LENGTH_CELL);
  });
}

function decodeQuestion(data: unknown): Question | undefined {
  const { id, client, call, offset }: Record<string, unknown> = Object(data);
  if (typeof id !== 'string' || typeof client !== 'string') return undefined;
  return typeof call === 'number' && typeof offset === 'number' ? { id, client, call, offset } : undefined;
}

function answerRelay(outbox: Outbox, secret: string): void {
  const channel = channelOf(secret);
  /** The first to ask, while opening. Nobody else is answered, even with the secret. */
  let owner: string | undefined;
  channel.addEventListener('message', ({ data }) => {
    const question = decodeQuestion(data);
    if (!question) return;
    const { id, client, call, offset } = question;
    const answer = (status: RelayStatus, window?: Uint8Array): void => channel.postMessage({ id, status, window });
    if (client !== (owner ??= client)) return answer('refused');
    const timer = setTimeout(() => outbox.isRunning(call) && answer('busy'), BEAT_MS / 2);
    outbox.read(call, (parts) => {
      clearTimeout(timer);
      answer('window', windowOf(parts, offset, RELAY_WINDOW_BYTES));
    });
  });
}

/** Carries out the blocking calls that arrive on `port`. `run` must hand its request on before it returns. */
export function answerBlocking(port: Endpoint, way: WayBack, run: (request: DriverRequest) => Promise<Reply>): void {
  const outbox = new Outbox();
  if ('secret' in way) answerRelay(outbox, way.secret);
  port.addEventListener('message', (event) => {
    const signal = Object((event as MessageEvent<unknown>).data) as Signal;
    if (signal.blocking === 'call') {
      outbox.begin(signal.call);
      void run(signal.request).then((reply) => outbox.put(signal.call, reply));
    }
    if (signal.blocking === 'forget') outbox.forget();
    if ('memory' in way) answerInMemory(outbox, way.memory, signal);
  });
}
