/** Copying an open file's content from one driver to another, a piece at a time. Holes stay holes, and are not read. */

import type { Extents, FileRef, Stat } from '@cairnfs/core';
import { type Perform, type Plan, together } from './plan.ts';

export const PIECE_BYTES = 4 * 1024 * 1024;

/** A descriptor, and the way to the driver that it belongs to. */
export interface OpenFile {
  perform: Perform;
  fd: number;
}

type Stretches = Extents['stretches'];

/** Gives nothing if the driver does not know the request. Any other failure comes again when the file is read. */
export function* firstExtents(perform: Perform, file: FileRef): Plan<Extents | undefined> {
  try {
    return yield* perform({ op: 'extents', file, position: 0 });
  } catch {
    return undefined;
  }
}

/** Whether a file has holes that its driver can find. */
export function* hasHoles(perform: Perform, path: string, { blocks, size }: Stat): Plan<boolean> {
  return blocks * 512 < size && (yield* firstExtents(perform, path)) !== undefined;
}

/** Cuts long stretches and joins short ones, so that each group has at most `PIECE_BYTES`. */
function* inGroups(stretches: Stretches): Generator<Stretches> {
  let [group, room]: [Stretches, number] = [[], PIECE_BYTES];
  for (const [start, end] of stretches) {
    for (let at = start; at < end;) {
      const length = Math.min(room, end - at);
      group.push([at, (at += length)]);
      if ((room -= length) > 0) continue;
      yield group;
      [group, room] = [[], PIECE_BYTES];
    }
  }
  if (group.length > 0) yield group;
}

/** The writes of a group share a commit. Gives the number of bytes that it has copied. */
function* copyGroup(from: OpenFile, to: OpenFile, group: Stretches): Plan<number> {
  const pieces = yield* together(
    group.map(([position, end]) => from.perform({ op: 'read', fd: from.fd, length: end - position, position })),
  );
  const length = pieces.reduce((sum, piece) => sum + piece.length, 0);
  if (length === 0) return 0;
  yield* together(pieces.map((data, at) => to.perform({ op: 'write', fd: to.fd, data, position: group[at]![0] })));
  return length;
}

/** Gives the size that the copy has then. */
function* copyStretches(from: OpenFile, to: OpenFile, first: Extents): Plan<number> {
  const { size } = first;
  let position = 0;
  for (let { stretches } = first; stretches.length > 0;) {
    for (const group of inGroups(stretches)) yield* copyGroup(from, to, group);
    [, position] = stretches.at(-1)!;
    if (position >= size) return position;
    ({ stretches } = yield* from.perform({ op: 'extents', file: from.fd, position }));
  }
  if (position < size) yield* to.perform({ op: 'truncate', file: to.fd, length: size });
  return size;
}

/** `to` must be empty. Only a short read ends the copy, since a driver that wraps another may give more than that stores. */
export function* copyContent(from: OpenFile, to: OpenFile): Plan {
  const extents = yield* firstExtents(from.perform, from.fd);
  let position = extents ? yield* copyStretches(from, to, extents) : 0;
  while ((yield* copyGroup(from, to, [[position, position + PIECE_BYTES]])) === PIECE_BYTES) position += PIECE_BYTES;
}
