/** Files with holes, as GNU tar stores them with `--sparse`, and as bsdtar does unasked. */

import { archiveDamaged, archiveTooLarge, type Bytes, nameFromBytes } from '@cairnfs/core';
import { SMALL_BYTES } from '../entry.ts';
import type { Cursor } from './cursor.ts';
import { BLOCK, checkedSize, numberAt } from './header.ts';
import { decimal, type PaxRecord } from './pax.ts';

const MAX_MAP_NUMBERS = 2_000_000;

export interface Sparse {
  size: number;
  /** The offset and then the length of each part that is stored. Absent if the content starts with it. */
  map: number[] | undefined;
}

function assertBounded(map: readonly unknown[]): void {
  if (map.length > MAX_MAP_NUMBERS) throw archiveTooLarge('a sparse file has more than a million parts');
}

/** The map in a header of type `S`, and in the blocks that continue it. */
export async function readOldSparse(header: Bytes, cursor: Cursor): Promise<Sparse> {
  const map: number[] = [];
  for (let [block, from, to] = [header, 386, 482]; ; [block, from, to] = [await cursor.take(BLOCK), 0, 504]) {
    for (let at = from; at < to && block[at] !== 0; at += 12) map.push(numberAt(block, [at, 12]));
    assertBounded(map);
    if (block[to] === 0) return { size: checkedSize(numberAt(header, [483, 12])), map };
  }
}

export function sparseInPax(records: readonly PaxRecord[]): Sparse | undefined {
  const valuesOf = (keys: RegExp): Bytes[] => records.filter(([key]) => keys.test(key)).map(([, value]) => value);
  const [size] = valuesOf(/^GNU\.sparse\.(real)?size$/);
  if (!size) return undefined;
  const map = valuesOf(/^GNU\.sparse\.(map|offset|numbytes)$/).flatMap((value) => nameFromBytes(value).split(','));
  const isInContent = valuesOf(/^GNU\.sparse\.major$/).some((major) => decimal(major) > 0);
  return { size: checkedSize(decimal(size)), map: isInContent ? undefined : map.map(Number) };
}

/** A count of parts and then the map, a number a line, in whole blocks. */
async function readMap(cursor: Cursor, end: number, name: string): Promise<number[]> {
  const numbers: number[] = [];
  for (let rest = ''; numbers.length === 0 || numbers.length <= 2 * numbers[0]!;) {
    if (cursor.position >= end || rest.length > BLOCK) throw archiveDamaged('a sparse map has no end', name);
    const lines = (rest + String.fromCharCode(...(await cursor.take(BLOCK, name)))).split('\n');
    rest = lines.pop()!;
    numbers.push(...lines.map((line) => checkedSize(Number(line), name)));
    assertBounded(numbers);
  }
  return numbers.slice(1, 1 + 2 * numbers[0]!);
}

function* zeros(length: number): Generator<Bytes> {
  for (let left = length; left > 0; left -= SMALL_BYTES) yield new Uint8Array(Math.min(left, SMALL_BYTES));
}

/** The whole content. What is stored of it ends at `end`. */
export async function* expand(sparse: Sparse, cursor: Cursor, end: number, name: string): AsyncGenerator<Bytes> {
  const map = sparse.map ?? (await readMap(cursor, end, name));
  const misfit = (): Error => archiveDamaged('a sparse map does not fit its file', name);
  let at = 0;
  for (let index = 0; index < map.length; index += 2) {
    const [offset, length] = [checkedSize(map[index]!, name), checkedSize(map[index + 1]!, name)];
    if (offset < at || offset + length > sparse.size || cursor.position + length > end) throw misfit();
    yield* zeros(offset - at);
    yield* cursor.stream(length, name);
    at = offset + length;
  }
  if (cursor.position !== end) throw misfit();
  yield* zeros(sparse.size - at);
}
