/** Where a random sequence must not expect cairnfs to do as Node does, each with its reason. */

import { attempt, type Disk, isRecursive } from './confinement.ts';
import type { Outcome } from './invoke.ts';
import type { Call } from './sequence.ts';

/** Node makes these of several system calls, and a failure leaves the earlier ones done. cairnfs undoes them. */
export const COMPOUND = new Set(['mkdir', 'rm', 'copyFile', 'readFile', 'writeFile', 'appendFile']);

/** Whether the call is one to leave out. */
export function differsByDesign(disk: Disk, root: string, call: Call): boolean {
  const { name, args } = call;
  const [subject] = args;
  if (name !== 'rm' || !isRecursive(call) || !subject || !('path' in subject) || !subject.path.endsWith('/'))
    return false;
  // On `link/`, one form empties the link's target and fails, and the others succeed and do nothing. cairnfs refuses.
  return attempt(() => disk.readlinkSync(`${root}/${subject.path.replace(/\/+$/, '')}`)) !== undefined;
}

/** The part of an outcome that can be compared, given what Node did. */
export function comparable(call: Call, outcome: Outcome, ofNode: Outcome): unknown {
  if (call.name !== 'rm' || !('error' in outcome) || !('error' in ofNode)) return outcome;
  const { code, message } = ofNode.error as { code: string; message: string };
  // `rmSync` words some errors in the C++ library's way, and gives some of those no code.
  if (code === '') return 'failed';
  // In a tree, which entry fails first depends on the disk's order and on the thread pool.
  const loose = message.startsWith(`${code},`) || (isRecursive(call) && (code === 'EACCES' || code === 'EPERM'));
  return loose ? (outcome.error as { code: string }).code : outcome;
}
