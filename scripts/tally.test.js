import { expect, test, vi } from 'vitest';
import { countPlaywright, countVitest, Tally } from './tally.js';

const crash = () => {
  throw new Error('crashed');
};
const counts = (passed, failed) => () => ({ passed, failed });

test.each([
  ['a check that passes counts as one pass', () => true, undefined, 1, 0],
  ['a check that fails counts as one failure', () => false, undefined, 0, 1],
  ['a check that throws counts as one failure', crash, undefined, 0, 1],
  ['a runner counts as its tests', () => false, counts(5, 2), 5, 2],
  ['a runner that fails with no failed test is a failure', () => false, counts(5, 0), 5, 1],
  ['a runner that ran no test is a failure', () => true, counts(0, 0), 0, 1],
  ['a runner that left no report is a failure', () => true, crash, 0, 1],
  ['a skipped unit test is a failure', () => true, () => countVitest({ numTotalTests: 3, numPassedTests: 2 }), 2, 1],
  [
    'a skipped or flaky browser test is a failure',
    () => true,
    () => countPlaywright({ stats: { expected: 4, unexpected: 0, flaky: 1, skipped: 1 } }),
    4,
    2,
  ],
])('%s', async (_, action, count, passed, failed) => {
  vi.spyOn(console, 'error').mockReturnValue();
  const tally = new Tally();
  expect(await tally.step('step', action, count)).toBe(failed === 0);
  expect(tally).toMatchObject({ passed, failed, failedSteps: failed ? ['step'] : [] });
});
