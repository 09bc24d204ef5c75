import { parseEscape } from './literals.ts';
import type { Source, TextError } from './source.ts';

export type Dialect = 'JSON' | 'JSON6' | 'JSOX';

/** Thrown where the text in memory ends before the file does. The caller reads on and starts the value again. */
export const NEEDS_MORE = Symbol('needs more text');

// Each pattern is a run of one class of characters, so it takes no stack at any length.
const SPACES = { JSON: /[ \t\r\n]*/y, JSON6: /\s*/y, JSOX: /[ \t\r\n\ufeff\u2028\u2029]*/y };
const BLANKS = /[ \t]*/y;
const REST_OF_LINE = /[^\r\n\u2028\u2029]*/y;
const WORD = /[^\s\p{Cc},:{}[\]"'`#]*/uy;
/** The `jsox` package leaves other spaces, and control characters, unquoted. */
const JSOX_WORD = /[^ \t\r\n\ufeff\u2028\u2029,:{}[\]"'`#]*/y;
/** A time has colons in it. */
const NUMERAL = /[\w.:+-]*/y;
const BASE64 = /[^\s\]]*/y;
// oxlint-disable-next-line no-control-regex -- JSON forbids them in a string
const JSON_STRING = /[^"\\\0-\x1f]*/y;
const STRINGS: Record<string, RegExp> = { '"': /[^"\\]*/y, "'": /[^'\\]*/y, '`': /[^`\\]*/y };
const JSON_ESCAPE = /\\(?:u[\da-fA-F]{4}|["\\/bfnrt])/y;
const ESCAPE = /\\(?:u[\da-fA-F]{4}|u\{(?:10|0?[\da-fA-F]?)[\da-fA-F]{1,4}\}|x[\da-fA-F]{2}|\r\n|0(?!\d)|[^ux\d])/y;
const LONGEST_ESCAPE = '\\u{10ffff}'.length;

function describe(character: string): string {
  const code = `U+${character.codePointAt(0)!.toString(16).toUpperCase().padStart(4, '0')}`;
  if (/[\s\p{C}]/u.test(character)) return `the invisible character ${code}`;
  return /[“”„‘’]/.test(character) ? `the typographic quote ${character}` : `'${character}'`;
}

/** Reads the tokens of a `Source`. */
export class Scanner {
  readonly source: Source;
  readonly dialect: Dialect;
  offset = 0;

  constructor(source: Source, dialect: Dialect) {
    this.source = source;
    this.dialect = dialect;
  }

  /** The next character, or `''` at the end of the file. */
  peek(ahead = 0): string {
    const character = this.source.text.charAt(this.offset + ahead);
    if (character === '' && !this.source.isWhole) throw NEEDS_MORE;
    return character;
  }

  /** The next character that is neither space nor in a comment. */
  next(): string {
    for (;;) {
      let character = this.peek();
      if (character <= ' ' || character > '~') {
        this.#run(SPACES[this.dialect]);
        character = this.peek();
      }
      if (this.dialect === 'JSON') return character;
      if (character === '#' || (character === '/' && this.peek(1) === '/')) this.#run(REST_OF_LINE);
      else if (character === '/' && this.peek(1) === '*') this.#skipBlockComment();
      else return character;
    }
  }

  /** Steps over `character` if it is next. */
  take(character: string): boolean {
    const isNext = this.next() === character;
    if (isNext) this.offset++;
    return isNext;
  }

  isAtEndOfLine(): boolean {
    this.#run(BLANKS);
    return '\r\n'.includes(this.peek());
  }

  isQuote(character: string): boolean {
    return character === '"' || (this.dialect !== 'JSON' && (character === "'" || character === '`'));
  }

  word(): string {
    const word = this.#run(this.dialect === 'JSOX' ? JSOX_WORD : WORD);
    const comment = word.search(/\/[/*]/);
    if (comment < 0) return word;
    this.offset -= word.length - comment;
    return word.slice(0, comment);
  }

  numeral(): string {
    return this.#run(NUMERAL);
  }

  base64(): string {
    return this.isQuote(this.next()) ? this.string() : this.#run(BASE64);
  }

  string(): string {
    const start = this.offset;
    const quote = this.source.text[this.offset++]!;
    const plain = this.dialect === 'JSON' ? JSON_STRING : STRINGS[quote]!;
    let result = '';
    for (;;) {
      result += this.#run(plain);
      const character = this.peek();
      if (character === quote) break;
      if (character === '\\') result += this.#escape();
      else if ('\r\n'.includes(character)) throw this.source.error(start, 'this string is not closed');
      else throw this.source.error(this.offset, `${describe(character)} must be escaped in a string`);
    }
    this.offset++;
    return result;
  }

  /** The error for what stands at `offset` in place of what is `wanted`. */
  unexpected(wanted: string, offset = this.offset): TextError {
    const [found] = /^(?:[\w$]+|[^])/u.exec(this.source.text.slice(offset, offset + 24)) ?? [];
    if (found === undefined) return this.source.error(offset, `expected ${wanted}, but the file ends`);
    const isJSON6 = this.dialect === 'JSON' && /^([/#'`]|NaN|Infinity|undefined)$/.test(found);
    const hint = isJSON6 ? '. That is not JSON, but readJSON6 may read it' : '';
    return this.source.error(offset, `expected ${wanted}, but found ${describe(found)}${hint}`);
  }

  #run(pattern: RegExp): string {
    const start = (pattern.lastIndex = this.offset);
    pattern.test(this.source.text);
    this.offset = pattern.lastIndex;
    this.peek();
    return this.source.text.slice(start, this.offset);
  }

  #escape(): string {
    this.peek(LONGEST_ESCAPE);
    const pattern = this.dialect === 'JSON' ? JSON_ESCAPE : ESCAPE;
    pattern.lastIndex = this.offset;
    const [escape] = pattern.exec(this.source.text) ?? [];
    if (!escape) throw this.source.error(this.offset, 'this is no escape. A backslash itself is written \\\\');
    this.offset += escape.length;
    return parseEscape(escape);
  }

  #skipBlockComment(): void {
    const end = this.source.text.indexOf('*/', this.offset + 2);
    if (end < 0) throw this.source.isWhole ? this.source.error(this.offset, 'this comment is not closed') : NEEDS_MORE;
    this.offset = end + 2;
  }
}
