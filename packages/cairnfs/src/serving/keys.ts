/** The data keys that pages have handed to this service worker. They are in memory only, and go when it is stopped. */
import { type DataKey, type Driver, fsError, isFsError } from '@cairnfs/core';
import { decodeDataKey, keyRequest } from './protocol.ts';

declare const self: {
  clients: { matchAll(options: object): Promise<{ postMessage(message: unknown, ports: MessagePort[]): void }[]> };
};

/** A page that does not hold the key says nothing, so this is how long a locked response can take. */
const ANSWER_MS = 2000;

export const dataKeys = new Map<string, DataKey>();

async function askPages(volume: string): Promise<DataKey | undefined> {
  const pages = await self.clients.matchAll({ type: 'window', includeUncontrolled: true });
  if (pages.length === 0) return undefined;
  const channels = pages.map(() => new MessageChannel());
  return new Promise<DataKey | undefined>((resolve) => {
    setTimeout(resolve, ANSWER_MS);
    for (const [at, { port1, port2 }] of channels.entries()) {
      port1.addEventListener('message', ({ data }) => resolve(decodeDataKey(data)));
      port1.start();
      pages[at]!.postMessage(keyRequest(volume), [port2]);
    }
  }).finally(() => channels.forEach(({ port1 }) => port1.close()));
}

/** Opens a volume that may be encrypted. It is `ENOKEY` if it is, and no page has the key. */
export async function openUnlocked(
  volume: string,
  open: (key: DataKey | undefined) => Promise<Driver>,
): Promise<Driver> {
  const known = dataKeys.get(volume);
  try {
    return await open(known);
  } catch (error) {
    // The volume may have been deleted and made again, with another key or with none.
    if (known && (isFsError(error, 'EKEYREJECTED') || isFsError(error, 'EINVAL'))) {
      if (dataKeys.get(volume) === known) dataKeys.delete(volume);
      return openUnlocked(volume, open);
    }
    if (!isFsError(error, 'ENOKEY')) throw error;
  }
  const key = dataKeys.get(volume) ?? (await askPages(volume));
  if (!key) throw fsError('ENOKEY', { detail: 'the volume is locked: no open page is serving it with its key' });
  dataKeys.set(volume, key);
  return open(key);
}
