/** What the table needs to know of a request, whatever its `op`. */

import {
  type DriverRequest,
  type FileVersion,
  O_ACCMODE,
  O_CREAT,
  O_TRUNC,
  onlyReads,
  type Op,
  W_OK,
} from '@cairnfs/core';

const HARMLESS: readonly Op[] = ['statfs', 'fsync', 'flush', 'usage', 'dataKey', 'begin'];

/** Whether a read-only mount has to refuse a request. */
export function needsWriting(request: DriverRequest): boolean {
  if (request.op === 'access') return (request.mode & W_OK) !== 0;
  if (request.op === 'open' || request.op === 'readFile') {
    return (request.flags & (O_ACCMODE | O_CREAT | O_TRUNC)) !== 0;
  }
  return !onlyReads(request) && !HARMLESS.includes(request.op);
}

/** The descriptor that a request is about. */
export function descriptorIn(request: DriverRequest): number | undefined {
  const subject = 'fd' in request ? request.fd : 'file' in request && request.file;
  return typeof subject === 'number' ? subject : undefined;
}

/** The descriptor from `stage` that a request takes its data from. */
export function stagedIn(request: DriverRequest): number | undefined {
  return 'data' in request && typeof request.data === 'number' ? request.data : undefined;
}

/** The path that a request is about. */
export function pathIn(request: DriverRequest): string | undefined {
  const subject = 'path' in request ? request.path : 'file' in request && request.file;
  return typeof subject === 'string' ? subject : undefined;
}

/** The same request about another path or descriptor. */
export function about(request: DriverRequest, subject: string | number): DriverRequest {
  return { ...request, ['fd' in request ? 'fd' : 'file' in request ? 'file' : 'path']: subject };
}

/** The descriptor that a request has opened. */
export function openedBy({ op }: DriverRequest, result: unknown): number | undefined {
  if (op === 'openVersion') return (result as FileVersion).fd;
  return op === 'open' || op === 'stage' ? (result as number) : undefined;
}
