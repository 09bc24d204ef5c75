import {
  describeError,
  fsError,
  invalidType,
  invalidValue,
  type NameDecoder,
  readZipDirectory,
  type ZipSource,
} from '@cairnfs/core';
import type { Backend } from '../backend.ts';
import { treeBackend } from '../tree/driver.ts';
import { requireCount } from '../tree/options.ts';
import { zipTree } from './tree.ts';

/** The options of `zip`. */
export interface ZipOptions {
  /** How many leading names to drop from each path, as `tar --strip-components` does. Default: 0. */
  strip?: number | undefined;
  /** The encoding of names that are not UTF-8, such as `'shift_jis'`. Default: code page 437. */
  encoding?: string | undefined;
  /** An archive with more entries is `E2BIG`. Default: 1,000,000. */
  maxEntries?: number | undefined;
}

function sourceOf(blob: Blob): ZipSource {
  async function read(offset: number, length: number) {
    const buffer = await blob
      .slice(offset, offset + length)
      .arrayBuffer()
      .catch(describeError);
    if (typeof buffer !== 'string' && buffer.byteLength === length) return new Uint8Array(buffer);
    const cause = typeof buffer === 'string' ? ` (${buffer})` : '';
    throw fsError('ESTALE', { detail: `the archive's file has been changed or removed${cause}` });
  }
  return { size: blob.size, read };
}

function decoderOf(encoding: string | undefined): NameDecoder | undefined {
  try {
    return encoding === undefined ? undefined : new TextDecoder(encoding);
  } catch {
    throw invalidValue('options.encoding', 'must be an encoding that TextDecoder knows', encoding);
  }
}

/** The files of a zip, read-only. Mounting reads its directory, and an entry's content is read when it is asked for. */
export function zip(archive: Blob | ArrayBuffer | ArrayBufferView, options: ZipOptions = {}): Backend {
  const isBytes = archive instanceof ArrayBuffer || ArrayBuffer.isView(archive);
  // A File from another frame is no instance of this one's Blob.
  if (!isBytes && (typeof archive?.arrayBuffer !== 'function' || typeof archive.size !== 'number')) {
    throw invalidType('archive', 'a Blob, an ArrayBuffer or a typed array', archive);
  }
  const { strip = 0, maxEntries, encoding } = options;
  requireCount('options.strip', strip, 0);
  requireCount('options.maxEntries', maxEntries, 0);
  const decoder = decoderOf(encoding);
  const source = sourceOf(isBytes ? new Blob([archive as BufferSource]) : archive);
  return treeBackend('zip', async () =>
    zipTree(source, await readZipDirectory(source, { maxEntries, decoder }), strip),
  );
}
