/** Reads a tar from start to end, plain or through gzip. */

import { type Bytes, fsError, type NameDecoder } from '@cairnfs/core';
import type { BlobReader } from '../blob-reader.ts';
import { isZero } from '../bytes.ts';
import { type Admit, type Admitted, SMALL_BYTES, type Source } from '../entry.ts';
import { gunzipChunks, INFLATE_STEP } from '../inflate.ts';
import { Cursor, endsEarly } from './cursor.ts';
import { BLOCK, hasMagic, startsTar } from './header.ts';
import { readMembers } from './members.ts';
import { expand } from './sparse.ts';

type Decoder = NameDecoder | undefined;

async function* readEntries(cursor: Cursor, decoder: Decoder, admit: Admit): AsyncGenerator<Admitted> {
  for await (const { header, target, sparse, end } of readMembers(cursor, decoder)) {
    const { name, type, size } = header;
    const parts = admit(header);
    if (!parts) continue;
    if (type !== 'file') yield { header, parts, target };
    else if (sparse) yield { header, parts, content: expand(sparse, cursor, end, name) };
    else
      yield { header, parts, content: size > SMALL_BYTES ? cursor.stream(size, name) : await cursor.take(size, name) };
  }
}

export function openTar(reader: BlobReader, decoder: Decoder): Source {
  let cursor: Cursor | undefined;
  const open = (tick: () => void): Cursor => new Cursor(reader.pieces(0, reader.size, SMALL_BYTES, tick));
  return {
    total: reader.size,
    get done() {
      return cursor?.position ?? 0;
    },
    async *entries(admit, tick) {
      // One that does not end as a tar should is read through first, so that it fails before anything is written.
      if (reader.size % BLOCK !== 0 || !isZero(await reader.read(reader.size - BLOCK, BLOCK))) {
        for await (const { header, end } of readMembers(open(tick), decoder)) {
          if (end > reader.size) throw endsEarly(header.name);
        }
      }
      yield* readEntries((cursor = open(tick)), decoder, admit);
    },
  };
}

async function* assertTar(chunks: AsyncIterable<Bytes>): AsyncGenerator<Bytes> {
  const cursor = new Cursor(chunks);
  const head = await cursor.upTo(BLOCK);
  if (!startsTar(head) && !hasMagic(head)) throw fsError('EMEDIUMTYPE', { detail: 'this is gzip, but holds no tar' });
  yield head;
  yield* cursor.rest();
}

export function openTarGz(reader: BlobReader, decoder: Decoder): Source {
  const source = { done: 0, total: reader.size, entries };
  async function* entries(admit: Admit, tick: () => void): AsyncGenerator<Admitted> {
    const raw = reader.pieces(0, reader.size, INFLATE_STEP, (end) => {
      source.done = end;
      tick();
    });
    yield* readEntries(new Cursor(assertTar(gunzipChunks(raw))), decoder, admit);
  }
  return source;
}
