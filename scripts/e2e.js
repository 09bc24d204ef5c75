// `npm run e2e -- <spec> [Playwright's options]`: rebuilds without declarations, then runs the spec.
// With --types it builds them too, as package.spec.ts needs.
import { runPlaywright } from './browser.js';
import { runNode } from './run.js';

const args = process.argv.slice(2);
const built = runNode(['scripts/build.js', ...(args.includes('--types') ? [] : ['--no-types'])]);
process.exitCode = built && runPlaywright(['test', ...args.filter((arg) => arg !== '--types')]) ? 0 : 1;
