import { expect, test } from 'vitest';
import { decode, describeFormat, encode } from './text.ts';

const TEXT = 'The café is open\nall day\n';
const windows = TEXT.replaceAll('\n', '\r\n');

test.for([
  ['UTF-8 · LF', Buffer.from(TEXT)],
  ['UTF-8 with BOM · CRLF', Buffer.from(`\ufeff${windows}`)],
  ['UTF-8 · CR', Buffer.from(TEXT.replaceAll('\n', '\r'))],
  ['UTF-16LE with BOM · CRLF', Buffer.from(`\ufeff${windows}`, 'utf16le')],
  ['UTF-16LE · LF', Buffer.from(TEXT, 'utf16le')],
  ['UTF-16BE with BOM · LF', Buffer.from(`\ufeff${TEXT}`, 'utf16le').swap16()],
  ['Windows-1252 · CRLF', Buffer.from(windows, 'latin1')],
])('%s is read as its text, and saved as it was', ([format, bytes]) => {
  const decoded = decode(bytes);
  expect([describeFormat(decoded.format), decoded.text]).toEqual([format, TEXT]);
  expect(Buffer.from(encode(decoded))).toEqual(bytes);
});

test.for([
  ['mixed line ends', Buffer.from('a\r\nb\nc\r')],
  ['every byte but zero', Buffer.from(Array.from({ length: 255 }, (_, at) => at + 1))],
  ['nothing', Buffer.alloc(0)],
])('a file with %s is saved as it was', ([, bytes]) => {
  expect(Buffer.from(encode(decode(bytes)))).toEqual(bytes);
});

test.for([
  ['UTF-32', Buffer.from([0xff, 0xfe, 0, 0, 0x61, 0, 0, 0])],
  ['cut short', Buffer.from('\ufeffab', 'utf16le').subarray(0, 5)],
  ['binary', Buffer.from([0x89, 0x50, 0x4e, 0x47, 0, 0, 0, 13])],
])('a file that is %s is refused for that', ([cause, bytes]) => {
  expect(decode(bytes).reason).toContain(cause);
});
