import fs from 'node:fs';
import { tmpdir } from 'node:os';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { attempt, isConfined } from './confinement.ts';
import { comparable, COMPOUND, differsByDesign } from './differences.ts';
import { Interpreter } from './interpreter.ts';
import { sequences } from './sequence.ts';
import { openSubject } from './subject.ts';

// For a longer search: ORACLE_SEED=7 ORACLE_RUNS=5000 npx vitest run oracle/sequence
const seed = Number(process.env.ORACLE_SEED ?? 1);
const numRuns = Number(process.env.ORACLE_RUNS ?? 150);
const user = { uid: process.getuid(), gid: process.getgid(), umask: process.umask() };

async function inDirectory(work) {
  const root = fs.realpathSync(fs.mkdtempSync(`${tmpdir()}/cairnfs-`));
  try {
    await work(root);
  } finally {
    fs.rmSync(root, { recursive: true });
  }
}

function outline(path) {
  const stats = attempt(() => fs.lstatSync(path));
  const names = (stats?.isDirectory() && attempt(() => fs.readdirSync(path))) || [];
  return (
    JSON.stringify([path, stats?.mode, stats?.size, stats?.mtimeMs]) + names.map((name) => outline(`${path}/${name}`))
  );
}

async function compare(root, calls, succeeded) {
  const subject = await openSubject(root, user);
  const real = new Interpreter({ fs }, root);
  const ours = new Interpreter(subject, root);
  let tree;
  let ourTree;
  try {
    for (const call of calls) {
      if (!isConfined(fs, root, call) || differsByDesign(fs, root, call)) continue;
      const before = COMPOUND.has(call.name) && outline(root);
      const expected = await real.run(call);
      const actual = await ours.run(call);
      expect(comparable(call, actual, expected), JSON.stringify(call)).toEqual(comparable(call, expected, expected));
      if ('result' in expected) succeeded.add(call.name);
      else if (before && before !== outline(root)) return;
    }
  } finally {
    tree = await real.finish();
    ourTree = await ours.finish().finally(subject.close);
  }
  expect(ourTree).toEqual(tree);
}

test(
  'random call sequences give the results, errors and trees that node:fs gives',
  { timeout: 60_000 + numRuns * 500 },
  async () => {
    const called = new Set();
    const succeeded = new Set();
    const property = fc.asyncProperty(sequences, (calls) => {
      for (const { name } of calls) called.add(name);
      return inDirectory((root) => compare(root, calls, succeeded));
    });
    await fc.assert(property, { seed, numRuns });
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
    await inDirectory((root) => compare(root, calls, new Set()));
  }
});

test('a call that would leave its directory is left out', () =>
  inDirectory((outer) => {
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
