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
}
