/** Every stored key. The first letter gives the kind, and numbers have a fixed width so that they sort. */

import type { Bytes } from '@cairnfs/core';
import { type KeyRange, NAMELESS } from '@cairnfs/store';
import type { Attributes, Catalog, DirectoryRecord, Garbage, Inode, Pointers } from './records.ts';

declare const holds: unique symbol;
/** The key of a record of type `T`. */
export type Key<T> = string & { readonly [holds]?: T };

const ID_WIDTH = 11;
const id = (value: number): string => value.toString(36).padStart(ID_WIDTH, '0');

/** Every lookup makes the keys of the directories on its way. A string that is used again keeps its hash. */
function remembering(make: (value: number) => string): (value: number) => string {
  const made = new Map<number, string>();
  return (value) => {
    let key = made.get(value);
    if (key === undefined) {
      if (made.size === 1024) made.clear();
      made.set(value, (key = make(value)));
    }
    return key;
  };
}

/** The number that follows a key's first letter. */
export const idOf = (key: string): number => parseInt(key.slice(1, 1 + ID_WIDTH), 36);

export const inodeKey: (ino: number) => Key<Inode> = /* @__PURE__ */ remembering((ino) => `i${id(ino)}`);
export const nodeKey = (node: number): Key<Pointers> => `n${id(node)}`;
export const blockKey = (block: number): Key<Bytes> => `b${id(block)}`;
export const attributesKey = (attributes: number): Key<Attributes> => `x${id(attributes)}`;
/** How many references there are to a block, a node or a file's attributes. */
export const referencesKey = (target: number): Key<number> => `r${id(target)}`;

/** What the keys of one directory's entries start with. */
export const listingPrefix: (directory: number) => string = /* @__PURE__ */ remembering((ino) => `d${id(ino)}/`);
export const entryKey = (directory: number, name: string): Key<DirectoryRecord> => listingPrefix(directory) + name;
export const nameOf = (key: string): string => key.slice(key.indexOf('/') + 1);
export const isNameless = (key: string): boolean => key.includes(NAMELESS);
/**
 * Such a directory entry is left out of its listing, and the directory's count tells of it. Nothing counts the inodes
 * in a snapshot's layer, so those stay, as damaged records.
 */
export const isUnlisted = (key: string): boolean => isNameless(key) && key[0] !== 'u';
/** The listing that a key belongs to: that of a directory, or a part of a snapshot's layer. */
export function listingOf(key: string): string | undefined {
  if (key[0] === 'd' || key[0] === 'u') return key.slice(0, ID_WIDTH + 2);
  return key[0] === 'v' ? key.slice(0, 2 * ID_WIDTH + 2) : undefined;
}

export const CATALOG_KEY: Key<Catalog> = 's';
/** What the keys of the inodes in a snapshot's layer start with, and those of its entries. */
export const layerInodes = (snapshot: number): string => `u${id(snapshot)}/`;
export const layerEntries = (snapshot: number): string => `v${id(snapshot)}`;
/** The place in a snapshot's layer of an inode, an entry or a directory's listing. */
export const layerKey = (snapshot: number, key: string): string =>
  (key[0] === 'i' ? layerInodes(snapshot) : layerEntries(snapshot)) + key.slice(1);
/** The reverse of `layerKey`. */
export const liveKey = (key: string): string => (key[0] === 'u' ? `i${nameOf(key)}` : `d${key.slice(ID_WIDTH + 1)}`);

/** Marks an inode that has no name left. */
export const orphanKey = (ino: number): Key<Garbage> => `g${id(ino)}`;
/** References that an inode has given up. */
export const garbageKey = (ino: number, serial: number): Key<Garbage> => `g${id(ino)}.${id(serial)}`;
export const isOrphanKey = (key: string): boolean => key.length === 1 + ID_WIDTH;

/** The token of the checkpoint is in the key, so that an entry from a writer who missed one is never read. */
export const journalPrefix = (checkpoint: string): string => `j${checkpoint}.`;
export const journalKey = (checkpoint: string, generation: number): string =>
  journalPrefix(checkpoint) + id(generation);
export const generationOf = (key: string): number => parseInt(key.slice(-ID_WIDTH), 36);
export const historyKey = (generation: number): string => `h${id(generation)}`;

/** The keys that start with `prefix`, from the key `from` on. */
export function withPrefix(prefix: string, from = prefix): KeyRange {
  return { from, to: prefix.slice(0, -1) + String.fromCharCode(prefix.charCodeAt(prefix.length - 1) + 1) };
}
