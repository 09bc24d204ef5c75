/** Reads what an export holds. Each file comes out as one version of itself, or the export fails. */

import type { FileSystemPromises } from '@cairnfs/cairnfs';
import { type Bytes, fsError, nameFromBytes, nameToText, O_NOFOLLOW, O_RDONLY, yieldIfDue } from '@cairnfs/core';
import { BATCH_BYTES, inBatches } from '../batches.ts';
import { type Entry, SMALL_BYTES } from '../entry.ts';
import { type ExportArchiveOptions, passes } from '../options.ts';
import { spell } from '../paths.ts';
import { type Listed, walk } from './walk.ts';

const flag = O_RDONLY | O_NOFOLLOW;

async function* readLarge(fs: FileSystemPromises, { header, path }: Listed): AsyncGenerator<Bytes> {
  const changed = (): Error => fsError('ESTALE', { path: nameToText(path), detail: 'it changed during the export' });
  const handle = await fs.open(spell(path), flag);
  try {
    const before = await handle.stat();
    if (before.size !== header.size) throw changed();
    for (let at = 0; at < header.size; at += BATCH_BYTES) {
      const chunk = new Uint8Array(Math.min(BATCH_BYTES, header.size - at));
      if ((await handle.read(chunk, 0, chunk.length, at)).bytesRead !== chunk.length) throw changed();
      yield chunk;
    }
    const after = await handle.stat();
    if (after.size !== before.size || after.mtimeMs !== before.mtimeMs) throw changed();
  } finally {
    await handle.close();
  }
}

/** Turns each later name of a file into a link to its first. */
function linkUp(listed: Listed[]): (Listed & { target?: string })[] {
  const firsts = new Map<string | undefined, string>();
  return listed.map((each) => {
    const target = firsts.get(each.identity);
    if (target !== undefined) return { ...each, header: { ...each.header, type: 'link', size: 0 }, target };
    if (each.identity !== undefined) firsts.set(each.identity, each.header.name);
    return each;
  });
}

export async function* readEntries(
  fs: FileSystemPromises,
  dir: string,
  { format, filter, onProgress }: ExportArchiveOptions,
  signal: AbortSignal,
): AsyncGenerator<Entry> {
  const wanted = (await walk(fs, dir, signal)).filter(({ header }) => passes(filter, header.name, header));
  const listed = format === 'zip' ? wanted : linkUp(wanted);
  const total = listed.reduce((sum, { header }) => sum + header.size, 0);
  let done = 0;
  const advance = (bytes: number): void => {
    signal.throwIfAborted();
    done += bytes;
    if (bytes > 0) onProgress?.({ done, total });
  };
  async function* counted(chunks: AsyncIterable<Bytes>): AsyncGenerator<Bytes> {
    for await (const chunk of chunks) {
      // The reader may transfer the chunk.
      const { length } = chunk;
      yield chunk;
      advance(length);
    }
  }
  /** Gives the bytes to count when the entry is written. */
  async function load(each: Listed): Promise<[Entry, number]> {
    const { header, path } = each;
    if (header.type === 'symlink')
      return [{ header, target: nameFromBytes(await fs.readlink(spell(path), 'buffer')) }, 0];
    if (header.type !== 'file') return [each, 0];
    if (header.size > SMALL_BYTES) return [{ header, content: counted(readLarge(fs, each)) }, 0];
    const { buffer, byteOffset, length } = await fs.readFile(spell(path), { flag });
    const content = new Uint8Array(buffer as ArrayBuffer, byteOffset, length);
    return [{ header: { ...header, size: length }, content }, header.size];
  }

  onProgress?.({ done, total });
  for await (const [entry, bytes] of inBatches(listed, ({ header }) => header.size, load)) {
    yield entry;
    await yieldIfDue();
    advance(bytes);
  }
}
