/** Taking, listing, deleting and reading snapshots. A change to the catalog goes to the disk, on any handle. */

import { type DriverRequest, fsError, type SnapshotRecord } from '@cairnfs/core';
import { requireWritableVolume } from '../files/permissions.ts';
import { CATALOG_KEY } from '../format/keys.ts';
import type { Catalog, Snapshot } from '../format/records.ts';
import type { Operation } from '../operations/operation.ts';
import type { Context } from '../state/context.ts';
import type { Step } from '../state/view.ts';
import { findSnapshot, loadCatalog, requireSnapshot } from './catalog.ts';
import { SnapshotView } from './view.ts';

const describe = ({ name, number, timeMs }: Snapshot): SnapshotRecord => ({ name, number, timeMs });

function storeCatalog(context: Context, catalog: Catalog): void {
  context.put(CATALOG_KEY, catalog);
  context.draft.strict = true;
}

export const snapshot: Operation<'snapshot'> = function* (context, { name }) {
  requireWritableVolume(context);
  const catalog = yield* loadCatalog(context);
  if (findSnapshot(catalog, name)) throw fsError('EEXIST', { path: name, detail: 'a snapshot has that name' });
  const taken = { name, number: catalog.last + 1, timeMs: context.now, isDeleted: false };
  storeCatalog(context, { last: taken.number, snapshots: [...catalog.snapshots, taken] });
  return describe(taken);
};

export const snapshots: Operation<'snapshots'> = function* (context) {
  return (yield* loadCatalog(context)).snapshots.filter(({ isDeleted }) => !isDeleted).map(describe);
};

/** It stays in the catalog until its layer has been drained. */
export const deleteSnapshot: Operation<'deleteSnapshot'> = function* (context, { name }) {
  requireWritableVolume(context);
  const catalog = yield* loadCatalog(context);
  const doomed = requireSnapshot(catalog, name);
  const deleted = { ...doomed, name: '', isDeleted: true };
  storeCatalog(context, { ...catalog, snapshots: catalog.snapshots.with(catalog.snapshots.indexOf(doomed), deleted) });
};

/** Has `perform` carry out a request on a snapshot. Only the descriptors that it opens and moves are kept. */
export function* inSnapshot(
  context: Context,
  { name, number, request }: DriverRequest<'inSnapshot'>,
  perform: (context: Context, request: DriverRequest) => Step<unknown>,
): Step<unknown> {
  const catalog = yield* loadCatalog(context);
  if (number !== undefined && findSnapshot(catalog, name)?.number !== number) {
    throw fsError('ESTALE', { detail: 'the snapshot was deleted' });
  }
  const view = new SnapshotView(context, catalog, requireSnapshot(catalog, name).number);
  const result = yield* view.run(perform(view.context, request));
  const { needsCommit, descriptors } = view.context.draft;
  if (needsCommit) throw fsError('EROFS');
  for (const [fd, descriptor] of descriptors.edits) context.draft.descriptors.set(fd, descriptor);
  return result;
}
