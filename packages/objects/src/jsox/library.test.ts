/** Why whole texts and values do not go through the `jsox` package, and that each side reads what the other writes. */

import { isDeepStrictEqual } from 'node:util';
import * as fc from 'fast-check';
import { JSOX } from 'jsox';
import { describe, expect, test, vi } from 'vitest';
import { Classes } from './classes.ts';
import { parse } from './parse.ts';
import { stringify } from './stringify.ts';

class User {
  name = 'default';
}

const classes = new Classes();
classes.addEncoders([{ tag: '~U', p: User }]);
classes.addDecoders([{ tag: '~U', p: User }]);
const ourParse = (text) => parse(text, '/f', classes);
const ourStringify = (value) => stringify(value, classes);
const throughFile = (text) => Buffer.from(text).toString();
const theirParse = (text) => JSOX.begin().parse(text);
// The package knows `map` and `regex` only once it has written something.
JSOX.stringify(0);

function theirStringify(value) {
  const writer = JSOX.stringifier();
  writer.toJSOX('~U', User, null);
  return writer.stringify(value, { sort: false });
}

describe("the package's faults", () => {
  test.each([
    ['a negative BigInt', -5n, 5n],
    ['a large integer', 1e15, 10n ** 15n],
    ['a large negative integer', -1e15, 10n ** 15n],
    ['-0', -0, 0],
    ['null', null, undefined],
    ['undefined', [undefined, { a: undefined }], [null, {}]],
    ['a view of part of a buffer', Uint8Array.of(1, 2, 3).subarray(1), Uint8Array.of(1, 2, 3)],
    ['a BigInt64Array', BigInt64Array.of(1n), { 0: 1n }],
    ['a Map with a number for a key', new Map([[1, 2]]), new Map([['1', 2]])],
    ['a Set', new Set([1]), {}],
    ['a RegExp', /a b/g, /a%20b/],
    ['a name with half a surrogate pair', { '\ud800': 1 }, { '\ufffd': 1 }],
    ['a name that is a line separator', { '\u2028': 1 }, { '': 1 }],
  ])('it changes %s', (_, value, changed) => {
    expect(theirParse(throughFile(String(theirStringify(value))))).toEqual(changed);
    expect(ourParse(throughFile(ourStringify(value)))).toEqual(value);
  });

  test('a replacer cannot mend a name, or the key of a Map', () => {
    expect(JSOX.stringify({ '\u2028': 1 }, (_, value) => value)).toBe('{\u2028:1}');
    expect(JSOX.stringify({ '\\u2028': 1 })).toBe('{\\u2028:1}');
    expect(() => JSOX.stringify(new Map([[{}, 1]]), (_, value) => value)).toThrow(TypeError);
  });

  test('it writes a date by the time zone, so a hash would differ by place', () => {
    const [theirs, ours] = [new Set(), new Set()];
    for (const zone of ['UTC', 'Asia/Tokyo']) {
      vi.stubEnv('TZ', zone);
      theirs.add(JSOX.stringify(new Date(0)));
      ours.add(ourStringify(new Date(0)));
    }
    vi.unstubAllEnvs();
    expect([theirs.size, ours.size]).toEqual([2, 1]);
  });

  test('it loses a cycle through a Map and an entry with an empty key, and a reviver fails on any cycle', () => {
    expect(() => JSOX.begin().parse('[ref[]]', (_, value) => value)).toThrow(RangeError);
    expect(theirParse('map{a:ref[]}').get('a')).not.toBeInstanceOf(Map);
    expect(theirParse('map{"":1}').size).toBe(0);
    const map = ourParse('map{"":ref[]}');
    expect(map.get('')).toBe(map);
  });

  test('it lets a text set a prototype, and reach Object.prototype and Function', () => {
    expect(theirParse('{"__proto__":{"isAdmin":true}}').isAdmin).toBe(true);
    expect(ourParse('{"__proto__":{"isAdmin":true}}').isAdmin).toBeUndefined();
    for (const [path, reached] of [
      ['"__proto__"', Object.prototype],
      ['"constructor","constructor"', Function],
    ]) {
      expect(theirParse(`{a:ref[${path}]}`).a).toBe(reached);
      expect(() => ourParse(`{a:ref[${path}]}`)).toThrow('/f:1:4: this reference leads to no value');
    }
  });

  test('it takes a text that was cut short for no value, and `1e` for NaN', () => {
    expect([theirParse('{"a":[1,'), theirParse('1e')]).toEqual([undefined, NaN]);
    expect(() => ourParse('{"a":[1,')).toThrow('/f:1:9: expected a value, but the file ends');
    expect(() => ourParse('1e')).toThrow("/f:1:1: '1e' is not a JSOX number");
  });
});

const anyText = fc.oneof(
  fc.string({ unit: 'binary', maxLength: 4 }),
  fc.string({ unit: fc.constantFrom(...'a1-/*#"\'`\\ \n\0\u00a0\u2028\ufeff{[:,', '\ud800'), maxLength: 3 }),
  fc.constantFrom('', '__proto__', 'constructor', 'set', 'size', 'ref', 'u8', 'true', 'nul', 'NaN', 'length'),
);
const VIEWS = [fc.uint8Array, fc.uint8ClampedArray, fc.int8Array, fc.uint16Array, fc.int16Array, fc.uint32Array];
const commonBinary = fc.oneof(
  ...[...VIEWS, fc.int32Array, fc.float32Array, fc.float64Array].map((make) => make()),
  fc.uint8Array().map(({ buffer }) => buffer),
);
const withFields = (target) => (entries) =>
  Object.defineProperties(target(), Object.getOwnPropertyDescriptors(Object.fromEntries(entries)));

