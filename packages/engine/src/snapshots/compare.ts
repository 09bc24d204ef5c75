/** Walks two states of the volume side by side. It lists every directory, and reads no inode of a file. */

import { compareNames, isDirectory, S_IFDIR } from '@cairnfs/core';
import { joinPath, listEntries } from '../files/directory.ts';
import { entryKey, idOf, inodeKey, layerInodes, listingPrefix, liveKey } from '../format/keys.ts';
import { DAMAGED, damagedRecord, type DirectoryRecord, type Inode, ROOT_INO } from '../format/records.ts';
import type { Context } from '../state/context.ts';
import type { Step } from '../state/view.ts';

/** The volume as it is, or a snapshot. */
export interface State {
  readonly context: Context;
  run<T>(work: Step<T>): Step<T>;
}

export const presentOf = (context: Context): State => ({ context, run: (work) => work });

/** A path at which the two states may differ, with what each has there. */
export interface Pair {
  readonly path: string;
  readonly from: DirectoryRecord | undefined;
  readonly to: DirectoryRecord | undefined;
}

/** The inodes that snapshot `number` sees and that were replaced in the time of `layers`, as it sees them. */
export function* replacedInodes(context: Context, number: number, layers: readonly number[]): Step<Map<number, Inode>> {
  const prefixes = layers.map(layerInodes);
  yield* context.preload([], prefixes);
  const replaced = new Map<number, Inode>();
  for (const prefix of prefixes) {
    for (const [key, record] of yield* context.listing(prefix)) {
      if (record === DAMAGED) throw damagedRecord(key);
      if ((record as Inode).born < number) replaced.set(idOf(liveKey(key)), record as Inode);
    }
  }
  return replaced;
}

type Entries = Map<string, DirectoryRecord>;

/** The entries of each directory. What is no directory has none. */
export function* listAll(context: Context, inos: readonly (number | undefined)[]): Step<Entries[]> {
  const directories = inos.filter((ino) => ino !== undefined);
  yield* context.preload(directories.map(inodeKey), directories.map(listingPrefix));
  const listings: Entries[] = [];
  for (const ino of inos) {
    const entries: Entries = new Map();
    for (const [name, entry] of ino === undefined ? [] : yield* listEntries(context, ino)) {
      if (entry === DAMAGED) throw damagedRecord(entryKey(ino!, name));
      entries.set(name, entry);
    }
    listings.push(entries);
  }
  return listings;
}

const directoryOf = (entry: DirectoryRecord | undefined): number | undefined =>
  entry && isDirectory(entry.type) ? entry.ino : undefined;

/** The paths that lead to different inodes, or to one of `replaced`. A directory comes before what is in it. */
export function* compare(from: State, to: State, replaced: ReadonlyMap<number, unknown>): Step<Pair[]> {
  const root = { ino: ROOT_INO, type: S_IFDIR, linked: false, born: 0 };
  const top: Pair = { path: '/', from: root, to: root };
  const pairs = replaced.has(ROOT_INO) ? [top] : [];
  for (let level = [top]; level.length > 0;) {
    const [fromInos, toInos] = [level.map((pair) => directoryOf(pair.from)), level.map((pair) => directoryOf(pair.to))];
    const fromListings = yield* from.run(listAll(from.context, fromInos));
    const toListings = yield* to.run(listAll(to.context, toInos));
    const below: Pair[] = [];
    for (const [at, { path }] of level.entries()) {
      const [before, after] = [fromListings[at]!, toListings[at]!];
      for (const name of [...new Set([...before.keys(), ...after.keys()])].toSorted(compareNames)) {
        const pair = { path: joinPath(path, name), from: before.get(name), to: after.get(name) };
        if (pair.from?.ino !== pair.to?.ino || replaced.has(pair.from!.ino)) pairs.push(pair);
        if (directoryOf(pair.from) ?? directoryOf(pair.to)) below.push(pair);
      }
    }
    level = below;
  }
  return pairs;
}
