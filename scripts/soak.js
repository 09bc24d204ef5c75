// `npm run soak -- [rounds] [first]`: closes, crashes, freezes and kills a writing tab, and prints the counts.
import { runPlaywright } from './browser.js';
import { runNode } from './run.js';

const [rounds = '200', first = '0'] = process.argv.slice(2);
if (/^[1-9]\d*$/.test(rounds) && /^\d+$/.test(first)) {
  const env = { ...process.env, CAIRNFS_SOAK_ROUNDS: rounds, CAIRNFS_SOAK_FIRST: first };
  const built = runNode(['scripts/build.js', '--no-types']);
  process.exitCode = built && runPlaywright(['test', 'crashes.spec.ts'], { env }) ? 0 : 1;
} else {
  console.error('Usage: npm run soak -- [number of rounds] [number of the first round]');
  process.exitCode = 2;
}
