// What `npm test` and `npm run test:all` do. This runs before any dependency is installed.
import { execFileSync } from 'node:child_process';
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { ensureArchivers } from './archivers.js';
import { ensureChromium, ensureFirefox, runPlaywright } from './browser.js';
import { install } from './install.js';
import { binOf, readJSON, results, root } from './project.js';
import { runNode } from './run.js';
import { countPlaywright, countVitest } from './tally.js';
import { runVitest } from './vitest.js';
import { ensureWebKit } from './webkit.js';

const unitReport = join(results, 'unit.json');
const runTsc = (project) => runNode([binOf('typescript', { command: 'tsc' }), '--project', project]);

function checkTypes() {
  const tsc = binOf('typescript', { command: 'tsc' });
  // One import of a package that refers to Node's types would declare `process` for all of the browser's source.
  if (execFileSync(process.execPath, [tsc, '--listFilesOnly'], { cwd: root }).includes('/@types/node/')) {
    throw new Error("The browser's source can see Node's types. `npx tsc --explainFiles` shows through which import.");
  }
  return ['.', 'packages/vite'].map(runTsc).every(Boolean);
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

/** The browser tests that CAIRNFS_BROWSER selects with `name`. `ensure` installs their browser. */
function browserStep(name, ensure) {
  const report = join(results, `${name}.json`);
  const env = { ...process.env, CAIRNFS_BROWSER: name, PLAYWRIGHT_JSON_OUTPUT_FILE: report };
  function action() {
    rmSync(report, { force: true });
    ensure();
    return runPlaywright(['test', '--forbid-only', '--reporter=list,json'], { env });
  }
  return { name: `tests in ${name}`, needs: 'build', action, count: () => countPlaywright(readJSON(report)) };
}

/** The steps of `npm test`. See `Tally.run` for their fields. The wider steps too rely on those that `prepares` marks. */
export const BASIC_STEPS = [
  { name: 'install', action: install, prepares: true },
  { name: 'lockfile', needs: 'install', action: checkLockfile },
  { name: 'programs', needs: 'install', action: ensureArchivers, prepares: true },
  { name: 'format', needs: 'install', action: () => runNode([binOf('oxfmt'), '--check']) },
  {
    name: 'lint',
    needs: 'install',
    action: () => runNode([binOf('oxlint'), '--deny-warnings', '--report-unused-disable-directives']),
  },
  { name: 'types', needs: 'install', action: checkTypes },
  { name: 'imports', needs: 'install', action: checkImports },
  { name: 'build', needs: 'install', action: () => runNode(['scripts/build.js']), prepares: true },
  { name: "the IDE's types", needs: 'build', action: () => runTsc('examples/ide') },
  { name: 'docs', needs: 'build', action: () => runNode(['scripts/docs.js']) },
  { name: 'unit tests', needs: 'install', action: runUnitTests, count: () => countVitest(readJSON(unitReport)) },
  browserStep('chromium', ensureChromium),
];

/** What `npm run test:all` adds. Each step installs the programs that it needs. */
export const WIDER_STEPS = [
  browserStep('chromium-sqlite', ensureChromium),
  browserStep('firefox', ensureFirefox),
  browserStep('webkit', ensureWebKit),
];
