import { expect, test } from 'vitest';
import { decodeReply, encodeReply, windowOf } from './reply-bytes.ts';

const bytes = Uint8Array.from({ length: 100 }, (_, index) => index);

test.for([
  { value: undefined },
  { value: 'stray \udcff byte, é' },
  { value: [{ name: 'data', type: 2 ** 53 - 1 }] },
  { value: new Uint8Array() },
  { value: bytes.subarray(7) },
  { value: { realPath: '/a', data: bytes } },
  { failure: { name: 'Error', message: 'no', fields: { code: 'ENOENT', errno: -2 } } },
])('reply %# arrives unchanged through windows of any size', (reply) => {
  const parts = encodeReply(reply);
  for (let size = 8; size < 200; size++) {
    expect(decodeReply((offset) => windowOf(parts, offset, size))).toStrictEqual(reply);
  }
});
