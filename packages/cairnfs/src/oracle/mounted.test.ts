import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { defineBackend, memory } from '@cairnfs/backends';
import { openMirror } from '@cairnfs/engine';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { MountingDriver } from '../mounting.ts';
import { withBoth } from './local.js';
import { record, replay } from './recording.ts';
import { sequences } from './sequence.ts';
import { runCases, titlesFor } from './table.ts';

// For a longer search: ORACLE_ALL=1 ORACLE_SEED=7 ORACLE_RUNS=1000 npm run unit -- oracle/mounted
const seed = Number(process.env.ORACLE_SEED ?? 1);
const numRuns = Number(process.env.ORACLE_RUNS ?? 10);

const [, TOP] = fs.realpathSync(tmpdir()).split('/');

/** The files are in a mount, so an absolute link leaves it and comes back. Without `confines` the table does more itself. */
const mountedOn = (traits) => async (store, user) => {
  const driver = new MountingDriver(await memory().open({ sync: true }), {});
  await driver.mount(
    `/${TOP}`,
    defineBackend('mirror', () => openMirror(store, user), traits),
  );
  return driver;
};

const KINDS = [{ confines: true }, { confines: false }];

test.each(KINDS)('random calls in a mount with %o do as node:fs does', { timeout: 60_000 + numRuns * 500 }, (traits) =>
  fc.assert(
    fc.asyncProperty(sequences, (calls) =>
      withBoth(async (ours, root) => {
        expect(await replay(ours, root, await record(fs, root, calls))).toBeUndefined();
      }, mountedOn(traits)),
    ),
    { seed, numRuns },
  ),
);

const call = (name, ...args) => ({ name, form: 'promise', args });
const LONG = 'n'.repeat(256);
const RARE = [
  call('rename', { path: 'none/a' }, { path: `${LONG}/a` }),
  call('rename', { path: LONG }, { path: 'none/a' }),
  call('stat', { path: `${LONG}/.` }),
  call('symlink', { target: 'none' }, { path: 'l' }),
  call('mkdir', { path: './l/' }, { value: { recursive: true } }),
];

test('of two things that are wrong with a call, a mount reports the one that node:fs does', () =>
  withBoth(async (ours, root) => {
    const recording = await record(fs, root, RARE);
    expect(recording.steps).toHaveLength(RARE.length);
    expect(await replay(ours, root, recording)).toBeUndefined();
  }, mountedOn({})));

test.each(titlesFor('promise').filter((title) => process.env.ORACLE_ALL || ['cp', 'mkdir'].includes(title)))(
  '%s, carried out by the table in steps, does as node:fs does',
  { timeout: 60_000 },
  (title) =>
    withBoth(
      async (ours, root) =>
        expect(await runCases(ours, root, 'promise', title)).toEqual(await runCases(fs, root, 'promise', title)),
      mountedOn({}),
    ),
);
