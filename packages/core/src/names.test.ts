import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { compareNames, exceedsBytes, nameFromBytes, nameFromText, nameToBytes, nameToText } from './names.ts';

const settings = { seed: 1, numRuns: 500 };
const piece = fc.oneof(
  fc.uint8Array({ maxLength: 3 }),
  fc.string({ unit: 'binary', maxLength: 2 }).map((text) => Buffer.from(text)),
  fc.constant(Buffer.from('\ufeff')),
);
const bytes = fc.array(piece, { maxLength: 4 }).map((pieces) => Buffer.concat(pieces));

test('any bytes come back from a name, and read as Node reads them', () => {
  fc.assert(
    fc.property(bytes, (given) => {
      const name = nameFromBytes(given);
      expect(Buffer.from(nameToBytes(name))).toEqual(given);
      expect(nameToText(name)).toBe(given.toString());
      expect([exceedsBytes(name, given.length), exceedsBytes(name, given.length - 1)]).toEqual([false, true]);
    }),
    settings,
  );
});

test('names sort by their bytes', () => {
  fc.assert(
    fc.property(bytes, bytes, (a, b) => {
      expect(Math.sign(compareNames(nameFromBytes(a), nameFromBytes(b)))).toBe(Buffer.compare(a, b));
    }),
    settings,
  );
});

test('a lone surrogate in text becomes the bytes that Node would write', () => {
  const text = 'a\udc80\u{1f600}\ud800';
  expect(Buffer.from(nameToBytes(nameFromText(text)))).toEqual(Buffer.from(text));
});
