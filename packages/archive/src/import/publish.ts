/** The one step in which an import changes its target. */

import type { FileSystemPromises, Volume } from '@cairnfs/cairnfs';
import { fsError, isFsError, nameToText, path as posix } from '@cairnfs/core';
import { settle } from '../batches.ts';
import { below, spell, unless } from '../paths.ts';
import { type Move, planMerge } from './merge.ts';
import { realPath, type Stage } from './stage.ts';
import { directoriesOf, type Directory } from './tree.ts';
import { OWNER_ALL } from './unpacker.ts';

type Undo = () => Promise<unknown>;

/** Makes what is missing above `dir`, and gives its real path. */
async function prepare(fs: FileSystemPromises, dir: string, undos: Undo[]): Promise<string> {
  const parent = posix.dirname(dir);
  const real = await unless(realPath(fs, parent), 'ENOENT');
  if (real !== undefined) return below(real, posix.basename(dir));
  const made = await prepare(fs, parent, undos);
  await fs.mkdir(spell(made));
  undos.push(() => fs.rmdir(spell(made)));
  return below(made, posix.basename(dir));
}

function rename(fs: FileSystemPromises, from: string, to: string, { node }: Move): Promise<void> {
  return fs.rename(spell(from), spell(to)).catch((error: unknown) => {
    if (!isFsError(error)) throw error;
    throw fsError(error.code, { syscall: 'rename', path: nameToText(node.origin), detail: error.detail });
  });
}

/**
 * With no transaction, what is replaced is first put aside under its own path, so that every step can be taken back.
 */
async function moveInTurn(fs: FileSystemPromises, stage: Stage, moves: Move[], undos: Undo[]): Promise<void> {
  for (const move of moves) {
    const [staged, aside] = [stage.tree + move.from, stage.replaced + move.from];
    if (move.replaces) {
      await fs.mkdir(spell(posix.dirname(aside)), { recursive: true });
      await rename(fs, move.to, aside, move);
      undos.push(() => rename(fs, aside, move.to, move));
    } else if (await unless(fs.lstat(spell(move.to)), 'ENOENT')) {
      const detail = `'${nameToText(move.to)}' is taken, perhaps by a name that differs only in case`;
      throw fsError('EEXIST', { path: nameToText(move.node.origin), detail });
    }
    await rename(fs, staged, move.to, move);
    undos.push(() => rename(fs, move.to, staged, move));
  }
}

/** The modes that would have hindered the move, deepest first. */
function lockDirectories(fs: FileSystemPromises, { node, from, to }: Move): Promise<unknown>[] {
  return (node.type === 'directory' ? directoriesOf(node).reverse() : []).flatMap(({ path, header }) => {
    const mode = header?.mode ?? OWNER_ALL;
    if ((mode & OWNER_ALL) === OWNER_ALL) return [];
    return [unless(fs.chmod(spell(to + path.slice(from.length)), mode), 'ENOTSUP')];
  });
}

export async function publish(
  volume: Volume,
  stage: Stage,
  top: Directory,
  dir: string,
  overwrite: boolean,
): Promise<void> {
  async function moveAll(fs: FileSystemPromises, undos: Undo[]): Promise<void> {
    const target = await unless(realPath(fs, dir), 'ENOENT');
    const moves =
      target === undefined
        ? [{ node: top, from: '', to: await prepare(fs, dir, undos), replaces: false }]
        : await planMerge(fs, top, target, overwrite);
    if (stage.hasTransactions) await settle(moves.map((move) => rename(fs, stage.tree + move.from, move.to, move)));
    else await moveInTurn(fs, stage, moves, undos);
    await settle(moves.flatMap((move) => lockDirectories(fs, move)));
  }
  if (stage.hasTransactions) return volume.transaction((fs) => moveAll(fs, []));

  const fs = volume.fs.promises;
  const undos: Undo[] = [];
  const dropReplaced = (): Promise<void> => fs.rm(spell(stage.replaced), { recursive: true }).catch(() => {});
  try {
    await moveAll(fs, undos);
  } catch (error) {
    for (const undo of undos.reverse()) await undo();
    await dropReplaced();
    throw error;
  }
  await dropReplaced();
}
