/** Works out the renames that bring a staged tree into its target. It changes nothing. */

import type { FileSystemPromises } from '@cairnfs/cairnfs';
import { fsError, nameFromBytes, nameToText } from '@cairnfs/core';
import { settle } from '../batches.ts';
import { below, spell, unless } from '../paths.ts';
import { landsOutside } from './admission.ts';
import { realPath } from './stage.ts';
import type { Directory, Node } from './tree.ts';

export interface Move {
  node: Node;
  /** In the staged tree. */
  from: string;
  /** In the volume. No name on the way to it is a link, or is changed by another move. */
  to: string;
  replaces: boolean;
}

/** A directory in the volume, and the staged one that goes into it. */
type Meeting = [real: string, staged: Directory];

/** A link that is in the way of a directory is blamed on the first entry that would go through it. */
function firstEntry(node: Node): string {
  const child = node.type === 'directory' ? node.children.values().next().value : undefined;
  return child ? firstEntry(child) : node.origin;
}

class Merge {
  readonly moves = new Map<string, Move>();
  readonly #fs: FileSystemPromises;
  readonly #target: string;
  readonly #overwrite: boolean;

  constructor(fs: FileSystemPromises, target: string, overwrite: boolean) {
    this.#fs = fs;
    this.#target = target;
    this.#overwrite = overwrite;
  }

  /** Gives the directories below that both sides have. */
  async meet([real, staged]: Meeting): Promise<Meeting[]> {
    const listing = await this.#fs.readdir(spell(real), { withFileTypes: true, encoding: 'buffer' });
    const existing = new Map(listing.map((entry) => [nameFromBytes(entry.name), entry]));
    const next: Meeting[] = [];
    for (const [name, node] of staged.children) {
      const [there, to] = [existing.get(name), below(real, name)];
      if (there && node.type === 'directory') {
        if (there.isFile()) throw this.#refuse('ENOTDIR', node, `'${nameToText(to)}' is a file`);
        next.push([there.isDirectory() ? to : await this.#follow(to, node), node]);
        continue;
      }
      if (there?.isDirectory()) throw this.#refuse('EISDIR', node, `'${nameToText(to)}' is a directory`);
      if (there && !this.#overwrite) throw this.#refuse('EEXIST', node, `'${nameToText(to)}' is there already`);
      const rival = this.moves.get(to)?.node;
      if (rival) throw this.#refuse('EEXIST', node, `a link in the target leads '${rival.origin}' to the same place`);
      this.moves.set(to, { node, from: `${staged.path}/${name}`, to, replaces: there !== undefined });
    }
    return next;
  }

  async #follow(link: string, node: Directory): Promise<string> {
    const through = `the link '${nameToText(link)}'`;
    const real = await unless(realPath(this.#fs, link), 'ENOENT', 'ENOTDIR', 'ELOOP');
    if (real === undefined) throw this.#refuse('ENOTDIR', node, `${through} leads nowhere`);
    if (real !== this.#target && !real.startsWith(below(this.#target, ''))) {
      throw landsOutside(firstEntry(node), `, through ${through}`);
    }
    if ((await this.#fs.stat(spell(real))).isDirectory()) return real;
    throw this.#refuse('ENOTDIR', node, `${through} leads to a file`);
  }

  #refuse(code: 'ENOTDIR' | 'EISDIR' | 'EEXIST', node: Node, detail: string): Error {
    return fsError(code, { path: nameToText(firstEntry(node)), detail });
  }
}

/** `target` is the real path of a directory. */
export async function planMerge(
  fs: FileSystemPromises,
  top: Directory,
  target: string,
  overwrite: boolean,
): Promise<Move[]> {
  const merge = new Merge(fs, target, overwrite);
  for (let level: Meeting[] = [[target, top]]; level.length > 0;) {
    level = (await settle(level.map((meeting) => merge.meet(meeting)))).flat();
  }
  return [...merge.moves.values()];
}
