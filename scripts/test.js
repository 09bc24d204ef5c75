// `npm test`, and with `--all` `npm run test:all`: installs what it needs, then runs the checks and the tests.
// `--only-wider` leaves out what `npm test` has run. A failure stops only what depends on it.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { results } from './project.js';
import { BASIC_STEPS, WIDER_STEPS } from './steps.js';
import { Tally, tallyFile } from './tally.js';

const preparations = BASIC_STEPS.filter((step) => step.prepares).map((step) => ({ ...step, isRepeated: true }));
const RUNS = {
  basic: BASIC_STEPS,
  all: [...BASIC_STEPS, ...WIDER_STEPS],
  wider: [...preparations, ...WIDER_STEPS],
};

const { values } = parseArgs({ options: { all: { type: 'boolean' }, 'only-wider': { type: 'boolean' } } });
const name = values['only-wider'] ? 'wider' : values.all ? 'all' : 'basic';
// The wider run adds to the results of the basic one.
rmSync(name === 'wider' ? tallyFile(results, name) : results, { recursive: true, force: true });

const tally = new Tally();
await tally.run(RUNS[name]);
mkdirSync(results, { recursive: true });
writeFileSync(tallyFile(results, name), JSON.stringify(tally));
process.exitCode = tally.conclude();
