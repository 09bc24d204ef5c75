/** Reads a zip by its directory, which has the sizes whether or not entries have data descriptors. */

import {
  archiveDamaged,
  assertZipReadable,
  type Bytes,
  fsError,
  MAX_PATH_BYTES,
  nameFromBytes,
  readZipDirectory,
  ZIP_LOCAL_BYTES,
  ZIP_STORED,
  zipContentOffset,
  zipCrc32,
  type ZipDirectoryOptions,
  type ZipEntry,
} from '@cairnfs/core';
import type { BlobReader } from '../blob-reader.ts';
import { collect } from '../bytes.ts';
import { type Admit, type Admitted, SMALL_BYTES, type Source } from '../entry.ts';
import { INFLATE_STEP, inflateChunks, inflateWhole } from '../inflate.ts';

const mismatch = ({ name }: ZipEntry): Error => archiveDamaged('an entry has not the size and checksum given', name);

async function* verified(entry: ZipEntry, chunks: AsyncIterable<Bytes>): AsyncGenerator<Bytes> {
  let [size, crc] = [0, 0];
  for await (const chunk of chunks) {
    if ((size += chunk.length) > entry.size) throw mismatch(entry);
    crc = zipCrc32(chunk, crc);
    yield chunk;
  }
  if (size !== entry.size || crc !== entry.crc) throw mismatch(entry);
}

/** Entries that share their bytes are how a small zip is made to take for ever. */
function assertApart(sorted: readonly ZipEntry[]): void {
  let end = 0;
  for (const { name, headerOffset, compressedSize } of sorted) {
    if (headerOffset < end) throw archiveDamaged('two entries overlap', name);
    end = headerOffset + ZIP_LOCAL_BYTES + compressedSize;
  }
}

export async function openZip(reader: BlobReader, options: ZipDirectoryOptions): Promise<Source> {
  const listed = (await readZipDirectory(reader, options)).sort((a, b) => a.headerOffset - b.headerOffset);
  assertApart(listed);
  const source = { done: 0, total: reader.size, entries };

  function stream(entry: ZipEntry, start: number, tick: () => void): AsyncIterable<Bytes> {
    const isStored = entry.method === ZIP_STORED;
    const onRead = (end: number): void => {
      source.done = end;
      tick();
    };
    const raw = reader.pieces(start, start + entry.compressedSize, isStored ? SMALL_BYTES : INFLATE_STEP, onRead);
    return verified(entry, isStored ? raw : inflateChunks(raw, entry.name));
  }

  async function* read(wanted: [ZipEntry, string[]][], tick: () => void): AsyncGenerator<Admitted> {
    for (const [header, parts] of wanted) {
      const { type, size, compressedSize, headerOffset } = header;
      source.done = headerOffset;
      if (type === 'directory') {
        yield { header, parts };
        continue;
      }
      const start = zipContentOffset(header, await reader.read(headerOffset, ZIP_LOCAL_BYTES), reader.size);
      if (type === 'symlink') {
        yield { header, parts, target: nameFromBytes(await collect(stream(header, start, tick))) };
      } else if (Math.max(size, compressedSize) > SMALL_BYTES) {
        yield { header, parts, content: stream(header, start, tick) };
      } else {
        const raw = await reader.read(start, compressedSize);
        // A copy, since a view would keep the reader's whole window.
        const content = header.method === ZIP_STORED ? raw.slice() : inflateWhole(raw, size, header.name);
        if (content.length !== size || zipCrc32(content) !== header.crc) throw mismatch(header);
        yield { header, parts, content };
      }
    }
  }

  /** Whatever the directory can tell is refused at once, before anything is written. */
  function entries(admit: Admit, tick: () => void): AsyncIterable<Admitted> {
    const wanted: [ZipEntry, string[]][] = [];
    for (const entry of listed) {
      const parts = admit(entry);
      if (!parts) continue;
      if (entry.type !== 'directory') assertZipReadable(entry);
      if (entry.type === 'symlink' && entry.size > MAX_PATH_BYTES) throw fsError('ENAMETOOLONG', { path: entry.name });
      wanted.push([entry, parts]);
    }
    return read(wanted, tick);
  }
  return source;
}
