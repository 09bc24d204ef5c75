/**
 * Work on a store that may be full. Every commit puts something, even one that only removes. So a volume keeps a
 * reserve in the store: work that adds needs it to be in place, and work that removes may use it up.
 */

import { isFsError } from '@cairnfs/core';
import type { Session } from '../commit/session.ts';
import type { Draft } from '../state/draft.ts';
import { FIRST_GARBAGE, reclaim, type Reclaimed } from './reclaim.ts';

/** A volume smaller than this keeps no reserve. */
const TINY_BYTES = 256 * 1024;
/** About what a file's name and inode take. */
const FILE_BYTES = 256;

/** The generation at which each session last had its store compacted. */
const compactedAt = new WeakMap<Session, number>();

/** Whether it puts what the volume's counters leave out: attributes, or a record in a snapshot's layer. */
const isUncounted = ({ writes }: Draft): boolean =>
  [...writes].some(([key, record]) => record !== undefined && 'uvx'.includes(key[0]!));

function adds(draft: Draft): boolean {
  const shrinks = draft.bytes < 0 && draft.blockBytes === 0 && draft.files <= 0 && !isUncounted(draft);
  return !shrinks && (draft.blockBytes > 0 || draft.changes.some(({ kind }) => kind !== 'remove'));
}

/** About how much more the store will hold. */
const growthOf = (draft: Draft): number => Math.max(draft.bytes, draft.blockBytes) + draft.writes.size * FILE_BYTES;

function isTiny({ replica: { counters } }: Session, draft: Draft): boolean {
  return counters.bytes + draft.bytes + (counters.files + draft.files) * FILE_BYTES < TINY_BYTES && !isUncounted(draft);
}

/** Runs work that frees room, and each time that it does not fit, finds it some more. */
async function withReserve<T>({ replica: { room } }: Session, work: () => Promise<T>): Promise<T> {
  for (const remedy of room ? (['release', 'compact', 'compact'] as const) : []) {
    try {
      return await work();
    } catch (error) {
      if (!isFsError(error, 'ENOSPC')) throw error;
    }
    await room?.[remedy]();
  }
  return work();
}

/** Frees all that can be freed now, and gives whether that may have helped. */
async function makeRoom(session: Session): Promise<boolean> {
  const { replica } = session;
  let freed = 0;
  for (let next: string | undefined = FIRST_GARBAGE; next !== undefined;) {
    const from: string = next;
    const step: Reclaimed = await withReserve(session, () => reclaim(session, from, true));
    freed += step.freed;
    ({ next } = step);
  }
  if (!replica.room) return freed > 0;
  // Deletions that are only in the journal have freed nothing.
  const hasJournal = (): boolean => !replica.isCheckpointed;
  await withReserve(session, () => session.run(() => {}, hasJournal));
  if (compactedAt.get(session) !== replica.generation) await replica.room.compact();
  compactedAt.set(session, replica.generation);
  // At once, or another tab might take its place.
  await replica.room.reserve();
  return true;
}

/** Keeps the lease while the reserve may be out. Another writer would put it back, and take the room that we need. */
async function withLease<T>({ lease }: Session, work: () => Promise<T>): Promise<T> {
  lease.begin();
  try {
    await lease.acquireExclusive();
    return await work();
  } finally {
    lease.end();
  }
}

/** Runs work, and if the store is full, once more after making what room can be made. */
export async function runWithRoom<T>(session: Session, work: (draft: Draft) => Promise<T>): Promise<T> {
  const { room } = session.replica;
  // Work can meet a full store before it has shown what it does, when it reserves ids.
  let isAdding = false;
  const run = (): Promise<T> =>
    session.run(async (draft) => {
      const result = await work(draft);
      isAdding = adds(draft);
      if (room && isAdding && !isTiny(session, draft)) {
        await session.lease.acquireExclusive();
        await room.reserve(growthOf(draft));
      }
      return result;
    });
  try {
    return await run();
  } catch (error) {
    if (!isFsError(error, 'ENOSPC')) throw error;
    return withLease(session, async () => {
      if (room && !isAdding) return withReserve(session, run).finally(() => makeRoom(session).catch(() => {}));
      if (!(await makeRoom(session).catch(() => room !== undefined))) throw error;
      return run();
    });
  }
}
