import { posix } from 'node:path';
import * as fc from 'fast-check';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { path } from './path.ts';

const settings = { seed: 1, numRuns: 3000 };
const made = (pieces, maxLength) => fc.array(fc.constantFrom(...pieces), { maxLength }).map((list) => list.join(''));
const text = made(['/', '/', '.', '..', 'a', 'b', '.js', 'é', '\\'], 7);
const parts = fc.record({ root: text, dir: text, base: text, name: text, ext: text }, { requiredKeys: [] });

function outcome(from, name, args) {
  try {
    return from[name](...args);
  } catch ({ name: kind, code, message }) {
    return { kind, code, message };
  }
}

function agrees(name, args) {
  expect(outcome(path, name, args), `${name} of ${JSON.stringify(args)}`).toEqual(outcome(posix, name, args));
}

beforeEach(() => void vi.spyOn(process, 'cwd').mockReturnValue('/'));
afterEach(() => void vi.restoreAllMocks());

describe('path agrees with node:path.posix', () => {
  test.each([
    ['resolve', fc.array(text, { maxLength: 4 })],
    ['join', fc.array(text, { maxLength: 4 })],
    ['relative', fc.tuple(text, text)],
    ['basename', fc.tuple(text, fc.option(made(['.js', 'a', 'b', '.'], 3), { nil: undefined }))],
    ['format', fc.tuple(parts)],
    ...['normalize', 'isAbsolute', 'dirname', 'extname', 'parse', 'toNamespacedPath'].map((name) => [
      name,
      fc.tuple(text),
    ]),
  ])('on what %s returns', (name, args) => {
    fc.assert(
      fc.property(args, (values) => agrees(name, values)),
      settings,
    );
  });

  test('on the errors for arguments of the wrong type', () => {
    const names = ['join', 'relative', 'basename', 'format', 'normalize', 'isAbsolute', 'dirname', 'extname', 'parse'];
    for (const name of [...names, 'resolve', 'matchesGlob']) {
      for (const bad of [undefined, null, 5, [], () => {}]) {
        agrees(name, [bad, 'a']);
        agrees(name, ['a', bad]);
      }
    }
  });

  test('on what matches a glob', { timeout: 60_000 }, () => {
    const names = ['a', 'b', 'ab', 'a.js', '.a', '1', '02', 'A', '[', '.', '..'];
    const globs = [
      '*',
      '**',
      '**',
      '?',
      'a*',
      '*.js',
      '.*',
      '[ab]',
      '[!a]',
      '[a-c]*',
      '[[:upper:]]',
      '{a,b}',
      '{a,*/b}',
      '{1..3}',
      '{01..03}',
      '+(a|b)',
      '?(a)b',
      '*(a|b).js',
      '@(a|.a)',
      '!(a)',
      '!(a).js',
      'a',
      'b',
      '[',
      '.',
      '..',
    ];
    const joined = (pieces) =>
      fc
        .tuple(
          fc.constantFrom('', '', '', '/'),
          fc.array(fc.constantFrom(...pieces), { minLength: 1, maxLength: 3 }),
          fc.constantFrom('', '', '', '/'),
        )
        .map(([head, list, tail]) => head + list.join('/') + tail);
    fc.assert(
      fc.property(joined(names), joined(globs), (...values) => agrees('matchesGlob', values)),
      { ...settings, numRuns: 8000 },
    );
  });
});

test('a pattern with many wildcards does not backtrack', () => {
  expect(path.matchesGlob('a'.repeat(200), `${'*a'.repeat(40)}b`)).toBe(false);
});

test('posix is the same object', () => {
  expect([path.posix, path.sep, path.delimiter]).toEqual([path, posix.sep, posix.delimiter]);
});
