/**
 * A write too large for one commit. Its data goes, a piece at a time, into a staged file that nobody can see; one
 * last commit then hands that file's blocks to the target. A crash before that leaves only an orphan.
 */

import type { Bytes, DriverRequest } from '@cairnfs/core';
import { PAGE_BYTES } from './format/records.ts';
import { landing, openOrTake, writeTo } from './operations/data.ts';
import { callFor, perform } from './operations/index.ts';
import { openStaged } from './operations/open.ts';
import { during } from './operations/operation.ts';
import type { Scheduler } from './scheduler.ts';
import { type Call, type Context, newCall } from './state/context.ts';
import type { Step } from './state/view.ts';

type WriteRequest = DriverRequest<'write' | 'writeFile'>;

/** Fails as the write would, and finds where in a page it will start, so that the staged pages line up. */
function* rehearse(context: Context, request: WriteRequest): Step<number> {
  const isWrite = request.op === 'write';
  const { descriptor } = yield* isWrite
    ? openOrTake(context, request.fd)
    : openOrTake(context, request.file, request.flags, request.mode);
  const [, start] = yield* landing(context, descriptor, isWrite ? request.position : null);
  return start % PAGE_BYTES;
}

function* handOver(context: Context, request: WriteRequest, staged: number): Step {
  if (request.op === 'writeFile') yield* perform(context, { ...request, data: staged });
  else yield* writeTo(context, yield* openOrTake(context, request.fd), staged, request.position);
}

/** The data that a request carries. */
export const bytesOf = (request: DriverRequest): number =>
  'data' in request && typeof request.data !== 'number' ? request.data.length : 0;

export const isLargeWrite = (scheduler: Scheduler, request: DriverRequest): request is WriteRequest & { data: Bytes } =>
  bytesOf(request) > scheduler.batchBytes;

/** Stands in for `call`, with its time and ids. Only a task that is running `alone` may ask for this. */
export async function writeInStages(
  scheduler: Scheduler,
  request: WriteRequest & { data: Bytes },
  call: Call,
): Promise<void> {
  const now = <T>(run: Call<T>['run']): Promise<T> => scheduler.now(newCall(run, call.timeMs));
  const [fd, origin] = await now(function* (context) {
    const offset = yield* during({ syscall: 'write' }, rehearse(context.rehearsal().confined(request.chroot), request));
    return [yield* openStaged(context, offset), offset] as const;
  });
  const pieceBytes = scheduler.batchBytes / 2;
  try {
    for (let start = -origin; start < request.data.length; start += pieceBytes) {
      const data = request.data.subarray(Math.max(0, start), start + pieceBytes);
      await now((context) => perform(context, { op: 'write', fd, data, position: null }));
    }
    await scheduler.now({ ...call, run: (context) => handOver(context, request, fd) });
  } finally {
    // The write's own outcome stands, whatever happens to this.
    await scheduler.now(callFor({ op: 'close', fd }, call.timeMs)).catch(() => {});
  }
}
