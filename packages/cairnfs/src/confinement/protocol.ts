/**
 * What crosses a shared port. These are plain messages and not Comlink's, which would let the other end name any
 * property of what is exposed.
 */

import type { Reply } from '@cairnfs/bridge';
import type { Change, DriverRequest, ErrorCode } from '@cairnfs/core';

/** The two ends may be different builds. This changes when a message does. */
export const PROTOCOL = 1;

/** Calls that have no answer yet. `connectVolume` holds back what would be past this. */
export const MAX_CALLS = 4096;
/** The data in those calls together, and what one call may read. */
export const MAX_BYTES = 256 * 1024 * 1024;

/** A request of the driver's, or one about the share itself. */
export type SharedRequest =
  | DriverRequest
  | { op: 'connect'; protocol: number }
  | { op: 'watch'; isOn: boolean }
  | { op: 'disconnect' };

/** From the guest. With no calls it is a ping, which is answered at once, with no replies. */
export interface Calls {
  calls: [id: number, request: SharedRequest][];
}

/** Why a share has ended. A call that has no reply by then has had no effect. */
export interface Ending {
  code: ErrorCode;
  detail: string;
}

/** From the owner. */
export type Notice = { replies: [id: number, reply: Reply][] } | { changes: readonly Change[] } | { ended: Ending };

/** The bytes that a request carries. */
export function dataOf(request: SharedRequest): Uint8Array | undefined {
  if (request.op === 'within') return dataOf(request.request);
  return 'data' in request && typeof request.data !== 'number' ? request.data : undefined;
}

type PortListeners = Record<'message' | 'messageerror' | 'close', (event: MessageEvent<unknown>) => void>;

/** Starts a port. Gives the function that closes it and removes the listeners, which would keep a handle alive. */
export function openPort(port: MessagePort, listeners: PortListeners): () => void {
  const entries = Object.entries(listeners) as [string, EventListener][];
  for (const [type, listener] of entries) port.addEventListener(type, listener);
  port.start();
  return () => {
    port.close();
    for (const [type, listener] of entries) port.removeEventListener(type, listener);
  };
}
