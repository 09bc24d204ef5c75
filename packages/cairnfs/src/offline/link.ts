/** A page's line to the service worker that keeps its app. */
import { register, runs } from '../serving/script.ts';
import { fromBrowser, within } from '../serving/waiting.ts';
import { decodeStatus, OFFLINE, type Question, type Status, WHOSE_FRAME } from './protocol.ts';

const TIMEOUT_MS = 30_000;
/** A message is lost if its worker is being stopped or replaced, so it is sent until one answers. */
const RESEND_MS = 500;

/** The registration of `script` at its directory. Another script's is never replaced. */
export async function connect(script: URL): Promise<ServiceWorkerRegistration> {
  if (!navigator.serviceWorker) throw new Error('An offline app needs service workers, and so https or localhost');
  const scope = new URL('./', script).href;
  const found = await fromBrowser(navigator.serviceWorker.getRegistration(scope), TIMEOUT_MS);
  const other = found?.scope === scope ? (found.installing ?? found.waiting ?? found.active) : undefined;
  if (found && other) {
    if (runs(found, script)) return found;
    throw new Error(
      `The service worker ${other.scriptURL} is in the place of ${script.href}. Unregister it, or call ` +
        "serveOffline() from 'cairnfs/sw' in it and pass its URL to registerOffline().",
    );
  }
  return register(script, new URL(scope), TIMEOUT_MS);
}

export function tell({ active }: ServiceWorkerRegistration, question: Question, ports: MessagePort[] = []): void {
  active?.postMessage({ type: OFFLINE, ...question }, ports);
}

export function ask(registration: ServiceWorkerRegistration, question: Question): Promise<Status> {
  const silence = `The service worker for ${registration.scope} does not answer. It must call serveOffline()`;
  return within(TIMEOUT_MS, silence, (signal) => {
    return new Promise((resolve) => {
      const send = (): void => {
        const { port1, port2 } = new MessageChannel();
        port1.onmessage = ({ data }) => resolve(decodeStatus(data));
        signal.addEventListener('abort', () => port1.close());
        tell(registration, question, [port2]);
      };
      const timer = setInterval(send, RESEND_MS);
      signal.addEventListener('abort', () => clearInterval(timer));
      send();
    });
  });
}

const withoutFragment = (url: string): string | undefined => url.split('#')[0];

/** Tells the worker which frames are this page's, so that they get its version. */
export function claimFrames(): void {
  navigator.serviceWorker?.addEventListener('message', (event) => {
    const { type, url }: Record<string, unknown> = Object(event.data);
    if (type !== WHOSE_FRAME) return;
    event.stopImmediatePropagation();
    const wanted = withoutFragment(String(url));
    const isLoading = ({ src, contentDocument, loading }: HTMLIFrameElement): boolean =>
      withoutFragment(src) === wanted &&
      withoutFragment(contentDocument?.URL ?? '') !== wanted &&
      // A lazy frame waits for as long as its tab is hidden.
      !(loading === 'lazy' && document.hidden);
    event.ports[0]?.postMessage([...document.querySelectorAll('iframe')].some(isLoading));
  });
}
