// Each command runs in GNU coreutils, on node:fs, and on a volume. They must fail alike and leave the same tree.
import { spawnSync } from 'node:child_process';
import nodeFs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { MemoryStore, openVolume } from '@cairnfs/cairnfs';
import { afterAll, expect, test } from 'vitest';
import { Shell } from './index.ts';

const scratch = nodeFs.realpathSync(nodeFs.mkdtempSync(join(tmpdir(), 'cairnfs-shell-')));
afterAll(() => nodeFs.rmSync(scratch, { recursive: true }));
const volume = await openVolume('v', { store: new MemoryStore(), sync: 'mirror' });
afterAll(() => volume.close());

const OLD = 1_000_000;
const FILES = ['f', 'g', 'd/a', 'd/sub/b', 'd/__proto__', 'into/d/a', 'into/d/kept', 'into/f', 'clash/d', 'other/f'];
const LINKS = { lf: 'f', ld: 'd', nowhere: 'missing', 'd/up': '../f', 'loop/self': '.', 'into/d/up': 'kept' };

function plant(fs, top) {
  for (const name of ['d/sub', 'into/d', 'empty', 'loop', 'clash/f', 'other'])
    fs.mkdirSync(join(top, name), { recursive: true });
  for (const name of FILES) fs.writeFileSync(join(top, name), `from ${name}`);
  for (const [name, target] of Object.entries(LINKS)) fs.symlinkSync(target, join(top, name));
  fs.linkSync(join(top, 'g'), join(top, 'g2'));
  fs.linkSync(join(top, 'd/a'), join(top, 'd/sub/a2'));
  fs.chmodSync(join(top, 'g'), 0o600);
  fs.chmodSync(join(top, 'd/sub'), 0o700);
  for (const name of [...FILES, 'd', 'd/sub']) fs.utimesSync(join(top, name), OLD, OLD);
  return top;
}

function picture(fs, top, name = '', into = {}) {
  const path = join(top, name);
  const stats = fs.lstatSync(path);
  const facts = `${stats.mode.toString(8)}${stats.mtimeMs === OLD * 1000 ? ' old' : ''}`;
  if (stats.isSymbolicLink()) into[name] = `-> ${fs.readlinkSync(path)}`;
  else if (stats.isFile()) into[name] = `${facts} ${stats.nlink} ${fs.readFileSync(path, 'utf8')}`;
  else into[name] = facts;
  if (stats.isDirectory()) for (const inner of fs.readdirSync(path)) picture(fs, top, join(name, inner), into);
  return into;
}

const FLAGS = {
  '-r': { recursive: true },
  '-L': { dereference: true },
  '-P': { dereference: false },
  '-n': { noClobber: true },
  '-T': { noTargetDirectory: true },
  '--preserve=all': { preserve: true },
};

async function inShell(fs, top, line) {
  const [command, ...words] = line.split(' ');
  const options = Object.assign({}, ...words.map((word) => FLAGS[word]));
  const paths = words.filter((word) => !word.startsWith('-'));
  const sh = new Shell(fs);
  await sh.cd(top);
  return sh[command](paths.slice(0, -1), paths.at(-1), options).then(
    () => 'ok',
    (error) => error.code,
  );
}

/** As if every directory were a device of its own. */
const acrossDevices = (fs) => ({
  promises: {
    ...fs.promises,
    async rename(from, to) {
      if (from.includes('/.partial-')) return fs.promises.rename(from, to);
      throw Object.assign(new Error('EXDEV'), { code: 'EXDEV' });
    },
  },
});

