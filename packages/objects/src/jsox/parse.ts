import type { Classes } from './classes.ts';
import { Parser, TEMPLATE } from './parser.ts';
import { revive } from './revive.ts';
import { Scanner } from './scanner.ts';
import { Source } from './source.ts';

/** The one value in the JSOX `text` of the file at `path`. Every class in it must have a decoder or a template. */
export function parse(text: string, path: string, { decoders }: Classes): unknown {
  const source = new Source(path, text);
  const scanner = new Scanner(source, 'JSOX');
  const parser = new Parser(scanner);
  let syntax: unknown;
  do syntax = parser.value(0);
  while (syntax === TEMPLATE);
  if (scanner.next() !== '') throw scanner.unexpected('only one value');
  return revive(syntax, { source, decoders, needsDecoder: (tag) => !parser.templates.has(tag) });
}
