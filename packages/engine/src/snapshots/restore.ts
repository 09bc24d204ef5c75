/**
 * Going back is an ordinary change: it writes the old records over the new, in one commit. So every snapshot stays
 * as it is, those taken later too. A file keeps its number, and one that the snapshot lacks just loses its name.
 */

import { type Change, isDirectory, lexical } from '@cairnfs/core';
import { storedBytes } from '../files/content.ts';
import { followChanges } from '../files/descriptors.ts';
import { orphan } from '../files/inode.ts';
import { requireWritableVolume } from '../files/permissions.ts';
import { referencesOf, retainAll } from '../files/references.ts';
import { entryKey, garbageKey, inodeKey, listingPrefix, orphanKey } from '../format/keys.ts';
import { DAMAGED, damagedRecord, type DirectoryRecord, type Inode } from '../format/records.ts';
import type { Operation } from '../operations/operation.ts';
import type { Context } from '../state/context.ts';
import type { Step } from '../state/view.ts';
import { layersFrom, loadCatalog, requireSnapshot } from './catalog.ts';
import { compare, listAll, type Pair, presentOf, replacedInodes } from './compare.ts';
import { SnapshotView } from './view.ts';

type Inodes = ReadonlyMap<number, Inode>;

/** A version stands for the content. */
const OWN_FIELDS = ['version', 'attributes', 'mode', 'uid', 'gid'] as const;
const FIELDS = [...OWN_FIELDS, 'nlink', 'entries', 'atimeMs', 'mtimeMs', 'ctimeMs'] as const;

/** Removals from the deepest up, then the rest from the top down, as if the user had done it call by call. */
function* changesOf(context: Context, pairs: readonly Pair[], old: Inodes): Step<Change[]> {
  const removals: Change[] = [];
  const others: Change[] = [];
  // A name that comes or goes says already that its directory's times and counts change.
  const renewed = new Set(
    pairs.filter(({ from, to }) => from?.ino !== to?.ino).map(({ path }) => lexical.dirname(path)),
  );
  for (const { path, from, to } of pairs) {
    if (from && from.ino !== to?.ino) removals.push({ kind: 'remove', path, ino: from.ino, type: from.type });
    if (!to) continue;
    const { ino, type } = to;
    if (ino !== from?.ino) {
      others.push({ kind: 'create', path, ino, type });
      continue;
    }
    const is = yield* context.probe(inodeKey(ino));
    const was = old.get(ino)!;
    const fields = renewed.has(path) ? OWN_FIELDS : FIELDS;
    if (!is || is === DAMAGED || is.version !== was.version) others.push({ kind: 'write', path, ino, type });
    else if (fields.some((field) => is[field] !== was[field])) others.push({ kind: 'attributes', path, ino, type });
  }
  return [...removals.toReversed(), ...others];
}

/**
 * Whatever changes an inode's names replaces the inode. So what is not in `old` and has a name that the snapshot lacks
 * was made since. Gives the inodes whose names it has changed, for which the same has to hold.
 */
function* restoreEntries(context: Context, view: SnapshotView, old: Inodes): Step<Set<number>> {
  const renamed = new Set<number>();
  const directories = [...old].filter(([, { mode }]) => isDirectory(mode)).map(([ino]) => ino);
  const wanted = yield* view.run(listAll(view.context, directories));
  for (let level = directories; level.length > 0;) {
    yield* context.preload([], level.map(listingPrefix));
    const below: number[] = [];
    for (const [at, directory] of level.entries()) {
      const entries = level === directories ? wanted[at]! : [];
      const missing = new Map(Array.from(entries, ([name, entry]) => [entryKey(directory, name) as string, entry]));
      for (const [key, record] of yield* context.listing(listingPrefix(directory))) {
        const [is, was] = [record as DirectoryRecord, missing.get(key)];
        if (is.ino !== was?.ino && !old.has(is.ino)) {
          orphan(context, is.ino);
          if (isDirectory(is.type)) below.push(is.ino);
        }
        if (is.ino === was?.ino && is.linked === was.linked) {
          missing.delete(key);
        } else {
          context.delete(key);
          renamed.add(is.ino);
        }
      }
      for (const [key, entry] of missing) {
        if (!old.has(entry.ino)) throw damagedRecord(inodeKey(entry.ino));
        context.put(key, entry);
        renamed.add(entry.ino);
      }
    }
    level = below;
  }
  return renamed;
}

function* restoreInodes(context: Context, old: Inodes, renamed: ReadonlySet<number>): Step {
  const { draft, now } = context;
  const restored: Inode[] = [];
  for (const [ino, was] of old) {
    const found = yield* context.probe(inodeKey(ino));
    const is = found === DAMAGED ? undefined : found;
    const hasNoName = (yield* context.probe(orphanKey(ino))) !== undefined;
    if (is && !hasNoName && !renamed.has(ino) && FIELDS.every((field) => is[field] === was[field])) continue;
    // What reclaiming the inode has left to do is under a key that reclaiming it again would use.
    const left = found ? undefined : yield* context.find(garbageKey(ino, 0));
    if (left) context.delete(garbageKey(ino, 0));
    if (hasNoName) context.delete(orphanKey(ino));
    const releases = is ? referencesOf(is) : (left?.releases ?? []);
    if (releases.length > 0) context.put(garbageKey(ino, yield* context.newId()), { timeMs: now, releases });
    context.put(inodeKey(ino), was);
    draft.files += found ? 0 : 1;
    draft.bytes += storedBytes(was) - (is ? storedBytes(is) : 0);
    restored.push(was);
  }
  yield* retainAll(context, restored.flatMap(referencesOf));
}

export const restore: Operation<'restore'> = function* (context, { name }) {
  requireWritableVolume(context);
  const catalog = yield* loadCatalog(context);
  const { number } = requireSnapshot(catalog, name);
  const view = new SnapshotView(context, catalog, number);
  const old = yield* replacedInodes(context, number, layersFrom(catalog, number));
  const pairs = yield* compare(presentOf(context), view, old);
  const inos = [...old.keys()];
  yield* context.preload([...inos.map(inodeKey), ...inos.map(orphanKey)]);
  yield* context.preload(inos.filter((ino) => !context.draft.record(inodeKey(ino))).map((ino) => garbageKey(ino, 0)));
  const changes = yield* changesOf(context, pairs, old);
  for (const change of changes) context.draft.changes.push(change);
  followChanges(context.draft.descriptors, changes);
  yield* restoreInodes(context, old, yield* restoreEntries(context, view, old));
  context.draft.strict = true;
};
