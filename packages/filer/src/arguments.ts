/** Filer's reading of arguments. Whatever it refuses is `EINVAL`. */

import { Buffer, type Encoding } from '@cairnfs/cairnfs';
import { O_CREAT, O_EXCL } from '@cairnfs/core';
import { Errors } from './errors.ts';
import { isImportRecord } from './first-import.ts';
import type { Context } from './line.ts';
import { path as paths } from './path.ts';

function fromURL({ protocol, pathname }: URL): string {
  if (protocol !== 'file:') throw new Errors.EINVAL('only file: URLs are supported for paths', pathname);
  if (/%2f/i.test(pathname)) throw new Errors.EINVAL('file: URLs must not include encoded / characters', pathname);
  return decodeURIComponent(pathname);
}

/** A string, bytes or `file:` URL as text. It may be relative. */
export function toTarget(given: unknown): string {
  let text = given;
  if (given instanceof Uint8Array) text = Buffer.from(given).toString();
  else if (typeof given === 'object' && given && 'protocol' in given) text = fromURL(given as URL);
  if (typeof text !== 'string' || text === '') throw new Errors.EINVAL('Path must be a string');
  if (paths.isNull(text)) throw new Errors.EINVAL('Path must be a string without null bytes.', text);
  return text;
}

export function toAbsolute(given: unknown): string {
  const text = toTarget(given);
  if (!paths.isAbsolute(text)) throw new Errors.EINVAL('Path must be absolute.', text);
  return text;
}

/** Filer drops `..` and trailing slashes from the text, before it follows any link. */
export const toPath = (given: unknown): string => paths.normalize(toAbsolute(given));

const isUint32 = (value: unknown): value is number => typeof value === 'number' && value === value >>> 0;

export function toMode(given: unknown): number {
  const mode = typeof given === 'string' && /^[0-7]+$/.test(given) ? Number.parseInt(given, 8) : given;
  if (!isUint32(mode)) throw new Errors.EINVAL('mode must be an unsigned integer or an octal string');
  return mode & 0o777;
}

export function toOwner(uid: unknown, gid: unknown): [uid: number, gid: number] {
  if (isUint32(uid) && isUint32(gid)) return [uid, gid];
  throw new Errors.EINVAL('uid and gid must be unsigned integers');
}

/** A size, an offset or a position. */
export function toCount(given: unknown, name: string): number {
  if (typeof given === 'number' && Number.isSafeInteger(given) && given >= 0) return given;
  throw new Errors.EINVAL(`${name} must be an integer that is not negative`);
}

/** A number is in milliseconds, and nothing means now. */
function toTime(given: unknown): Date {
  const ms = given instanceof Date ? given.getTime() : (given ?? Date.now());
  const time = new Date(typeof ms === 'number' ? ms : Number.NaN);
  if (time.getTime() >= 0) return time;
  throw new Errors.EINVAL('atime and mtime must be dates, or milliseconds since 1970');
}

/** The times for `utimes`. A volume keeps the stored time for an invalid date, which takes it two requests. */
export function toTimes({ keepsMtime, hold }: Context, atime: unknown, mtime: unknown): [atime: Date, mtime: Date] {
  const [accessed, modified] = [toTime(atime), toTime(mtime)];
  if (keepsMtime) hold();
  return [accessed, keepsMtime ? new Date(Number.NaN) : modified];
}

export function toAttributeName(given: unknown): string {
  if (typeof given !== 'string' || given === '') {
    throw new Errors.EINVAL("an attribute's name must be a string that is not empty");
  }
  if (isImportRecord(given)) throw new Errors.EINVAL('that name is kept for the record of an import');
  return given;
}

export function toAttributeFlag(given: unknown): 'CREATE' | 'REPLACE' | undefined {
  if (given == null || given === 'CREATE' || given === 'REPLACE') return given ?? undefined;
  throw new Errors.EINVAL("the flag must be 'CREATE', 'REPLACE' or null");
}

export function toFlags(given: unknown): string {
  if (typeof given === 'string' && /^(r|[wa]x?)\+?$/.test(given)) return given;
  throw new Errors.EINVAL('flags is not valid');
}

/** What flags such as `'wx'` say about a file that is missing, or is there. */
export const creationBits = (flags: string): number =>
  (flags.startsWith('r') ? 0 : O_CREAT) | (flags.includes('x') ? O_EXCL : 0);

export function toOptions(given: unknown): { encoding?: unknown; flag?: unknown; withFileTypes?: unknown } {
  return typeof given === 'string' ? { encoding: given } : Object(given);
}

/** Bytes stay as they are, an empty value is no bytes, and anything else is written as text. */
export function toBytes(data: unknown, encoding?: unknown): Uint8Array {
  if (ArrayBuffer.isView(data)) return new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
  // One from another frame is no instance of this one's ArrayBuffer.
  if (Object.prototype.toString.call(data).endsWith('ArrayBuffer]')) return new Uint8Array(data as ArrayBufferLike);
  if (typeof data !== 'string') return Buffer.from(data || typeof data === 'number' ? String(data) : '');
  if (encoding && !Buffer.isEncoding(String(encoding))) throw new Errors.EINVAL(`unknown encoding: ${encoding}`);
  return Buffer.from(data, (encoding || 'utf8') as Encoding);
}
