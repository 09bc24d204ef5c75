// `npm run pnpm -- <arguments>`: the project's pnpm, for those who have none installed.
import { runPnpm } from './install.js';

process.exitCode = runPnpm(process.argv.slice(2)) ? 0 : 1;
