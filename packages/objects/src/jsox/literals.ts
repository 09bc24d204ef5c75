/**
 * The values that hold no others. Dates, binary data and escapes go through the `jsox` package, one checked literal at
 * a time. It never sees a whole text or value: library.test.ts shows what it would lose.
 */

import { Buffer } from '@cairnfs/cairnfs';
import { JSOX } from 'jsox';
import { prototypeOf } from './realm.ts';
import type { Dialect } from './scanner.ts';

export const KEYWORDS = new Map<string, unknown>([
  ['true', true],
  ['false', false],
  ['null', null],
  ['undefined', undefined],
  ['NaN', NaN],
  ['Infinity', Infinity],
]);

type ViewClass = { new (buffer: ArrayBuffer): ArrayBufferView; prototype: object; BYTES_PER_ELEMENT?: number };

const VIEWS = new Map<string, ViewClass>(
  Object.entries({
    u8: Uint8Array,
    cu8: Uint8ClampedArray,
    s8: Int8Array,
    u16: Uint16Array,
    s16: Int16Array,
    u32: Uint32Array,
    s32: Int32Array,
    // The package throws on `u64` and `s64`.
    biguint64: BigUint64Array,
    bigint64: BigInt64Array,
    f32: Float32Array,
    f64: Float64Array,
    view: DataView,
  }),
);

export const BINARY_TAGS = new Set(['ab', 'buffer', ...VIEWS.keys()]);
/** Tags that hold only numbers and strings, and so are no level of nesting. */
export const FLAT_TAGS = new Set(['ref', 'date', 'bigint', 'regex', 'regexp']);
export const CONTAINER_TAGS = new Set(['map', 'set', 'dict', 'fields']);

