/**
 * The owner's end of a shared port. It trusts nothing that arrives. Calls reach the driver in the order they came,
 * and what a guest can have waiting, or being read, is bounded.
 */

import { type Reply, toFailure, toReply, transferables } from '@cairnfs/bridge';
import { type Chroot, type Driver, fsError } from '@cairnfs/core';
import { decodeCalls, decodeRequest } from './decode.ts';
import { Grant, type Weight } from './grant.ts';
import { dataOf, type Ending, MAX_BYTES, MAX_CALLS, type Notice, openPort, type SharedRequest } from './protocol.ts';
import { rethrowUnnamed } from './scope.ts';

/** Reads wait while this much is being read. One that is larger goes by itself. */
const READING_BYTES = 64 * 1024 * 1024;

const DISCONNECTED: Ending = { code: 'EBADF', detail: 'the volume is closed' };
const GARBLED: Ending = {
  code: 'EINVAL',
  detail: 'the share has ended: it got a message that is not of connectVolume',
};

interface Waiting {
  readonly id: number;
  readonly request: SharedRequest;
  readonly written: number;
  weight?: number | Promise<Weight>;
}

const readsWhole = (request: SharedRequest): boolean =>
  (request.op === 'within' ? request.request : request).op === 'readFile';

/** Requests in one message can have the same buffer, and a driver may transfer what it is given. */
function takeData(request: SharedRequest): void {
  const data = dataOf(request);
  if (data) Object.assign(request.op === 'within' ? request.request : request, { data: new Uint8Array(data) });
}

export class ShareHost {
  /** Settles once the share has ended, for whatever reason, and holds nothing. */
  readonly ended: Promise<void>;
  readonly #port: MessagePort;
  readonly #closePort: () => void;
  readonly #grant: Grant;
  readonly #waiting: Waiting[] = [];
  readonly #running = new Set<Promise<void>>();
  readonly #unanswered = { calls: 0, bytes: 0 };
  readonly #replies: [number, Reply][] = [];
  #readingBytes = 0;
  #isStarting = false;
  #onRoom: (() => void) | undefined;
  #hasEnded = false;
  #onEnd!: (released: Promise<void>) => void;

  constructor(port: MessagePort, driver: Driver, chroot: Chroot) {
    this.ended = new Promise((resolve) => (this.#onEnd = resolve));
    this.#port = port;
    this.#grant = new Grant(driver, chroot, (changes) => this.#post({ changes }));
    this.#closePort = openPort(port, {
      message: ({ data }) => this.#receive(data),
      messageerror: () => this.end(GARBLED),
      // Not every browser tells of the other end's death.
      close: () => this.end(DISCONNECTED),
    });
  }

  /** No more calls start. Those that have are answered, so the guest knows of each whether it took place. */
  end(ending: Ending): void {
    if (this.#hasEnded) return;
    this.#hasEnded = true;
    this.#waiting.length = 0;
    this.#grant.stopWatching();
    this.#onEnd(this.#release(ending));
  }

  async #release(ended: Ending): Promise<void> {
    await Promise.all(this.#running);
    await this.#grant.release();
    this.#sendReplies();
    this.#post({ ended });
    this.#closePort();
  }

  #receive(message: unknown): void {
    const calls = decodeCalls(message);
    if (!calls) return this.end(GARBLED);
    if (calls.length === 0) return this.#post({ replies: [] });
    if (this.#hasEnded) return;
    for (const [id, request] of calls) {
      try {
        this.#enqueue(id, request);
      } catch (error) {
        this.#reply(id, { failure: toFailure(error) });
      }
    }
    if (!this.#isStarting) void this.#startWaiting();
  }

  #enqueue(id: number, given: unknown): void {
    const unanswered = this.#unanswered;
    const request = decodeRequest(given);
    const written = dataOf(request)?.length ?? 0;
    if (unanswered.calls >= MAX_CALLS || unanswered.bytes + written > MAX_BYTES) {
      throw fsError('EAGAIN', { detail: `a share can have ${MAX_CALLS} calls and 256 MiB waiting for an answer` });
    }
    takeData(request);
    unanswered.calls++;
    unanswered.bytes += written;
    this.#waiting.push({ id, request, written });
  }

  async #startWaiting(): Promise<void> {
    this.#isStarting = true;
    for (let next = this.#waiting[0]; next; next = this.#waiting[0]) {
      if (next.weight === undefined) this.#weighFirst();
      const weight = typeof next.weight === 'number' ? next.weight : await next.weight!;
      const bytes = typeof weight === 'number' && weight <= MAX_BYTES ? weight : 0;
      while (!this.#hasRoomToRead(bytes)) await new Promise<void>((resolve) => (this.#onRoom = resolve));
      if (this.#waiting.shift()) this.#start(next, weight, bytes);
    }
    this.#isStarting = false;
  }

  #hasRoomToRead(bytes: number): boolean {
    return bytes === 0 || this.#readingBytes === 0 || this.#readingBytes + bytes <= READING_BYTES;
  }

  /** A run of `readFile`s is weighed in one go, since none of them can make a file larger. */
  #weighFirst(): void {
    for (const [index, each] of this.#waiting.entries()) {
      const isWhole = readsWhole(each.request);
      if (index === 0 || isWhole) each.weight = this.#grant.weigh(each.request);
      if (!isWhole) return;
    }
  }

  #start({ id, request, written }: Waiting, weight: Weight, bytes: number): void {
    if (request.op === 'disconnect') return this.end(DISCONNECTED);
    this.#readingBytes += bytes;
    const running = toReply(this.#grant.answer(request, weight).catch(rethrowUnnamed)).then((reply) => {
      this.#running.delete(running);
      this.#readingBytes -= bytes;
      this.#unanswered.calls--;
      this.#unanswered.bytes -= written;
      this.#onRoom?.();
      this.#reply(id, reply);
    });
    this.#running.add(running);
  }

  #reply(id: number, reply: Reply): void {
    if (this.#replies.push([id, reply]) === 1) queueMicrotask(() => this.#sendReplies());
  }

  #sendReplies(): void {
    const replies = this.#replies.splice(0);
    const values = replies.map(([, reply]) => ('value' in reply ? trimmed(reply) : undefined));
    if (replies.length > 0) this.#post({ replies }, transferables(values));
  }

  #post(notice: Notice, transfer: Transferable[] = []): void {
    this.#port.postMessage(notice, transfer);
  }
}

/** A view crosses a port with its whole buffer, in which a driver may have other files. Gives the reply's value. */
function trimmed(reply: { value: unknown }): unknown {
  const { value } = reply;
  const [holder, key] = value instanceof Object && 'data' in value ? [value, 'data'] : [reply, 'value'];
  const bytes: unknown = Reflect.get(holder, key);
  if (bytes instanceof Uint8Array && bytes.length !== bytes.buffer.byteLength) {
    Reflect.set(holder, key, new Uint8Array(bytes));
  }
  return reply.value;
}
