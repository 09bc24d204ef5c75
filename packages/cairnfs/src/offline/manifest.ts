/** The list of a build's files. People and their scripts write it, so every fault in it is named. */
import { describeError, exceedsBytes, MAX_NAME_BYTES, nameFromText } from '@cairnfs/core';
import { parseSiteOptions, type SiteSettings } from '@cairnfs/sw';

export interface ManifestFile {
  /** From the manifest's directory, with no leading slash, and not percent-encoded. */
  path: string;
  size: number;
  /** In lower-case hex. */
  sha256: string;
}

/** A manifest, checked, with its files in order of path. */
export interface Manifest extends Pick<SiteSettings, 'fallback' | 'headers' | 'types'> {
  format: 1;
  files: ManifestFile[];
}

const show = (value: unknown): string => JSON.stringify(value)?.slice(0, 200) ?? 'nothing';

/** Windows PowerShell writes UTF-16 with a byte-order mark. */
function decodeText(bytes: Uint8Array): string {
  const [first, second] = bytes;
  const encoding = first === 0xff && second === 0xfe ? 'utf-16le' : first === 0xfe ? 'utf-16be' : 'utf-8';
  try {
    const text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
    if (!text.includes('\0')) return text;
  } catch {
    // Reported below, like UTF-16 that has no mark.
  }
  throw new Error('it is not UTF-8');
}

function parseJSON(text: string): unknown {
  if (text.trimStart().startsWith('<')) {
    throw new Error('it is HTML. The file may be missing from the server, or a sign-in page may be in the way');
  }
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new Error(`it is not JSON (${describeError(error)})`, { cause: error });
  }
}

function parsePath(value: unknown): string {
  if (typeof value !== 'string') throw new Error(`a file's "path" must be a string, not ${show(value)}`);
  const path = nameFromText(value.replace(/^\.?\//, ''));
  const names = path.split('/');
  if (names.some((name) => /^\.{0,2}$|\\/.test(name) || name.includes('\0'))) {
    throw new Error(`the path ${show(value)} must lead to a file below the manifest, with "/" between names`);
  }
  if (names.some((name) => exceedsBytes(name, MAX_NAME_BYTES))) {
    throw new Error(`the path ${show(value)} has a name of more than ${MAX_NAME_BYTES} bytes`);
  }
  return path;
}

function parseFile(entry: unknown): ManifestFile {
  const { path: given, size, sha256 }: Record<string, unknown> = Object(entry);
  const path = parsePath(given);
  if (typeof size !== 'number' || !Number.isSafeInteger(size) || size < 0) {
    throw new Error(`the "size" of ${show(path)} must be a number of bytes, not ${show(size)}`);
  }
  if (typeof sha256 !== 'string' || !/^[\da-f]{64}$/i.test(sha256)) {
    throw new Error(`the "sha256" of ${show(path)} must be 64 hex digits, not ${show(sha256)}`);
  }
  return { path, size, sha256: sha256.toLowerCase() };
}

/** The directories above a path. */
export function parentsOf(path: string): string[] {
  return Array.from(path.matchAll(/\//g), ({ index }) => path.slice(0, index));
}

function parseFiles(entries: unknown): ManifestFile[] {
  if (!Array.isArray(entries) || entries.length === 0) throw new Error('"files" must be an array that is not empty');
  const files = new Map<string, ManifestFile>();
  for (const file of entries.map(parseFile)) {
    const { size, sha256 } = files.get(file.path) ?? file;
    if (size !== file.size || sha256 !== file.sha256) {
      throw new Error(`${show(file.path)} is listed twice, with different content`);
    }
    files.set(file.path, file);
  }
  const clash = [...files.keys()].flatMap(parentsOf).find((directory) => files.has(directory));
  if (clash !== undefined) throw new Error(`${show(clash)} is both a file and a directory`);
  return [...files.values()].toSorted((a, b) => (a.path < b.path ? -1 : 1));
}

/** The one check of a manifest, from the network or from storage. `source` names it in an error. */
export function parseManifest(bytes: Uint8Array, source: string): Manifest {
  try {
    const fields: Record<string, unknown> = Object(parseJSON(decodeText(bytes)));
    if (fields.format !== 1) throw new Error(`its "format" is ${show(fields.format)}, and this release reads 1`);
    const files = parseFiles(fields.files);
    const { fallback, headers, types } = parseSiteOptions({
      fallback: fields.fallback ?? undefined,
      headers: fields.headers ?? undefined,
      types: fields.types ?? undefined,
    });
    if (fallback !== undefined && !files.some(({ path }) => `/${path}` === fallback)) {
      throw new Error(`the fallback ${show(fallback)} is not among its files`);
    }
    return { format: 1, files, fallback, headers, types };
  } catch (error) {
    const reason = error instanceof Error ? error.message : String(error);
    throw new Error(`The manifest ${source} cannot be used: ${reason}`, { cause: error });
  }
}
