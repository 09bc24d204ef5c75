// `npm run bench -- [--browser firefox] [--runs 5] [--suites files,git] [--contenders cairnfs,zenfs] [--limit 60]`
import { mkdirSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus, totalmem } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { root } from '../scripts/project.js';
import { startBrowser } from './browser.js';
import { chart } from './chart.js';
import { PEERS, report } from './report.js';
import { buildSite, startOrigin } from './site.js';

const SUITES = {
  files: ['cairnfs', 'deferred', 'encrypted', ...PEERS, 'indexeddb'],
  tree: ['cairnfs', 'encrypted', ...PEERS],
  git: ['cairnfs', 'encrypted', ...PEERS, 'memory'],
  archive: ['cairnfs', ...PEERS],
  snapshot: ['cairnfs'],
  serve: ['cairnfs'],
  scale: ['cairnfs'],
  large: ['cairnfs'],
};

const text = (value) => ({ type: 'string', default: value });
const { values: options } = parseArgs({
  options: {
    browser: text('chromium'),
    runs: text('3'),
    suites: text(Object.keys(SUITES).join()),
    contenders: text(Object.values(SUITES).join()),
    // Seconds that a peer gets for one page load. One that needs more sits the suite out from then on.
    limit: text('60'),
  },
});

const suites = options.suites.split(',');
const unknown = suites.find((suite) => !Object.hasOwn(SUITES, suite));
if (unknown !== undefined)
  throw new Error(`There is no suite '${unknown}'. They are ${Object.keys(SUITES).join(', ')}`);

/** Each run gives every contender a turn, and a different one goes first. */
const jobs = Array.from({ length: Number(options.runs) }, (_, run) =>
  suites.flatMap((suite) => {
    const contenders = SUITES[suite].filter((contender) => options.contenders.split(',').includes(contender));
    return contenders.map((__, at) => ({ suite, contender: contenders[(at + run) % contenders.length] }));
  }),
).flat();

const files = await buildSite();
/** Figures by workload and contender, and why a contender left a suite. */
const results = { figures: {}, stops: [] };
let current;
let finish;
const finished = new Promise((resolve) => (finish = resolve));

function urlOf({ origin, suite, contender, phase }) {
  const limit = PEERS.includes(contender) ? options.limit : 0;
  return `${origin.url}/?${new URLSearchParams({ suite, contender, phase, limit })}`;
}

async function nextJob() {
  const isOut = (job) =>
    results.stops.some(({ suite, contender }) => suite === job.suite && contender === job.contender);
  while (jobs.length > 0 && isOut(jobs[0])) jobs.shift();
  if (jobs.length === 0) {
    finish();
    return 'about:blank';
  }
  current = { ...jobs.shift(), phase: 0, origin: await startOrigin(files, posts) };
  console.error(`${current.suite}: ${current.contender} (${jobs.length} to go)`);
  return urlOf(current);
}

const posts = {
  '/memory': () => browser.memory(),
  '/done'({ figures, stopped, isLast }) {
    const { suite, contender } = current;
    for (const [name, value] of Object.entries(figures)) ((results.figures[name] ??= {})[contender] ??= []).push(value);
    if (stopped) results.stops.push({ suite, contender, reason: stopped });
    if (stopped || isLast) return nextJob();
    current.phase++;
    return urlOf(current);
  },
};

const browser = startBrowser(options.browser, await nextJob());
for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, finish);
if (await Promise.race([finished.then(() => false), browser.exited])) console.error('The browser has exited.');
await browser.stop();

const machine = `${availableParallelism()} cores of ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GiB`;
console.log(`${browser.version}; ${machine}; ${options.runs} runs\n\n${report(results)}`);
const folder = join(root, 'test-results');
mkdirSync(folder, { recursive: true });
writeFileSync(join(folder, `bench-${options.browser}.json`), JSON.stringify(results));
writeFileSync(join(folder, `bench-${options.browser}.svg`), chart(results));
process.exit(jobs.length > 0 || results.stops.some(({ contender }) => !PEERS.includes(contender)) ? 1 : 0);
