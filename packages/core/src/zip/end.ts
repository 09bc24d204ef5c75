/** Finds a zip's central directory, from the records at its end. */

import { fsError } from '../errors.ts';
import { archiveDamaged, archiveTruncated } from './faults.ts';
import {
  uint16,
  uint32,
  uint64,
  ZIP_CENTRAL,
  ZIP_END,
  ZIP_END_64,
  ZIP_LOCAL,
  ZIP_LOCATOR_64,
  type ZipSource,
} from './layout.ts';

const END_BYTES = 22;
const END_64_BYTES = 56;
const LOCATOR_BYTES = 20;
const MAX_COMMENT_BYTES = 0xffff;
/** A comment may hold the end record's signature, but each that does costs a read. */
const MAX_CANDIDATES = 16;

export interface DirectoryPlace {
  offset: number;
  size: number;
  /** Without zip64, some tools let it wrap at 65,536. */
  count: number;
  /** The bytes in front of the archive, which its offsets do not count: a self-extractor, say. */
  shift: number;
  isSplit: boolean;
}

/** What the end record at `at` in `tail`, the last bytes of the source, says. */
function readEnd(tail: Uint8Array, at: number, tailOffset: number): DirectoryPlace {
  const wideAt = at - LOCATOR_BYTES - END_64_BYTES;
  const isWide = uint32(tail, at - LOCATOR_BYTES) === ZIP_LOCATOR_64 && uint32(tail, wideAt) === ZIP_END_64;
  const [end, disk, count, size, stated] = isWide
    ? [
        wideAt,
        uint32(tail, wideAt + 16),
        uint64(tail, wideAt + 32),
        uint64(tail, wideAt + 40),
        uint64(tail, wideAt + 48),
      ]
    : [at, uint16(tail, at + 4), uint16(tail, at + 10), uint32(tail, at + 12), uint32(tail, at + 16)];
  const offset = tailOffset + end - size;
  return { offset, size, count, shift: offset - stated, isSplit: disk !== 0 };
}

export async function findDirectory(source: ZipSource): Promise<DirectoryPlace> {
  const tailOffset = Math.max(0, source.size - MAX_COMMENT_BYTES - END_BYTES - LOCATOR_BYTES - END_64_BYTES);
  const tail = await source.read(tailOffset, source.size - tailOffset);
  const signatureAt = async (offset: number): Promise<number> =>
    offset >= tailOffset ? uint32(tail, offset - tailOffset) : uint32(await source.read(offset, 4), 0);
  const startsAsZip = async (): Promise<boolean> => (await signatureAt(0)) === ZIP_LOCAL;

  let fault: Error | undefined;
  for (let at = tail.length - END_BYTES, tried = 0; at >= 0 && tried < MAX_CANDIDATES; at--) {
    if (tail[at] !== 0x50 || uint32(tail, at) !== ZIP_END || at + END_BYTES + uint16(tail, at + 20) > tail.length)
      continue;
    tried++;
    const place = readEnd(tail, at, tailOffset);
    // A zip that is cut short may end in one that it holds, which would pass for the archive.
    if (place.shift > 0 && (place.size === 0 || (await startsAsZip()))) continue;
    const isThere = place.offset >= 0 && (place.size === 0 || (await signatureAt(place.offset)) === ZIP_CENTRAL);
    if (isThere && place.isSplit)
      throw fsError('ENOTSUP', { detail: 'this is one part of a split zip; join the parts first' });
    if (isThere && place.shift >= 0) return place;
    fault = archiveDamaged('its directory is not where its last record says');
  }
  if (fault) throw fault;
  if (await startsAsZip()) throw archiveTruncated('the directory that ends a zip is missing');
  throw fsError('EMEDIUMTYPE', { detail: 'this is not a zip archive' });
}
