/** How a store is spelled as the items of a `Storage`. Every item's name starts with the store's prefix. */

import { type Bytes, fsError } from '@cairnfs/core';
import { newerFormat } from '@cairnfs/store';

/** The part of `Storage` that is used. A worker's types have no such name. */
export interface StorageLike {
  readonly length: number;
  key(index: number): string | null;
  getItem(key: string): string | null;
  setItem(key: string, value: string): void;
  removeItem(key: string): void;
}

export const FORMAT = 1;

/** The one item whose replacement commits a write. */
export interface Root {
  format: number;
  /** That of the last write. A record with a higher one belongs to a write that did not finish. */
  serial: number;
  head?: string | undefined;
  /** Present while there may be items that do not count. It lists the keys that the last write deleted. */
  dropped?: string[] | undefined;
}

export function parseRoot(text: string): Root {
  let root: Partial<Record<keyof Root, unknown>> | null = null;
  try {
    root = JSON.parse(text);
  } catch {
    // Reported below.
  }
  const { format, serial, head = '', dropped = [] } = root ?? {};
  if (typeof format === 'number' && format > FORMAT) throw newerFormat();
  if (format === FORMAT && Number.isSafeInteger(serial) && typeof head === 'string' && Array.isArray(dropped)) {
    return root as Root;
  }
  throw fsError('EMEDIUMTYPE', { detail: 'the storage holds something else under this name, or is damaged' });
}

/** Surrogates are escaped, since a browser may keep names as UTF-8. */
export function recordName(key: string, serial: number): string {
  const escaped = key.replace(/[%\ud800-\udfff]/g, (unit) => `%${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
  return `${serial.toString(36)}.${escaped}`;
}

export function parseRecordName(name: string): [key: string, serial: number] | undefined {
  const [, serial, escaped] = /^([\da-z]+)\.(.*)$/s.exec(name) ?? [];
  const key = escaped?.replace(/%([\da-f]{4})/g, (_, unit: string) => String.fromCharCode(parseInt(unit, 16)));
  return key === undefined ? undefined : [key, parseInt(serial!, 36)];
}

const ARGUMENTS = 8192;

/** One character a byte. Chromium counts characters, but Firefox and WebKit charge more for wider ones. */
export function toText(bytes: Bytes): string {
  let text = '';
  for (let at = 0; at < bytes.length; at += ARGUMENTS) {
    text += Reflect.apply(String.fromCharCode, undefined, bytes.subarray(at, at + ARGUMENTS));
  }
  return text;
}

export function toBytes(text: string): Bytes {
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return bytes;
}

/** The items under one prefix. */
export class Items {
  readonly #storage: StorageLike;
  readonly #prefix: string;

  constructor(storage: StorageLike, prefix: string) {
    this.#storage = storage;
    this.#prefix = prefix;
  }

  names(): string[] {
    const all = Array.from({ length: this.#storage.length }, (_, index) => this.#storage.key(index));
    return all.flatMap((name) => (name?.startsWith(this.#prefix) ? [name.slice(this.#prefix.length)] : []));
  }

  get(name: string): string | undefined {
    return this.#storage.getItem(this.#prefix + name) ?? undefined;
  }

  /** Fails with `ENOSPC`, and changes nothing, if the text does not fit. */
  set(name: string, text: string): void {
    try {
      this.#storage.setItem(this.#prefix + name, text);
    } catch (error) {
      if ((error as Error | undefined)?.name !== 'QuotaExceededError') throw error;
      throw fsError('ENOSPC', { detail: 'the web storage is full' });
    }
  }

  remove(name: string): void {
    this.#storage.removeItem(this.#prefix + name);
  }
}
