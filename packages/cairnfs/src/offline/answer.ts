/**
 * Which version answers a request:
 *
 * - a tab that is opened or reloaded gets the current one;
 * - a frame or worker gets that of the page that starts it, and every client keeps what it got;
 * - a client that came from the network stays on it, and gets the current version only where the network fails.
 *
 * What a version does not have, or has lost, is left to the network.
 */
import { parseSiteOptions, passToNetwork, respond, urlOfPath } from '@cairnfs/sw';
import { type Clients, findParent } from './parent.ts';
import type { Version, Versions } from './versions.ts';

/** What is used of a `FetchEvent`. */
export interface Asking {
  request: Request;
  clientId: string;
  resultingClientId: string;
}

export interface App {
  /** The URL of the build's top directory. */
  base: URL;
  versions: Versions;
  clients: Clients;
}

/** Whether a version has something at a URL below `base`: a file, a page without its `.html`, or a directory's index. */
export function has({ paths }: Version, url: string, base: URL): boolean {
  let path: string;
  try {
    path = decodeURIComponent(new URL(url).pathname.slice(base.pathname.length));
  } catch {
    return false;
  }
  return ['', 'index.html', '.html', '/index.html'].some(
    (ending, index) => (index !== 1 || /(^|\/)$/.test(path)) && paths.has(path + ending),
  );
}

async function fromVersion(
  asking: Asking,
  version: Version,
  app: App,
  request = asking.request,
): Promise<Response | undefined> {
  if (!has(version, request.url, app.base)) return undefined;
  const { headers, types } = version.manifest;
  const settings = parseSiteOptions({ root: version.root, cleanUrls: true, headers, types });
  const response = await respond(
    request,
    { ...settings, prefix: app.base, driver: async () => app.versions.driver },
    asking,
  );
  return response.status === 404 || response.status >= 500 ? undefined : response;
}

/** The version of whoever asks. */
async function askersVersion({ request, clientId }: Asking, app: App): Promise<Version | undefined> {
  const known = await app.versions.of(clientId);
  if (known) return known;
  if (clientId === '') return (await findParent(request, app.clients, app.versions)) ?? app.versions.current();
  // A worker made from a blob, or a frame from `srcdoc`, began with no request.
  if (!/^(blob|about):/.test((await app.clients.get(clientId))?.url ?? '')) return undefined;
  const found = await findParent(request, app.clients, app.versions);
  if (found) await app.versions.pin(clientId, found);
  return found;
}

/** The response from the volume, if it has one. A client that the response starts is given the same version. */
async function fromVolume(asking: Asking, app: App, version: Version | undefined): Promise<Response | undefined> {
  const { request, resultingClientId } = asking;
  if (!version || !has(version, request.url, app.base)) return undefined;
  if (resultingClientId === '') return fromVersion(asking, version, app);
  if (request.destination === 'document') version = await app.versions.pinCurrent(resultingClientId, version);
  else await app.versions.pin(resultingClientId, version, true);
  return fromVersion(asking, version, app);
}

/** With no network: the current version for a client that has none, and the single-page fallback for a page. */
async function lastResort(asking: Asking, app: App, own: Version | undefined): Promise<Response | undefined> {
  const version = own ?? (await app.versions.current());
  const found = own ? undefined : await fromVolume(asking, app, version);
  const fallback = version?.manifest.fallback;
  if (found || !version || fallback === undefined || asking.request.mode !== 'navigate') return found;
  await app.versions.pin(asking.resultingClientId, version, true);
  return fromVersion(asking, version, app, new Request(urlOfPath(fallback, app.base)));
}

/** Broken storage must not take the app off the network. */
const nothing = (): undefined => undefined;

/** The response to a GET or HEAD below the app's base. */
export async function answer(asking: Asking, app: App): Promise<Response> {
  const { request } = asking;
  const isTab = request.destination === 'document';
  const own = await (isTab ? app.versions.current() : askersVersion(asking, app)).catch(nothing);
  const stored = await fromVolume(asking, app, own).catch(nothing);
  if (stored) return stored;
  return passToNetwork(request, asking).catch(async (error: unknown) => {
    return (await lastResort(asking, app, own).catch(nothing)) ?? Promise.reject(error);
  });
}
