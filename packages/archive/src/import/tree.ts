/**
 * What has been unpacked so far. Every path is looked up here, and the archive's links are followed here, so the
 * volume is only ever given a path with no link in it.
 */

import { archiveTooLarge, fsError, MAX_SYMLINKS, nameToText } from '@cairnfs/core';
import type { Header } from '../entry.ts';
import { landsOutside } from './admission.ts';

interface Named {
  /** The entry that made it, as the archive spells it. */
  origin: string;
}

export interface Directory extends Named {
  type: 'directory';
  /** From the top, with a slash before each name. */
  path: string;
  parent: Directory | undefined;
  children: Map<string, Node>;
  /** Absent if the archive only implies it. */
  header?: Header;
}

export type Leaf = Named & ({ type: 'file'; size: number } | { type: 'symlink'; target: string });
export type Node = Directory | Leaf;

/** Parents come before their children. */
export function directoriesOf(top: Directory): Directory[] {
  const all = [top];
  for (const { children } of all) {
    for (const node of children.values()) if (node.type === 'directory') all.push(node);
  }
  return all;
}

export class Tree {
  readonly top: Directory = { type: 'directory', origin: '.', path: '', parent: undefined, children: new Map() };
  readonly #onDirectory: (directory: Directory) => void;
  readonly #maxDirectories: number;
  #directories = 0;

  constructor(maxDirectories: number, onDirectory: (directory: Directory) => void) {
    this.#maxDirectories = maxDirectories;
    this.#onDirectory = onDirectory;
  }

  /** The directory at `parts`, made with its parents if need be. Errors name the entry `origin`. */
  enter(parts: readonly string[], origin: string): Directory {
    const pending = parts.toReversed();
    let at = this.top;
    let [links, through] = [0, ''];
    for (let name = pending.pop(); name !== undefined; name = pending.pop()) {
      if (name === '' || name === '.') continue;
      const node = name === '..' ? at.parent : (at.children.get(name) ?? this.#make(at, name, origin));
      if (!node) throw landsOutside(origin, through);
      if (node.type === 'directory') {
        at = node;
      } else if (node.type === 'file') {
        const detail = `the archive also has '${nameToText(node.origin)}', a file`;
        throw fsError('ENOTDIR', { path: nameToText(origin), detail });
      } else {
        through = `, through the link '${nameToText(node.origin)}'`;
        if (node.target.startsWith('/')) throw landsOutside(origin, through);
        if (++links > MAX_SYMLINKS) throw fsError('ELOOP', { path: nameToText(origin) });
        pending.push(...node.target.split('/').reverse());
      }
    }
    return at;
  }

  #make(parent: Directory, name: string, origin: string): Directory {
    // One entry can imply thousands.
    if (++this.#directories > this.#maxDirectories) {
      throw archiveTooLarge(`it has more directories than the limit of ${this.#maxDirectories} entries`);
    }
    const made: Directory = { type: 'directory', origin, path: `${parent.path}/${name}`, parent, children: new Map() };
    parent.children.set(name, made);
    this.#onDirectory(made);
    return made;
  }
}
