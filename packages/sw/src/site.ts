import { type Driver, nameFromText } from '@cairnfs/core';
import type { HandlerPlugin } from './plugins.ts';
import type { Transform } from './transform.ts';

/** How a directory is served. Plain data, so that `serve` can keep it in storage. */
export interface SiteOptions {
  /** The directory of the volume that the prefix stands for. Nothing outside it is served. Default: `/`. */
  root?: string | undefined;
  /** The names that answer for a directory, in order, or `false` for none. Default: `index.html`. */
  index?: string | readonly string[] | false | undefined;
  /** Answers `/about` with `about.html`. */
  cleanUrls?: boolean | undefined;
  /** A single-page app's page, below `root`. It answers a request for HTML that finds no file, with 200. */
  fallback?: string | undefined;
  /** The page, below `root`, that is sent with a 404. */
  notFound?: string | undefined;
  /** Passes a request that finds nothing to the network, and so a method that is not allowed. */
  fallthrough?: boolean | undefined;
  /** Set on every response but the network's, in place of any of the same name. */
  headers?: Readonly<Record<string, string>> | undefined;
  /** Media types by extension, such as `{ ts: 'text/javascript' }`, ahead of the built-in ones. */
  types?: Readonly<Record<string, string>> | undefined;
  /** Makes `?download` save a file, and `?download=name` save it under that name. */
  download?: boolean | undefined;
  /** Lists a directory that has no index, as HTML or JSON. */
  listing?: boolean | undefined;
  /** Allows PUT and DELETE, to every script on the origin. */
  writable?: boolean | undefined;
}

/** `SiteOptions`, checked and with the defaults filled in. Checking them again changes nothing. */
export interface SiteSettings {
  root: string;
  index: string[];
  cleanUrls: boolean;
  fallback: string | undefined;
  notFound: string | undefined;
  fallthrough: boolean;
  headers: Record<string, string>;
  types: Record<string, string>;
  download: boolean;
  listing: boolean;
  writable: boolean;
}

/** The options that are code, and so can be given only in the service worker. */
export interface Hooks {
  /** Changes files as they are served, such as to compile them. */
  transform?: Transform | undefined;
  /** Workbox plugins. */
  plugins?: readonly HandlerPlugin[] | undefined;
}

/** Everything that decides the response to a request. */
export interface Site extends SiteSettings, Hooks {
  /** From `parsePrefix`. */
  prefix: URL;
  /** Called for each request, so that a volume can come and go. `ENOENT` means that there is none now. */
  driver: () => Promise<Driver>;
}

/** These describe one response's body or version, so one value for all would be wrong. */
const COMPUTED_HEADERS = /^(content-(length|range|encoding|type)|transfer-encoding|etag|last-modified|location)$/i;
const MEDIA_TYPE = /^[\w!#$&^.+-]+\/[\w!#$&^.+-]+ *(;[ -~]*)?$/;

function badOption(option: string, expected: string): TypeError {
  return new TypeError(`The "${option}" option must be ${expected}`);
}

const isPath = (value: unknown): value is string => typeof value === 'string' && value !== '' && !value.includes('\0');
const isName = (value: unknown): value is string => isPath(value) && !/\/|^\.\.?$/.test(value);

function parseFlag(option: string, value: unknown = false): boolean {
  if (typeof value !== 'boolean') throw badOption(option, 'true or false');
  return value;
}

function parseIndex(value: unknown = 'index.html'): string[] {
  const names: unknown[] = value === false ? [] : [value].flat();
  if (!names.every(isName)) throw badOption('index', 'a file name such as "index.html", an array of them, or false');
  return names.map(nameFromText);
}

function parsePage(option: string, value: unknown): string | undefined {
  if (value === undefined) return undefined;
  if (!isPath(value) || value.endsWith('/') || value.split('/').includes('..')) {
    throw badOption(option, 'the path of a file below the root, such as "/index.html"');
  }
  return nameFromText(value.replace(/^\/*/, '/'));
}

function parseTable(option: string, value: unknown = {}): [string, string][] {
  const isObject = typeof value === 'object' && value !== null && !(Symbol.iterator in value);
  if (isObject && Object.values(value).every((each) => typeof each === 'string')) return Object.entries(value);
  throw badOption(option, 'a plain object whose values are strings');
}

function parseHeaders(value: unknown): Record<string, string> {
  const entries = parseTable('headers', value);
  for (const [name, text] of entries) {
    if (COMPUTED_HEADERS.test(name)) throw badOption('headers', `without ${name}, which differs by response`);
    if (/^set-cookie$/i.test(name)) throw badOption('headers', `without ${name}, which a service worker cannot send`);
    try {
      new Headers().set(name, text);
    } catch {
      throw badOption('headers', `valid in HTTP, and ${JSON.stringify(name)}: ${JSON.stringify(text)} is not`);
    }
  }
  return Object.fromEntries(entries);
}

function parseTypes(value: unknown): Record<string, string> {
  const entries = parseTable('types', value).map(([key, type]): [string, string] => {
    const extension = /^\.?([^./*]+)$/.exec(key)?.[1];
    if (extension !== undefined && MEDIA_TYPE.test(type)) return [extension.toLowerCase(), type];
    throw badOption('types', `like { ts: "text/javascript" }, not ${JSON.stringify({ [key]: type })}`);
  });
  return Object.fromEntries(entries);
}

/** The one check of site options, whether they come from a caller or from storage. */
export function parseSiteOptions(options: { [K in keyof SiteOptions]?: unknown }): SiteSettings {
  const { root = '/' } = options;
  if (!isPath(root)) throw badOption('root', 'the path of a directory in the volume, such as "/www"');
  return {
    root: nameFromText(root),
    index: parseIndex(options.index),
    cleanUrls: parseFlag('cleanUrls', options.cleanUrls),
    fallback: parsePage('fallback', options.fallback),
    notFound: parsePage('notFound', options.notFound),
    fallthrough: parseFlag('fallthrough', options.fallthrough),
    headers: parseHeaders(options.headers),
    types: parseTypes(options.types),
    download: parseFlag('download', options.download),
    listing: parseFlag('listing', options.listing),
    writable: parseFlag('writable', options.writable),
  };
}

export function parseHooks({ transform, plugins }: Hooks): Hooks {
  if (transform !== undefined && typeof transform !== 'function') throw badOption('transform', 'a function');
  const isObject = (plugin: unknown): boolean => typeof plugin === 'object' && plugin !== null;
  if (plugins !== undefined && !(Array.isArray(plugins) && plugins.every(isObject))) {
    throw badOption('plugins', 'an array of Workbox plugins');
  }
  return { transform, plugins };
}

/** Refuses a misspelt option. `others` are those that the caller takes beside a site's. */
export function checkOptionNames(options: object, others: readonly string[]): void {
  const names = [...others, ...Object.keys(parseSiteOptions({}))];
  const [unknown] = Object.entries(options).find(([name, value]) => value !== undefined && !names.includes(name)) ?? [];
  if (unknown !== undefined)
    throw new TypeError(`There is no option "${unknown}". The options are ${names.join(', ')}`);
}
