// `npm run bench -- [options]`: installs, builds, and runs bench/run.js, which lists the options.
import { install } from './install.js';
import { runNode } from './run.js';

install();
const built = runNode(['scripts/build.js', '--no-types']);
process.exitCode = built && runNode(['bench/run.js', ...process.argv.slice(2)]) ? 0 : 1;
