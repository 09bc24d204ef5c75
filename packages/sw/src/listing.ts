/** A directory's entries, as a page or as JSON. */
import { type Driver, isDirectory, isFile, isFsError, nameToText } from '@cairnfs/core';
import { preference } from './content-type.ts';
import { below, ifMissing } from './file.ts';
import { encodeName } from './location.ts';
import { generated, type Representation } from './representation.ts';

interface Entry {
  name: string;
  /** Relative to the listing. Unlike `name`, it is exact for bytes that are not UTF-8. */
  url: string;
  type: 'file' | 'directory';
  size?: number;
  modified: string;
}

/** The latest time that a `Date` can hold. */
const MAX_TIME_MS = 8.64e15;

/** Only what a request could fetch is listed: no link that is broken or leaves the root. */
async function entryOf(driver: Driver, root: string, directory: string, name: string): Promise<Entry[]> {
  const stat = await driver
    .call({ op: 'statBeneath', ...below(root, directory + name) })
    .catch((error: unknown) => (isFsError(error, 'EACCES') ? undefined : ifMissing(error)));
  if (!stat) return [];
  const modified = new Date(Math.max(-MAX_TIME_MS, Math.min(stat.mtimeMs, MAX_TIME_MS))).toISOString();
  const [text, url] = [nameToText(name), encodeName(name)];
  if (isDirectory(stat.mode)) return [{ name: text, url: `${url}/`, type: 'directory', modified }];
  return isFile(stat.mode) ? [{ name: text, url, type: 'file', size: stat.size, modified }] : [];
}

const escapeHtml = (text: string): string => text.replace(/[&<>"'\r]/g, (character) => `&#${character.charCodeAt(0)};`);

function pageOf(directory: string, entries: readonly Entry[]): string {
  const title = `Index of ${escapeHtml(nameToText(directory))}`;
  const rows = entries.map(({ name, url, type, size = '', modified }) => {
    const link = `<a href="${url}">${escapeHtml(name)}${type === 'directory' ? '/' : ''}</a>`;
    return `<tr><td>${link}<td align="right">${size}<td>${modified}`;
  });
  return [
    '<!doctype html>',
    '<html lang="en">',
    '<meta charset="utf-8">',
    '<meta name="viewport" content="width=device-width">',
    '<meta name="color-scheme" content="light dark">',
    `<title>${title}</title>`,
    `<h1>${title}</h1>`,
    '<table cellpadding="4">',
    '<tr align="left"><th>Name<th>Bytes<th>Modified',
    ...(/^\/+$/.test(directory) ? [] : ['<tr><td><a href="../">../</a><td><td>']),
    ...rows,
    '</table>\n',
  ].join('\n');
}

function wantsJson(request: Request): boolean {
  const format = new URL(request.url).searchParams.get('format');
  if (format !== null) return format === 'json';
  return preference(request, 'application/json') > preference(request, 'text/html');
}

/** The listing of `directory`, which ends in a slash, if there is such a directory. */
export async function listingOf(
  request: Request,
  driver: Driver,
  root: string,
  directory: string,
): Promise<Representation | undefined> {
  const names = await driver.call({ op: 'readdir', ...below(root, directory), recursive: false }).catch(ifMissing);
  if (!names) return undefined;
  const entries = (await Promise.all(names.map(({ name }) => entryOf(driver, root, directory, name)))).flat();
  return wantsJson(request)
    ? generated(JSON.stringify(entries), 'application/json')
    : generated(pageOf(directory, entries), 'text/html');
}
