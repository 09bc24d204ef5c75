/** Text to syntax. Nothing here runs a decoder or follows a reference, so a value can be started again. */

import { BINARY_TAGS, FLAT_TAGS, KEYWORDS, parseBinary, parseNumeral } from './literals.ts';
import type { Scanner } from './scanner.ts';
import { MAX_NESTING } from './source.ts';

/** An empty place in an array. */
export const HOLE = Symbol('hole');
/** What `tag{name, name}` gives at the top of a file. It is no value: it names the fields of later ones. */
export const TEMPLATE = Symbol('template');

/** `[…]`, `{…}` or a tagged string. All other syntax is the value that it stands for. */
export class Group {
  readonly tag: string;
  readonly offset: number;
  readonly content: unknown[] | Map<string, unknown> | string;
  /** The elements of the `fields[…]` that this was written as. A reference counts in them. */
  readonly list: unknown[] | undefined;

  constructor(tag: string, offset: number, content: Group['content'], list?: unknown[]) {
    this.tag = tag;
    this.offset = offset;
    this.content = content;
    this.list = list;
  }
}

export class Parser {
  readonly #scanner: Scanner;
  /** The names of the fields, by tag. */
  readonly templates = new Map<string, string[]>();

  constructor(scanner: Scanner) {
    this.#scanner = scanner;
  }

  /** Parses a value that lies within `depth` containers. */
  value(depth: number): unknown {
    const scanner = this.#scanner;
    const first = scanner.next();
    const start = scanner.offset;
    if (first === '[' || first === '{') return this.#group('', start, depth);
    // It would pass for three strings.
    if (first === '`' && scanner.peek(1) === '`' && scanner.peek(2) === '`') {
      throw scanner.source.error(start, 'this is a Markdown code fence. Remove the lines that start with ```');
    }
    if (scanner.isQuote(first)) {
      const text = scanner.string();
      // The package quotes a tag such as `~U`.
      return scanner.dialect === 'JSOX' && scanner.peek() === '{' ? this.#group(text, start, depth) : text;
    }
    if (/[\d.+-]/.test(first)) return this.#numeral(start);
    const word = scanner.word();
    if (KEYWORDS.has(word) && (scanner.dialect !== 'JSON' || /^[tfn]/.test(word))) return KEYWORDS.get(word);
    if (word !== '' && scanner.dialect === 'JSOX') {
      const after = scanner.peek();
      if (after === '[' && BINARY_TAGS.has(word)) return this.#binary(word, start);
      if (after === '[' || after === '{') return this.#group(word, start, depth);
      if (scanner.isQuote(after)) return new Group(word, start, scanner.string());
      // At the top it must end its line, or any prose would pass for a series of strings.
      if (depth > 0 || scanner.isAtEndOfLine()) return word;
    }
    throw scanner.unexpected('a value', start);
  }

  /** Parses an element of an array, up to the next element or the closing bracket. */
  element(depth: number): unknown {
    const scanner = this.#scanner;
    const element = scanner.dialect !== 'JSON' && scanner.next() === ',' ? HOLE : this.value(depth);
    this.#separator(']');
    return element;
  }

  #separator(closer: string): void {
    const scanner = this.#scanner;
    if (scanner.next() === closer) return;
    const comma = scanner.offset;
    if (!scanner.take(',')) throw scanner.unexpected(`',' or '${closer}'`);
    if (scanner.dialect === 'JSON' && scanner.next() === closer) {
      throw scanner.source.error(comma, 'JSON allows no trailing comma, but readJSON6 does');
    }
  }

  #numeral(start: number): unknown {
    const { dialect, source } = this.#scanner;
    const text = this.#scanner.numeral();
    const value = parseNumeral(text, dialect);
    if (value !== undefined) return value;
    throw source.error(
      start,
      `'${text.slice(0, 40)}' is not a ${dialect} number${dialect === 'JSOX' ? ' or date' : ''}`,
    );
  }

  #binary(tag: string, start: number): unknown {
    const scanner = this.#scanner;
    scanner.take('[');
    const value = parseBinary(tag, scanner.base64());
    if (!scanner.take(']')) throw scanner.unexpected("']'");
    if (!value) throw scanner.source.error(start, `${tag}[…] must hold the base64 of a whole number of elements`);
    return value;
  }

  #group(tag: string, start: number, depth: number): unknown {
    const scanner = this.#scanner;
    if (depth >= MAX_NESTING + Number(FLAT_TAGS.has(tag))) throw scanner.source.tooDeep(start);
    if (scanner.take('[')) {
      const elements: unknown[] = [];
      while (!scanner.take(']')) elements.push(this.element(depth + 1));
      return tag === 'fields' ? this.#listed(elements, start) : new Group(tag, start, elements);
    }
    scanner.take('{');
    if (tag === '' || this.#startsWithField()) return new Group(tag, start, this.#fields(depth + 1));
    const names = this.templates.get(tag);
    if (names) return new Group(tag, start, this.#fieldsInOrder(names, depth + 1));
    if (depth > 0) throw scanner.source.error(start, `no template ${tag}{…} names the fields of this object`);
    this.templates.set(tag, this.#names());
    return TEMPLATE;
  }

  /** `fields[tag, name, value, …]` is `tag{name: value, …}`. */
  #listed(list: unknown[], start: number): Group {
    const fields = new Map<string, unknown>();
    for (let at = 1; at + 1 < list.length; at += 2) {
      const name = list[at];
      if (typeof name === 'string') fields.set(name, list[at + 1]);
    }
    const [tag] = list;
    if (typeof tag === 'string' && list.length === fields.size * 2 + 1 && !list.includes(HOLE)) {
      return new Group(tag, start, fields, list);
    }
    throw this.#scanner.source.error(start, 'fields[…] must hold a tag, and then names and values in turn');
  }

  #key(): string {
    const scanner = this.#scanner;
    if (scanner.isQuote(scanner.next())) return scanner.string();
    if (scanner.dialect === 'JSON') throw scanner.unexpected('a name in double quotes');
    const word = scanner.word();
    if (word === '') throw scanner.unexpected('a name');
    return word;
  }

  #startsWithField(): boolean {
    const scanner = this.#scanner;
    const first = scanner.next();
    const start = scanner.offset;
    if (first === '[' || first === '{') return false;
    if (first === '}') return true;
    const key = this.#key();
    // The colon may be that of a time.
    const isField = scanner.next() === ':' && (scanner.isQuote(first) || !/^\d{4}-\d\d-\d\dT/.test(key));
    scanner.offset = start;
    return isField;
  }

  #fields(depth: number): Map<string, unknown> {
    const scanner = this.#scanner;
    const fields = new Map<string, unknown>();
    while (!scanner.take('}')) {
      const key = this.#key();
      if (!scanner.take(':')) throw scanner.unexpected("':'");
      fields.set(key, this.value(depth));
      this.#separator('}');
    }
    return fields;
  }

  #fieldsInOrder(names: string[], depth: number): Map<string, unknown> {
    const fields = new Map<string, unknown>();
    for (let index = 0; !this.#scanner.take('}'); index++) {
      const name = names[index];
      if (name === undefined) throw this.#scanner.unexpected(`'}' after the template's ${names.length} fields`);
      fields.set(name, this.value(depth));
      this.#separator('}');
    }
    return fields;
  }

  #names(): string[] {
    const names: string[] = [];
    while (!this.#scanner.take('}')) {
      names.push(this.#key());
      this.#separator('}');
    }
    return names;
  }
}
