// The last step of .ci/run: adds up what `npm test` and `npm run test:all -- --only-wider` have counted.
import { results } from './project.js';
import { sumTallies } from './tally.js';

console.log('\n== total');
process.exitCode = sumTallies(results, ['basic', 'wider']).conclude();
