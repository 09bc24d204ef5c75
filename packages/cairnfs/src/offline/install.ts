/**
 * Installing a build. It is gathered beside the other versions, and one write of `/current` switches to it. Whatever
 * stops an install leaves `/current` alone, and what was gathered is found by the next. The caller holds the app's lock.
 */
import { type Bytes, type Driver, type Progress } from '@cairnfs/core';
import { concat, download, hashOf, type Network, NetworkFailure, request } from './download.ts';
import { type Manifest, type ManifestFile, parentsOf, parseManifest } from './manifest.ts';
import {
  CURRENT,
  list,
  makeDirectory,
  PARTIAL,
  PENDING,
  readId,
  readManifest,
  remove,
  VERSIONS,
  write,
} from './shelf.ts';

const PARALLEL_DOWNLOADS = 6;
const MAX_MANIFEST_BYTES = 64 * 1024 * 1024;
/** A page from the volume has to be as isolated as it was from the server. */
const KEPT_HEADERS = ['Cross-Origin-Opener-Policy', 'Cross-Origin-Embedder-Policy', 'Cross-Origin-Resource-Policy'];

export interface InstallSettings {
  /** Stops the install. What it has stored is kept for the next. */
  signal?: AbortSignal | undefined;
  /** Told how many bytes have come, of those that were missing. */
  onProgress?: ((progress: Progress) => void) | undefined;
  /** How many milliseconds the server may stay silent. Default: 30,000. */
  timeout?: number | undefined;
}

/** The manifest could not be fetched at all, as is normal for an app that is offline. */
export class Unreachable extends Error {}

async function fetchManifest(url: URL, network: Network): Promise<Manifest> {
  const fetching = request(url, {}, network, async ({ response, chunks }) => {
    if (!response.ok) throw new Error(`The manifest ${url.href} is missing: the server answered ${response.status}`);
    const held: Bytes[] = [];
    let size = 0;
    for await (const chunk of chunks) {
      if ((size += chunk.length) > MAX_MANIFEST_BYTES) throw new Error(`The manifest ${url.href} is over 64 MiB`);
      held.push(chunk);
    }
    const manifest = parseManifest(concat(held), url.href);
    const own = new Headers(manifest.headers);
    for (const name of KEPT_HEADERS) {
      const value = response.headers.get(name);
      if (value !== null && !own.has(name)) manifest.headers[name] = value;
    }
    return manifest;
  });
  return fetching.catch((error: unknown) => {
    throw error instanceof NetworkFailure ? new Unreachable(error.message, { cause: error }) : error;
  });
}

const contentOf = ({ sha256, size }: ManifestFile): string => `${sha256} ${size}`;

/** Where each content is stored, in any version, whole or not. */
async function findContent(driver: Driver): Promise<Map<string, string>> {
  const found = new Map<string, string>();
  for (const shelf of [PENDING, VERSIONS]) {
    for (const id of await list(driver, shelf)) {
      const root = `${shelf}/${id}/files`;
      const present = new Set(await list(driver, root, true));
      for (const file of (await readManifest(driver, `${shelf}/${id}`))?.files ?? []) {
        if (present.has(file.path)) found.set(contentOf(file), `${root}/${file.path}`);
      }
    }
  }
  return found;
}

/** Downloads under way are finished after one has failed, since the next install can use them. */
async function inParallel<T>(items: T[], work: (item: T) => Promise<void>): Promise<void> {
  const queue = items.toReversed();
  const failures: unknown[] = [];
  const lane = async (): Promise<void> => {
    while (queue.length > 0 && failures.length === 0) await work(queue.pop()!).catch((error) => failures.push(error));
  };
  await Promise.all(Array.from({ length: PARALLEL_DOWNLOADS }, lane));
  if (failures.length > 0) throw failures[0];
}

/** Drops what installs of other builds have left, so that failures do not pile up. */
async function dropLeftovers(driver: Driver, id: string, wanted: ManifestFile[]): Promise<void> {
  const kept = new Set([id, ...wanted.map(({ sha256 }) => sha256)]);
  for (const shelf of [PENDING, PARTIAL]) {
    for (const name of await list(driver, shelf)) if (!kept.has(name)) await remove(driver, `${shelf}/${name}`);
  }
}

/** Makes the build that `url` lists the current version, and gives its id. It also restores files that were lost. */
export async function install(driver: Driver, url: URL, settings: InstallSettings = {}): Promise<string> {
  const { signal = new AbortController().signal, timeout = 30_000, onProgress } = settings;
  const manifest = await fetchManifest(url, { signal, timeout });
  const text = JSON.stringify(manifest);
  const id = (await hashOf(new TextEncoder().encode(text))).slice(0, 16);
  const home = `${VERSIONS}/${id}`;
  const directory = (await list(driver, VERSIONS)).includes(id) ? home : `${PENDING}/${id}`;
  const root = `${directory}/files`;

  const present = new Set(await list(driver, root, true));
  const missing = manifest.files.filter(({ path }) => !present.has(path));
  const parents = new Set(missing.flatMap(({ path }) => parentsOf(`files/${path}`)));
  await Promise.all(Array.from(parents, (parent) => makeDirectory(driver, `${directory}/${parent}`)));
  if (!(await readManifest(driver, directory))) await write(driver, `${directory}/manifest.json`, text);

  const stored = missing.length > 0 ? await findContent(driver) : new Map<string, string>();
  const copy = (file: ManifestFile): Promise<void> =>
    driver.call({ op: 'copyFile', path: stored.get(contentOf(file))!, dest: `${root}/${file.path}`, mode: 0 });
  const absent = missing.filter((file) => !stored.has(contentOf(file)));
  await Promise.all(missing.filter((file) => stored.has(contentOf(file))).map(copy));
  await dropLeftovers(driver, id, absent);

  // Files with the same content are downloaded once.
  const wanted = new Map(absent.map((file) => [contentOf(file), file]));
  const total = [...wanted.values()].reduce((sum, { size }) => sum + size, 0);
  let done = 0;
  if (wanted.size > 0) onProgress?.({ done, total });
  await inParallel([...wanted.values()], async (file) => {
    const dest = `${root}/${file.path}`;
    let counted = 0;
    const onBytes = (bytes: number): void => {
      if (bytes <= counted) return;
      done += bytes - counted;
      counted = bytes;
      onProgress?.({ done, total });
    };
    await download(url, { driver, file, dest, signal, timeout, onBytes });
    stored.set(contentOf(file), dest);
  });
  await Promise.all(absent.filter((file) => wanted.get(contentOf(file)) !== file).map(copy));

  signal.throwIfAborted();
  if (directory !== home) {
    await makeDirectory(driver, VERSIONS);
    await driver.call({ op: 'rename', path: directory, dest: home });
  }
  if ((await readId(driver, CURRENT)) !== id) await write(driver, CURRENT, id);
  return id;
}
