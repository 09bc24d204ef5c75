/** Finding the page behind a request for which the browser names none, as Chromium does not for a frame. */
import { WHOSE_FRAME } from './protocol.ts';
import type { Version, Versions } from './versions.ts';

/** How long a frame waits for pages that are busy or frozen. */
const ANSWER_MS = 1000;

export interface Client {
  id: string;
  url: string;
  type: string;
  postMessage(message: unknown, ports: MessagePort[]): void;
}

/** What is used of a service worker's `clients`. */
export interface Clients {
  get(id: string): Promise<Client | undefined>;
  /** Windows come first, the last focused at the top. */
  matchAll(options: { type: 'all'; includeUncontrolled: true }): Promise<Client[]>;
}

/** Rejects unless the page says that it is loading a frame from `url`. */
function claimsFrame(page: Client, url: string): Promise<void> {
  const { port1, port2 } = new MessageChannel();
  return new Promise<void>((resolve, reject) => {
    port1.onmessage = ({ data }) => (data === true ? resolve() : reject());
    setTimeout(reject, ANSWER_MS);
    page.postMessage({ type: WHOSE_FRAME, url }, [port2]);
  }).finally(() => port1.close());
}

/**
 * The version of the page that started a request. While pages differ they are asked. If none owns up, it is the last
 * focused page at the referrer, or of all.
 */
export async function findParent(request: Request, clients: Clients, versions: Versions): Promise<Version | undefined> {
  const { referrer, url } = request;
  if (/^https?:/.test(referrer) && new URL(referrer).origin !== location.origin) return undefined;
  const pages: { client: Client; version: Version }[] = [];
  for (const client of await clients.matchAll({ type: 'all', includeUncontrolled: true })) {
    const version = client.type === 'window' && (await versions.of(client.id));
    if (version) pages.push({ client, version });
  }
  const likeliest = pages.find(({ client }) => client.url.split('#')[0] === referrer) ?? pages[0];
  if (request.mode !== 'navigate' || pages.every(({ version }) => version.id === likeliest?.version.id)) {
    return likeliest?.version;
  }
  const claims = pages.map(({ client, version }) => claimsFrame(client, url).then(() => version));
  return Promise.any(claims).catch(() => likeliest?.version);
}
