/** What the cases are written with: the files they start from, assertions, and short forms of requests. */

import {
  type Bytes,
  type Driver,
  type DriverRequest,
  type DriverResult,
  type ErrorCode,
  isFsError,
  O_CREAT,
  O_TRUNC,
  O_WRONLY,
  type Op,
  type Stat,
} from '@cairnfs/core';
import type { Tree } from './subject.ts';

export const bytes = (text: string): Bytes => new TextEncoder().encode(text);
export const text = (data: Uint8Array | undefined): string => new TextDecoder().decode(data);

/** It spans several blocks, and no two of them are alike. */
export const LARGE = Uint8Array.from({ length: 140_001 }, (_, at) => (at * 7 + (at >> 8) + (at >> 16)) % 251);
export const ODD_NAMES = ['Zebra', '__proto__', 'a b#c%20+&.txt', 'é日本😀'];

export const TREE: Tree = new Map([
  ['dir', null],
  ['dir/large.bin', LARGE],
  ['dir/sub', null],
  ['dir/sub/deep.txt', bytes('deep')],
  ['empty', bytes('')],
  ['hello.txt', bytes('Hello, world')],
  ['hollow', null],
  ['names', null],
  ...ODD_NAMES.map((name): [string, Bytes] => [`names/${name}`, bytes(name)]),
]);

export function same(actual: unknown, expected: unknown, what = 'a result'): void {
  const [got, wanted] = [JSON.stringify(actual), JSON.stringify(expected)];
  if (got !== wanted) throw new Error(`${what}: expected ${wanted}, got ${got}`);
}

export function sameBytes(actual: Uint8Array, expected: Uint8Array): void {
  same(actual.length, expected.length, 'the length');
  const firstDifference = actual.findIndex((byte, at) => byte !== expected[at]);
  same(firstDifference, -1, 'the first byte that differs');
}

export const writing = (
  file: string | number,
  content: string | Bytes | number,
  flags = O_WRONLY | O_CREAT | O_TRUNC,
): DriverRequest<'writeFile'> => {
  const data = typeof content === 'string' ? bytes(content) : typeof content === 'number' ? content : content.slice();
  return { op: 'writeFile', file, data, flags, mode: 0o666, flush: false };
};

export const making = (path: string, recursive = false): DriverRequest<'mkdir'> => ({
  op: 'mkdir',
  path,
  mode: 0o777,
  recursive,
});

export const copying = (path: string, dest: string): DriverRequest<'cp'> => {
  const unset = { errorOnExist: false, dereference: false, verbatimSymlinks: false, preserveTimestamps: false };
  const options = { ...unset, recursive: true, force: true, merge: true, mode: 0 };
  return { op: 'cp', path, dest, options, shallow: false };
};

export class Probe {
  driver: Driver;
  readonly #open: () => Promise<Driver>;

  constructor(driver: Driver, open: () => Promise<Driver>) {
    this.driver = driver;
    this.#open = open;
  }

  call<K extends Op>(request: DriverRequest<K> & { op: K }): Promise<DriverResult<K>> {
    return this.driver.call<K>(request);
  }

  async reopen(): Promise<void> {
    await this.driver.close();
    this.driver = await this.#open();
  }

  /** Expects a system error with one of `codes`. */
  async refuses(request: DriverRequest, ...codes: ErrorCode[]): Promise<void> {
    const label = JSON.stringify({ ...request, data: undefined });
    const outcome = await this.driver.call(request).then(
      () => 'success',
      (error: unknown) => (isFsError(error) ? error.code : String(error)),
    );
    if (!codes.includes(outcome as ErrorCode))
      throw new Error(`${label}: expected ${codes.join(' or ')}, got ${outcome}`);
  }

  stat(file: string | number, follow = true): Promise<Stat> {
    return this.call({ op: 'stat', file, follow });
  }

  open(path: string, flags = 0): Promise<number> {
    return this.call({ op: 'open', path, flags, mode: 0o666 });
  }

  async read(fd: number, length: number, position: number | null): Promise<string> {
    return text(await this.call({ op: 'read', fd, length, position }));
  }

  async holds(file: string, expected: string | Bytes): Promise<void> {
    const data = await this.call({ op: 'readFile', file, flags: 0 });
    if (typeof expected === 'string') same(text(data), expected, file);
    else sameBytes(data, expected);
  }

  lacks(file: string): Promise<void> {
    return this.refuses({ op: 'stat', file, follow: false }, 'ENOENT');
  }

  async list(path: string, recursive = false): Promise<string[]> {
    const entries = await this.call({ op: 'readdir', path, recursive });
    return entries.map(({ name, parent }) => (parent === undefined ? name : `${parent}/${name}`));
  }

  /** A descriptor from `stage` with this content. */
  async stage(content: string): Promise<number> {
    const fd = await this.call({ op: 'stage' });
    await this.call({ op: 'write', fd, data: bytes(content), position: null });
    return fd;
  }

  /** Expects the files that every case starts from, and no others. */
  async isUnchanged(): Promise<void> {
    same((await this.list('/', true)).toSorted(), [...TREE.keys()].toSorted(), 'the tree');
    for (const [path, content] of TREE) if (content) await this.holds(`/${path}`, content);
  }
}

export type Cases = Record<string, (probe: Probe) => Promise<void>>;
