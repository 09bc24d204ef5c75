import { setTimeout as sleep } from 'node:timers/promises';
import { crash, isLeaseHeld, killAndRestart, openIn, workerOf } from './fixtures/tabs.ts';
import { installWorkloads, WORKLOADS } from './fixtures/workloads.ts';
import { browserName } from './harness/browser-name.ts';
import { expect, openApp, test } from './harness/index.ts';

/** A freeze takes Chromium's debugger, and WebKit does not say which process is a tab's. */
const FAULTS = {
  chromium: ['closed', 'crashed', 'frozen', 'killed'],
  firefox: ['closed', 'crashed', 'killed'],
  webkit: ['closed', 'killed'],
}[browserName];
/** `npm run soak` sets these. Sixteen rounds in a row pair every fault with every workload. */
const ROUNDS = Number(process.env.CAIRNFS_SOAK_ROUNDS ?? 8);
const FIRST = Number(process.env.CAIRNFS_SOAK_FIRST ?? 0);

async function openTab(profile, server) {
  const tab = await openApp(profile, server);
  await openIn(tab);
  await tab.evaluate(installWorkloads);
  return tab;
}

/** Has a tab write without a pause, and resolves at a random moment of one of its writes. */
async function startWriting(tab, workload, from) {
  const writer = { acknowledged: 0, failure: undefined };
  const started = performance.now();
  const first = new Promise((resolve) =>
    tab.on('console', (message) => message.text() === 'acknowledged 1' && resolve()),
  );
  tab.on('console', (message) => (writer.acknowledged += message.text().startsWith('acknowledged') ? 1 : 0));
  tab.on('pageerror', (error) => (writer.failure = error));
  await tab.evaluate((given) => void (globalThis.writing = writeUntilStopped(...given)), [workload, from]);
  await first;
  await sleep(Math.random() * Math.max(200, performance.now() - started));
  return writer;
}

/** Freezes a writer while it holds the lease, writes past it, and lets it go on. */
async function freezeAndThaw(victim, writer, witness) {
  const worker = await workerOf(victim);
  for (await worker.freeze(); !(await isLeaseHeld(witness)); await worker.freeze()) await worker.thaw();
  const delay = await witness.evaluate(async () => {
    const started = performance.now();
    await step('append', 0);
    const waited = performance.now() - started;
    await step('transaction');
    return waited;
  });
  const { acknowledged } = writer;
  await worker.thaw();
  await expect.poll(() => writer.failure ?? writer.acknowledged > acknowledged, { timeout: 30_000 }).toBe(true);
  const done = await victim.evaluate(() => ((globalThis.isStopped = true), writing));
  await victim.close();
  return { delay, done };
}

test(`a tab that is ${FAULTS.slice(0, -1).join(', ')} or killed in mid-write loses and tears nothing`, async ({
  profile,
  server,
}) => {
  test.setTimeout(60_000 + ROUNDS * 20_000);
  const faults = Object.fromEntries(FAULTS.map((fault) => [fault, 0]));
  const delays = { closed: [], crashed: [], frozen: [] };
  let writes = 0;
  let witness = await openTab(profile, server);
  let counts = await witness.evaluate(() => readCounts());

  for (let round = FIRST; round < FIRST + ROUNDS; round++) {
    const fault = FAULTS[round % FAULTS.length];
    const workload = WORKLOADS[(round + (round >> 2)) % 4];
    const victim = await openTab(profile, server);
    const writer = await startWriting(victim, workload, counts[workload]);
    const expected = { ...counts };

    if (fault === 'frozen') {
      const { delay, done } = await freezeAndThaw(victim, writer, witness);
      delays.frozen.push(delay);
      expected[workload] += done;
      expected.transaction++;
    } else {
      if (fault === 'killed') {
        await killAndRestart(profile);
        witness = await openTab(profile, server);
      } else {
        await (fault === 'closed' ? victim.close() : crash(victim));
      }
      const started = performance.now();
      await witness.evaluate(() => step('append', 0));
      delays[fault]?.push(performance.now() - started);
      expected[workload] += writer.acknowledged;
    }
    expected.append++;

    const what = `round ${round}: ${fault} during ${workload} writes`;
    counts = await witness.evaluate(() => readCounts());
    expect(writer.failure, what).toBeUndefined();
    expect(counts[workload], what).toBeGreaterThanOrEqual(expected[workload]);
    // A tab that died may have stored more than it lived to say.
    expect(counts, what).toEqual(fault === 'frozen' ? expected : { ...expected, [workload]: counts[workload] });
    expect(await witness.evaluate(() => volume.check()), what).toMatchObject({ ok: true, problems: [] });
    faults[fault]++;
    writes += writer.acknowledged;
  }

  if (!process.env.CAIRNFS_SOAK_ROUNDS) return;
  console.log(`${ROUNDS} faults:`, faults, `\n${writes} acknowledged writes, none lost; no torn file; check() clean`);
  for (const [fault, waits] of Object.entries(delays).filter(([, { length }]) => length > 0)) {
    const sorted = waits.map(Math.round).toSorted((a, b) => a - b);
    console.log(`Next write after a ${fault} tab: median ${sorted[sorted.length >> 1]} ms, most ${sorted.at(-1)} ms`);
  }
});
