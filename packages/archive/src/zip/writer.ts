/** Writes a zip from start to end. Only its directory is kept in memory. */

import { type Bytes, nameToBytes, ZIP_DEFLATED, ZIP_STORED, zipCrc32 } from '@cairnfs/core';
import { NO_BYTES } from '../bytes.ts';
import { deflateChunks, deflateWhole } from '../deflate.ts';
import type { Entry, Header } from '../entry.ts';
import { centralRecord, descriptor, endRecords, localHeader, type Written } from './records.ts';

function* writeWhole(written: Written, content: Bytes): Generator<Bytes> {
  const deflated = written.header.type === 'file' ? deflateWhole(content) : undefined;
  const [method, data] = deflated ? [ZIP_DEFLATED, deflated] : [ZIP_STORED, content];
  Object.assign(written, { method, crc: zipCrc32(content), size: content.length, compressedSize: data.length });
  yield localHeader(written);
  yield data;
}

async function* writeStreamed(written: Written, content: AsyncIterable<Bytes>): AsyncGenerator<Bytes> {
  async function* counted(): AsyncGenerator<Bytes> {
    for await (const chunk of content) {
      written.crc = zipCrc32(chunk, written.crc);
      written.size += chunk.length;
      yield chunk;
    }
  }
  written.isStreamed = true;
  yield localHeader(written);
  for await (const chunk of deflateChunks(counted(), 'raw')) {
    written.compressedSize += chunk.length;
    yield chunk;
  }
  yield descriptor(written);
}

function begin(header: Header, offset: number): Written {
  return { header, offset, method: ZIP_DEFLATED, crc: 0, size: 0, compressedSize: 0, isStreamed: false };
}

export async function* writeZip(entries: AsyncIterable<Entry>): AsyncGenerator<Bytes> {
  const directory: Bytes[] = [];
  let offset = 0;
  for await (const { header, target, content = target ? nameToBytes(target) : NO_BYTES } of entries) {
    const written = begin(header, offset);
    const chunks = Symbol.asyncIterator in content ? writeStreamed(written, content) : writeWhole(written, content);
    for await (const chunk of chunks) {
      offset += chunk.length;
      yield chunk;
    }
    directory.push(centralRecord(written));
  }
  const size = directory.reduce((sum, record) => sum + record.length, 0);
  yield* directory;
  yield endRecords(directory.length, offset, size);
}
