/**
 * Lists a source as steps, in an order that depends on paths alone, so that one key says how far an import has come.
 * Directories come first. A file is one step with all its names, so a hard link never joins a file that the user has
 * had the chance to change.
 */

import { exceedsBytes, MAX_NAME_BYTES, MAX_PATH_BYTES, path as posix, yieldIfDue } from '@cairnfs/core';
import { Damage, type Inode, orDamage, type Source } from './source.ts';

/** Reads in flight at once. */
const WIDTH = 256;

export interface Step {
  key: string;
  /** In the source. */
  paths: string[];
  /** Absent if the damage keeps the entry out. */
  inode?: Inode;
  damage?: string;
}

interface Name {
  path: string;
  open: () => Promise<Inode>;
}

const byKey = (a: Step, b: Step): number => (a.key < b.key ? -1 : Number(a.key > b.key));

function refusalOf(name: string, path: string): string | undefined {
  if (/^\.{0,2}$|\//.test(name) || name.includes('\0')) return 'no file can have this name';
  if (exceedsBytes(name, MAX_NAME_BYTES)) return `its name is longer than ${MAX_NAME_BYTES} bytes`;
  return exceedsBytes(path, MAX_PATH_BYTES) ? `its path is longer than ${MAX_PATH_BYTES} bytes` : undefined;
}

class Planner {
  readonly steps: Step[] = [];
  readonly #seen = new Map<unknown, Step>();

  refuse(path: string, damage: string): void {
    this.steps.push({ key: `2${path.slice(0, MAX_PATH_BYTES)}`, paths: [path], damage });
  }

  /** Gives the step if it is a directory that is yet to be listed. */
  add(path: string, inode: Inode | Damage): Step | undefined {
    if (inode instanceof Damage) return void this.refuse(path, inode.message);
    if (path === '/' && inode.type !== 'directory') return void this.refuse(path, 'the root is not a directory');
    const first = this.#seen.get(inode.identity);
    if (first && inode.type === 'directory') return void this.#addAlias(path, inode, first.paths[0]!);
    if (first) return void first.paths.push(path);
    const step = { key: `${inode.type === 'directory' ? 0 : 1}${path}`, paths: [path], inode };
    this.#seen.set(inode.identity, step);
    this.steps.push(step);
    return inode.type === 'directory' ? step : undefined;
  }

  /** A copy for each name could be exponentially many. */
  #addAlias(path: string, inode: Inode, first: string): void {
    if (path.startsWith(posix.join(first, '/'))) return this.refuse(path, `it leads back to ${first}, which holds it`);
    const load = async () => ({ data: new Uint8Array(), attributes: [] });
    const link: Inode = { ...inode, type: 'symlink', target: () => first, load };
    const damage = `it is the same directory as ${first}, and is now a link to that`;
    this.steps.push({ key: `1${path}`, paths: [path], inode: link, damage });
  }

  async list(step: Step): Promise<Name[]> {
    const children = await orDamage(() => step.inode!.children());
    if (children instanceof Damage) step.damage = children.message;
    return (children instanceof Damage ? [] : children).flatMap(([name, open]) => {
      const path = `${step.paths[0] === '/' ? '' : step.paths[0]}/${name}`;
      const refusal = refusalOf(name, path);
      if (refusal) this.refuse(path, refusal);
      return refusal ? [] : [{ path, open }];
    });
  }
}

/** Reads names and inodes, but no content. */
export async function plan(source: Source, signal: AbortSignal | undefined): Promise<Step[]> {
  const planner = new Planner();
  for (let level: Name[] = [{ path: '/', open: () => source.root() }]; level.length > 0;) {
    const below: Name[][] = [];
    for (let at = 0; at < level.length; at += WIDTH) {
      await yieldIfDue();
      signal?.throwIfAborted();
      const names = level.slice(at, at + WIDTH);
      const inodes = await Promise.all(names.map(({ open }) => orDamage(open)));
      const directories = names.flatMap(({ path }, index) => planner.add(path, inodes[index]!) ?? []);
      below.push(...(await Promise.all(directories.map((step) => planner.list(step)))));
    }
    level = below.flat().toSorted((a, b) => (a.path < b.path ? -1 : 1));
  }
  return planner.steps.toSorted(byKey);
}
