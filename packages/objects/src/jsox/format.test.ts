import { runInNewContext, runInThisContext } from 'node:vm';
import { describe, expect, test } from 'vitest';
import { Classes } from './classes.ts';
import { parse } from './parse.ts';
import { stringify } from './stringify.ts';

class User {
  name = 'Zoë';
}

class Money {
  #cents;
  constructor(cents) {
    this.#cents = cents;
  }
  get cents() {
    return this.#cents;
  }
}

const classes = new Classes();
const user = { tag: '~U', p: User };
classes.addEncoders([user, { tag: 'Money', p: Money, f: (money) => money.cents }]);
classes.addDecoders([user, { tag: 'Money', p: Money, f: (cents) => new Money(cents) }]);
const read = (text) => parse(text, '/f', classes);
const write = (value) => stringify(value, classes);

const cycle = { list: [new Date(0)] };
cycle.list.push(cycle, cycle.list[0]);
const mapCycle = new Map();
mapCycle.set('self', mapCycle);
const sparse = Object.assign([], { 1: 1, length: 3 });

// Users' volumes hold these texts, and content ids are their hashes. A row may be added, but none may change.
test.each([
  ['{"b":"é\\n\\ud800","a":[true,null,undefined]}', { b: 'é\n\ud800', a: [true, null, undefined] }],
  ['[1.5,-0,NaN,-Infinity,9999999999999,1e+13]', [1.5, -0, NaN, -Infinity, 1e13 - 1, 1e13]],
  ['[5n,bigint"-5"]', [5n, -5n]],
  ['[1970-01-01T00:00:00.001Z,date[8e+15],date[NaN]]', [new Date(1), new Date(8e15), new Date(NaN)]],
  ['[,1,,]', sparse],
  ['[ab["AA=="],u8["$_8="],view[""]]', [new ArrayBuffer(1), Uint8Array.of(251, 255), new DataView(new ArrayBuffer())]],
  ['[s16["AQA="],bigint64["AQAAAAAAAAA="]]', [Int16Array.of(1), BigInt64Array.of(1n)]],
  ['[regex"a\\\\d",regexp["a","gi",0]]', [/a\d/, /a/gi]],
  ['[map{"a":1},map[1,2],map[],set[1]]', [new Map([['a', 1]]), new Map([[1, 2]]), new Map(), new Set([1])]],
  ['[fields["","",1],fields["dict","valueOf",1]]', [{ '': 1 }, { __proto__: null, valueOf: 1 }]],
  ['dict{"a":1}', { __proto__: null, a: 1 }],
  ['fields["","__proto__",1]', JSON.parse('{"__proto__":1}')],
  ['[~U{"name":"Zoë"},fields["~U"],Money[5]]', [new User(), Object.create(User.prototype), new Money(5)]],
  ['{"list":[1970-01-01T00:00:00.000Z,ref[],ref["list",0]]}', cycle],
  ['map["self",ref[]]', mapCycle],
])('%s is the stored text', (text, value) => {
  expect(write(value)).toBe(text);
  expect(read(text)).toEqual(value);
  expect(write(read(text))).toBe(text);
});

test('a Buffer, and binary data of many parts, come back', () => {
  expect([write(Buffer.from('hi')), read('buffer["aGk="]').toString()]).toEqual(['buffer["aGk="]', 'hi']);
  const bytes = Uint8Array.from({ length: 30_001 }, (_, index) => index % 251);
  expect(Buffer.compare(read(write(bytes)), bytes)).toBe(0);
});

test('1,000 levels are stored and read, and more are refused', () => {
  let value = [new Date(NaN), -1n];
  for (let depth = 1; depth < 1000; depth++) value = depth % 2 ? { value } : new Map([[1, value]]);
  expect(write(read(write(value)))).toBe(write(value));
  expect(() => write([value])).toThrow(expect.objectContaining({ code: 'E2BIG' }));
});

const shared = new Uint8Array(2);
test.each([
  [{ a: Symbol('s') }, 'value.a: it is a symbol'],
  [[new Error('e')], 'value[0]: its class, Error, is not registered'],
  [Object.defineProperty({}, 'a', { get: () => 1, enumerable: true }), 'value.a: it is a getter'],
  [Object.assign([], { extra: 1 }), 'an array with the property extra'],
  [Object.assign(new Map(), { extra: 1 }), 'a Map with properties of its own'],
  [[shared, shared.subarray(1)], 'value[1]: it shares bytes with value[0]'],
])('what would not come back is refused: %#', (value, words) => {
  expect(() => write(value)).toThrow(words);
});

describe('stored text', () => {
  test('runs no constructor and no setter', () => {
    const calls = [];
    class Account {
      constructor() {
        calls.push('constructor');
      }
      set role(role) {
        calls.push(role);
      }
    }
    const known = new Classes();
    known.addDecoders([{ tag: 'A', p: Account }]);
    const account = parse('A{role:admin,__proto__:null}', '/f', known);
    expect([calls, account.role, Object.getPrototypeOf(account)]).toEqual([[], 'admin', Account.prototype]);
  });

  test.each([
    ['Function"return 1"', "the class 'Function' is unknown"],
    ['[ref["length"]]', 'leads to no value'],
    ['[ref[1],ref[0]]', 'leads to no value'],
    ['Money[ref[]]', 'refers to itself'],
    ['fields["","a"]', 'must hold a tag'],
    ['map[1]', 'not a valid map'],
    ['bigint"1.5"', 'not a valid bigint'],
    ['regex"("', 'not a valid regex'],
    ['u16["AA=="]', 'a whole number of elements'],
    ['1 2', 'only one value'],
  ])('%s is refused', (text, words) => {
    expect(() => read(text)).toThrow(words);
  });
});

test.each([
  [{ tag: 'map', p: User }, 'is taken by a built-in type'],
  [{ tag: 'a b', p: User }, 'must be a word'],
  [{ tag: '~U', p: Date, f: String }, 'is taken by the class User'],
  [{ tag: 'M', p: Money }, 'has private fields'],
  [{ tag: 'M', p: Money, f: (field, value) => [field, value] }, 'must take the whole data'],
])('a faulty decoder is refused: %#', (entry, words) => {
  expect(() => classes.addDecoders([entry])).toThrow(words);
});

describe('a value from another realm', () => {
  test.each([
    '({ list: [1, , { at: new Date(0) }] })',
    'new Map([["a", new Set([/b/g])]])',
    '[new ArrayBuffer(2), Float32Array.of(1), new DataView(new ArrayBuffer(1))]',
  ])("is written as one of this realm's is: %s", (source) => {
    expect(write(runInNewContext(source))).toBe(write(runInThisContext(source)));
  });

  test.each(['new (class Map {})()', 'new (class extends Array {})()', 'Object.create({ constructor: Object })'])(
    'is refused if it only looks like a built-in: %s',
    (source) => expect(() => write(runInNewContext(source))).toThrow('is not registered'),
  );
});
