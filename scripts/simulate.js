// `npm run simulate -- [count] [--from <seed>]` runs seeded schedules on every core, at low priority.
// `npm run simulate -- --seed <seed>` runs one, and prints all that is known of a failure.
import { mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, setPriority, tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';
import { root } from './project.js';

const PROGRESS_EVERY = 10_000;

async function runShare({ bundle, from, end, stride }) {
  const { newTally, simulate } = await import(pathToFileURL(bundle));
  const tally = newTally();
  // Stack traces take a tenth of the time, and only a run of one seed shows them.
  if (end - from > stride) Error.stackTraceLimit = 0;
  for (let seed = from; seed < end; seed += stride) {
    const failure = await simulate(seed, tally).then(
      () => undefined,
      (error) => error.message,
    );
    parentPort.postMessage({ seed, failure });
  }
  parentPort.postMessage({ tally });
}

function readArguments() {
  const options = { seed: { type: 'string' }, from: { type: 'string' } };
  const { values, positionals } = parseArgs({ options, allowPositionals: true });
  const from = Number(values.seed ?? values.from ?? 1);
  const count = values.seed === undefined ? Number(positionals[0] ?? 100_000) : 1;
  if (Number.isSafeInteger(from) && Number.isSafeInteger(count) && count > 0) return { from, count };
  console.error('Usage: npm run simulate -- [count] [--from <seed>] | --seed <seed>');
  return process.exit(2);
}

async function makeBundle(outDir) {
  const { build } = await import('vite');
  const ssr = join(root, 'packages/engine/src/simulation/index.ts');
  const rolldownOptions = { output: { entryFileNames: 'simulation.mjs' } };
  await build({ root, logLevel: 'error', ssr: { noExternal: true }, build: { ssr, outDir, rolldownOptions } });
  return join(outDir, 'simulation.mjs');
}

async function runAll(bundle, { from, count }) {
  const stride = Math.min(count, availableParallelism());
  const started = Date.now();
  const totals = {};
  let [done, failed] = [0, 0];
  const status = () => `${done} schedules, ${failed} failed, in ${Math.round((Date.now() - started) / 1000)} s`;
  const share = (first) =>
    new Promise((resolve, reject) => {
      const worker = new Worker(new URL(import.meta.url), {
        workerData: { bundle, from: first, end: from + count, stride },
      });
      let running = first;
      worker.on('message', ({ seed, failure, tally }) => {
        for (const [event, times] of Object.entries(tally ?? {})) totals[event] = (totals[event] ?? 0) + times;
        if (tally) return resolve();
        running = seed + stride;
        if (failure) failed++;
        if (failure) console.error(count === 1 ? failure : failure.split('\n')[0]);
        if (++done % PROGRESS_EVERY === 0 && done < count) console.log(status());
      });
      worker.on('error', (cause) => reject(new Error(`seed ${running} threw outside any call`, { cause })));
    });
  await Promise.all(Array.from({ length: stride }, (_, index) => share(from + index)));
  if (count > 1) for (const [event, times] of Object.entries(totals)) console.log(String(times).padStart(10), event);
  console.log(status());
  return failed === 0;
}

if (isMainThread) {
  const range = readArguments();
  setPriority(19);
  const folder = mkdtempSync(join(tmpdir(), 'cairnfs-simulation-'));
  try {
    process.exitCode = (await runAll(await makeBundle(folder), range)) ? 0 : 1;
  } finally {
    rmSync(folder, { recursive: true });
  }
} else {
  await runShare(workerData);
}
