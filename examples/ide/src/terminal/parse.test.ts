import { execFileSync } from 'node:child_process';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { readOptions } from './options.ts';
import { parse, quote } from './parse.ts';

const wordsOf = (line) => parse(line)[0].words.map(({ text }) => text);

test.each([
  `a  "b c" 'd e' f\\ g`,
  `"" '' a""b`,
  `"a\\"b" "a\\\\b" "a\\nb" 'a\\b'`,
  `"it's" 'say "hi"' \\> ">" a#b # comment`,
  `日本語 "é 😀" \\😀`,
  `"two\nlines" joined\\\nup \\\n last`,
])('the words of %j are those that sh finds', (line) => {
  const found = execFileSync('sh', ['-c', `printf '%s\\0' ${line}`], { encoding: 'utf8' });
  expect(wordsOf(line)).toEqual(found.split('\0').slice(0, -1));
});

test('any quoted text is one word with no wildcard', () => {
  const text = fc.string({ minLength: 1, unit: fc.constantFrom(...'a2 \t\n"\'\\<>;&|*?#~$`\x1b日😀') });
  const property = fc.property(text, (each) => {
    expect(parse(quote(each))).toEqual([{ after: ';', words: [{ text: each, special: [] }] }]);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test('operators need no spaces', () => {
  expect(parse('echo a2>f&&>>"g h" pwd||ls *"*";')).toMatchObject([
    { after: ';', words: [{ text: 'echo' }, { text: 'a2' }], redirect: { to: { text: 'f' }, append: false } },
    { after: '&&', words: [{ text: 'pwd' }], redirect: { to: { text: 'g h' }, append: true } },
    { after: '||', words: [{ text: 'ls' }, { text: '**', special: [0] }] },
  ]);
});

test.each(['echo "a', "echo 'a", 'echo a\\', 'ls &&'])('%j goes on in the next line', (line) => {
  expect(parse(line)).toBeUndefined();
});

test.each([
  ['ls | cat', 'this shell has no |'],
  ['ls 2> log', 'this shell has no 2>'],
  ['echo >', '> needs the name of a file'],
  ['echo > a > b', 'only one file'],
  ['&& ls', '&& needs a command before it'],
])('%j is refused', (line, message) => {
  expect(() => parse(line)).toThrow(message);
});

test('options are read as GNU programs read them', () => {
  const spellings = { all: '-a --all', message: '-m --message =' };
  expect(readOptions(['x', '-am', '-one', '-mtwo', '--message=a=b', '--', '-a'], spellings)).toEqual({
    given: { all: [''], message: ['-one', 'two', 'a=b'] },
    operands: ['x', '-a'],
  });
  expect(() => readOptions(['-ax'], spellings)).toThrow('unknown option -x');
  expect(() => readOptions(['-m'], spellings)).toThrow('-m needs a value');
});
