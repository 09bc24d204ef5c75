/**
 * How an app lies in its volume:
 *
 *     /current                       the id of the version that new pages get
 *     /versions/ID/manifest.json     a version that was whole and checked when it was moved here
 *     /versions/ID/files/…
 *     /pending/ID/…                  the same, while it is being installed
 *     /partial/SHA256                the start of a large file, not yet checked
 *     /clients/CLIENT                the id of the version that an open page or worker has
 *
 * A name under `files` only ever has checked content, so its being there is the record that it was downloaded.
 */
import { type Bytes, type Driver, isFsError, O_CREAT, O_RDONLY, O_TRUNC, O_WRONLY } from '@cairnfs/core';
import { type Manifest, parseManifest } from './manifest.ts';

export const CURRENT = '/current';
export const VERSIONS = '/versions';
export const PENDING = '/pending';
export const PARTIAL = '/partial';
export const CLIENTS = '/clients';

function absent(error: unknown): undefined {
  if (isFsError(error, 'ENOENT')) return undefined;
  throw error;
}

const read = (driver: Driver, file: string): Promise<Bytes | undefined> =>
  driver.call({ op: 'readFile', file, flags: O_RDONLY }).catch(absent);

export function write(driver: Driver, file: string, content: Bytes | string): Promise<void> {
  const data = typeof content === 'string' ? new TextEncoder().encode(content) : content;
  return driver.call({ op: 'writeFile', file, data, flags: O_WRONLY | O_CREAT | O_TRUNC, mode: 0o644, flush: false });
}

export const makeDirectory = (driver: Driver, path: string): Promise<unknown> =>
  driver.call({ op: 'mkdir', path, mode: 0o755, recursive: true });

export const remove = (driver: Driver, path: string): Promise<void> =>
  driver.call({ op: 'rm', path, recursive: true, force: true });

/** Paths from the directory. One that is missing is empty. */
export async function list(driver: Driver, path: string, recursive = false): Promise<string[]> {
  const entries = (await driver.call({ op: 'readdir', path, recursive }).catch(absent)) ?? [];
  return entries.map(({ name, parent }) => (parent ? `${parent}/${name}` : name));
}

/** The version that a file names. */
export async function readId(driver: Driver, file: string): Promise<string | undefined> {
  const id = new TextDecoder().decode(await read(driver, file));
  return /^[\da-f]+$/.test(id) ? id : undefined;
}

/** The manifest of the version in `directory`. A damaged one counts as missing, and the next install writes it. */
export async function readManifest(driver: Driver, directory: string): Promise<Manifest | undefined> {
  const bytes = await read(driver, `${directory}/manifest.json`);
  try {
    return bytes && parseManifest(bytes, directory);
  } catch {
    return undefined;
  }
}
