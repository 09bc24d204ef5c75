/** A handle's shared ports. A port is there at once, and keeps what is sent to it until its host has loaded. */

import type { Chroot, Driver } from '@cairnfs/core';
import { invalidArgument } from '../options.ts';
import type { ShareHost } from './host.ts';
import type { Ending, Notice } from './protocol.ts';

/** Whatever makes a handle says here how to get the host, since a page fetches it and a service worker cannot. */
export const hosting: { load?: () => Promise<typeof ShareHost> } = {};

/** By the port that was handed out, which stays the same object when it has been transferred. */
const revokers = /* @__PURE__ */ new WeakMap<MessagePort, () => Promise<void>>();

/** Takes the place of a share's revoker, through which a port that is kept would keep its owner. */
async function revokeEnded(): Promise<void> {}

/** The share ends when `owner` fires `close`. */
export function share(owner: EventTarget, driver: Driver, chroot: Chroot): MessagePort {
  const { port1, port2 } = new MessageChannel();
  let host: ShareHost | undefined;
  let ended: Ending | undefined;
  const end = async (ending: Ending): Promise<void> => {
    host?.end(ending);
    if (host || ended) return host?.ended;
    ended = ending;
    forget();
    port1.postMessage({ ended } satisfies Notice, []);
    port1.close();
  };
  const onClose = (): void => void end({ code: 'EBADF', detail: 'the owner has closed the volume' });
  const forget = (): void => {
    owner.removeEventListener('close', onClose);
    revokers.set(port2, revokeEnded);
  };
  owner.addEventListener('close', onClose);
  revokers.set(port2, () => end({ code: 'EACCES', detail: 'the owner has revoked the share' }));
  hosting.load!().then(
    (Host) => (ended ? undefined : (host = new Host(port1, driver, chroot)).ended.then(forget)),
    (error: unknown) => end({ code: 'EIO', detail: `the owner's end of the share failed to load: ${error}` }),
  );
  return port2;
}

export async function revoke(port: MessagePort): Promise<void> {
  const end = revokers.get(port);
  if (!end) throw invalidArgument('The port must be one that share() returned');
  await end();
}
