import { O_CREAT, O_TRUNC } from './constants.ts';
import type { DriverRequest, Op } from './driver.ts';

const READS: readonly Op[] = [
  'stat',
  'openVersion',
  'statBeneath',
  'readdir',
  'realpath',
  'readlink',
  'access',
  'getxattr',
  'listxattr',
  'read',
  'extents',
  'close',
  'survey',
  'snapshots',
  'diff',
  'inSnapshot',
];

/** Whether a request is sure to change no file. */
export function onlyReads(request: DriverRequest): boolean {
  if (request.op === 'readFile' || request.op === 'open') return !(request.flags & (O_CREAT | O_TRUNC));
  return READS.includes(request.op);
}
