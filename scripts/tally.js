import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { readJSON } from './project.js';

/** Each of these reads a runner's JSON report. A skipped test has not passed, so it counts as failed. */
export const countVitest = (report) => ({
  passed: report.numPassedTests,
  failed: report.numTotalTests - report.numPassedTests,
});

export const countPlaywright = ({ stats }) => ({
  passed: stats.expected,
  failed: stats.unexpected + stats.flaky + stats.skipped,
});

/** Runs the steps of a test run and adds up their results. */
export class Tally {
  passed = 0;
  failed = 0;
  /** The names of the steps in which something failed. */
  failedSteps = [];

  /**
   * Runs one step and says whether it succeeded. `action` fails by throwing or by giving false.
   * With `count` the step counts as the tests that it ran, and otherwise as one.
   */
  async step(name, action, count) {
    let ok = false;
    let counts = { passed: 0, failed: 0 };
    try {
      const succeeded = (await action()) !== false;
      counts = count?.() ?? { passed: Number(succeeded), failed: 0 };
      ok = succeeded && counts.passed > 0 && counts.failed === 0;
    } catch (error) {
      console.error(error.message);
    }
    this.passed += counts.passed;
    if (!ok) {
      // A runner can fail with no test to blame: a file that does not load, say.
      this.failed += Math.max(1, counts.failed);
      this.failedSteps.push(name);
    }
    return ok;
  }

  /**
   * Runs `steps` in turn, but for those whose `needs` names a step that has not succeeded. A step that `isRepeated`
   * has been counted by an earlier run, so it counts only if it fails.
   */
  async run(steps) {
    const succeeded = new Set();
    for (const { name, needs, action, count, isRepeated } of steps) {
      if (needs && !succeeded.has(needs)) continue;
      console.log(`\n== ${name}`);
      if (!(await this.step(name, action, count))) continue;
      succeeded.add(name);
      if (isRepeated) this.passed--;
    }
  }

  /** Adds the results of another run. */
  add({ passed, failed, failedSteps }) {
    this.passed += passed;
    this.failed += failed;
    this.failedSteps.push(...failedSteps);
  }

  /** Prints the last lines of a run, and gives its exit code. */
  conclude() {
    if (this.failed > 0) console.log(`\nFailed: ${this.failedSteps.join(', ')}`);
    console.log(`\n${this.passed} passed, ${this.failed} failed`);
    return this.failed > 0 ? 1 : 0;
  }
}

/** Where the run called `name` leaves its tally. */
export const tallyFile = (folder, name) => join(folder, `tally-${name}.json`);

/** The sum of the tallies of these runs. A run that has left none did not finish, which counts as a failure. */
export function sumTallies(folder, names) {
  const total = new Tally();
  for (const name of names) {
    const file = tallyFile(folder, name);
    total.add(existsSync(file) ? readJSON(file) : { passed: 0, failed: 1, failedSteps: [`the ${name} run`] });
  }
  return total;
}
