/** The page's half of serving an encrypted volume: it gives the data key to a service worker that has lost it. */
import type { DataKey } from '@cairnfs/core';
import type { Volume } from '../volume.ts';
import { decodeKeyRequest } from './protocol.ts';
import { announceLocked } from './routes.ts';

/** Answers until the volume closes or the function that it returns is called. Workers then forget the key. */
export function holdKey(volume: Volume, key: DataKey): () => void {
  const holding = new AbortController();
  const { signal } = holding;
  // Only this origin's service workers can send to this listener.
  const answer = (event: MessageEvent<unknown>): void => {
    if (decodeKeyRequest(event.data) !== volume.name) return;
    event.stopImmediatePropagation();
    event.ports[0]?.postMessage(key);
  };
  const release = (): void => {
    if (signal.aborted) return;
    holding.abort();
    announceLocked(volume.name);
  };
  navigator.serviceWorker.addEventListener('message', answer, { signal });
  volume.addEventListener('close', release, { signal });
  return release;
}
