/** Between URLs and paths. A path is percent-encoded once on the way out and decoded once on the way in. */
import { nameFromBytes, nameFromText, nameToBytes, nameToText } from '@cairnfs/core';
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

/** Escapes stand for bytes, as names do, so they need not be UTF-8. */
function decode(encoded: string): string {
  if (/%(?![\da-f]{2})/i.test(encoded)) throw new HttpError(400);
  return encoded.replace(/(%..)+/g, (run) =>
    nameFromBytes(Uint8Array.from(run.slice(1).split('%'), (hex) => parseInt(hex, 16))),
  );
}

/** A name with all but its unreserved characters escaped, which is safe in a URL, in markup and in a header. */
export function encodeName(name: string): string {
  const escape = (byte: number): string => `%${byte.toString(16).toUpperCase().padStart(2, '0')}`;
  return name.replace(/[^\w.~-]+/g, (run) => Array.from(nameToBytes(run), escape).join(''));
}

/** The status for a path that names nothing. Bytes that are not UTF-8 are a mistake unless a file has them. */
export function missingStatus(path: string): 400 | 404 {
  return nameToText(path) === path ? 404 : 400;
}

/** The path that a URL names below the root: empty for the prefix without its slash, otherwise from `/`. */
export function pathOfUrl(url: URL, prefix: URL): string {
  if (!isUnderPrefix(url, prefix)) throw new HttpError(404);
  const path = decode(url.pathname.slice(prefix.pathname.length - 1));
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
