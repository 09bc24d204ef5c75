/** The page's half of keeping a service worker running in Firefox, where only a page's message gives it more time. */
import { KEEP_ALIVE } from '@cairnfs/sw';

function answer(event: MessageEvent<unknown>): void {
  if (Object(event.data).type !== KEEP_ALIVE) return;
  event.stopImmediatePropagation();
  event.source?.postMessage({ type: KEEP_ALIVE });
}

/** From now on this page answers any of the origin's workers that is sending a long response. */
export function keepWorkersAlive(): void {
  try {
    navigator.serviceWorker.addEventListener('message', answer);
  } catch {
    // There are no service workers here, or a sandbox forbids them.
  }
}
