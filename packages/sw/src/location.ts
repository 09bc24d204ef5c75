/** Between URLs and paths. A path is percent-encoded once on the way out and decoded once on the way in. */
import { nameFromText } from '@cairnfs/core';
import { HttpError } from './status.ts';

/** Resolves a prefix against `base`. The result is on the same origin and ends in a slash. */
export function parsePrefix(prefix: unknown, base: string): URL {
  if (typeof prefix !== 'string' || prefix === '' || /[?#]/.test(prefix)) {
    throw new TypeError('The "prefix" option must be a URL path with no query or fragment, such as "/preview/"');
  }
  const url = new URL(prefix, base);
  const { origin } = new URL(base);
  if (url.origin !== origin) throw new TypeError(`The prefix ${url.href} is not on this origin, ${origin}`);
  if (!url.pathname.endsWith('/')) url.pathname += '/';
  return url;
}

/** `/preview` counts as under `/preview/`, so that it can be redirected. `/previews` does not. */
export function isUnderPrefix(url: URL, prefix: URL): boolean {
  return url.origin === prefix.origin && `${url.pathname}/`.startsWith(prefix.pathname);
}

/** The path that a URL names below the root: empty for the prefix without its slash, otherwise from `/`. */
export function pathOfUrl(url: URL, prefix: URL): string {
  if (!isUnderPrefix(url, prefix)) throw new HttpError(404);
  let path: string;
  try {
    path = decodeURIComponent(url.pathname.slice(prefix.pathname.length - 1));
  } catch {
    throw new HttpError(400);
  }
  if (path.includes('\0')) throw new HttpError(400);
  // The URL parser has resolved every plain `..`. One that is left was hidden behind an encoded slash.
  if (path.split('/').includes('..')) throw new HttpError(403);
  return path;
}

/** The URL that serves a path below the root. `..` stops at the root, as it does at `/`. */
export function urlOfPath(path: string, prefix: URL): string {
  const encoded = nameFromText(path).split('/').map(encodeURIComponent).join('/');
  const { pathname } = new URL(`/${encoded}`.replace(/\/+/g, '/'), prefix);
  return prefix.href + pathname.slice(1);
}
