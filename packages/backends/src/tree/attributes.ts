/** What an entry says of itself, and the changes that no tree can make. */

import { type FileRef, fsError, W_OK, X_OK } from '@cairnfs/core';
import { type Descriptors, nodeOf } from './descriptors.ts';
import { guarded } from './failures.ts';
import type { Files, Node } from './files.ts';
import { locate, resolve } from './lookup.ts';
import type { Operation } from './operation.ts';

type Subject = { file: FileRef; follow?: boolean };

async function subjectOf(files: Files, { file, follow }: Subject, descriptors: Descriptors): Promise<Node> {
  if (typeof file === 'string') return resolve(files, file, follow);
  const descriptor = descriptors.get(file);
  if (!descriptor.staged) return nodeOf(files, descriptor);
  return { path: `/\0${file}`, parent: undefined, entry: { type: 'file', size: descriptor.staged.size } };
}

export const stat: Operation<'stat'> = async (files, request, descriptors) => {
  const node = await subjectOf(files, request, descriptors);
  return files.stat(typeof request.file === 'string' ? await files.inspect(node) : node);
};

export const statfs: Operation<'statfs'> = async (files, { path }) => {
  await resolve(files, path);
  const room = files.isReadOnly ? 0 : Number.MAX_SAFE_INTEGER;
  return (await guarded(() => files.tree.space?.())) ?? { total: room, free: room, files: 0 };
};

export const access: Operation<'access'> = async (files, { path, mode }) => {
  const node = await resolve(files, path);
  if (mode & W_OK) files.requireWritable();
  if (mode & X_OK && node.entry.type === 'file' && !(files.stat(node).mode & 0o111)) throw fsError('EACCES');
};

export const readlink: Operation<'readlink'> = async (files, { path }) => {
  const { entry } = await resolve(files, path, false);
  if (entry.type !== 'symlink') throw fsError('EINVAL');
  return entry.target ?? '';
};

function refuse(files: Files, what: string): never {
  files.requireWritable();
  throw fsError('ENOTSUP', { detail: `the backend cannot ${what}` });
}

export async function setAttribute(files: Files, request: Subject, descriptors: Descriptors): Promise<never> {
  await subjectOf(files, request, descriptors);
  refuse(files, 'set modes, owners, times or extended attributes');
}

export async function readExtended(files: Files, request: Subject, descriptors: Descriptors): Promise<never> {
  await subjectOf(files, request, descriptors);
  throw fsError('ENOTSUP', { detail: 'the backend has no extended attributes' });
}

export async function symlink(files: Files, { path }: { path: string }): Promise<never> {
  if ((await locate(files, path)).entry) throw fsError('EEXIST');
  refuse(files, 'make links');
}

export const link: Operation<'link'> = async (files, { path, dest }) => {
  await resolve(files, path, false);
  await symlink(files, { path: dest });
};
