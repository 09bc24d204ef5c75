import { createCipheriv, createHash } from 'node:crypto';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { seededRandom } from './index.ts';

const hex = (buffer) => Buffer.from(buffer).toString('hex');

// RFC 8439, appendix A.1. The fifth vector has a nonce that is not zero, which no seed gives.
test.each([
  [1, '', 0, '76b8e0ada0f13d90405d6ae55386bd28bdd219b8a08ded1aa836efcc8b770dc7'],
  [2, '', 1, '9f07e7be5551387a98ba977c732d080dcb0f29a048e3656912c6533e32ee7aed'],
  [3, `${'00'.repeat(31)}01`, 1, '3aeb5224ecf849929b9d828db1ced4dd832025e8018b8160b82284f3c949aa5a'],
  [4, '00ff', 2, '72d54dfbf12ec44b362692df94137f328fea8da73990265ec1bbbea1ae9af0ca'],
])("the stream matches ChaCha20's published vector %i", (_, key, block, expected) => {
  const random = seededRandom(Buffer.from(key.padEnd(64, '0'), 'hex'));
  random.getBuffer(block * 512);
  expect(hex(random.getBuffer(256))).toBe(expected);
});

test("any other seed is hashed, and the stream goes on as OpenSSL's does", () => {
  for (const seed of ['', 'sé', 42, Uint8Array.of(1, 2)]) {
    const key = createHash('sha256')
      .update(typeof seed === 'number' ? String(seed) : seed)
      .digest();
    const expected = createCipheriv('chacha20', key, Buffer.alloc(16)).update(Buffer.alloc(5000));
    expect(hex(seededRandom(seed).getBuffer(5000 * 8))).toBe(hex(expected));
  }
});

test('draws of any widths take the same bits in order, lowest first', () => {
  const whole = BigInt(`0x${hex(new Uint8Array(seededRandom('s').getBuffer(16_000)).toReversed())}`);
  const draws = fc.array(fc.tuple(fc.nat(32), fc.boolean()), { minLength: 450, maxLength: 500 });
  const property = fc.property(draws, (widths) => {
    const random = seededRandom('s');
    let rest = whole;
    for (const [width, asBuffer] of widths) {
      const drawn = asBuffer
        ? Buffer.concat([new Uint8Array(random.getBuffer(width))], 4).readUInt32LE()
        : random.getBits(width);
      expect(drawn).toBe(Number(BigInt.asUintN(width, rest)));
      rest >>= BigInt(width);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 5 });
});

test('shuffle is repeatable, works in place, and favours no order', () => {
  const items = [...'abcdefgh'];
  expect(seededRandom(1).shuffle(items)).toBe(items);
  expect(items).toEqual(seededRandom(1).shuffle([...'abcdefgh']));
  expect(items.toSorted()).toEqual([...'abcdefgh']);
  const random = seededRandom(2);
  const counts = {};
  for (let run = 0; run < 6000; run++) {
    const order = random.shuffle([1, 2, 3]).join('');
    counts[order] = (counts[order] ?? 0) + 1;
  }
  expect(Object.values(counts).map((count) => Math.abs(count - 1000) < 100)).toEqual(Array(6).fill(true));
});

test('bad arguments are refused', () => {
  expect(() => seededRandom()).toThrow(/seed/);
  for (const count of [-1, 33, 1.5, NaN, '8']) expect(() => seededRandom(1).getBits(count)).toThrow(/count/);
  expect(() => seededRandom(1).getBuffer(-1)).toThrow(/bits/);
  expect(() => seededRandom(1).shuffle('abc')).toThrow(/items/);
});
