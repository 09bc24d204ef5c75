// `npm run unit -- [path] [Vitest's options]`: unit tests alone. They need no build.
import { runVitest } from './vitest.js';

process.exitCode = runVitest(process.argv.slice(2)) ? 0 : 1;
