import { bodyOf, CHUNK_BYTES, lengthOf, type Piece, type Supply } from './body.ts';
import { allowsRange, failedCondition, validatorHeaders } from './conditions.ts';
import { release } from './file.ts';
import { contentRange, multipart, parseRange } from './range.ts';
import type { Representation } from './representation.ts';
import { REASONS, type Status, statusResponse } from './status.ts';

interface Plan {
  status: Status;
  headers: Record<string, string>;
  /** Absent when nothing of the representation is sent. */
  pieces?: Piece[];
}

/**
 * With neither, the browser's memory cache may show an image or a script that has since been overwritten. Without
 * `no-store`, Chromium takes a whole stream into memory, however slowly the page reads it.
 */
function caching({ size }: Representation): Plan['headers'] {
  return { 'Cache-Control': size > CHUNK_BYTES ? 'no-store' : 'no-cache' };
}

function whole({ size, type }: Representation, status: Status, headers: Plan['headers']): Required<Plan> {
  return { status, headers: { ...headers, 'Content-Type': type }, pieces: [{ start: 0, end: size }] };
}

function planFor(request: Request, representation: Representation, extra: Plan['headers']): Plan {
  const { size, type } = representation;
  const validators = { ...caching(representation), ...validatorHeaders(representation) };
  const failed = failedCondition(request, representation);
  if (failed) return { status: failed, headers: validators };

  const headers = { ...validators, ...extra, 'Accept-Ranges': 'bytes' };
  const asked = request.method === 'GET' ? request.headers.get('Range') : null;
  const ranges = asked !== null && allowsRange(request, representation) ? parseRange(asked, size) : undefined;
  if (!ranges) return whole(representation, 200, headers);
  const [first, second] = ranges;
  if (!first) return { status: 416, headers: { 'Content-Range': `bytes */${size}` } };
  if (!second) {
    const described = { 'Content-Type': type, 'Content-Range': contentRange(first, size) };
    return { status: 206, headers: { ...headers, ...described }, pieces: ranges };
  }
  const parts = multipart(ranges, size, type);
  return { status: 206, headers: { ...headers, 'Content-Type': parts.type }, pieces: parts.pieces };
}

async function carryOut(request: Request, supply: Supply, { source }: Representation, plan: Plan): Promise<Response> {
  const { status, pieces } = plan;
  const body = pieces && request.method !== 'HEAD' ? bodyOf(supply, source, pieces) : null;
  if (body === null) await release(supply.driver, source);
  if (!pieces) return statusResponse(request, status, plan);
  const headers = { ...plan.headers, 'Content-Length': String(lengthOf(pieces)) };
  return new Response(body, { status, statusText: REASONS[status], headers });
}

/** Answers with as much of a representation as the conditions and ranges ask for. Takes over its descriptor. */
export function send(
  request: Request,
  supply: Supply,
  representation: Representation,
  headers: Record<string, string> = {},
): Promise<Response> {
  return carryOut(request, supply, representation, planFor(request, representation, headers));
}

/** Answers with a page that explains a 404. Conditions and ranges do not apply to it (RFC 9110, section 13.2.1). */
export function sendNotFound(request: Request, supply: Supply, page: Representation): Promise<Response> {
  return carryOut(request, supply, page, whole(page, 404, caching(page)));
}
