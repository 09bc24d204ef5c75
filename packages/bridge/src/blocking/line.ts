/** The client's side of blocking calls: the two ways to wait for a window of a reply. */

import { type DriverRequest, fsError } from '@cairnfs/core';
import type { Endpoint } from 'comlink';
import { type Reply, transferables } from '../protocol.ts';
import {
  BEAT_MS,
  CELL_BYTES,
  LENGTH_CELL,
  MEMORY_WINDOW_BYTES,
  PROBE,
  PULSE_CELL,
  RELAY_HEADER,
  RELAY_PATH,
  type Signal,
  SILENT_BEATS,
  type WayBack,
} from './protocol.ts';
import { decodeReply } from './reply-bytes.ts';

/** A request fails, or goes to the network, if the service worker is stopped while it has it. */
const RELAY_TRIES = 8;

const NO_RELAY =
  "sync: 'blocking' needs cross-origin isolation or the cairnfs service worker, which does not answer this " +
  'worker; in the page, await prepareBlocking() before starting the worker, whose script must be in the service ' +
  "worker's scope, or else use sync: 'mirror'";

/** One wait, of a beat at most. `'lost'` is a request that did not reach the relay. */
type Outcome = Uint8Array | 'busy' | 'silent' | 'lost';

function askRelay(secret: string, call: number, offset: number): Outcome {
  const request = new XMLHttpRequest();
  try {
    request.open('GET', location.origin + RELAY_PATH, false);
    request.responseType = 'arraybuffer';
    request.timeout = BEAT_MS * SILENT_BEATS;
    request.setRequestHeader(RELAY_HEADER, `${secret} ${call} ${offset}`);
    request.send();
  } catch {
    return 'lost';
  }
  const status = request.getResponseHeader(RELAY_HEADER);
  if (status === 'busy' || status === 'silent') return status;
  const body: unknown = request.response;
  return status === 'window' && body instanceof ArrayBuffer && body.byteLength > 0 ? new Uint8Array(body) : 'lost';
}

export class BlockingLine {
  readonly way: WayBack;
  readonly #port: Endpoint;
  /** Ends the connection, and gives the reason. */
  readonly #onDead: () => Error;
  #calls = PROBE;
  #isProven = false;

  constructor(port: Endpoint, onDead: () => Error) {
    this.#port = port;
    this.#onDead = onDead;
    this.way =
      globalThis.crossOriginIsolated && 'SharedArrayBuffer' in globalThis
        ? { memory: new SharedArrayBuffer(CELL_BYTES + MEMORY_WINDOW_BYTES) }
        : { secret: crypto.getRandomValues(new Uint32Array(4)).join('-') };
  }

  /** Throws unless replies get through, so that no call is made whose outcome could not be learnt. */
  prove(): void {
    if (!this.#isProven && 'secret' in this.way) this.#read(PROBE, 0);
    this.#isProven = true;
  }

  call(request: DriverRequest): Reply {
    this.prove();
    const call = ++this.#calls;
    this.#signal({ blocking: 'call', call, request }, transferables([request]));
    let windows = 0;
    try {
      return decodeReply((offset) => (windows++, this.#read(call, offset)));
    } finally {
      if (windows > 1) this.#signal({ blocking: 'forget' });
    }
  }

  #signal(signal: Signal, transfers: Transferable[] = []): void {
    this.#port.postMessage(signal, transfers);
  }

  #read(call: number, offset: number): Uint8Array {
    const { way } = this;
    // A call brings its first window with no further word.
    if ('memory' in way && offset > 0) this.#signal({ blocking: 'read', call, offset });
    for (let silent = 0, lost = 0; ;) {
      const outcome = 'memory' in way ? this.#wait(way.memory, call) : askRelay(way.secret, call, offset);
      if (typeof outcome !== 'string') return outcome;
      if (outcome === 'busy') silent = lost = 0;
      if (outcome === 'silent' && ++silent === SILENT_BEATS) throw this.#onDead();
      if (outcome === 'lost' && ++lost === RELAY_TRIES) {
        this.#isProven = false;
        if (call === PROBE) throw fsError('ENOSYS', { detail: NO_RELAY });
        throw fsError('EIO', { detail: `the call was made, but its result is unknown: ${NO_RELAY}` });
      }
    }
  }

  #wait(memory: SharedArrayBuffer, call: number): Outcome {
    const cells = new Int32Array(memory);
    const pulse = Atomics.load(cells, PULSE_CELL);
    if (Atomics.wait(cells, LENGTH_CELL, 0, BEAT_MS / 2) === 'timed-out') {
      this.#signal({ blocking: 'ping', call });
      if (Atomics.wait(cells, LENGTH_CELL, 0, BEAT_MS / 2) === 'timed-out') {
        return Atomics.load(cells, PULSE_CELL) === pulse ? 'silent' : 'busy';
      }
    }
    // The notification of a window that was taken without waiting can wake the next wait.
    const length = Atomics.exchange(cells, LENGTH_CELL, 0);
    return length === 0 ? 'busy' : new Uint8Array(memory, CELL_BYTES, length);
  }
}
