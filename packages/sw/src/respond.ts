import { isDirectory, isFile } from '@cairnfs/core';
import { CHUNK_BYTES } from './body.ts';
import { fileResponse } from './file-response.ts';
import { openBeneath, release } from './file.ts';
import { pathOfUrl } from './location.ts';
import type { Site } from './site.ts';
import { errorResponse, HttpError, redirectResponse, statusResponse } from './status.ts';

const INDEX = 'index.html';

async function get(request: Request, site: Site): Promise<Response> {
  const url = new URL(request.url);
  const asked = pathOfUrl(url, site.prefix);
  const wantsIndex = url.pathname.endsWith('/');
  const path = wantsIndex ? asked + INDEX : asked;
  const driver = await site.driver();
  const file = await openBeneath(driver, site.root, path, request.method === 'HEAD' ? 0 : CHUNK_BYTES);
  if (isFile(file.stat.mode) && path !== '') return fileResponse(request, driver, file, path);
  await release(driver, file);
  if (wantsIndex || !isDirectory(file.stat.mode)) throw new HttpError(404);
  // Absolute, because a path that starts with two slashes would name another host.
  return redirectResponse(`${url.origin}${url.pathname}/${url.search}`);
}

const METHODS = new Map([
  ['GET', get],
  ['HEAD', get],
]);

/** The response of a site to a request. Never rejects: every failure has a status. */
export async function respond(request: Request, site: Site): Promise<Response> {
  const method = METHODS.get(request.method);
  if (!method) return statusResponse(request, 405, { headers: { Allow: [...METHODS.keys()].join(', ') } });
  try {
    return await method(request, site);
  } catch (error) {
    return errorResponse(request, error);
  }
}
