import { expect, test } from './harness/index.ts';

function floats({ Buffer } = cairnfs) {
  const bytes = Buffer.alloc(12).subarray(3);
  return ['FloatLE', 'FloatBE', 'DoubleLE', 'DoubleBE'].flatMap((kind) =>
    [-0, 0.1, -1e-40, 5e-324, 2 ** 24 + 1, 1e39, Infinity].map((value) => {
      const end = bytes[`write${kind}`](value, 1);
      return [end, bytes.toString('hex'), bytes[`read${kind}`](1)];
    }),
  );
}

test("a page's Buffer writes and reads floats as Node's does", async ({ app }) => {
  expect(await app.evaluate(floats)).toEqual(floats({ Buffer }));
});
