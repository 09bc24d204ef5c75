/** Another library's filesystem, as the importer sees it. Nothing here can write to one. */

import { type Bytes, isFsError } from '@cairnfs/core';

export interface Content {
  data: Bytes;
  attributes: [name: string, value: unknown][];
  /** What is wrong with an entry that can come in all the same. */
  flaw?: string | undefined;
}

export interface Inode {
  type: 'file' | 'directory' | 'symlink';
  /** Permission bits only. */
  mode: number;
  uid: number;
  gid: number;
  atimeMs: number | undefined;
  mtimeMs: number | undefined;
  /** What the source says, which its content may not bear out. */
  size: number;
  /** Names with the same identity are one file or directory. */
  identity: unknown;
  /** For a link that is at `path`. */
  target(path: string): string;
  children(): Promise<[name: string, open: () => Promise<Inode>][]>;
  load(): Promise<Content>;
}

export interface Source {
  root(): Promise<Inode>;
  close(): void;
}

/** Thrown for an entry that no later try could read. Any other error stops the import, to be run again. */
export class Damage extends Error {}

export async function orDamage<T>(read: () => Promise<T>): Promise<T | Damage> {
  try {
    return await read();
  } catch (error) {
    if (error instanceof Damage) return error;
    throw error;
  }
}

/** Gives `undefined` in place of a failure with one of these codes. */
export async function unless<T>(call: Promise<T>, ...codes: string[]): Promise<T | undefined> {
  try {
    return await call;
  } catch (error) {
    if (isFsError(error) && codes.includes(error.code)) return undefined;
    throw error;
  }
}

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null;

/** A whole number that fits an owner or a mode. */
export function toId(value: unknown, otherwise: number): number {
  return typeof value === 'number' && Number.isInteger(value) && value >= 0 && value < 2 ** 32 - 1 ? value : otherwise;
}

export const toSize = (value: unknown): number => (Number.isSafeInteger(value) ? Math.max(0, Number(value)) : 0);

export function toTime(value: unknown): number | undefined {
  const ms = new Date(typeof value === 'string' || value instanceof Date ? Number(value) : (value as number)).getTime();
  return Number.isNaN(ms) ? undefined : ms;
}

/** Content in any form that those libraries, or a provider of theirs, have stored it in. */
export async function toBytes(value: unknown): Promise<Bytes> {
  if (ArrayBuffer.isView(value)) return new Uint8Array(value.buffer as ArrayBuffer, value.byteOffset, value.byteLength);
  if (value instanceof ArrayBuffer) return new Uint8Array(value);
  if (value instanceof Blob) return new Uint8Array(await value.arrayBuffer());
  throw new Damage(value === undefined || value === null ? 'its content is missing' : 'its content is not bytes');
}
