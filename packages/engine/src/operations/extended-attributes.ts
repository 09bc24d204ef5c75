/**
 * Extended attributes. Those of one inode are one record, which like a block never changes and is counted. So a
 * write to the file does not carry them, and an inode record is still a complete version of it.
 */

import {
  type Bytes,
  type FileRef,
  fsError,
  isDirectory,
  MAX_ALL_XATTR_BYTES,
  R_OK,
  S_ISVTX,
  W_OK,
  compareNames,
} from '@cairnfs/core';
import { subjectOf } from '../files/descriptors.ts';
import { type File, report, updateInode } from '../files/inode.ts';
import { requireAccess, requireOwner } from '../files/permissions.ts';
import { countReferences, Edit } from '../files/references.ts';
import { attributesKey, referencesKey } from '../format/keys.ts';
import { preserveContent } from '../snapshots/preserve.ts';
import type { Context } from '../state/context.ts';
import type { Step } from '../state/view.ts';
import type { Operation } from './operation.ts';

/** Linux's rules for the `user` namespace: the file's own permissions, and in a sticky directory only its owner's. */
function* load(context: Context, subject: FileRef, access: number): Step<[File, Map<string, Bytes>]> {
  const file = yield* subjectOf(context, subject, true);
  const { mode, attributes } = file.inode;
  if (access & W_OK && isDirectory(mode) && mode & S_ISVTX) requireOwner(context, file.inode);
  requireAccess(context, file.inode, access);
  return [file, new Map(attributes ? yield* context.get(attributesKey(attributes)) : [])];
}

function* store(context: Context, file: File, values: Map<string, Bytes>): Step {
  const id = yield* context.newId();
  if (values.size > 0) {
    context.put(attributesKey(id), [...values]);
    context.put(referencesKey(id), 1);
  }
  const edit = new Edit(context);
  const { attributes } = file.inode;
  yield* preserveContent(context, file.ino);
  if (attributes && (yield* countReferences(context, attributes)) === 1) {
    context.delete(attributesKey(attributes));
    context.delete(referencesKey(attributes));
  } else edit.releaseAttributes(file.inode);
  edit.finish(file.ino, id);
  report(context, 'attributes', updateInode(context, file, { attributes: values.size > 0 ? id : 0 }));
}

export const getxattr: Operation<'getxattr'> = function* (context, { file, name }) {
  const value = (yield* load(context, file, R_OK))[1].get(name);
  if (!value) throw fsError('ENODATA');
  return value.slice();
};

export const listxattr: Operation<'listxattr'> = function* (context, { file }) {
  return [...(yield* load(context, file, 0))[1].keys()].toSorted(compareNames);
};

export const setxattr: Operation<'setxattr'> = function* (context, { file: subject, name, data, only }) {
  const [file, values] = yield* load(context, subject, W_OK);
  if (only === 'create' && values.has(name)) throw fsError('EEXIST');
  if (only === 'replace' && !values.has(name)) throw fsError('ENODATA');
  let bytes = 0;
  for (const [each, value] of values.set(name, data)) bytes += each.length + value.length;
  if (bytes > MAX_ALL_XATTR_BYTES) throw fsError('E2BIG', { detail: "a file's attributes may take 16 MiB together" });
  yield* store(context, file, values);
};

export const removexattr: Operation<'removexattr'> = function* (context, { file: subject, name }) {
  const [file, values] = yield* load(context, subject, W_OK);
  if (!values.delete(name)) throw fsError('ENODATA');
  yield* store(context, file, values);
};
