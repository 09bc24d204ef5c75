/** What a user would call changed between two states: content, mode, owner or attributes, but not times. */

import { type Bytes, compareNames, type Difference } from '@cairnfs/core';
import { readContent } from '../files/content.ts';
import { attributesKey, inodeKey } from '../format/keys.ts';
import type { Inode } from '../format/records.ts';
import type { Operation } from '../operations/operation.ts';
import type { Context } from '../state/context.ts';
import type { Step } from '../state/view.ts';
import { layersFrom, loadCatalog, requireSnapshot } from './catalog.ts';
import { compare, presentOf, replacedInodes, type State } from './compare.ts';
import { SnapshotView } from './view.ts';

/** A larger file that was written again counts as modified, without being read. */
const MAX_COMPARED_BYTES = 16 * 1024 * 1024;

const isSameBytes = (a: Bytes, b: Bytes | undefined): boolean =>
  a.length === b?.length && a.every((byte, at) => byte === b[at]);

function* hasSameContent(context: Context, a: Inode, b: Inode): Step<boolean> {
  if (a.size !== b.size) return false;
  const shareAll = a.height === b.height && JSON.stringify(a.pointers) === JSON.stringify(b.pointers);
  if (shareAll && isSameBytes(a.tail, b.tail)) return true;
  if (a.size > MAX_COMPARED_BYTES) return false;
  return isSameBytes(yield* readContent(context, a, 0, a.size), yield* readContent(context, b, 0, b.size));
}

function* hasSameAttributes(context: Context, a: Inode, b: Inode): Step<boolean> {
  if (!a.attributes || !b.attributes || a.attributes === b.attributes) return a.attributes === b.attributes;
  const own = yield* context.get(attributesKey(a.attributes));
  const other = new Map(yield* context.get(attributesKey(b.attributes)));
  return own.length === other.size && own.every(([name, value]) => isSameBytes(value, other.get(name)));
}

function* isAlike(context: Context, a: Inode, b: Inode): Step<boolean> {
  if (a.mode !== b.mode || a.uid !== b.uid || a.gid !== b.gid) return false;
  return (yield* hasSameAttributes(context, a, b)) && (yield* hasSameContent(context, a, b));
}

function* loadInodes(context: Context, inos: readonly number[]): Step<Inode[]> {
  yield* context.preload(inos.map(inodeKey));
  const inodes: Inode[] = [];
  for (const ino of inos) inodes.push(yield* context.get(inodeKey(ino)));
  return inodes;
}

export const diff: Operation<'diff'> = function* (context, request) {
  const catalog = yield* loadCatalog(context);
  const numbers = [request.from, request.to].map((name) =>
    name === undefined ? Infinity : requireSnapshot(catalog, name).number,
  );
  const [from, to] = numbers.map((number) =>
    number === Infinity ? presentOf(context) : new SnapshotView(context, catalog, number),
  ) as [State, State];
  const [older, newer] = [Math.min(...numbers), Math.max(...numbers)];
  const pairs = yield* compare(from, to, yield* replacedInodes(context, older, layersFrom(catalog, older, newer)));

  const differences: Difference[] = [];
  const kept: { path: string; type: number; inos: [number, number] }[] = [];
  for (const { path, from: was, to: is } of pairs) {
    if (was && was.type === is?.type) {
      kept.push({ path, type: is.type, inos: [was.ino, is.ino] });
      continue;
    }
    if (was) differences.push({ path, kind: 'removed', type: was.type });
    if (is) differences.push({ path, kind: 'added', type: is.type });
  }
  const inosIn = (side: 0 | 1): number[] => kept.map(({ inos }) => inos[side]);
  const earlier = yield* from.run(loadInodes(from.context, inosIn(0)));
  const later = yield* to.run(loadInodes(to.context, inosIn(1)));
  for (const [at, { path, type }] of kept.entries()) {
    if (!(yield* isAlike(context, earlier[at]!, later[at]!))) differences.push({ path, kind: 'modified', type });
  }
  return differences.toSorted((a, b) => compareNames(a.path, b.path));
};
