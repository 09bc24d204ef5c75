/** Calls that are not awaited must give what they give when each request waits for the answer to the one before. */

import { defineBackend, memory, overlay, volumeBackend } from '@cairnfs/backends';
import { fsError } from '@cairnfs/core';
import { createFs } from '@cairnfs/fs';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { confine } from '../confinement/scope.ts';
import { MemoryStore, openVolume } from '../index.ts';
import { Interpreter } from './interpreter.ts';
import { withoutSync } from './recording.ts';
import { sequences } from './sequence.ts';

// For a longer search: ORACLE_SEED=7 ORACLE_RUNS=1000 npm run unit -- oracle/unawaited
const seed = Number(process.env.ORACLE_SEED ?? 1);
const numRuns = Number(process.env.ORACLE_RUNS ?? 5);

const onMemory = () => overlay(memory(), memory());

/** Like a folder, it is given paths that have not been looked up. */
function withoutLinks() {
  const open = async (options) => {
    const driver = await memory().open({ ...options, sync: false });
    const call = (request) => (request.op === 'symlink' ? Promise.reject(fsError('ENOTSUP')) : driver.call(request));
    return { call, watch: (listener) => driver.watch(listener), close: () => driver.close() };
  };
  return defineBackend('plain', open, { hasLinks: false });
}

/** Sequences run in `/top`, and use the names `a`, `b`, `c` and `l`. */
const LAYOUTS = {
  'a mount that they never reach': { mounts: () => ({ '/m': memory() }) },
  'memory and an overlay': { mounts: () => ({ '/top/a': memory(), '/top/c': onMemory() }) },
  'a mount below implied directories': { mounts: () => ({ '/top/a/a': memory(), '/top/c/a/c': memory() }) },
  'the volume mounted in itself': { mounts: (volume) => ({ '/top/c': volumeBackend(volume) }) },
  'a mirror, and a backend with no links': {
    sync: 'mirror',
    mounts: () => ({ '/top/a': withoutLinks(), '/top/c': memory() }),
  },
  'a scope': { root: '/top', mounts: () => ({ '/top': onMemory(), '/top/a': memory() }) },
};

function oneByOne(driver) {
  let last = Promise.resolve();
  const call = (request) => {
    const answer = last.then(() => driver.call(request));
    last = answer.catch(() => {});
    return answer;
  };
  return { call };
}

async function outcomesOf({ mounts, root, sync }, first, burst, wrap) {
  const volume = await openVolume('v', { store: new MemoryStore(), uid: 9, gid: 9, sync });
  await volume.fs.promises.mkdir('/top');
  for (const [path, backend] of Object.entries(mounts(volume))) await volume.mount(path, backend);
  const fs = createFs(wrap(root ? confine(volume.driver, { root, readOnly: false }) : volume.driver));
  const interpreter = new Interpreter(fs, root ? '' : '/top');
  for (const call of first) await interpreter.run(call);
  const outcomes = await Promise.all(burst.map((call) => interpreter.run(call)));
  const tree = await interpreter.finish().catch(({ code }) => code);
  await volume.close();
  return { outcomes, tree };
}

async function compare(layout, first, burst) {
  const expected = await outcomesOf(layout, first, burst, oneByOne);
  expect(await outcomesOf(layout, first, burst, (driver) => driver)).toEqual(expected);
}

const call = (name, path, ...rest) => ({
  name,
  form: 'promise',
  args: [name === 'symlink' ? { target: path } : { path }, ...rest.map((value) => (value.path ? value : { value }))],
});

/** Large contents take time and tell nothing about order. A recursive `readdir` follows links, even round a cycle. */
const lighten = (calls) =>
  withoutSync(calls)
    .filter(({ name, args }) => name !== 'readdir' || !args[1].value.recursive)
    .map((each) => ({
      ...each,
      args: each.args.map((arg) => ('bytes' in arg ? { ...arg, bytes: arg.bytes % 50 } : arg)),
    }));

/** Few names and many dots, so that most paths lead through what another call of the burst makes or removes. */
const constant = (...values) => fc.constantFrom(...values);
const name = constant('a', 'b', 'b', 'c', 'l', 'l');
const spelling = fc
  .tuple(constant('', '', '', 'a/', 'c/', 'b/../', 'l/../', 'c/b/../../'), name, constant('', '', '', '', '/', '/..'))
  .map((parts) => parts.join(''));
const other = spelling.map((path) => ({ path }));
const crowded = fc.array(
  fc
    .oneof(
      fc.tuple(constant('mkdir'), name, constant(0o777, { recursive: true }, 0o600)),
      fc.tuple(constant('mkdir', 'rmdir', 'unlink', 'unlink', 'readdir', 'realpath', 'readFile'), spelling),
      fc.tuple(constant('rename', 'rename', 'symlink', 'link', 'copyFile'), spelling, other),
      fc.tuple(constant('appendFile'), spelling, constant('x', 'y')),
      fc.tuple(constant('rm'), spelling, constant({ force: true }, { force: true, recursive: true })),
      fc.tuple(constant('rm', 'rm', 'mkdir'), spelling, constant({ force: true, recursive: true })),
    )
    .map((parts) => call(...parts)),
  { minLength: 30, maxLength: 40 },
);
const copies = fc.array(
  fc.tuple(spelling, other).map((paths) => call('cp', ...paths, { recursive: true })),
  { maxLength: 2 },
);

const timeout = 60_000 + numRuns * 1000;

test.for(Object.keys(LAYOUTS))('random calls keep their order with %s', { timeout }, (title) =>
  fc.assert(
    fc.asyncProperty(sequences.map(lighten), crowded, copies, (mixed, dense, copying) => {
      const [first, rest] = [mixed.slice(0, 12), mixed.slice(12, 50)];
      return compare(LAYOUTS[title], first, [...dense, ...copying, ...rest]);
    }),
    { seed, numRuns, endOnFailure: !process.env.ORACLE_RUNS },
  ),
);

const FORCE = { force: true, recursive: true };

/** What is there first, and the burst. */
const RARE = {
  'rm through a directory that has just been made': [
    [call('writeFile', 'b', 'x')],
    [call('mkdir', 'd'), call('rm', 'd/../b', FORCE)],
  ],
  'rm of a link whose target has just been made': [
    [call('symlink', 'd', { path: 'l' })],
    [call('mkdir', 'd'), call('rm', 'l/', FORCE)],
  ],
  'rm through a link that leads through a directory which has just been made': [
    [call('writeFile', 'b', 'x'), call('symlink', 'd/..', { path: 'l' })],
    [call('mkdir', 'd'), call('rm', 'l/b', FORCE)],
  ],
  'a path through a directory that was replaced by one which had been a file': [
    [call('writeFile', 'b', 'x'), call('mkdir', 'd')],
    [call('unlink', 'b'), call('mkdir', 'b', 0o600), call('rename', 'b', { path: 'd' }), call('readdir', 'd/..')],
  ],
};

test.for(Object.keys(RARE))('%s keeps its place', async (title) => {
  for (const layout of Object.values(LAYOUTS)) await compare(layout, ...RARE[title]);
});
