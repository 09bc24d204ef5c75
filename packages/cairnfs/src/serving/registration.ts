/** The steps that a page takes with one registration. Each has `timeout` milliseconds. */
import { decodeReply, type Refresh, refresh, type Reply } from './protocol.ts';
import { loadRoutes } from './routes.ts';
import { scriptsOf } from './script.ts';
import { poll, until, within } from './waiting.ts';

type Registration = ServiceWorkerRegistration;

/** A message is lost if it reaches a worker that is being replaced, so it is sent until one answers. */
const RESEND_MS = 500;

function nameOf(registration: Registration): string {
  return `The service worker ${scriptsOf(registration)[0]?.href ?? `for ${registration.scope}`}`;
}

/** Says exactly what makes an app's own worker answer under `prefix`, or with none, relay blocking calls. */
function whatToAdd(prefix: URL | undefined): string {
  const path = JSON.stringify(prefix?.pathname ?? []);
  return (
    `At the top of its script, add: import { serveRoutes } from 'cairnfs/sw'; serveRoutes(${path}); ` +
    `or, without a bundler: self.CAIRNFS_PREFIX = ${path}; importScripts('cairnfs-sw.js');`
  );
}

/** The registration that a navigation to `url` would use. One that is just being made is waited for. */
export async function registrationFor(url: URL | string, timeout: number): Promise<Registration | undefined> {
  let found: Registration | undefined;
  await within(timeout, `Another service worker for ${String(url)} is still being fetched`, (signal) =>
    poll(signal, async () => {
      found = await navigator.serviceWorker.getRegistration(url);
      return !found || scriptsOf(found).length > 0;
    }),
  );
  return found;
}

async function activated(registration: Registration, timeout: number): Promise<void> {
  const name = nameOf(registration);
  const worker = registration.active ?? registration.waiting ?? registration.installing;
  // A worker that controls this page is active. In WebKit, a page that it claimed while activating never hears the rest.
  if (worker && worker !== navigator.serviceWorker.controller) {
    await within(timeout, `${name} did not become active`, (signal) =>
      until(worker, 'statechange', signal, () => worker.state === 'activated' || worker.state === 'redundant'),
    );
  }
  if (scriptsOf(registration).length === 0) throw new Error(`${name} failed to install, or was unregistered`);
}

function exchange(registration: Registration, message: Refresh, signal: AbortSignal): Promise<Reply> {
  return new Promise((resolve) => {
    const send = (): void => {
      const { port1, port2 } = new MessageChannel();
      port1.addEventListener('message', (event) => resolve(decodeReply(event.data)));
      port1.start();
      signal.addEventListener('abort', () => port1.close());
      registration.active?.postMessage(message, [port2]);
    };
    const timer = setInterval(send, RESEND_MS);
    signal.addEventListener('abort', () => clearInterval(timer));
    send();
  });
}

/** Resolves once the worker is active, has read the stored routes, and will answer one at `prefix`, if given. */
export async function ask(
  registration: Registration,
  prefix: URL | undefined,
  timeout: number,
  message = refresh(false),
): Promise<Reply> {
  await activated(registration, timeout);
  const name = nameOf(registration);
  const update = registration.waiting ? ' A newer version of it is waiting for the open tabs to close.' : '';
  const task = prefix ? `answer under ${prefix.pathname}` : 'relay blocking calls';
  const refusal = `${name} does not ${task}.${update} ${whatToAdd(prefix)}`;
  // A worker cannot answer while another tab holds the routes. That is waited out, or named, by reading them here.
  if (prefix) await loadRoutes();
  const asked = { ...message, relayOnly: !prefix };
  const reply = await within(timeout, refusal, (signal) => exchange(registration, asked, signal));
  if (reply.error !== undefined) throw new Error(`${name} could not load its routes: ${reply.error}`);
  if (prefix && reply.prefixes && !reply.prefixes.some((each) => prefix.href.startsWith(each)))
    throw new Error(refusal);
  return reply;
}

/** Puts this page under the worker's control, as it is not on a first visit or after a hard reload. */
export async function takeControl(registration: Registration, prefix: URL | undefined, timeout: number): Promise<void> {
  const { serviceWorker } = navigator;
  const controlled = (): boolean => registration.active !== null && serviceWorker.controller === registration.active;
  if (controlled()) return;
  await ask(registration, prefix, timeout, refresh(true));
  await within(timeout, `${nameOf(registration)} did not take control of this page`, (signal) =>
    until(serviceWorker, 'controllerchange', signal, controlled),
  );
}
