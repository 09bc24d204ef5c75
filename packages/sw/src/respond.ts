import { extend, Lifetime } from './lifetime.ts';
import { PluginRun } from './plugins.ts';
import { notFoundPage, read } from './read.ts';
import type { Site } from './site.ts';
import { errorResponse, HttpError, statusResponse } from './status.ts';
import { write } from './write.ts';

const READS = ['GET', 'HEAD'];
const WRITES = ['PUT', 'DELETE'];

/** Adds what every response of the site's own has. */
function finish(response: Response, site: Site): Response {
  response.headers.set('Date', new Date().toUTCString());
  for (const [name, value] of Object.entries(site.headers)) {
    response.headers[/^vary$/i.test(name) ? 'append' : 'set'](name, value);
  }
  return response;
}

/** A URL that could name no file here may mean something to the network. */
function ifRefused(error: unknown): undefined {
  if (error instanceof HttpError) return undefined;
  throw error;
}

/** The site's own answer, or nothing if the request falls through. */
async function answer(request: Request, site: Site, lifetime: Lifetime): Promise<Response | undefined> {
  const { method } = request;
  if (site.writable && WRITES.includes(method)) return write(request, site);
  if (site.fallthrough) return READS.includes(method) ? read(request, site, lifetime).catch(ifRefused) : undefined;
  if (READS.includes(method)) {
    return (
      (await read(request, site, lifetime)) ??
      (await notFoundPage(request, site, lifetime)) ??
      statusResponse(request, 404)
    );
  }
  const headers = { Allow: [...READS, 'OPTIONS', ...(site.writable ? WRITES : [])].join(', ') };
  return statusResponse(request, method === 'OPTIONS' ? 204 : 405, { headers });
}

async function fallThrough(request: Request, site: Site, lifetime: Lifetime, plugins: PluginRun): Promise<Response> {
  try {
    return lifetime.pass(await plugins.fetch(request));
  } catch (error) {
    const rescued = await plugins.didError(error);
    if (rescued) return rescued;
    const page = READS.includes(request.method) ? await notFoundPage(request, site, lifetime) : undefined;
    // With no page to show, the client sees what it would have with no service worker.
    return page ? finish(page, site) : Response.error();
  }
}

async function answerOrRecover(
  request: Request,
  site: Site,
  lifetime: Lifetime,
  plugins: PluginRun,
): Promise<Response> {
  let response: Response | undefined;
  try {
    await plugins.willStart();
    response = await answer(request, site, lifetime);
  } catch (error) {
    response = errorResponse(request, error);
    const rescued = response.status >= 500 && (await plugins.didError(error));
    if (rescued) return rescued;
  }
  return response ? finish(response, site) : fallThrough(request, site, lifetime, plugins);
}

/** The response of a site to a request. Never rejects. `event` is the `FetchEvent`, for the plugins. */
export async function respond(request: Request, site: Site, event?: unknown): Promise<Response> {
  const plugins = new PluginRun(site.plugins ?? [], request, event);
  const lifetime = new Lifetime(event);
  const responding = answerOrRecover(request, site, lifetime, plugins)
    .then((response) => plugins.willRespond(response))
    .catch((error: unknown) => finish(errorResponse(request, error), site))
    .finally(lifetime.renew());
  if (site.plugins?.length) {
    // The response does not wait for these, but the worker has to.
    const done = responding.then((response) => plugins.didRespond(response));
    extend(event, done);
  }
  return responding;
}
