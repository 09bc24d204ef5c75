/** The names of a tree that are all known when it is mounted. */

import { lastName } from './files.ts';
import type { TreeEntry } from './tree.ts';

/** `item` is what the backend knows of an entry. A directory that is only implied has none. */
export interface Listed<Item> extends TreeEntry {
  item?: Item;
  children?: Map<string, Listed<Item>>;
}

export class Catalog<Item> {
  readonly root: Listed<Item>;
  readonly #mtimeMs: number | undefined;

  /** `mtimeMs` is the time of the directories that have none of their own. */
  constructor(mtimeMs: number | undefined) {
    this.#mtimeMs = mtimeMs;
    this.root = this.#implied();
  }

  /**
   * Adds an entry, in place of any other of its name, and the directories above it. If one name would have to be both
   * a directory and something else, it gives that name's path instead.
   */
  add(names: readonly string[], entry: Listed<Item>): string | undefined {
    let directory = this.root;
    for (const [depth, name] of names.entries()) {
      const siblings = directory.children!;
      const old = siblings.get(name);
      const isLast = depth === names.length - 1;
      const isDirectory = !isLast || entry.type === 'directory';
      if (old && isDirectory !== (old.type === 'directory')) return names.slice(0, depth + 1).join('/');
      if (!isLast) directory = old ?? this.#implied();
      else directory = isDirectory ? { ...entry, children: old?.children ?? new Map() } : entry;
      siblings.set(name, directory);
    }
    return undefined;
  }

  #implied(): Listed<Item> {
    return { type: 'directory', mtimeMs: this.#mtimeMs, children: new Map() };
  }
}

export const lookupListed = <Item>(path: string, parent: Listed<Item>): Listed<Item> | undefined =>
  parent.children!.get(lastName(path));

export const listListed = (_path: string, { children }: Listed<unknown>): [string, TreeEntry['type']][] =>
  Array.from(children!, ([name, { type }]) => [name, type]);
