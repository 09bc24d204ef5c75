/**
 * Bytes to values, one at a time. Memory holds a chunk and the value being read. A value that runs past the text at
 * hand is started again with twice as much, so the work stays linear.
 */

import type { Decoder } from '../jsox/classes.ts';
import { HOLE, Parser, TEMPLATE } from '../jsox/parser.ts';
import { revive } from '../jsox/revive.ts';
import { type Dialect, NEEDS_MORE, Scanner } from '../jsox/scanner.ts';
import { Source } from '../jsox/source.ts';
import { decoderFor } from './encoding.ts';

export interface Reading {
  path: string;
  dialect: Dialect;
  decoders: ReadonlyMap<string, Decoder>;
  encoding?: string | undefined;
  elements?: boolean | undefined;
}

/** Also the marks of files that were joined, the separator of RFC 7464, and the end mark of DOS. */
// oxlint-disable-next-line no-control-regex -- the last two are control characters
const BETWEEN_VALUES = /[ \t\r\n\ufeff\x1e\x1a]*/y;
const END = Symbol('end');
const NOTHING = Symbol('nothing');

/** `read` gives the next chunk, and an empty one at the end. The first has four bytes if the file does. */
export async function* valuesOf(read: () => Promise<Uint8Array>, reading: Reading): AsyncGenerator<unknown, void> {
  const source = new Source(reading.path);
  const scanner = new Scanner(source, reading.dialect);
  const parser = new Parser(scanner);
  const revival = { source, decoders: reading.decoders };
  let decode: ReturnType<typeof decoderFor> | undefined;
  let fault: string | undefined;
  /** Where to start again when the text runs out. */
  let mark = 0;
  /** The index of the next element, within an array that is being taken apart. */
  let index: number | undefined;

  function nextElement(at: number): unknown {
    if (scanner.take(']')) {
      index = undefined;
      return NOTHING;
    }
    const syntax = parser.element(1);
    index = at + 1;
    return syntax === HOLE ? undefined : revive(syntax, revival, at);
  }

  function nextValue(): unknown {
    BETWEEN_VALUES.lastIndex = scanner.offset;
    BETWEEN_VALUES.test(source.text);
    mark = scanner.offset = BETWEEN_VALUES.lastIndex;
    if (scanner.next() === '') return END;
    if (reading.elements && scanner.take('[')) {
      index = 0;
      return NOTHING;
    }
    const syntax = parser.value(0);
    return syntax === TEMPLATE ? NOTHING : revive(syntax, revival);
  }

  async function readMore(): Promise<void> {
    if (fault) throw source.error(source.text.length, fault);
    scanner.offset = source.dropBefore(mark);
    const wanted = source.text.length * 2;
    do {
      const chunk = await read();
      decode ??= decoderFor(chunk, reading.encoding);
      const decoded = decode(chunk);
      source.text += decoded.text;
      fault = decoded.fault;
      source.isWhole = chunk.length === 0 && !fault;
    } while (!fault && !source.isWhole && source.text.length < wanted);
  }

  for (;;) {
    let value: unknown;
    try {
      mark = scanner.offset;
      value = index === undefined ? nextValue() : nextElement(index);
    } catch (error) {
      if (error !== NEEDS_MORE) throw error;
      await readMore();
      continue;
    }
    if (value === END) return;
    if (value !== NOTHING) yield value;
  }
}
