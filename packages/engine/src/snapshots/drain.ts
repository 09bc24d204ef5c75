/** Empties a deleted snapshot's layer. What the snapshot before it sees moves to that one's, and the rest is freed. */

import { runCall } from '../commit/batch.ts';
import { Stale } from '../commit/faults.ts';
import type { Scanned } from '../commit/replica.ts';
import type { Session } from '../commit/session.ts';
import { referencesOf } from '../files/references.ts';
import { CATALOG_KEY, garbageKey, layerEntries, layerInodes, layerKey, liveKey, withPrefix } from '../format/keys.ts';
import { type Catalog, DAMAGED, type DirectoryRecord, type Inode, type Release } from '../format/records.ts';
import { type Context, newCall } from '../state/context.ts';
import { type Draft, setOrDelete } from '../state/draft.ts';
import type { Step } from '../state/view.ts';
import { newestKept } from './catalog.ts';

const RECORDS_PER_STEP = 512;
/** What a step moves has to fit in the reserve of a full store, and an inode can take 16 KiB. */
const MOVED_BYTES = 512 * 1024;
const MOVED_INODES = 32;

/** Where each session has got to under a prefix. The journal's deletions are still among the stored records. */
const cursors = new WeakMap<Session, Map<string, string>>();

function* drain(context: Context, catalog: Catalog, layer: number, records: readonly [string, unknown][]): Step {
  const heir = newestKept(catalog, layer);
  const releases: Release[] = [];
  let room = MOVED_BYTES;
  for (const [key, record] of records) {
    if (room < 0) break;
    context.delete(key);
    if (record === DAMAGED) continue;
    const held = record as Inode | DirectoryRecord;
    if (held.born < heir) {
      context.put(layerKey(heir, liveKey(key)), held);
      room -= key.length + ('tail' in held ? held.tail.length + 16 * held.pointers.length : 0);
    } else if ('tail' in held) {
      releases.push(...referencesOf(held));
    }
  }
  if (releases.length > 0) {
    // No inode has the number 0, so no reader holds this garbage back.
    const key = garbageKey(0, releases[0]!.id);
    const left = yield* context.probe(key);
    context.put(key, {
      timeMs: context.now,
      releases: [...(left && left !== DAMAGED ? left.releases : []), ...releases],
    });
  }
  if (records.length > 0) return;
  context.put(CATALOG_KEY, { ...catalog, snapshots: catalog.snapshots.filter(({ number }) => number !== layer) });
}

/** Some records under `prefix`, unless there are none. */
async function someOf(session: Session, prefix: string, limit: number): Promise<Scanned['records']> {
  const own = cursors.get(session) ?? new Map<string, string>();
  cursors.set(session, own);
  for (let isFromStart = false; ;) {
    isFromStart ||= !own.has(prefix);
    const { records, next } = await session.replica.scan(withPrefix(prefix, own.get(prefix)), limit);
    setOrDelete(own, prefix, next);
    if (records.length > 0 || (next === undefined && isFromStart)) return records;
  }
}

/** Does one step on `draft`, and gives whether there was one to do. */
export async function drainLayer(session: Session, draft: Draft): Promise<boolean> {
  const now = session.environment.timeOfDay();
  const catalog = await runCall(
    session,
    draft,
    newCall((context) => context.probe(CATALOG_KEY), now),
  );
  if (!catalog || catalog === DAMAGED) return false;
  const layer = catalog.snapshots.find(({ isDeleted }) => isDeleted)?.number;
  if (layer === undefined) return false;
  const { generation } = session.replica;
  const inodes = await someOf(
    session,
    layerInodes(layer),
    newestKept(catalog, layer) ? MOVED_INODES : RECORDS_PER_STEP,
  );
  const records = inodes.length > 0 ? inodes : await someOf(session, layerEntries(layer), RECORDS_PER_STEP);
  // A scan catches up without a word, and what was read before it may be out of date.
  if (session.replica.generation !== generation) throw new Stale();
  await runCall(
    session,
    draft,
    newCall((context) => drain(context, catalog, layer, records), now),
  );
  return true;
}
