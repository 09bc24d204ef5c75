/** The requests that serving makes. Each knows where its path really leads before it reads or changes anything. */

import { fsError, isFsError, O_RDONLY } from '@cairnfs/core';
import { blobOf, readNode } from './content.ts';
import { makeDirectories, rmdir, undoing, unlink } from './directories.ts';
import type { Files, Node, Spot } from './files.ts';
import { existing, isNamed, locate, requireBeneath, resolve } from './lookup.ts';
import type { Operation } from './operation.ts';

async function findBeneath(files: Files, path: string, beneath: string | undefined): Promise<Node> {
  const node = await resolve(files, path);
  await requireBeneath(files, node, beneath);
  return files.inspect(node);
}

async function requireVersion(files: Files, spot: Spot, expected: number | null | undefined): Promise<void> {
  if (expected === undefined) return;
  const actual = spot.entry ? files.stat(await files.inspect(existing(spot))).version : null;
  if (actual !== expected) throw fsError('ESTALE');
}

export const statBeneath: Operation<'statBeneath'> = async (files, { path, beneath }) =>
  files.stat(await findBeneath(files, path, beneath));

export const openVersion: Operation<'openVersion'> = async (files, { path, beneath, maxBytes }, descriptors) => {
  const pinned = await findBeneath(files, path, beneath);
  const found = { stat: files.stat(pinned), realPath: files.fromRoot(pinned) };
  if (pinned.entry.type !== 'file') return found;
  const { size, version } = found.stat;
  if (size <= maxBytes) return { ...found, data: await readNode(files, pinned) };
  return { ...found, fd: descriptors.add({ flags: O_RDONLY, position: 0, path: pinned.path, pinned, version }) };
};

/** Where a path leads if its missing directories are taken as made. */
async function destinationOf(files: Files, path: string): Promise<Spot> {
  const cut = path.lastIndexOf('/');
  if (cut <= 0) return locate(files, path, true);
  const found = await locate(files, path, true).catch((error: unknown) => {
    if (!isFsError(error, 'ENOENT') && !isFsError(error, 'ENOTDIR')) throw error;
  });
  if (found) return found;
  // After a directory that is not there, `..` could climb to anywhere.
  if (path.slice(cut) === '/..') throw fsError('ENOENT');
  return destinationOf(files, path.slice(0, cut));
}

export const writeBeneath: Operation<'writeBeneath'> = async (files, request, descriptors) => {
  const { path, beneath, expected } = request;
  files.requireWritable();
  const content = await blobOf(files, request.data, descriptors);
  await requireBeneath(files, await destinationOf(files, path), beneath);
  const made: Node[] = [];
  const cut = path.lastIndexOf('/');
  if (cut > 0) await makeDirectories(files, path.slice(0, cut), made);
  const put = async (): Promise<Spot> => {
    const spot = await locate(files, path, true);
    if (spot.slash && isNamed(spot)) throw fsError('EISDIR');
    await requireBeneath(files, spot, beneath);
    await requireVersion(files, spot, expected);
    if (spot.entry?.type === 'directory') throw fsError('EISDIR');
    await files.write(spot, content);
    return spot;
  };
  const spot = await undoing(files, made, put());
  return { stat: files.stat(await files.inspect(await files.again(spot))), created: !spot.entry };
};

export const removeBeneath: Operation<'removeBeneath'> = async (files, { path, beneath, expected }, descriptors) => {
  const target = await resolve(files, path);
  await requireBeneath(files, target, beneath);
  const named = await resolve(files, path, false);
  if ((await requireBeneath(files, named, beneath)) === named.path) throw fsError('EBUSY');
  await requireVersion(files, target, expected);
  await (named.entry.type === 'directory' ? rmdir : unlink)(files, { path }, descriptors);
};
