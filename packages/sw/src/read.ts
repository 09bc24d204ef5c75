/** GET and HEAD: which file, if any, answers for a URL. */
import { type FileVersion, isDirectory, isFile } from '@cairnfs/core';
import { CHUNK_BYTES, type Supply } from './body.ts';
import { SAMPLE_BYTES } from './charset.ts';
import { isConditional } from './conditions.ts';
import { mediaType, preference } from './content-type.ts';
import { downloadHeaders } from './download.ts';
import { below, ifMissing, release } from './file.ts';
import type { Lifetime } from './lifetime.ts';
import { listingOf } from './listing.ts';
import { missingStatus, pathOfUrl } from './location.ts';
import { type Representation, stored } from './representation.ts';
import { send, sendNotFound } from './send.ts';
import type { Site } from './site.ts';
import { HttpError, statusResponse } from './status.ts';
import { transformed } from './transform.ts';

interface Reading extends Supply {
  request: Request;
  url: URL;
  site: Site;
}

/** No volume is like an empty one. */
async function start(request: Request, site: Site, lifetime: Lifetime): Promise<Reading | undefined> {
  const driver = await site.driver().catch(ifMissing);
  return driver && { request, url: new URL(request.url), site, driver, lifetime };
}

function open({ request, site, driver }: Reading, path: string): Promise<FileVersion | undefined> {
  // Content comes with the answer if all of it is sure to be sent, or it is little.
  const sendsAll = request.method === 'GET' && !request.headers.has('Range') && !isConditional(request);
  const maxBytes = sendsAll ? CHUNK_BYTES : SAMPLE_BYTES;
  return driver.call({ op: 'openVersion', ...below(site.root, path), maxBytes }).catch(ifMissing);
}

/** Takes over the file's descriptor. */
async function represent({ request, site, driver }: Reading, file: FileVersion, path: string): Promise<Representation> {
  const type = mediaType(path, site.types);
  let result: Representation | undefined;
  try {
    result = site.transform && (await transformed(site.transform, driver, file, { path, type, request }));
    return (result ??= await stored(driver, file, type));
  } finally {
    if (result?.source !== file) await release(driver, file);
  }
}

async function sendFile(reading: Reading, file: FileVersion, path: string): Promise<Response> {
  const { request, url, site } = reading;
  return send(request, reading, await represent(reading, file, path), site.download ? downloadHeaders(url, path) : {});
}

async function tryFile(reading: Reading, path: string): Promise<Response | undefined> {
  const file = await open(reading, path);
  return file && isFile(file.stat.mode) ? sendFile(reading, file, path) : undefined;
}

function byAccept(response: Response | undefined): Response | undefined {
  response?.headers.append('Vary', 'Accept');
  return response;
}

async function withSlash(reading: Reading, path: string): Promise<Response | undefined> {
  const { request, site, driver } = reading;
  for (const name of site.index) {
    const response = await tryFile(reading, path + name);
    if (response) return response;
  }
  const listing = site.listing && (await listingOf(request, driver, site.root, path));
  return listing ? byAccept(await send(request, reading, listing)) : undefined;
}

async function withoutSlash(reading: Reading, path: string): Promise<Response | undefined> {
  const { request, url, site } = reading;
  const file = await open(reading, path);
  if (file && isFile(file.stat.mode)) return sendFile(reading, file, path);
  const page = site.cleanUrls && /[^/]$/.test(path) ? await tryFile(reading, `${path}.html`) : undefined;
  if (page || !file || !isDirectory(file.stat.mode)) return page;
  // Absolute, because a path that starts with two slashes would name another host.
  return statusResponse(request, 301, { headers: { Location: `${url.origin}${url.pathname}/${url.search}` } });
}

/** The response to a GET or HEAD, unless the site has nothing for it. */
export async function read(request: Request, site: Site, lifetime: Lifetime): Promise<Response | undefined> {
  const reading = await start(request, site, lifetime);
  if (!reading) return undefined;
  const path = pathOfUrl(reading.url, site.prefix);
  const response = await (reading.url.pathname.endsWith('/') ? withSlash : withoutSlash)(reading, path);
  if (response) return response;
  if (missingStatus(path) === 400) throw new HttpError(400);
  // A missing script or image must not be given a page.
  if (site.fallback === undefined || (request.mode !== 'navigate' && !preference(request, 'text/html')))
    return undefined;
  return byAccept(await tryFile(reading, site.fallback));
}

/** The site's own page for a 404, if it has one. */
export async function notFoundPage(request: Request, site: Site, lifetime: Lifetime): Promise<Response | undefined> {
  if (site.notFound === undefined) return undefined;
  const reading = await start(request, site, lifetime);
  const file = reading && (await open(reading, site.notFound));
  if (!reading || !file || !isFile(file.stat.mode)) return undefined;
  return sendNotFound(request, reading, await represent(reading, file, site.notFound));
}