const JSON_NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:e[+-]?\d+)?$/i;
const INTEGER = /^(?:\d+|0x[\da-f]+|0o[0-7]+|0b[01]+)$/i;
const DECIMAL = /^(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const DATE = /^(\d{4}-\d\d-\d\d)(?:T\d\d:\d\d(?::\d\d(?:\.\d{1,9})?)?(?:Z|[+-]\d\d:\d\d)?)?$/;
/** The package builds its strings a character at a time, so it gets this many groups of three bytes at once. */
const GROUPS_AT_ONCE = 4096;

function parseDate(text: string): Date | undefined {
  const day = DATE.exec(text)?.[1];
  // `Date` would move 31 February into March.
  if (!day || Number.isNaN(Date.parse(text)) || !new Date(day).toJSON()?.startsWith(day)) return undefined;
  return JSOX.parse<Date>(text);
}

/** A number, or in JSOX also a BigInt or a date. Gives `undefined` if `text` is none. */
export function parseNumeral(text: string, dialect: Dialect): number | bigint | Date | undefined {
  if (JSON_NUMBER.test(text)) return Number(text);
  if (dialect === 'JSON') return undefined;
  const isNegative = text.startsWith('-');
  const digits = text.replace(/^[+-]|_/g, '');
  if (INTEGER.test(digits) || DECIMAL.test(digits) || digits === 'Infinity' || digits === 'NaN') {
    return isNegative ? -Number(digits) : Number(digits);
  }
  if (dialect === 'JSON6') return undefined;
  const whole = digits.slice(0, -1);
  if (digits.endsWith('n') && INTEGER.test(whole)) return isNegative ? -BigInt(whole) : BigInt(whole);
  return parseDate(text);
}

/** The character that a well-formed escape such as `\\u{1F600}` stands for. */
export function parseEscape(text: string): string {
  return JSOX.parse<string>(`"${text}"`);
}

/** The package would read `-5n` as `5n`. */
export function writeBigInt(value: bigint): string {
  return value < 0n ? `bigint"${value}"` : `${value}n`;
}

/** The package writes a pattern with `%` escapes, and has no place for flags. */
export function writeRegExp({ source, flags, lastIndex }: RegExp): string {
  const isPlain = flags === '' && lastIndex === 0 && !source.includes('%');
  return isPlain ? `regex${JSON.stringify(source)}` : `regexp${JSON.stringify([source, flags, lastIndex])}`;
}

function makeRegExp([pattern, flags = '', lastIndex = 0]: unknown[]): RegExp | undefined {
  if (typeof pattern !== 'string' || typeof flags !== 'string' || typeof lastIndex !== 'number') return undefined;
  try {
    return Object.assign(new RegExp(pattern, flags), { lastIndex });
  } catch {
    return undefined;
  }
}

/** What one of the `FLAT_TAGS` but `ref` makes of its content. Gives `undefined` if they do not fit. */
export function parseTagged(tag: string, content: unknown): Date | bigint | RegExp | undefined {
  if (Array.isArray(content)) {
    if (tag === 'date' && typeof content[0] === 'number') return new Date(content[0]);
    return tag === 'regexp' ? makeRegExp(content) : undefined;
  }
  if (typeof content !== 'string') return undefined;
  if (tag === 'bigint') return /^-?\d+$/.test(content) ? BigInt(content) : undefined;
  const isEscaped = escape(unescape(content)) === content;
  return tag === 'regex' ? makeRegExp([isEscaped ? unescape(content) : content]) : undefined;
}

export function writeNumber(value: number): string {
  if (Object.is(value, -0)) return '-0';
  // The package takes an integer of more than 13 digits for a BigInt.
  return Number.isInteger(value) && Math.abs(value) >= 1e13 ? value.toExponential() : String(value);
}

/** The text of a `Date`, or of the package's `DateNS`. Gives `undefined` for anything else. */
export function writeDate(value: object): string | undefined {
  const prototype = prototypeOf(value);
  if (prototype !== Date.prototype && prototype !== JSOX.DateNS.prototype) return undefined;
  const time = (value as Date).getTime();
  const text = new Date(time).toJSON() ?? '';
  const keys = Reflect.ownKeys(value);
  if (prototype === Date.prototype)
    return keys.length > 0 ? undefined : DATE.test(text) ? text : `date[${writeNumber(time)}]`;
  const exact = text.replace('Z', `${String(Reflect.get(value, 'ns')).padStart(6, '0')}Z`);
  return keys.length === 1 && DATE.test(exact) ? exact : undefined;
}

/** What `tag[base64]` stands for. Gives `undefined` if it is not base64, or not a whole number of elements. */
export function parseBinary(tag: string, base64: string): ArrayBuffer | ArrayBufferView | undefined {
  const digits = base64.replace(/[=~]{1,2}$/, '');
  if (/[^\w$+/.,-]/.test(digits) || digits.length % 4 === 1) return undefined;
  const bytes = new Uint8Array(Math.floor((digits.length * 3) / 4));
  for (let group = 0; group * 4 < digits.length; group += GROUPS_AT_ONCE) {
    const part = digits.slice(group * 4, (group + GROUPS_AT_ONCE) * 4);
    bytes.set(JSOX.parse<Uint8Array>(`u8["${part.padEnd(Math.ceil(part.length / 4) * 4, '=')}"]`), group * 3);
  }
  const View = VIEWS.get(tag);
  if (!View) return tag === 'ab' ? bytes.buffer : Buffer.from(bytes.buffer);
  return bytes.length % (View.BYTES_PER_ELEMENT ?? 1) === 0 ? new View(bytes.buffer) : undefined;
}

/** The tag of an `ArrayBuffer` or a view, but not of a subclass. */
export function binaryTagOf(value: object): string | undefined {
  const prototype = prototypeOf(value);
  if (prototype === ArrayBuffer.prototype) return 'ab';
  if (!ArrayBuffer.isView(value)) return undefined;
  for (const [tag, View] of VIEWS) if (prototype === View.prototype) return tag;
  return 'readUInt8' in value ? 'buffer' : undefined;
}

export function writeBinary(tag: string, bytes: Uint8Array): string {
  const parts: string[] = [];
  for (let group = 0; group * 3 < bytes.length; group += GROUPS_AT_ONCE) {
    // A copy, because the package writes all of a view's buffer.
    const text = JSOX.stringify(bytes.slice(group * 3, (group + GROUPS_AT_ONCE) * 3));
    parts.push(text.replace(/^u8\[["']?|["']?\]$/g, ''));
  }
  return `${tag}["${parts.join('')}"]`;
}
