/** The list of snapshots. They are numbered in the order they were taken, and no number is used twice. */

import { fsError } from '@cairnfs/core';
import { CATALOG_KEY } from '../format/keys.ts';
import type { Catalog, Snapshot } from '../format/records.ts';
import type { Context } from '../state/context.ts';
import type { Step } from '../state/view.ts';

const EMPTY: Catalog = { last: 0, snapshots: [] };

export function* loadCatalog(context: Context): Step<Catalog> {
  return (yield* context.find(CATALOG_KEY)) ?? EMPTY;
}

/** The number of the newest snapshot that is not deleted, among those before `end`. It is 0 if there is none. */
export const newestKept = ({ snapshots }: Catalog, end = Infinity): number =>
  snapshots.findLast(({ number, isDeleted }) => number < end && !isDeleted)?.number ?? 0;

/** The layers that hold what was replaced after snapshot `from` was taken, and before `end` was. */
export const layersFrom = ({ snapshots }: Catalog, from: number, end = Infinity): number[] =>
  snapshots.map(({ number }) => number).filter((number) => number >= from && number < end);

export const findSnapshot = ({ snapshots }: Catalog, name: string): Snapshot | undefined =>
  snapshots.find((snapshot) => snapshot.name === name && !snapshot.isDeleted);

export function requireSnapshot(catalog: Catalog, name: string): Snapshot {
  const found = findSnapshot(catalog, name);
  if (!found) throw fsError('ENOENT', { path: name, detail: 'there is no such snapshot' });
  return found;
}
