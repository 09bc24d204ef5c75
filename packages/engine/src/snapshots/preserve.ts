/**
 * What keeps snapshots whole while the volume changes. Taking one writes nothing but its line in the catalog.
 *
 * - An inode or entry is `born` under the newest snapshot there is when it is written. So snapshot S can see only
 *   records with `born < S`.
 * - A record that the newest snapshot can see goes into that snapshot's layer before it is replaced or deleted.
 *   An inode there has references of its own to its blocks.
 * - A change to an entry replaces its directory's inode too. So a directory that S can see lists what it did then.
 * - An inode goes into the layer when it loses its last name, and never after that.
 */

import { idOf, inodeKey, isOrphanKey, layerKey, orphanKey } from '../format/keys.ts';
import { isDirectory } from '@cairnfs/core';
import { referencesOf, retainAll } from '../files/references.ts';
import { DAMAGED, type DirectoryRecord, type Inode } from '../format/records.ts';
import type { Context } from '../state/context.ts';
import { NOT_LOADED, type Step } from '../state/view.ts';
import { loadCatalog, newestKept } from './catalog.ts';

/** The sound records under `keys` as they were before this call. */
function* before<T>({ draft: { base } }: Context, keys: readonly string[]): Step<(T | undefined)[]> {
  for (;;) {
    const records = keys.map((key) => base.record(key));
    const missing = keys.filter((_, at) => records[at] === NOT_LOADED);
    if (missing.length === 0) return records.map((record) => (record === DAMAGED ? undefined : (record as T)));
    yield { records: missing };
  }
}

function* preserveInodes(context: Context, newest: number, inos: readonly number[]): Step {
  const inodes = yield* before<Inode>(context, inos.map(inodeKey));
  const seen = inos.flatMap((ino, at) => {
    const [inode, key] = [inodes[at], layerKey(newest, inodeKey(ino))];
    return inode && inode.born < newest && !context.draft.writes.has(key) ? [{ ino, inode, key }] : [];
  });
  const orphans = yield* before(
    context,
    seen.map(({ ino }) => orphanKey(ino)),
  );
  const named = seen.filter((_, at) => !orphans[at]);
  for (const { key, inode } of named) context.put(key, inode);
  yield* retainAll(
    context,
    named.flatMap(({ inode }) => referencesOf(inode)),
  );
}

/** A change of content takes over the nodes that it finds unshared, so the snapshot has to have its share first. */
export function* preserveContent(context: Context, ino: number): Step {
  const newest = newestKept(yield* loadCatalog(context));
  if (newest > 0 && !context.hasMade(ino)) yield* preserveInodes(context, newest, [ino]);
}

function touchesNames(keys: Iterable<string>): boolean {
  for (const key of keys) if (key[0] === 'i' || key[0] === 'd') return true;
  return false;
}

/** The last step of every call. */
export function* preserve(context: Context): Step {
  const { writes } = context.draft;
  if (!touchesNames(writes.keys())) return;
  const newest = newestKept(yield* loadCatalog(context));
  if (newest === 0) return;

  const old = [...writes.keys()].filter((key) => !context.hasMade(idOf(key)));
  const entries = old.filter((key) => key[0] === 'd');
  for (const [at, entry] of (yield* before<DirectoryRecord>(context, entries)).entries()) {
    if (entry && entry.born < newest) context.put(layerKey(newest, entries[at]!), entry);
  }
  const losesName = (key: string): boolean => key[0] === 'g' && isOrphanKey(key) && writes.get(key) !== undefined;
  const inos = new Set(old.filter((key) => key[0] === 'i' || key[0] === 'd' || losesName(key)).map(idOf));
  yield* preserveInodes(context, newest, [...inos]);

  for (const ino of new Set(entries.map(idOf))) {
    const inode = yield* context.probe(inodeKey(ino));
    if (inode && inode !== DAMAGED && isDirectory(inode.mode)) context.put(inodeKey(ino), inode);
  }
  for (const [key, record] of writes) {
    if (record && (key[0] === 'i' || key[0] === 'd')) writes.set(key, { ...record, born: newest });
  }
}
