// `npm test`: installs what it needs, then runs every check and every test. A failure stops only what depends on it.
import { execFileSync } from 'node:child_process';
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { requireArchivers } from './archivers.js';
import { ensureChromium, runPlaywright } from './browser.js';
import { findFirefox } from './firefox.js';
import { install } from './install.js';
import { binOf, readJSON, root } from './project.js';
import { runNode } from './run.js';
import { countPlaywright, countVitest, Tally } from './tally.js';
import { runVitest } from './vitest.js';

const results = join(root, 'test-results');
const unitReport = join(results, 'unit.json');
const tally = new Tally();

function step(name, action, count) {
  console.log(`\n== ${name}`);
  return tally.step(name, action, count);
}

function checkTypes() {
  const tsc = binOf('typescript', { command: 'tsc' });
  // One import of a package that refers to Node's types would declare `process` for all of the browser's source.
  if (execFileSync(process.execPath, [tsc, '--listFilesOnly'], { cwd: root }).includes('/@types/node/')) {
    throw new Error("The browser's source can see Node's types. `npx tsc --explainFiles` shows through which import.");
  }
  return ['.', 'packages/vite'].map((project) => runNode([tsc, '--project', project])).every(Boolean);
}

async function checkImports() {
  // Loaded only now, since it needs an installed dependency.
  const { findExampleFaults, findImportFaults } = await import('./imports.js');
  const faults = [...findImportFaults(join(root, 'packages')), ...findExampleFaults(join(root, 'examples'))];
  if (faults.length > 0) throw new Error(faults.join('\n'));
}

function checkLockfile() {
  const address = /\b(tarball|registry): .*/.exec(readFileSync(join(root, 'pnpm-lock.yaml'), 'utf8'));
  if (address) throw new Error(`pnpm-lock.yaml must work with any registry, but records ${address[0]}`);
}

function runUnitTests() {
  return runVitest(['--allowOnly=false', '--reporter=default', '--reporter=json', `--outputFile.json=${unitReport}`]);
}

function browserStep(browser, prepare) {
  const report = join(results, `${browser}.json`);
  const env = { ...process.env, CAIRNFS_BROWSER: browser, PLAYWRIGHT_JSON_OUTPUT_FILE: report };
  const runTests = () => {
    prepare();
    return runPlaywright(['test', '--forbid-only', '--reporter=list,json'], { env });
  };
  return step(`tests in ${browser}`, runTests, () => countPlaywright(readJSON(report)));
}

async function testInBrowsers() {
  await browserStep('chromium', ensureChromium);
  // A setting that names no program fails the step.
  if (process.env.CAIRNFS_FIREFOX || findFirefox()) await browserStep('firefox', findFirefox);
  else console.log('\nNo Firefox was found, so its tests did not run. Put one on PATH, or set CAIRNFS_FIREFOX.');
}

rmSync(results, { recursive: true, force: true });
if (await step('install', install)) {
  await step('lockfile', checkLockfile);
  await step('programs', requireArchivers);
  await step('format', () => runNode([binOf('oxfmt'), '--check']));
  await step('lint', () => runNode([binOf('oxlint'), '--deny-warnings', '--report-unused-disable-directives']));
  await step('types', checkTypes);
  await step('imports', checkImports);
  const built = await step('build', () => runNode(['scripts/build.js']));
  if (built) {
    await step("the IDE's types", () =>
      runNode([binOf('typescript', { command: 'tsc' }), '--project', 'examples/ide']),
    );
    await step('docs', () => runNode(['scripts/docs.js']));
  }
  await step('unit tests', runUnitTests, () => countVitest(readJSON(unitReport)));
  if (built) await testInBrowsers();
}

if (tally.failed > 0) console.log(`\nFailed: ${tally.failedSteps.join(', ')}`);
console.log(`\n${tally.passed} passed, ${tally.failed} failed`);
process.exitCode = tally.failed > 0 ? 1 : 0;
