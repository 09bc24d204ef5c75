import { expect, test } from 'vitest';
import { linearize } from './history.ts';

const put = (path, text) => ({ action: { id: text.charCodeAt(0), op: 'writeFile', path, how: 'replace', text } });
const wrote = (path, text) => ({ ...put(path, text), answer: 'done' });
const saw = (path, text) => ({ action: { id: 1, op: 'readFile', path }, answer: text ? `"${text}"` : 'ENOENT' });
const entry = (start, end, steps, more) => ({ tab: 'tab', start, end, steps, effect: 'applied', ...more });
const holds = (...entries) => linearize(entries).length === entries.length;

test('a read may miss a write that is under way, but not one that was acknowledged', () => {
  expect(holds(entry(1, 4, [wrote('/f', 'a')]), entry(2, 3, [saw('/f')]))).toBe(true);
  expect(holds(entry(1, 2, [wrote('/f', 'a')]), entry(3, 4, [saw('/f')]))).toBe(false);
});

test('a call in doubt may apply or not, but once seen it stays', () => {
  const doubt = entry(1, 9, [put('/f', 'a')], { effect: 'maybe' });
  expect(holds(doubt, entry(10, 11, [saw('/f')]))).toBe(true);
  expect(holds(doubt, entry(2, 3, [saw('/f')]), entry(4, 5, [saw('/f', 'a')]))).toBe(true);
  expect(holds(doubt, entry(2, 3, [saw('/f', 'a')]), entry(4, 5, [saw('/f')]))).toBe(false);
});

test('calls that overlap on one handle keep their order', () => {
  const first = entry(1, 4, [wrote('/f', 'a')]);
  const last = entry(5, 6, [saw('/f', 'a')]);
  expect(holds(first, entry(2, 3, [wrote('/f', 'b')]), last)).toBe(true);
  expect(holds(first, entry(2, 3, [wrote('/f', 'b')], { previous: first }), last)).toBe(false);
});

test('half of a transaction is never seen, nor any of one that was rolled back', () => {
  const steps = [wrote('/f', 'a'), wrote('/g', 'b')];
  const sawFirst = entry(2, 3, [saw('/f', 'a')]);
  expect(holds(entry(1, 9, steps), sawFirst, entry(4, 5, [saw('/g', 'b')]))).toBe(true);
  expect(holds(entry(1, 9, steps), sawFirst, entry(4, 5, [saw('/g')]))).toBe(false);
  expect(holds(entry(1, 9, steps, { effect: 'none' }), sawFirst)).toBe(false);
});
