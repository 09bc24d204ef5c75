/** From the network into the volume. A file gets its name only once its size and hash are the manifest's. */
import { type Bytes, describeError, type Driver, isFsError, O_APPEND, O_CREAT, O_RDWR } from '@cairnfs/core';
import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex } from '@noble/hashes/utils.js';
import type { ManifestFile } from './manifest.ts';
import { makeDirectory, PARTIAL, remove, write } from './shelf.ts';

/** A file up to this size is held whole. A larger one is stored as it comes, in such pieces. */
export const PIECE_BYTES = 1024 * 1024;

export interface Network {
  signal: AbortSignal;
  /** How many milliseconds the server may stay silent. */
  timeout: number;
}

/** The server was not reached, or stopped answering. */
export class NetworkFailure extends Error {}
/** The server answered, with something else than the file. */
class WrongAnswer extends Error {}

interface Answer {
  response: Response;
  chunks: AsyncIterable<Bytes>;
}

/** Lends `use` the answer to a request that no HTTP cache has a part in. */
export async function request<T>(
  url: URL,
  headers: Record<string, string>,
  { signal, timeout }: Network,
  use: (answer: Answer) => Promise<T>,
): Promise<T> {
  const controller = new AbortController();
  async function awaited<V>(step: Promise<V>): Promise<V> {
    const timer = setTimeout(() => controller.abort(new Error(`nothing came for ${timeout} ms`)), timeout);
    try {
      return await step;
    } catch (cause) {
      signal.throwIfAborted();
      const reason = describeError(controller.signal.reason ?? cause);
      throw new NetworkFailure(`${url.href} could not be downloaded: ${reason}`, { cause });
    } finally {
      clearTimeout(timer);
    }
  }
  async function* chunksOf({ body }: Response): AsyncIterable<Bytes> {
    if (!body) return;
    const reader = body.getReader();
    for (let next = await awaited(reader.read()); !next.done; next = await awaited(reader.read())) yield next.value;
  }
  const abort = (): void => controller.abort();
  signal.throwIfAborted();
  signal.addEventListener('abort', abort);
  try {
    const response = await awaited(fetch(url, { headers, cache: 'no-store', signal: controller.signal }));
    return await use({ response, chunks: chunksOf(response) });
  } finally {
    signal.removeEventListener('abort', abort);
    abort();
  }
}

export function concat(chunks: Bytes[]): Bytes {
  const whole = new Uint8Array(chunks.reduce((sum, { length }) => sum + length, 0));
  chunks.reduce((at, chunk) => (whole.set(chunk, at), at + chunk.length), 0);
  return whole;
}

/** WebCrypto is the faster, but takes its input only whole. */
export async function hashOf(bytes: Bytes): Promise<string> {
  return bytesToHex(new Uint8Array(await crypto.subtle.digest('SHA-256', bytes)));
}

export interface Download extends Network {
  driver: Driver;
  file: ManifestFile;
  dest: string;
  /** Told how many of the file's bytes are there. */
  onBytes: (bytes: number) => void;
}

function wrongContent({ redirected, url, headers }: Response, fault: string): WrongAnswer {
  const from = redirected ? ` from ${url}` : '';
  return new WrongAnswer(
    `${fault}. The answer was ${headers.get('Content-Type') ?? 'of no type'}${from}. ` +
      'A deployment may be under way, or a proxy or sign-in page may have changed it',
  );
}

/** The rest of the file after `start`, in pieces. */
async function* piecesOf({ response, chunks }: Answer, start: number, job: Download): AsyncIterable<Bytes> {
  const { size } = job.file;
  if (!response.ok) throw new WrongAnswer(`the server answered ${response.status}`);
  let held: Bytes[] = [];
  let given = start;
  let received = start;
  for await (const chunk of chunks) {
    received += chunk.length;
    if (received > size) throw wrongContent(response, `it has more than the manifest's ${size} bytes`);
    job.onBytes(received);
    held.push(chunk);
    if (received - given < PIECE_BYTES) continue;
    yield concat(held);
    [held, given] = [[], received];
  }
  if (received < size) throw wrongContent(response, `it has ${received} bytes, not the manifest's ${size}`);
  if (held.length > 0) yield concat(held);
}

