/** Reads the list of a server's files: BrowserFS's `index.json`, or a manifest. People write these, so faults are named. */

import { describeError, fsError, nameFromText } from '@cairnfs/core';
import { Catalog } from '../tree/catalog.ts';

/** What a list says of a file. An `index.json` gives only its path. */
export interface Listing {
  path: string;
  size?: number;
  sha256?: string;
}

type Fields = Record<string, unknown>;

const quoted = (value: unknown): string => JSON.stringify(value)?.slice(0, 200) ?? 'missing';
const isObject = (value: unknown): value is Fields => Object(value) === value && !Array.isArray(value);
const isName = (name: string): boolean => !/^\.{0,2}$|\//.test(name) && !name.includes('\0');

/** A shell's `>` on Windows writes UTF-16, whose first character has a zero byte if it is no byte-order mark. */
function encodingOf([first, second]: Uint8Array): string {
  if (first === 0xfe || first === 0) return 'utf-16be';
  return first === 0xff || second === 0 ? 'utf-16le' : 'utf-8';
}

function parse(bytes: Uint8Array): unknown {
  let text: string | undefined;
  try {
    text = new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes);
    return JSON.parse(text);
  } catch (cause) {
    if (text === undefined) throw new Error('it is neither UTF-8 nor UTF-16', { cause });
    const isPage = /^\s*</.test(text);
    const fault = isPage ? 'it is HTML: the file may be missing, or behind a sign-in page' : 'it is not JSON';
    throw new Error(isPage ? fault : `${fault} (${describeError(cause)})`, { cause });
  }
}

/** A directory is an object, and a file is `null`. */
function addIndex(catalog: Catalog<Listing>, directory: Fields, above: string[]): void {
  for (const [name, value] of Object.entries(directory)) {
    const names = [...above, nameFromText(name)];
    const path = names.join('/');
    if (!isName(name)) throw new Error(`${quoted(name)} in ${quoted(`/${above.join('/')}`)} is not a file's name`);
    if (value === null) catalog.add(names, { type: 'file', item: { path } });
    else if (isObject(value)) {
      catalog.add(names, { type: 'directory', mtimeMs: catalog.root.mtimeMs });
      addIndex(catalog, value, names);
    } else
      throw new Error(`${quoted(path)} must be null for a file or an object for a directory, not ${quoted(value)}`);
  }
}

function addManifest(catalog: Catalog<Listing>, { format, files }: Fields): void {
  if (format !== 1) throw new Error(`its "format" is ${quoted(format)}, and only 1 can be read`);
  if (!Array.isArray(files)) throw new Error(`its "files" is ${quoted(files)}, and must be an array`);
  const contents = new Map<string, string>();
  for (const file of files) {
    const { path: given, size, sha256: hash }: Fields = Object(file);
    const path = typeof given === 'string' ? nameFromText(given).replace(/^\.?\//, '') : '';
    const fault = (what: string): Error => new Error(`the path ${quoted(given)} ${what}`);
    if (!path.split('/').every(isName) || path.includes('\\')) throw fault('must lead down, with "/" between names');
    if (typeof size !== 'number' || !Number.isSafeInteger(size) || size < 0) throw fault('has no valid "size"');
    if (typeof hash !== 'string' || !/^[\da-f]{64}$/i.test(hash)) throw fault('has no valid "sha256"');
    const sha256 = hash.toLowerCase();
    if ((contents.get(path) ?? size + sha256) !== size + sha256) throw fault('is listed twice, with different content');
    contents.set(path, size + sha256);
    const entry = { size, version: sha256, mtimeMs: catalog.root.mtimeMs, item: { path, size, sha256 } };
    const clash = catalog.add(path.split('/'), { type: 'file', ...entry });
    if (clash) throw fault(`makes ${quoted(clash)} both a file and a directory`);
  }
}

export function parseListing(bytes: Uint8Array, url: URL, mtimeMs: number | undefined): Catalog<Listing> {
  const catalog = new Catalog<Listing>(mtimeMs);
  try {
    const top = parse(bytes);
    if (!isObject(top)) throw new Error(`it must be a JSON object, not ${quoted(top)}`);
    // In an index, "format" and "files" can only be null or objects.
    if (typeof top.format === 'number' || Array.isArray(top.files)) addManifest(catalog, top);
    else addIndex(catalog, top, []);
    return catalog;
  } catch (error) {
    throw fsError('EINVAL', { detail: `the index ${url.href} cannot be used: ${describeError(error)}` });
  }
}
