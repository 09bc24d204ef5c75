/**
 * Stops WebKit's service workers. It has no command for that, and keeps a worker running while it has a client. It does
 * stop one that leaves an event unanswered, so each worker is asked to send itself a message and never return.
 */

import type { RemotePage } from './remote.ts';

/** The test server adds this to each service worker's script. The lock is released when the worker has been stopped. */
export const STOP_LISTENER = `
  ;addEventListener('message', ({ data }) => {
    if (!data?.stopHolding) return;
    navigator.locks.request(data.stopHolding, () => {
      new BroadcastChannel(data.stopHolding).postMessage('held');
      self.serviceWorker.postMessage('never heard');
      // A loop that calls nothing is not interrupted in time, and WebKit then ends the tab's whole process.
      for (;;) new URL(location.href);
    });
  });`;

/** Stops the active service workers of the page's origin. */
export async function stopWebKitWorkers(page: RemotePage): Promise<void> {
  await page.evaluate(async () => {
    for (const { active } of await navigator.serviceWorker.getRegistrations()) {
      if (!active) continue;
      const name = crypto.randomUUID();
      const channel = new BroadcastChannel(name);
      active.postMessage({ stopHolding: name });
      await new Promise((resolve) => channel.addEventListener('message', resolve));
      await navigator.locks.request(name, () => channel.close());
    }
  });
}