function requireHash(response: Response, found: string, { sha256 }: ManifestFile): void {
  if (found !== sha256) throw wrongContent(response, `its SHA-256 is ${found}, not the manifest's ${sha256}`);
}

function downloadWhole(url: URL, job: Download): Promise<void> {
  return request(url, {}, job, async (answer) => {
    const pieces: Bytes[] = [];
    for await (const piece of piecesOf(answer, 0, job)) pieces.push(piece);
    const data = concat(pieces);
    requireHash(answer.response, await hashOf(data), job.file);
    await write(job.driver, job.dest, data);
  });
}

/** Goes on from where an earlier try stopped, if the server answers ranges. What that try stored is hashed again. */
async function downloadInPieces(url: URL, job: Download): Promise<void> {
  const { driver, file, dest } = job;
  const path = `${PARTIAL}/${file.sha256}`;
  await makeDirectory(driver, PARTIAL);
  const fd = await driver.call({ op: 'open', path, flags: O_RDWR | O_CREAT | O_APPEND, mode: 0o644 });
  const cut = (length: number): Promise<void> => driver.call({ op: 'truncate', file: fd, length });
  try {
    const { size } = await driver.call({ op: 'stat', file: fd, follow: true });
    // A range cannot be empty.
    let start = Math.min(size, file.size - 1);
    let hash = sha256.create();
    for (let position = 0; position < start; position += PIECE_BYTES) {
      hash.update(await driver.call({ op: 'read', fd, position, length: Math.min(PIECE_BYTES, start - position) }));
    }
    await request(url, start > 0 ? { Range: `bytes=${start}-` } : {}, job, async (answer) => {
      const { response } = answer;
      // A sign-in page or an outage says nothing against the part that is stored.
      if (!response.ok && response.status !== 416) throw new WrongAnswer(`the server answered ${response.status}`);
      let isCut = false;
      if (response.status !== 206) [start, hash] = [0, sha256.create()];
      try {
        for await (const data of piecesOf(answer, start, job)) {
          if (!isCut) await cut(start);
          isCut = true;
          hash.update(data);
          await driver.call({ op: 'write', fd, data, position: null });
        }
        requireHash(response, bytesToHex(hash.digest()), file);
      } catch (error) {
        if (error instanceof WrongAnswer && (isCut || response.status !== 200)) await remove(driver, path);
        throw error;
      }
    });
    await driver.call({ op: 'rename', path, dest });
  } finally {
    await driver.call({ op: 'close', fd }).catch(() => {});
  }
}

/**
 * Stores one file of the build that lies at `base`. A wrong answer gets a second try at a URL that no shared cache
 * has seen. That one also escapes `+` and its kin, which some servers need and others do not understand.
 */
export async function download(base: URL, job: Download): Promise<void> {
  const { path, size, sha256 } = job.file;
  const from = (url: string): Promise<void> =>
    (size > PIECE_BYTES ? downloadInPieces : downloadWhole)(new URL(`./${url}`, base), job);
  try {
    await from(encodeURI(path).replace(/[#?]/g, encodeURIComponent)).catch((error: unknown) => {
      if (!(error instanceof WrongAnswer)) throw error;
      return from(`${path.split('/').map(encodeURIComponent).join('/')}?sha256=${sha256}`);
    });
  } catch (error) {
    if (!(error instanceof WrongAnswer || isFsError(error))) throw error;
    const failure = new Error(`The file "${path}" could not be installed: ${error.message}`, { cause: error });
    throw isFsError(error) ? Object.assign(failure, { code: error.code }) : failure;
  }
}
