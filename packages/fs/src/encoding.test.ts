import { Buffer as NodeBuffer } from 'node:buffer';
import * as fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { Buffer } from './buffer.ts';

// What a browser gets: no global Buffer to prefer.
vi.resetModules();
vi.stubGlobal(
  'Buffer',
  Object.assign(function Polyfill() {}, {
    from: NodeBuffer.from,
    isBuffer: NodeBuffer.isBuffer,
    isEncoding: () => false,
  }),
);
const portable = { ...(await import('./buffer.ts')), ...(await import('./encoding.ts')) };
vi.unstubAllGlobals();

const ENCODINGS = ['utf8', 'utf16le', 'ucs2', 'latin1', 'binary', 'ascii', 'hex', 'base64', 'base64url'];

test("Buffer is Node's own under Node, and the package's elsewhere", () => {
  expect(Buffer).toBe(NodeBuffer);
  expect(portable.Buffer.alloc(1)).toBeInstanceOf(Uint8Array);
  expect(portable.Buffer.alloc(1)).not.toBeInstanceOf(NodeBuffer);
});

test.each(ENCODINGS)('%s is decoded as Node decodes it', (encoding) => {
  const property = fc.property(fc.uint8Array(), (bytes) => {
    expect(portable.decode(bytes, encoding)).toBe(NodeBuffer.from(bytes).toString(encoding));
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test.each(ENCODINGS)('%s is encoded as Node encodes it', (encoding) => {
  const unit = fc.constantFrom(...'09afFgZ+/-_= \né€😀', '\ud800');
  const property = fc.property(fc.string({ unit }), (text) => {
    expect([...portable.encode(text, encoding)]).toEqual([...NodeBuffer.from(text, encoding)]);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});
