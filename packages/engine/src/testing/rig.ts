/** What the engine's tests share: a store that can be watched and made to fail, and short ways to make requests. */

import {
  type Bytes,
  type CheckReport,
  type Driver,
  type DriverRequest,
  O_APPEND,
  O_CREAT,
  O_TRUNC,
  O_WRONLY,
} from '@cairnfs/core';
import { type Answers, MemoryStore, type Query, type Store, type Write } from '@cairnfs/store';

/** A connection to a store. It counts what passes, and `intercept` can stand in for a write. */
export class Tap implements Store {
  readonly inner: MemoryStore;
  counts = { reads: 0, writes: 0, entriesRead: 0, bytesRead: 0, bytesWritten: 0 };
  intercept: ((write: Write, apply: () => Promise<boolean>) => Promise<boolean>) | undefined;

  constructor(inner = new MemoryStore()) {
    this.inner = inner;
  }

  async read(queries: readonly Query[]): Promise<Answers> {
    const answers = await this.inner.read(queries);
    this.counts.reads++;
    for (const [, value] of answers.entries.flat()) {
      this.counts.entriesRead++;
      this.counts.bytesRead += value.length;
    }
    return answers;
  }

  write(write: Write): Promise<boolean> {
    this.counts.writes++;
    for (const [, value] of [write.claim, ...(write.changes?.puts ?? [])]) this.counts.bytesWritten += value.length;
    const apply = (): Promise<boolean> => this.inner.write(write);
    return this.intercept ? this.intercept(write, apply) : apply();
  }

  close(): void {}

  /** What passes while `action` runs. */
  async measure(action: () => Promise<unknown>): Promise<Tap['counts']> {
    this.counts = { reads: 0, writes: 0, entriesRead: 0, bytesRead: 0, bytesWritten: 0 };
    await action();
    return { ...this.counts };
  }
}

export async function storedEntries(store: Store): Promise<Map<string, Bytes>> {
  return new Map((await store.read([{ from: '\0', to: '\uffff' }])).entries[0]);
}

/** Changes one stored record behind the engines' backs. With no `value` it goes missing. */
export async function tamper(store: Store, key: string, value?: Bytes): Promise<void> {
  const { head } = await store.read([]);
  const changes = { clears: [], deletes: ['?', key], puts: value ? [[key, value] as const] : [], head: head! };
  await store.write({ head, claim: ['?', new Uint8Array()], changes });
}

export async function check(driver: Driver, repair = false): Promise<CheckReport> {
  for (;;) {
    const { report } = await driver.call({ op: 'check', job: 1, repair, cancel: false });
    if (report) return report;
  }
}

const toBytes = (data: string | Bytes): Bytes => (typeof data === 'string' ? new TextEncoder().encode(data) : data);

export function writeRequest(file: string, data: string | Bytes, flags = O_TRUNC): DriverRequest<'writeFile'> {
  return { op: 'writeFile', file, data: toBytes(data), flags: O_WRONLY | O_CREAT | flags, mode: 0o666, flush: false };
}

export const write = (driver: Driver, file: string, data: string | Bytes): Promise<void> =>
  driver.call(writeRequest(file, data));

export const append = (driver: Driver, file: string, data: string | Bytes): Promise<void> =>
  driver.call(writeRequest(file, data, O_APPEND));

export const readBytes = (driver: Driver, file: string): Promise<Bytes> =>
  driver.call({ op: 'readFile', file, flags: 0 });

export const read = async (driver: Driver, file: string): Promise<string> =>
  new TextDecoder().decode(await readBytes(driver, file));

export const mkdir = (driver: Driver, path: string): Promise<unknown> =>
  driver.call({ op: 'mkdir', path, mode: 0o777, recursive: true });

export const remove = (driver: Driver, path: string): Promise<void> =>
  driver.call({ op: 'rm', path, recursive: true, force: false });

export const list = async (driver: Driver, path: string): Promise<string[]> =>
  (await driver.call({ op: 'readdir', path, recursive: false })).map(({ name }) => name);

/** Bytes that follow from `seed`, and in which no page repeats. */
export function pattern(length: number, seed: number): Bytes {
  const words = new Uint32Array(Math.ceil(length / 4));
  for (let at = 0; at < words.length; at++) words[at] = Math.imul(at + 1, 0x9e3779b1) ^ Math.imul(seed, 0x85ebca6b);
  return new Uint8Array(words.buffer).slice(0, length);
}
