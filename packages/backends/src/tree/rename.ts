/** Renaming. Where the tree cannot move, the source goes only once its copy is whole, so no failure loses a file. */

import { fsError } from '@cairnfs/core';
import { removeEach, removeInTurn, requireEmpty } from './directories.ts';
import { ifThere } from './failures.ts';
import { childPath, type Files, isWithin, lastName, type Node, type Spot, TYPE_BITS } from './files.ts';
import { hashOf } from './hash.ts';
import { existing, isNamed, locate } from './lookup.ts';
import type { Operation } from './operation.ts';

const folded = (text: string): string => text.normalize('NFD').toUpperCase().toLowerCase();

/** A real path as its directories list it. A disk that ignores case or accents' form finds it by other spellings too. */
async function asListed(files: Files, { path, entry, parent }: Spot): Promise<string> {
  if (!parent) return path;
  const name = lastName(path);
  const names = entry ? (await files.list(parent)).map(([listed]) => listed) : [];
  const listed = names.includes(name) ? name : names.find((other) => folded(other) === folded(name));
  return childPath(await asListed(files, parent), listed ?? name);
}

/** Whether `inner` is `outer`, or lies in it, however the two are spelled. */
export async function liesIn(files: Files, inner: Spot, outer: Spot): Promise<boolean> {
  if (!isWithin(folded(inner.path), folded(outer.path))) return false;
  return isWithin(await asListed(files, inner), await asListed(files, outer));
}

/** Gives what it has copied, as it was then, with each directory after what it holds. */
async function copyAll(files: Files, from: Node, to: Spot, copied: Node[] = []): Promise<Node[]> {
  if (from.entry.type === 'symlink') throw fsError('ENOTSUP', { detail: 'the backend cannot move a link' });
  if (from.entry.type === 'file') {
    const file = await files.inspect(from);
    await files.write(to, await files.content(file));
    copied.push(file);
    return copied;
  }
  const made = await files.mkdir(to);
  try {
    for await (const child of files.children(from)) {
      await copyAll(
        files,
        child,
        { path: childPath(made.path, lastName(child.path)), parent: made, entry: undefined },
        copied,
      );
    }
  } catch (error) {
    await removeEach(files, made).catch(() => {});
    throw error;
  }
  copied.push(from);
  return copied;
}

/** What the tree does not list, and what another program has added or changed meanwhile, has no copy and so stays. */
async function removeCopied(files: Files, node: Node): Promise<void> {
  const now = await ifThere(files.again(node));
  if (!now) return;
  if (node.entry.type === 'directory') await requireEmpty(files, now);
  else if (files.stat(await files.inspect(now)).version !== files.stat(node).version) {
    throw fsError('EBUSY', {
      detail: `${lastName(node.path)} changed while it was being moved, and is now in both places`,
    });
  }
  await files.remove(now);
}

async function relocate(files: Files, from: Node, to: Spot): Promise<void> {
  const reported = files.changes.length;
  const isOntoDirectory = to.entry?.type === 'directory';
  if (isOntoDirectory) await files.remove(existing(to));
  let copied: Node[] = [];
  try {
    if (!(await files.move(from, to))) {
      files.requireAbility('remove');
      copied = await copyAll(files, from, to);
    }
  } catch (error) {
    if (isOntoDirectory) await files.mkdir(to).catch(() => {});
    throw error;
  }
  await removeInTurn(copied, (node) => removeCopied(files, node));
  const move = { path: from.path, dest: to.path, ino: hashOf(from.path), type: TYPE_BITS[from.entry.type] };
  files.changes.splice(reported, Infinity, { kind: 'move', ...move });
}

/** Undoes a move that has left a part of its source behind. Where both have a file, the source's is the newer. */
async function moveBack(files: Files, moved: Node, home: Spot): Promise<void> {
  if (!home.entry) return relocate(files, moved, home);
  if (moved.entry.type !== home.entry.type) return;
  if (moved.entry.type === 'directory') {
    for await (const child of files.children(moved)) {
      await moveBack(files, child, await files.child(existing(home), lastName(child.path)));
    }
  }
  await files.remove(moved);
}

/** Both names find the one entry, so copying onto the second and removing the first would leave nothing. */
async function respell(files: Files, from: Node, to: Spot): Promise<void> {
  if (lastName(from.path) === lastName(to.path)) return;
  const between = await files.child(from.parent!, `renaming-${hashOf(String(Math.random())).toString(36)}`);
  const undo = async (): Promise<void> =>
    moveBack(files, await files.again(between), await files.child(from.parent!, lastName(from.path)));
  try {
    await relocate(files, from, between);
    await relocate(files, await files.again(between), { ...to, entry: undefined });
  } catch (error) {
    await undo().catch(() => {});
    throw error;
  }
}

export const rename: Operation<'rename'> = async (files, { path, dest }) => {
  const source = await locate(files, path);
  const to = await locate(files, dest);
  if (!isNamed(source) || !isNamed(to)) throw fsError('EBUSY');
  files.requireWritable();
  const from = existing(source);
  const isDirectory = from.entry.type === 'directory';
  if (!isDirectory && (from.slash || to.slash)) throw fsError('ENOTDIR');
  const [goesDown, goesUp] = [await liesIn(files, to, from), await liesIn(files, from, to)];
  if (goesDown && goesUp) return respell(files, from, to);
  if (goesDown || goesUp) throw fsError(goesDown ? 'EINVAL' : 'ENOTEMPTY');
  if (to.entry && isDirectory !== (to.entry.type === 'directory')) throw fsError(isDirectory ? 'ENOTDIR' : 'EISDIR');
  if (to.entry && isDirectory) await requireEmpty(files, existing(to));
  await relocate(files, from, to);
};
