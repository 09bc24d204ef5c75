/** Responses that carry no file. Their bodies are plain text, so a name in one is never markup. */
import { describeError, type ErrorCode, isFsError } from '@cairnfs/core';

const REASONS = {
  400: 'Bad Request',
  403: 'Forbidden',
  404: 'Not Found',
  405: 'Method Not Allowed',
  500: 'Internal Server Error',
} as const;

export type Status = keyof typeof REASONS;

const STATUS_OF_CODE: Partial<Record<ErrorCode, Status>> = {
  ENOENT: 404,
  ENOTDIR: 404,
  ENAMETOOLONG: 404,
  ELOOP: 404,
  EACCES: 403,
};

/** Ends the handling of a request with a status. */
export class HttpError extends Error {
  readonly status: Status;

  constructor(status: Status) {
    super(REASONS[status]);
    this.status = status;
  }
}

export function statusResponse(
  request: Request,
  status: Status,
  { headers, detail }: { headers?: Record<string, string>; detail?: string } = {},
): Response {
  const statusText = REASONS[status];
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

export function redirectResponse(location: string): Response {
  return new Response(null, { status: 301, statusText: 'Moved Permanently', headers: { Location: location } });
}

/** A failure that is not the request's fault is a 500 that names its cause. */
export function errorResponse(request: Request, error: unknown): Response {
  if (error instanceof HttpError) return statusResponse(request, error.status);
  const status = isFsError(error) ? STATUS_OF_CODE[error.code] : undefined;
  return status ? statusResponse(request, status) : statusResponse(request, 500, { detail: describeError(error) });
}