const CASES = {
  ok: `cp f new, cp f g, cp f empty, cp f empty/, cp f into, cp f ld, cp g lf, cp lf new, cp -P lf new, cp -P lf g,
    cp f g empty, cp -r d new, cp -r d new/, cp -r d/ new, cp -r d empty, cp -r d into, cp -r d/. empty, cp -r ld new,
    cp -r ld/ new, cp -r -L ld new, cp -r -L d into, cp -r -T d into/d, cp -r loop new, cp -r nowhere new,
    cp -r d/sub other/f empty, cp -r -n d into, cp --preserve=all f new, cp --preserve=all f g, cp --preserve=all g lf,
    cp -r --preserve=all d new, cp -r --preserve=all d into, cp -r -n --preserve=all d into,
    mv f new, mv f g, mv f into, mv f ld, mv f lf, mv lf new, mv ld empty, mv nowhere new, mv d new, mv d/ new/,
    mv d empty, mv -T d empty, mv loop new, mv f d empty`,
  ENOENT: `cp missing new, cp f missing/new, cp -r d missing/new, cp nowhere new, cp f nowhere, cp f g missing,
    cp missing f empty, mv missing new, mv f missing/new, mv missing f empty`,
  ENOTDIR: `cp f new/, cp f/ new, cp f g/, cp f g lf, cp -r d f, cp -r d clash, cp -r -T d ld, mv d f, mv f new/,
    mv ld/ new, mv d clash`,
  EISDIR: 'cp d new, cp ld new, cp f clash, cp -T f empty, mv f clash, mv -T f empty',
  EINVAL: `cp f f, cp f ., cp g g2, cp f lf, cp lf f, cp -P lf f, cp -r d ., cp -T f g empty, mv f f, mv g g2, mv lf f,
    mv d d/sub, mv d ld`,
  EEXIST: 'cp f other/f empty, mv f other/f empty',
  ENOTEMPTY: 'mv d into',
  EBUSY: 'mv d/. empty',
};
const cases = Object.entries(CASES).flatMap(([code, lines]) => lines.split(/,\s+/).map((line) => [line, code]));

test.for(cases)('%s: %s', async ([line, code]) => {
  const fresh = (fs) => plant(fs, join(nodeFs.mkdtempSync(join(scratch, 'case-')), 'top'));
  const [command, ...words] = line.split(' ');
  const cwd = fresh(nodeFs);
  const { status } = spawnSync(command, words, { cwd });
  expect(status).toBe(code === 'ok' ? 0 : 1);
  const expected = picture(nodeFs, cwd);
  const subjects = [[nodeFs], [volume.fs], ...(command === 'mv' ? [[volume.fs, acrossDevices(volume.fs)]] : [])];
  for (const [fs, given = fs] of subjects) {
    const top = fresh(fs);
    expect(await inShell(given, top, line)).toBe(code);
    expect(picture(fs, top)).toEqual(expected);
  }
});

test.for([
  [['d'], {}],
  [['d', '-a'], { all: true }],
  [['.', '-d0'], { maxDepth: 0 }],
  [['f', 'g', 'g2', 'ld', 'd/sub', 'd', 'd'], {}],
  [['ld/'], {}],
  [['ld', 'lf', 'loop', '-L'], { dereference: true }],
  [['f', 'lf', 'g', 'g2', '--apparent-size'], { apparentSize: true }],
])('du %j', async ([words, options]) => {
  const cwd = plant(nodeFs, nodeFs.mkdtempSync(join(scratch, 'du-')));
  // Which name a file counts under depends on the order of the listing, so these two share a directory.
  nodeFs.unlinkSync(join(cwd, 'd/sub/a2'));
  if (!options.all) nodeFs.linkSync(join(cwd, 'd/a'), join(cwd, 'd/a2'));
  nodeFs.writeFileSync(join(cwd, 'd/sub/large'), Buffer.alloc(100_000, 1));
  const { stdout } = spawnSync('du', ['-B1', '-c', ...words], { cwd, encoding: 'utf8' });
  const lines = stdout
    .trim()
    .split('\n')
    .map((line) => line.split('\t'));
  const sh = new Shell(nodeFs);
  await sh.cd(cwd);
  const { total, entries } = await sh.du(
    words.filter((word) => !word.startsWith('-')),
    options,
  );
  expect(total).toBe(Number(lines.pop()[0]));
  expect(entries.map(({ path, size }) => `${path} ${size}`).sort()).toEqual(
    lines.map(([size, path]) => `${join(cwd, path).replace(/\/$/, '')} ${size}`).sort(),
  );
});

test.for([[[]], [['-L']]])('find %j', async ([flags]) => {
  const top = plant(nodeFs, nodeFs.mkdtempSync(join(scratch, 'find-')));
  nodeFs.unlinkSync(join(top, 'loop/self'));
  const args = [...flags, top, '-type', 'd', '-printf', '%p/\\n', '-o', '-print'];
  const expected = spawnSync('find', args, { encoding: 'utf8' }).stdout.trim().split('\n');
  expect((await new Shell(nodeFs).find(top, { dereference: flags.length > 0 })).sort()).toEqual(expected.sort());
});
