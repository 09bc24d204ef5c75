import { invalidArgument } from '../options.ts';
import { Volume } from '../volume.ts';
import { GuestDriver } from './guest.ts';
import { loadHost } from './load-host.ts';
import { hosting } from './shares.ts';

const connected = /* @__PURE__ */ new WeakSet<MessagePort>();

/**
 * A handle on the directory behind a port from `volume.share()`. It needs no storage, so it works in a sandboxed frame.
 * It fires `close`, with the reason, when the owner revokes the share or closes the volume.
 */
export async function connectVolume(port: MessagePort): Promise<Volume> {
  const { postMessage, start } = Object(port) as Partial<MessagePort>;
  if (!postMessage || !start) throw invalidArgument('The port must be a MessagePort from share()');
  if (connected.has(port)) throw invalidArgument('A port can be connected only once. Ask its owner for another');
  connected.add(port);
  hosting.load ??= loadHost;
  return Volume.open('shared', 'shared', (events) => new GuestDriver(port, events).connect());
}
