import { expect, test } from 'vitest';
import { parseManifest } from './manifest.ts';

const file = (path, rest) => ({ path, size: 1, sha256: 'ab'.repeat(32), ...rest });
const json = (files, rest) => JSON.stringify({ format: 1, files, ...rest });
const parse = (content) => parseManifest(Buffer.from(content), 'm.json');
const plain = json([file('a/é.js'), file('b')]);

test.each([
  ['a byte-order mark', `\uFEFF${plain}`],
  ['UTF-16', Buffer.from(`\uFEFF${plain}`, 'utf16le')],
  ['big-endian UTF-16', Buffer.from(`\uFEFF${plain}`, 'utf16le').swap16()],
  ['leading slashes, in another order', json([file('./b'), file('/a/é.js')])],
  ['a repeated entry', json([file('a/é.js'), file('b'), file('b')])],
  ['upper-case hashes', plain.replaceAll('ab', 'AB')],
  ['unknown and null fields', json([file('a/é.js', { note: 1 }), file('b')], { note: 1, fallback: null })],
])('a manifest with %s means the same', (_, content) => {
  expect(parse(content)).toEqual({ format: 1, files: [file('a/é.js'), file('b')], headers: {}, types: {} });
});

test.each([
  ['\n<!doctype html>', 'it is HTML'],
  ['', 'it is not JSON'],
  ['null', 'its "format" is nothing'],
  [Buffer.from(plain, 'latin1'), 'it is not UTF-8'],
  [json([file('a')], { format: 2 }), 'its "format" is 2'],
  [json([]), '"files" must be an array'],
  [json([null]), 'a file\'s "path" must be a string'],
  ...['../a', 'a/../../b', '//host/a', 'https://host/a', 'a\\b', 'a/', '', 'a\0'].map((path) => [
    json([file(path)]),
    `the path ${JSON.stringify(path)} must lead to a file below`,
  ]),
  [json([file('a', { size: '1' })]), 'the "size" of "a"'],
  [json([file('a', { sha256: 'ab' })]), 'the "sha256" of "a"'],
  [json([file('a'), file('/a', { size: 2 })]), '"a" is listed twice'],
  [json([file('a'), file('a/b')]), '"a" is both a file and a directory'],
  [json([file('a')], { fallback: 'b' }), 'the fallback "/b" is not among'],
])('a bad manifest is refused with its fault (%#)', (content, fault) => {
  expect(() => parse(content)).toThrow(`The manifest m.json cannot be used: ${fault}`);
});
