import { findDirectory } from './end.ts';
import type { NameDecoder } from './entry-name.ts';
import { readZipEntry, type ZipEntry } from './entry.ts';
import { archiveDamaged, archiveTooLarge } from './faults.ts';
import { uint16, uint32, ZIP_CENTRAL, ZIP_CENTRAL_BYTES, ZIP_LOCAL_BYTES, type ZipSource } from './layout.ts';

/** More than the longest record, which has three parts of up to 64 KiB. */
const WINDOW_BYTES = 1024 * 1024;

export interface ZipDirectoryOptions {
  /** More entries than this are `E2BIG`. Default: 1,000,000. */
  maxEntries?: number | undefined;
  /** For names that are not UTF-8. Default: code page 437. */
  decoder?: NameDecoder | undefined;
}

const recordBytes = (bytes: Uint8Array, at: number): number =>
  ZIP_CENTRAL_BYTES + uint16(bytes, at + 28) + uint16(bytes, at + 30) + uint16(bytes, at + 32);

/**
 * Lists a zip in the order of its directory, and reads no entry's content. What is no zip is `EMEDIUMTYPE`, and one
 * that is truncated or damaged `EINVAL`. Each entry's local header lies within the source.
 */
export async function readZipDirectory(source: ZipSource, options: ZipDirectoryOptions = {}): Promise<ZipEntry[]> {
  const { maxEntries = 1_000_000, decoder } = options;
  const { offset, size, count, shift } = await findDirectory(source);
  const tooMany = (): Error => archiveTooLarge(`it has more entries than the limit of ${maxEntries}`);
  if (count > maxEntries) throw tooMany();

  const entries: ZipEntry[] = [];
  for (let done = 0; done < size;) {
    const bytes = await source.read(offset + done, Math.min(WINDOW_BYTES, size - done));
    let at = 0;
    for (; at + recordBytes(bytes, at) <= bytes.length; at += recordBytes(bytes, at)) {
      if (uint32(bytes, at) !== ZIP_CENTRAL) throw archiveDamaged('its directory holds something that is no entry');
      const entry = readZipEntry(bytes, at, decoder);
      entry.headerOffset += shift;
      if (entry.headerOffset + ZIP_LOCAL_BYTES + entry.compressedSize > offset) {
        throw archiveDamaged('an entry runs into the directory', entry.name);
      }
      if (entries.push(entry) > maxEntries) throw tooMany();
    }
    if (at === 0) throw archiveDamaged('its directory ends within an entry');
    done += at;
  }
  if (entries.length !== count && entries.length % 0x10000 !== count) {
    throw archiveDamaged(`its directory has ${entries.length} entries, and should have ${count}`);
  }
  return entries;
}
