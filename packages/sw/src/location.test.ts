import { expect, test } from 'vitest';
import { isUnderPrefix, parsePrefix, urlOfPath } from './location.ts';

const base = 'http://localhost/app/page.html';

test.each([
  ['/preview', '/preview/'],
  ['preview/', '/app/preview/'],
  ['/', '/'],
  ['/é b', '/%C3%A9%20b/'],
])('the prefix %s is %s', (prefix, path) => {
  expect(parsePrefix(prefix, base).href).toBe(`http://localhost${path}`);
});

test.each([undefined, 1, '', '/a?b', '/a#b', '//localhost:1/a/'])('the prefix %j is refused', (prefix) => {
  expect(() => parsePrefix(prefix, base)).toThrow(TypeError);
});

test.each([
  ['/p/', true],
  ['/p/a?b', true],
  ['/p', true],
  ['/pp', false],
  ['/', false],
  ['//localhost:1/p/', false],
])('whether %s is under /p/ is %s', (url, expected) => {
  expect(isUnderPrefix(new URL(url, base), new URL('/p/', base))).toBe(expected);
});

test.each([
  ['', '/p/'],
  ['/d/', '/p/d/'],
  ['//a//./b', '/p/a/b'],
  ['/a/../../../b', '/p/b'],
  ['a:b?c', '/p/a%3Ab%3Fc'],
  ['\ud800', '/p/%EF%BF%BD'],
])('the path %j has the URL %s', (path, expected) => {
  expect(urlOfPath(path, new URL('/p/', base))).toBe(`http://localhost${expected}`);
});
