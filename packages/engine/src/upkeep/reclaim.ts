/** Frees what has no name and no reader, a bounded step at a time. Any engine may do it, and for any other. */

import { runCall } from '../commit/batch.ts';
import type { Session } from '../commit/session.ts';
import { storedBytes } from '../files/content.ts';
import { countReferences, isWholeNode, referencesOf, releasesOf } from '../files/references.ts';
import {
  attributesKey,
  blockKey,
  garbageKey,
  idOf,
  inodeKey,
  isOrphanKey,
  nodeKey,
  referencesKey,
  withPrefix,
} from '../format/keys.ts';
import { DAMAGED, type Garbage, type Release } from '../format/records.ts';
import { drainLayer } from '../snapshots/drain.ts';
import { type Context, newCall } from '../state/context.ts';
import type { Step } from '../state/view.ts';

export const RECORDS_PER_STEP = 256;
const RELEASES_PER_STEP = 1024;
/** Where other engines' holds cannot be seen, garbage is left alone for this long instead. */
export const GRACE_MS = 10 * 60_000;

export const FIRST_GARBAGE = 'g';

export interface Reclaimed {
  /** Where the next step starts, unless this was the last. */
  readonly next: string | undefined;
  readonly freed: number;
  /** Garbage that is still in use. */
  readonly kept: number;
}

type Found = [key: string, garbage: Garbage];

/** Deletes an orphan, and gives the references that it held. */
function* freeInode(context: Context, ino: number): Step<Release[]> {
  const inode = yield* context.probe(inodeKey(ino));
  if (inode === undefined) return [];
  context.delete(inodeKey(ino));
  context.draft.files--;
  if (inode === DAMAGED) return [];
  context.draft.bytes -= storedBytes(inode);
  return referencesOf(inode);
}

/** Gives up references, and gives those that a node held if that was its last. Damage is left where it is. */
function* release(context: Context, given: Release): Step<Release[]> {
  const { id, height, count, of } = given;
  const left = (yield* countReferences(context, id)) - count;
  if (left > 0 && left !== Infinity) context.put(referencesKey(id), left);
  if (left !== 0) return [];
  context.delete(referencesKey(id));
  const pointers = isWholeNode(given) ? yield* context.probe(nodeKey(id)) : undefined;
  context.delete(height > 0 ? nodeKey(id) : of === 'attributes' ? attributesKey(id) : blockKey(id));
  return pointers && pointers !== DAMAGED ? releasesOf(pointers, height - 1) : [];
}

/** Gives whether it finished. What is left over goes back in a garbage record. */
function* free(context: Context, found: readonly Found[]): Step<boolean> {
  const wanted = found.flatMap(([, { releases }]) => releases).slice(0, RELEASES_PER_STEP);
  yield* context.preload([
    ...found.flatMap(([key]) => (isOrphanKey(key) ? [inodeKey(idOf(key))] : [])),
    ...wanted.flatMap((each) => [referencesKey(each.id), ...(isWholeNode(each) ? [nodeKey(each.id)] : [])]),
  ]);
  let room = RELEASES_PER_STEP;
  let isFinished = true;
  for (const [key, { timeMs, releases }] of found) {
    const left = isOrphanKey(key) ? yield* freeInode(context, idOf(key)) : releases.slice(room);
    for (const next of releases.slice(0, room)) left.push(...(yield* release(context, next)));
    room = Math.max(0, room - releases.length);
    context.delete(key);
    if (left.length === 0) continue;
    context.put(isOrphanKey(key) ? garbageKey(idOf(key), 0) : key, { timeMs, releases: left });
    isFinished = false;
  }
  return isFinished;
}

/** One step, from the key `from` on. When it is `urgent`, no grace is given. */
export async function reclaim(session: Session, from: string, urgent: boolean): Promise<Reclaimed> {
  const step = await freeGarbage(session, from, urgent);
  if (step.next !== undefined || !(await session.run((draft) => drainLayer(session, draft)))) return step;
  return { next: FIRST_GARBAGE, freed: step.freed + 1, kept: 0 };
}

function freeGarbage(session: Session, from: string, urgent: boolean): Promise<Reclaimed> {
  const { replica, holds, environment } = session;
  let freesBlocks = false;
  return session.run(
    async (draft) => {
      freesBlocks = false;
      const { records, next } = await replica.scan(withPrefix(FIRST_GARBAGE, from), RECORDS_PER_STEP);
      if (records.length === 0) return { next, freed: 0, kept: 0 };
      const isHeld = await holds.survey();
      const now = environment.timeOfDay();
      const found = records.flatMap(([key, record]): Found[] => {
        const garbage = record === DAMAGED ? { timeMs: 0, releases: [] } : (record as Garbage);
        const isInUse = isHeld('version', idOf(key)) || (isOrphanKey(key) && isHeld('open', idOf(key)));
        const isTooNew = !holds.areVisible && !urgent && now - garbage.timeMs < GRACE_MS;
        return isInUse || isTooNew ? [] : [[key, garbage]];
      });
      const call = newCall((context) => free(context, found), now);
      const isFinished = await runCall(session, draft, call);
      freesBlocks = [...draft.writes.keys()].some((key) => key[0] === 'b');
      return { next: isFinished ? next : from, freed: found.length, kept: records.length - found.length };
    },
    // Space comes back only when the deletions reach the records.
    () => freesBlocks,
  );
}
