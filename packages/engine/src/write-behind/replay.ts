/** What an acknowledged call does when it runs again on the real volume, which other tabs may have changed. */

import { type DriverRequest, isDirectory, isFsError, O_APPEND, onlyReads } from '@cairnfs/core';
import { addDescriptor } from '../files/descriptors.ts';
import { findExisting } from '../files/lookup.ts';
import { inodeKey } from '../format/keys.ts';
import type { Call, Context } from '../state/context.ts';
import type { Draft } from '../state/draft.ts';
import type { Step } from '../state/view.ts';

/** Runs a removal or a `mkdir`, and excuses it if another tab got there first and left things as it would have. */
function* unlessAlreadySo(context: Context, request: DriverRequest & { path: string }, call: Call): Step<unknown> {
  try {
    return yield* call.run(context);
  } catch (error) {
    if (!isFsError(error, request.op === 'mkdir' ? 'EEXIST' : 'ENOENT')) throw error;
    if (request.op !== 'mkdir') return undefined;
    const { entry } = yield* findExisting(context.confined(request.chroot), request.path, false);
    if (!isDirectory(entry.type)) throw error;
    return undefined;
  }
}

/** `effect` is what the call did when it was acknowledged. Gives nothing if there is no need to run it again. */
export function replayOf(request: DriverRequest, call: Call, effect: Draft): Call | undefined {
  if (effect.isEmpty && onlyReads(request)) return undefined;
  const { op } = request;
  if (op === 'mkdir' || op === 'unlink' || op === 'rmdir' || op === 'rm') {
    return { ...call, run: (context) => unlessAlreadySo(context, request, call) };
  }
  const opened = call.fd === undefined || effect.needsCommit ? undefined : effect.descriptors.get(call.fd);
  // Appends go to the file that has the name when they are stored, so none is lost to one that was replaced.
  if (!opened || opened.flags & O_APPEND) return call;
  // A file that the backlog has written may turn out to be another inode, which another tab made first.
  if (effect.hasWritten(inodeKey(opened.ino))) return call;
  // Any other descriptor stays with the file that it was given, whatever has the name by now.
  return {
    ...call,
    *run(context) {
      yield* [];
      return addDescriptor(context, opened);
    },
  };
}
