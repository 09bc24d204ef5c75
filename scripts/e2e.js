// `npm run e2e -- <spec> [Playwright's options]`: rebuilds without declarations, then runs the spec.
import { runPlaywright } from './browser.js';
import { runNode } from './run.js';

const built = runNode(['scripts/build.js', '--no-types']);
process.exitCode = built && runPlaywright(['test', ...process.argv.slice(2)]) ? 0 : 1;