/** Trees of `leaves`, in which some arrays then gain an object from elsewhere in the tree. */
function graphs(leaves, names, containers) {
  const { tree } = fc.letrec((tie) => {
    const list = fc.array(tie('tree'), { maxLength: 3 });
    const entries = fc.array(fc.tuple(names, tie('tree')), { maxLength: 3 });
    const kinds = [list, entries.map(Object.fromEntries), ...containers(list, entries)];
    return { tree: fc.oneof({ maxDepth: 3 }, fc.oneof(...leaves), ...kinds) };
  });
  // Shrinking would link the same tree again.
  return fc.noShrink(fc.tuple(tree, fc.array(fc.tuple(fc.nat(), fc.nat()), { maxLength: 2 }))).map(([root, links]) => {
    const objects = [];
    const visit = (value) => {
      if (Object(value) !== value) return;
      objects.push(value);
      (value instanceof Map || value instanceof Set ? [...value.values()] : Object.values(value)).forEach(visit);
    };
    visit(root);
    const arrays = objects.filter(Array.isArray);
    for (const [from, to] of links) arrays[from % arrays.length]?.push(objects[to % objects.length]);
    return root;
  });
}

const anyValue = graphs(
  [
    anyText,
    fc.double(),
    fc.maxSafeInteger(),
    fc.bigInt(),
    fc.date({ noInvalidDate: true }),
    commonBinary,
    fc.bigInt64Array(),
    fc.bigUint64Array(),
    fc.constantFrom(null, undefined, true),
    fc.tuple(fc.constantFrom('a b+', '%20', '/"'), fc.constantFrom('', 'gi')).map((parts) => new RegExp(...parts)),
  ],
  anyText,
  (list, entries) => [
    list.map((items) => new Set(items)),
    list.map((items) => new Map(items.map((item, index) => [item, index]))),
    entries.map((pairs) => new Map(pairs)),
    entries.map(withFields(() => Object.create(null))),
    entries.map(withFields(() => Object.create(User.prototype))),
  ],
);
const runs = { seed: 1, numRuns: 400 };

test('any value comes back as it went in', () => {
  const property = fc.property(anyValue, (value) => {
    const text = throughFile(ourStringify(value));
    expect(ourStringify(ourParse(text))).toBe(text);
    expect(isDeepStrictEqual(ourParse(text), value), text).toBe(true);
  });
  fc.assert(property, runs);
});

/** Whether `read` is `value`, or the plain data that the docs give for a tag that the package does not know. */
function holds(read, value, seen = new Map()) {
  if (typeof value === 'bigint' && value < 0n) return read === String(value);
  if (Object(value) !== value) return Object.is(read, value);
  if (seen.has(value)) return seen.get(value) === read;
  seen.set(value, read);
  const all = (these, those) => these.length === those.length && those.every((x, at) => holds(these[at], x, seen));
  if (value instanceof Date) return Number(Array.isArray(read) ? read[0] : read) === value.getTime();
  if (value instanceof RegExp) return String(Array.isArray(read) ? new RegExp(...read) : read) === String(value);
  if (value instanceof BigInt64Array || value instanceof BigUint64Array) {
    return Buffer.from(read[0].replaceAll('$', '-'), 'base64url').equals(new Uint8Array(value.buffer));
  }
  if (value instanceof ArrayBuffer || ArrayBuffer.isView(value)) return isDeepStrictEqual(read, value);
  if (value instanceof Map) return all(read instanceof Map ? [...read].flat() : read, [...value].flat());
  if (value instanceof Set || Array.isArray(value)) return all(read, [...value]);
  return all(Array.isArray(read) ? read.slice(1) : Object.entries(read).flat(), Object.entries(value).flat());
}

test('the package reads all that is stored, and loses none of it', () => {
  const property = fc.property(anyValue, (value) => {
    const text = `// signature 00\n${ourStringify(value)}\n`;
    expect(holds(theirParse(text), value), text).toBe(true);
  });
  fc.assert(property, runs);
});

test('what the package writes is read as it was meant', () => {
  // Left out is what the package loses in writing, as shown above.
  const text = anyText.filter((string) => string.isWellFormed() && !/[\u2028\u2029]/.test(string));
  const numbers = fc.oneof(fc.double(), fc.maxSafeInteger()).filter((number) => !Object.is(number, -0));
  const dates = fc.date({ min: new Date(1e11), max: new Date(1e14), noInvalidDate: true });
  const patterns = fc.constantFrom('a b+', '%20', 'é').map((source) => new RegExp(source));
  const values = graphs(
    [text, numbers, fc.bigInt(), dates, commonBinary, patterns, fc.boolean()],
    text,
    (_, entries) => [entries.map((pairs) => new Map(pairs)), entries.map(withFields(() => new User()))],
  );
  const property = fc.property(values, (value) => {
    const written = theirStringify(value);
    expect(isDeepStrictEqual(ourParse(written), value), written).toBe(true);
  });
  fc.assert(property, runs);
});

test("the package's templates, indenting and nanoseconds are read", () => {
  const writer = JSOX.stringifier();
  writer.defineClass('point', { x: 0, y: 0 });
  const value = [{ x: 1, y: null }, { x: new Date(0), y: 'a' }, new JSOX.DateNS(1, 2)];
  expect(ourParse(ourStringify(ourParse(writer.stringify(value, null, 2))))).toStrictEqual(value);
});
