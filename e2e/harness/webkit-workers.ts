/**
 * Stops WebKit's service workers. It has no command for that, and keeps a worker running while it has a client. It does
 * stop one that leaves an event unanswered, so each worker is made to send itself a message and never return.
 */

import { expect } from '@playwright/test';
import { WebSocket } from 'ws';
import type { TabDriver } from './remote.ts';

/** Runs in the worker. Its lock is released when it has been stopped. */
function hang(): void {
  const name = `stopping ${Math.random()}`;
  void navigator.locks.request(name, () => {
    new BroadcastChannel('stopping').postMessage(name);
    self.serviceWorker.postMessage('never heard');
    // WebKit cannot interrupt a loop that calls nothing, and would end the whole process.
    for (;;) void new URL(location.href);
  });
}

/** Runs in the page. The inspector cannot tell which workers are running, so this starts them all and counts them. */
async function watch(): Promise<string> {
  const workers = (await navigator.serviceWorker.getRegistrations()).flatMap(({ active }) => active ?? []);
  const channel = new BroadcastChannel('stopping');
  let left = workers.length;
  document.workersStopped = new Promise((resolve) => {
    if (left === 0) resolve('');
    channel.onmessage = ({ data }) => navigator.locks.request(data, () => --left === 0 && resolve(''));
  }).finally(() => channel.close());
  for (const worker of workers) worker.postMessage('start');
  return JSON.stringify([origin, workers.length]);
}

/** Stops the active workers of the tab's origin. `socketsOf` lists the inspector's sockets for an origin's workers. */
export async function stopWorkers(tab: TabDriver, socketsOf: (origin: string) => Promise<string[]>): Promise<void> {
  const [origin, count] = JSON.parse(await tab.run(`(${watch})()`));
  const command = JSON.stringify({ id: 1, method: 'Runtime.evaluate', params: { expression: `(${hang})()` } });
  const sockets = new Map<string, WebSocket>();
  let reached = 0;
  // The list can be late with a new worker, and keeps those that have ended, which never answer.
  const reachMore = async () => {
    for (const url of await socketsOf(origin)) {
      if (sockets.has(url) || reached >= count) continue;
      const socket = new WebSocket(url, { perMessageDeflate: false });
      sockets.set(url, socket);
      socket.on('open', () => socket.send(command));
      socket.once('message', () => reached++);
      socket.on('error', () => {});
    }
    return reached;
  };
  try {
    await expect.poll(reachMore, { timeout: 30_000, intervals: [20] }).toBeGreaterThanOrEqual(count);
    await tab.run('document.workersStopped');
  } finally {
    for (const socket of sockets.values()) socket.close();
  }
}
