import { createRequire } from 'node:module';
import { runInNewContext } from 'node:vm';
import { expect, test } from 'vitest';
import { portableBuffer } from './portable-buffer.ts';

const Portable = portableBuffer();

const require = createRequire(import.meta.url);
delete require.cache[require.resolve('buffer/index.js')];
const { Buffer: Other } = require('buffer/index.js');

/** Each is a view into the middle of its memory. */
const KINDS = {
  'a Uint8Array': (bytes) => Uint8Array.of(9, ...bytes, 9).subarray(1, -1),
  'a Uint8Array of another realm': (bytes) =>
    runInNewContext('Uint8Array')
      .of(9, ...bytes, 9)
      .subarray(1, -1),
  'a Buffer of another copy of the package': (bytes) => Other.from([9, ...bytes, 9]).subarray(1, -1),
  'a Buffer of its own': (bytes, Class) => Class.from([9, ...bytes, 9]).subarray(1, -1),
};
const CONTENTS = [[], [2], [2, 3], [1, 2, 3, 2, 3, 6, 7, 8], [1, 2, 3, 2, 3, 6, 7, 8, 9]];
const TAILS = [[], [0], [1], [-2], [20], [1, 2], [0, 1, 2]];

const makeSubject = (Class) => Class.from(CONTENTS[3]);

function outcome(Class, call) {
  try {
    const value = call();
    return ArrayBuffer.isView(value) ? { bytes: [...value], isBuffer: value instanceof Class } : value;
  } catch (error) {
    return error.name;
  }
}

/** The calls on which the two classes disagree. */
function differences(cases, run) {
  return cases
    .map((each) => [each, run(Portable, ...each), run(Buffer, ...each)].map((part) => JSON.stringify(part)))
    .filter(([, ours, nodes]) => ours !== nodes)
    .map((parts) => parts.join(' '));
}

const casesOf = (names, tails) =>
  names.flatMap((name) => CONTENTS.flatMap((bytes) => tails.map((tail) => [name, bytes, tail])));

test('three different classes are compared', () => {
  expect(new Set([Portable, Other, Buffer]).size).toBe(3);
});

test.each(Object.entries(KINDS))("methods take %s as Node's do", (_, make) => {
  const cases = [
    ...casesOf(['equals', 'compare', 'set'], TAILS),
    // Offsets out of bounds are a documented difference.
    ...casesOf(
      ['copy'],
      TAILS.filter(([start]) => start !== -2),
    ),
    ...casesOf(
      ['fill'],
      TAILS.filter(([start]) => start !== 20),
    ),
    ...casesOf(['indexOf', 'lastIndexOf', 'includes'], TAILS.slice(0, 5)),
  ];
  const run = (Class, name, bytes, tail) => {
    const [subject, argument] = [makeSubject(Class), make(bytes, Class)];
    return [outcome(Class, () => subject[name](argument, ...tail)), [...subject], [...argument]];
  };
  expect(differences(cases, run)).toEqual([]);
});

test.each(Object.entries(KINDS))("static functions take %s as Node's do", (_, make) => {
  const calls = {
    from: (Class, bytes) => Class.from(bytes),
    alloc: (Class, bytes) => Class.alloc(5, bytes),
    byteLength: (Class, bytes) => Class.byteLength(bytes),
    compare: (Class, bytes) => Class.compare(bytes, make([2, 3], Class)),
    concat: (Class, bytes, ...length) => Class.concat([bytes, makeSubject(Class), bytes], ...length),
    copyBytesFrom: (Class, ...args) => Class.copyBytesFrom(...args),
  };
  const run = (Class, name, bytes, tail) => outcome(Class, () => calls[name](Class, make(bytes, Class), ...tail));
  expect(differences(casesOf(Object.keys(calls), TAILS), run)).toEqual([]);
});

test('what is cut from a Buffer has the class, and shares the memory, that it does in Node', () => {
  const cases = [
    ...['slice', 'subarray'].flatMap((name) => TAILS.map((tail) => [name, tail])),
    ...['map', 'filter'].map((name) => [name, [Number]]),
    ...['reverse', 'sort', 'toReversed', 'toSorted', 'swap16', 'swap32', 'swap64'].map((name) => [name, []]),
  ];
  const run = (Class, name, args) => {
    const subject = makeSubject(Class);
    const part = subject[name](...args);
    return [outcome(Class, () => part), part.buffer === subject.buffer];
  };
  expect(differences(cases, run)).toEqual([]);
});

test("every method for numbers reads and writes as Node's does", () => {
  const names = Object.keys(Buffer.prototype).filter((name) => /^(read|write)[A-Z]/.test(name));
  const run = (Class, name) => {
    const subject = makeSubject(Class);
    const args = name.startsWith('read') ? [0, 3] : [name.includes('Big') ? 77n : 77, 0, 3];
    return [String(subject[name](...args)), [...subject]];
  };
  expect(
    differences(
      names.map((name) => [name]),
      run,
    ),
  ).toEqual([]);
});

test("the only members that it lacks are Node's undocumented codecs", () => {
  const missing = [
    ...Object.getOwnPropertyNames(Buffer).filter((name) => !(name in Portable)),
    ...Object.getOwnPropertyNames(Buffer.prototype).filter((name) => !(name in Portable.prototype)),
  ];
  expect(missing.filter((name) => !/^[a-z\d]+(Slice|Write)$/.test(name))).toEqual([]);
});
