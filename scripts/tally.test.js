import { writeFileSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { folderWith } from './folder-with.js';
import { countPlaywright, countVitest, sumTallies, Tally, tallyFile } from './tally.js';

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

test('a failure stops only the steps that need it, and a repeated step counts only if it fails', async () => {
  vi.spyOn(console, 'log').mockReturnValue();
  const tally = new Tally();
  await tally.run([
    { name: 'install', action: () => true, isRepeated: true },
    { name: 'build', needs: 'install', action: () => false, isRepeated: true },
    { name: 'browser', needs: 'build', action: () => true, count: counts(100, 0) },
    { name: 'unit', needs: 'install', action: () => true, count: counts(7, 0) },
  ]);
  expect(tally).toMatchObject({ passed: 7, failed: 1, failedSteps: ['build'] });
});

test.each([
  [{ passed: 4, failed: 0, failedSteps: [] }, '7 passed, 0 failed', 0],
  [{ passed: 4, failed: 2, failedSteps: ['firefox'] }, '7 passed, 2 failed', 1],
  [undefined, '3 passed, 1 failed', 1],
])('with a second run of %j the last line is "%s"', (second, line, exitCode) => {
  const log = vi.spyOn(console, 'log').mockReturnValue();
  const folder = folderWith({});
  writeFileSync(tallyFile(folder, 'first'), JSON.stringify({ passed: 3, failed: 0, failedSteps: [] }));
  if (second) writeFileSync(tallyFile(folder, 'second'), JSON.stringify(second));
  expect(sumTallies(folder, ['first', 'second']).conclude()).toBe(exitCode);
  expect(log).toHaveBeenLastCalledWith(`\n${line}`);
});
