import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { KINDS, useKind } from './testing/handles.js';

/** Far more than fit between two turns of the event loop. */
const MOST_ROUNDS = 50_000;

/** A timer that is due at once. */
function startTimer() {
  const timer = { hasFired: false };
  setTimeout(() => (timer.hasFired = true));
  return timer;
}

const LOOPS = {
  writes: ({ fs }) => fs.promises.writeFile('/dir/file', 'new'),
  reads: ({ fs }) => fs.promises.stat('/dir/file'),
  failures: ({ fs }) => fs.promises.access('/dir/missing').catch(() => {}),
  callbacks: ({ fs }) => promisify(fs.readdir)('/dir'),
  flushes: (volume) => volume.flush(),
};

test.each(KINDS)('on %s, a timer fires during a loop of awaited calls', async (kind) => {
  const volume = await useKind(kind);
  for (const [name, call] of Object.entries(LOOPS)) {
    const timer = startTimer();
    for (let round = 0; round < MOST_ROUNDS && !timer.hasFired; round++) await call(volume);
    expect(timer.hasFired, name).toBe(true);
  }
});

test('a timer fires while a write gathers small chunks', async () => {
  const { fs } = await useKind('memory');
  let hasFired = false;
  function* chunks() {
    const timer = startTimer();
    for (let round = 0; round < 10 * MOST_ROUNDS && !timer.hasFired; round++) yield 'x';
    ({ hasFired } = timer);
  }
  await fs.promises.writeFile('/dir/file', chunks());
  expect(hasFired).toBe(true);
});

test('answers keep their order when the event loop turns between them', async () => {
  const { fs } = await useKind('mirror');
  const answered = [];
  let made = 0;
  async function loop(timer) {
    while (!timer.hasFired && made < MOST_ROUNDS) {
      const number = made++;
      await fs.promises.stat('/dir/file').then(() => answered.push(number));
    }
  }
  for (let turn = 0; turn < 3; turn++) await Promise.all(Array(5).fill(startTimer()).map(loop));
  expect(answered.findIndex((number, index) => number !== index)).toBe(-1);
});
