import fs from 'node:fs';
import { openEngine, openMirror } from '@cairnfs/engine';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { isConfined } from './confinement.ts';
import { withBoth } from './local.js';
import { record, replay, withoutSync } from './recording.ts';
import { sequences } from './sequence.ts';

// For a longer search: ORACLE_SEED=7 ORACLE_RUNS=5000 npx vitest run oracle/sequence
const seed = Number(process.env.ORACLE_SEED ?? 1);
const numRuns = Number(process.env.ORACLE_RUNS ?? 150);

const compare = (calls, openDriver) =>
  withBoth(async (ours, root) => {
    const recording = await record(fs, root, openDriver === openMirror ? calls : withoutSync(calls));
    expect(await replay(ours, root, recording)).toBeUndefined();
    return recording;
  }, openDriver);

test.each([
  ['the engine', openEngine, seed],
  ['a mirror', openMirror, seed + 1],
])(
  'random call sequences on %s give the results, errors and trees that node:fs gives',
  { timeout: 60_000 + numRuns * 500 },
  async (_title, openDriver, ownSeed) => {
    const called = new Set();
    const succeeded = new Set();
    const property = fc.asyncProperty(sequences, async (calls) => {
      for (const { name } of calls) called.add(name);
      for (const { call, outcome } of (await compare(calls, openDriver)).steps)
        if ('result' in outcome) succeeded.add(call.name);
    });
    await fc.assert(property, { seed: ownSeed, numRuns });
    expect(succeeded).toEqual(called);
  },
);

/** Sequences that a short random search seldom finds. The first argument of each call is a path. */
const RARE = {
  'a copy takes the owner, mode and times of an empty file': [
    ['writeFile', 'a', ''],
    ['chown', 'a', -1, 4321],
    ['chmod', 'a', 0o6755],
    ['utimes', 'a', 5, 6],
    ['copyFile', 'a', { path: 'b' }],
  ],
  'a copy of a set-ID file': [
    ['writeFile', 'a', 'x'],
    ['chmod', 'a', 0o6755],
    ['copyFile', 'a', { path: 'b' }],
  ],
  'mkdir -p through a dangling link': [
    ['symlink', 'missing', { path: 'l' }],
    ['mkdir', 'l/a/b', { recursive: true }],
  ],
  'listing a tree with a directory that cannot be searched': [
    ['mkdir', 'a/b/c', { recursive: true }],
    ['chmod', 'a/b', 0o444],
    ['readdir', 'a', { recursive: true }],
  ],
};

test.each(Object.keys(RARE))('%s agrees with node:fs', async (title) => {
  for (const form of ['promise', 'callback', 'sync']) {
    const calls = RARE[title].map(([name, path, ...rest]) => ({
      name,
      form,
      args: [{ path }, ...rest.map((value) => (value.path ? value : { value }))],
    }));
    await compare(calls, openMirror);
  }
});

test('a call that would leave its directory is left out', () =>
  withBoth(async (_ours, outer) => {
    const root = `${outer}/root`;
    fs.mkdirSync(`${root}/a/b`, { recursive: true });
    for (const [name, target] of Object.entries({ up: '../..', top: `${root}/`, out: outer, deep: 'b' })) {
      fs.symlinkSync(target, `${root}/a/${name}`);
    }
    const allows = (name, path, value) => isConfined(fs, root, { name, form: 'sync', args: [{ path }, { value }] });
    const escapes = ['../x', 'a/up/x', 'a/up', 'a/top/../x', 'a/out/x', 'missing/../../x', 'a/deep/../../../x', 'a/..'];
    expect(escapes.filter((path) => allows('mkdir', path))).toEqual([]);
    expect(allows('readdir', 'a', { recursive: true })).toBe(false);
    expect(['a/deep/../../x', 'a/top/x'].filter((path) => !allows('mkdir', path))).toEqual([]);
  }));
