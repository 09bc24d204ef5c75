/** Responses that carry no file. Their bodies are plain text, so a name in one is never markup. */
import { describeError, type ErrorCode, isFsError } from '@cairnfs/core';

export const REASONS = {
  200: 'OK',
  201: 'Created',
  204: 'No Content',
  206: 'Partial Content',
  301: 'Moved Permanently',
  304: 'Not Modified',
  400: 'Bad Request',
  403: 'Forbidden',
  404: 'Not Found',
  405: 'Method Not Allowed',
  409: 'Conflict',
  412: 'Precondition Failed',
  415: 'Unsupported Media Type',
  416: 'Range Not Satisfiable',
  423: 'Locked',
  500: 'Internal Server Error',
  503: 'Service Unavailable',
  507: 'Insufficient Storage',
} as const;

export type Status = keyof typeof REASONS;

/** Ends the handling of a request with a status. */
export class HttpError extends Error {
  readonly status: Status;
  readonly detail: string | undefined;

  constructor(status: Status, detail?: string) {
    super(REASONS[status]);
    this.status = status;
    this.detail = detail;
  }
}

export function statusResponse(
  request: Request,
  status: Status,
  { headers = {}, detail }: { headers?: Record<string, string>; detail?: string | undefined } = {},
): Response {
  const statusText = REASONS[status];
  if (status === 204 || status === 304) return new Response(null, { status, statusText, headers });
  const body = new TextEncoder().encode(`${status} ${statusText}\n${detail === undefined ? '' : `${detail}\n`}`);
  return new Response(request.method === 'HEAD' ? null : body, {
    status,
    statusText,
    headers: {
      'Content-Type': 'text/plain; charset=utf-8',
      'Content-Length': String(body.length),
      'Cache-Control': 'no-store',
      'X-Content-Type-Options': 'nosniff',
      ...headers,
    },
  });
}

const FAILURES: Partial<Record<ErrorCode, Status>> = { ENOKEY: 423, EKEYREJECTED: 423, EBUSY: 503, ENOSPC: 507 };

/** A failure that is not the request's fault is a 5xx that names its cause. */
export function errorResponse(request: Request, error: unknown): Response {
  if (error instanceof HttpError) return statusResponse(request, error.status, error);
  if (isFsError(error, 'EACCES')) return statusResponse(request, 403);
  const status = (isFsError(error) && FAILURES[error.code]) || 500;
  return statusResponse(request, status, { detail: describeError(error) });
}
