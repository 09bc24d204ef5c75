/**
 * PUT and DELETE. The conditions are judged on one version of the file, and the driver makes the change only if that
 * is still the version, in the same step as it checks that the path is below the root.
 */
import { type Bytes, type Driver, type ErrorCode, isFile, isFsError, type Stat } from '@cairnfs/core';
import { CHUNK_BYTES } from './body.ts';
import { failedCondition, isConditional, validatorHeaders, validatorsOf } from './conditions.ts';
import { below, ifMissing, release } from './file.ts';
import { missingStatus, pathOfUrl } from './location.ts';
import type { Site } from './site.ts';
import { HttpError, type Status, statusResponse } from './status.ts';

/** How often the conditions are judged again for a file that keeps changing and keeps meeting them. */
const MAX_ATTEMPTS = 100;

const REFUSALS: Partial<Record<ErrorCode, [Status, string?]>> = {
  ENOENT: [404],
  EXDEV: [403, 'The path leads outside the root'],
  EINVAL: [400],
  EPERM: [403],
  EROFS: [403, 'The volume is read-only'],
  ENAMETOOLONG: [400, 'The name is too long'],
  EISDIR: [409, 'A directory is at this path'],
  ENOTDIR: [409, 'Part of the path is not a directory'],
  EEXIST: [409, 'Part of the path is not a directory'],
  ELOOP: [409, 'The path has a loop of symbolic links'],
  ENOTEMPTY: [409, 'The directory is not empty'],
  ESTALE: [409, 'The file keeps changing'],
};

interface Writing {
  request: Request;
  driver: Driver;
  /** Below the root. */
  path: string;
  target: ReturnType<typeof below>;
}

/** Judges the request against the file as it is now, and gives the version that the change has to find. */
async function judge({ request, driver, path, target }: Writing): Promise<number | null | undefined> {
  const stat: Stat | undefined = await driver.call({ op: 'statBeneath', ...target }).catch(ifMissing);
  const isPut = request.method === 'PUT';
  if (!stat && (!isPut || missingStatus(path) === 400)) throw new HttpError(missingStatus(path));
  if (isPut && (stat ? !isFile(stat.mode) : path.endsWith('/'))) throw new HttpError(409, 'The URL names a directory');
  if (!isConditional(request)) return undefined;
  if (failedCondition(request, stat && (isFile(stat.mode) ? validatorsOf(stat) : {}))) throw new HttpError(412);
  return stat?.version ?? null;
}

type Expected = Awaited<ReturnType<typeof judge>>;

/** A backend says why a file is busy. A root needs no reason. At any other step, `EBUSY` is about storage. */
function busyPath(reason: string | undefined): HttpError {
  return reason ? new HttpError(409, reason) : new HttpError(403, 'A root or a mount point cannot be removed');
}

async function change<T>(writing: Writing, judged: Expected, act: (expected: Expected) => Promise<T>): Promise<T> {
  for (let attempt = 1, expected = judged; ; attempt++, expected = await judge(writing)) {
    try {
      return await act(expected);
    } catch (error) {
      if (isFsError(error, 'EBUSY')) throw busyPath(error.detail);
      if (!isFsError(error, 'ESTALE') || attempt === MAX_ATTEMPTS) throw error;
    }
  }
}

/** Each write is a commit, so what arrives in small parts is gathered first. */
async function receive({ request, driver }: Writing, fd: number): Promise<void> {
  // Firefox has no `Request.body`.
  const reader = (request.body ?? (await request.blob()).stream()).getReader();
  let chunk: Bytes = new Uint8Array(CHUNK_BYTES);
  let filled = 0;
  const store = (data: Bytes): Promise<void> => driver.call({ op: 'write', fd, data, position: null });
  const brokeOff = (): never => {
    throw new HttpError(400, 'The body did not arrive whole');
  };
  try {
    for (let next; !(next = await reader.read().catch(brokeOff)).done;) {
      for (let rest = next.value; rest.length > 0;) {
        const part = rest.subarray(0, CHUNK_BYTES - filled);
        chunk.set(part, filled);
        [filled, rest] = [filled + part.length, rest.subarray(part.length)];
        if (filled < CHUNK_BYTES) continue;
        await store(chunk);
        [chunk, filled] = [new Uint8Array(CHUNK_BYTES), 0];
      }
    }
    if (filled > 0) await store(chunk.slice(0, filled));
    if (request.signal.aborted) brokeOff();
  } finally {
    reader.cancel().catch(() => {});
  }
}

async function put(writing: Writing): Promise<Response> {
  const { request, driver, target } = writing;
  // Either would be stored as if it were the whole file (RFC 9110, sections 14.5 and 8.4).
  if (request.headers.has('Content-Range')) throw new HttpError(400, 'A PUT replaces the whole file');
  if (!/^(identity)?$/i.test(request.headers.get('Content-Encoding') ?? '')) {
    return statusResponse(request, 415, { headers: { 'Accept-Encoding': 'identity' } });
  }
  const judged = await judge(writing);
  const fd = await driver.call({ op: 'stage' });
  try {
    await receive(writing, fd);
    const { stat, created } = await change(writing, judged, (expected) =>
      driver.call({ op: 'writeBeneath', ...target, expected, data: fd }),
    );
    return statusResponse(request, created ? 201 : 204, { headers: validatorHeaders(validatorsOf(stat)) });
  } finally {
    await release(driver, { fd });
  }
}

async function remove(writing: Writing): Promise<Response> {
  const { request, driver, target } = writing;
  await change(writing, await judge(writing), (expected) => driver.call({ op: 'removeBeneath', ...target, expected }));
  return statusResponse(request, 204);
}

/** The response to a PUT or DELETE on a site that allows them. */
export async function write(request: Request, site: Site): Promise<Response> {
  // A navigation is the one request that another origin can send to this worker.
  if (request.mode === 'navigate') throw new HttpError(403, 'A navigation cannot write');
  const path = pathOfUrl(new URL(request.url), site.prefix);
  try {
    const writing = { request, driver: await site.driver(), path, target: below(site.root, path) };
    return await (request.method === 'PUT' ? put : remove)(writing);
  } catch (error) {
    if (!isFsError(error)) throw error;
    const [status, reason = error.detail] = REFUSALS[error.code] ?? [];
    throw status ? new HttpError(status, reason) : error;
  }
}
