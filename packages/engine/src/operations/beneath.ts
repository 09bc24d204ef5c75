/** Requests that check where a path leads, and what is there, in the same step as they act on it. */

import { fsError, isDirectory, O_CREAT, O_TRUNC, O_WRONLY } from '@cairnfs/core';
import { loadFile, statOf } from '../files/inode.ts';
import { findExisting, findForCreating, type Found, resolve } from '../files/lookup.ts';
import type { Context } from '../state/context.ts';
import type { Step } from '../state/view.ts';
import { requireBeneath } from './confinement.ts';
import { mkdir } from './create.ts';
import { writeFile } from './data.ts';
import type { Operation } from './operation.ts';
import { rmdir, unlink } from './remove.ts';

function* requireVersion(context: Context, { entry }: Found, expected: number | null | undefined): Step {
  if (expected === undefined) return;
  const version = entry ? (yield* loadFile(context, entry.ino)).inode.version : null;
  if (version !== expected) throw fsError('ESTALE');
}

export const statBeneath: Operation<'statBeneath'> = function* (context, { path, beneath }) {
  const file = yield* resolve(context, path, true);
  yield* requireBeneath(context, file.path, beneath);
  return statOf(context, file);
};

export const writeBeneath: Operation<'writeBeneath'> = function* (context, { path, beneath = '/', expected, data }) {
  // It has to exist already, and not be made as one of the missing directories.
  yield* findExisting(context, `${beneath}/`, true);
  // Directories made outside it go with the draft when the file turns out to be outside too.
  const parent = path.slice(0, Math.max(0, path.lastIndexOf('/')));
  if (parent !== '') yield* mkdir(context, { op: 'mkdir', path: parent, mode: 0o777, recursive: true });
  const place = yield* findForCreating(context, path, true);
  yield* requireBeneath(context, place.path, beneath);
  yield* requireVersion(context, place, expected);
  const flags = O_WRONLY | O_CREAT | O_TRUNC;
  yield* writeFile(context, { op: 'writeFile', file: path, data, flags, mode: 0o666, flush: false });
  return { stat: statOf(context, yield* resolve(context, path, true)), created: !place.entry };
};

export const removeBeneath: Operation<'removeBeneath'> = function* (context, { path, beneath, expected }) {
  const target = yield* findExisting(context, path, true);
  const name = yield* findExisting(context, path, false);
  yield* requireBeneath(context, target.path, beneath);
  if (name.path === (yield* requireBeneath(context, name.path, beneath))) throw fsError('EBUSY');
  yield* requireVersion(context, target, expected);
  if (isDirectory(name.entry.type)) yield* rmdir(context, { op: 'rmdir', path });
  else yield* unlink(context, { op: 'unlink', path });
};
