import { Buffer as Portable } from 'buffer/index.js';
import { expect, test } from 'vitest';
import { addBase64Url } from './base64url.ts';

const uses = (Class, text) => [
  Class.isEncoding('BASE64URL'),
  Class.from(text, 'base64url').toString('hex'),
  Class.from(text, 'base64url').toString('base64url', 1),
  Class.from('base64url').toString(),
  Class.byteLength(text, 'base64url'),
  Class.alloc(9, text, 'base64url').toString('base64'),
  Class.alloc(9).write(text, 1, 'base64url'),
  Class.from(`AAAA${text}`, 'base64url').includes(text, 0, 'base64url'),
];

test("the browser's Buffer takes base64url as Node's does", () => {
  addBase64Url(Portable);
  for (const text of ['-_8', '-_-_', 'YQ', 'a-b_cw==']) expect(uses(Portable, text)).toEqual(uses(Buffer, text));
});
