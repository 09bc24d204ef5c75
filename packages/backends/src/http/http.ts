import { invalidType, invalidValue } from '@cairnfs/core';
import type { Backend } from '../backend.ts';
import { ContentCache } from '../tree/cache.ts';
import { type Listed, listListed, lookupListed } from '../tree/catalog.ts';
import { treeBackend } from '../tree/driver.ts';
import { requireCount } from '../tree/options.ts';
import type { Tree } from '../tree/tree.ts';
import { Client } from './client.ts';
import { Download, modifiedAt } from './download.ts';
import { type Listing, parseListing } from './listing.ts';
import { type Opened, RemoteFile, type Version } from './remote-file.ts';

/** The options of `http`. */
export interface HttpOptions {
  /** The directory that the files are in. Default: that of the index. */
  baseUrl?: string | URL | undefined;
  /** Makes each request, and so can add headers or credentials. Default: the global `fetch`. */
  fetch?: ((url: string, init: RequestInit) => Promise<Response>) | undefined;
  /** With `false`, files are only ever fetched whole. Default: `true`. */
  ranges?: boolean | undefined;
  /** How many milliseconds the server may stay silent. Default: 30,000. */
  timeout?: number | undefined;
  /** How many requests may be under way at once. Default: 6. */
  connections?: number | undefined;
  /** How much content is kept in memory. Default: 32 MiB. */
  cacheBytes?: number | undefined;
}

interface Entry extends Listed<Listing> {
  opened?: Opened;
}

function parseUrl(name: string, value: string | URL): URL {
  if (typeof value !== 'string' && !(value instanceof URL)) throw invalidType(name, 'a string or a URL', value);
  try {
    return new URL(value, globalThis.document?.baseURI ?? globalThis.location?.href);
  } catch {
    throw invalidValue(name, 'must be a URL', value);
  }
}

async function openTree(index: URL, base: URL, options: HttpOptions): Promise<Tree<Entry>> {
  const { fetch = globalThis.fetch, ranges = true, timeout = 30_000, connections = 6, cacheBytes } = options;
  const client = new Client({ fetch, timeout, connections });
  const { root } = await client.get(index, undefined, async ({ response, body }) =>
    parseListing(await body(), index, modifiedAt(response)),
  );
  const cache = new ContentCache<Version>(cacheBytes);
  const files = new Map<Listing, RemoteFile>();

  function remote({ item }: Entry): RemoteFile {
    const file =
      files.get(item!) ?? new RemoteFile(new Download(client, base, item!.path, ranges, item!.size), item!, cache);
    files.set(item!, file);
    return file;
  }

  return {
    id: `http ${base.href}`,
    root,
    lookup: lookupListed,
    list: listListed,
    async inspect(_path, file) {
      const opened = await remote(file).open();
      const { size, tag, mtimeMs = root.mtimeMs } = opened.version;
      return { ...file, size, mtimeMs, version: tag, opened };
    },
    read: (_path, start, end, file) =>
      file.opened ? remote(file).read(file.opened, start, end) : remote(file).readAll(),
  };
}

/**
 * Files on a web server, read-only. `url` is that of their list: BrowserFS's `index.json`, or a manifest from
 * `cairnfs/manifest`. One that ends in a slash stands for the `index.json` there. Mounting fetches only the list.
 */
export function http(url: string | URL, options: HttpOptions = {}): Backend {
  const { baseUrl, fetch, ranges = true } = options;
  const index = parseUrl('url', url);
  if (index.pathname.endsWith('/')) index.pathname += 'index.json';
  const base = baseUrl === undefined ? new URL(index) : parseUrl('options.baseUrl', baseUrl);
  if (!base.pathname.startsWith('/')) throw invalidValue('options.baseUrl', 'must be a URL with a path', baseUrl);
  base.pathname = base.pathname.replace(baseUrl === undefined ? /[^/]*$/ : /\/?$/, baseUrl === undefined ? '' : '/');
  base.search = base.hash = '';
  if (fetch !== undefined && typeof fetch !== 'function') throw invalidType('options.fetch', 'of type function', fetch);
  if (typeof ranges !== 'boolean') throw invalidType('options.ranges', 'of type boolean', ranges);
  requireCount('options.timeout', options.timeout, 1);
  requireCount('options.connections', options.connections, 1);
  requireCount('options.cacheBytes', options.cacheBytes, 0);
  return treeBackend('http', () => openTree(index, base, options), { hasLinks: false });
}
