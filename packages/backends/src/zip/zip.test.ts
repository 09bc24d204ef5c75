import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { isFsError } from '@cairnfs/core';
import * as fc from 'fast-check';
import { afterAll, describe, expect, test } from 'vitest';
import { driverContract } from '../contract/contract.ts';
import { LARGE, Probe, sameBytes, TREE, writing } from '../contract/probe.ts';
import { memory } from '../memory.ts';
import { overlay } from '../overlay/overlay.ts';
import { zip } from './zip.ts';

const scratch = fs.mkdtempSync(`${tmpdir()}/cairnfs-zip-`);
afterAll(() => fs.rmSync(scratch, { recursive: true }));

const source = `${scratch}/source`;
fs.mkdirSync(source);
for (const [path, content] of TREE) {
  if (content) fs.writeFileSync(`${source}/${path}`, content);
  else fs.mkdirSync(`${source}/${path}`);
}
const HUGE = Buffer.concat(Array.from({ length: 36 }, (_, at) => LARGE.subarray(at)));
fs.writeFileSync(`${scratch}/huge`, HUGE);

let count = 0;
function infoZip(cwd, ...given) {
  const file = `${scratch}/${count++}.zip`;
  execFileSync('zip', ['-q', file, ...given], { cwd });
  return fs.readFileSync(file);
}

const PYTHON = `
import os, warnings, zipfile as z
warnings.simplefilter('ignore')
def make(name, *entries, method=z.ZIP_DEFLATED):
    with z.ZipFile('../' + name + '.zip', 'w', method) as out:
        for entry, content in entries: out.writestr(entry, content)
def link(name):
    info = z.ZipInfo(name)
    info.external_attr = 0o120777 << 16
    return info
with z.ZipFile('../python.zip', 'w', z.ZIP_DEFLATED) as out:
    for top, folders, files in os.walk('.'):
        for name in folders + files: out.write(os.path.join(top, name))
make('small', ('top/a/b.txt', 'b' * 99), ('./top/c', 'old'), ('top/c', 'new'), ('top\\\\d\\\\e', 'e'), (link('top/l'), 'a'))
make('up', ('fine', ''), ('a/../../evil', ''))
make('absolute', ('/etc/evil', ''))
make('backslash', ('..\\\\evil', ''))
make('through', (link('out'), '..'), ('out/evil', ''))
make('bzip2', ('a', 'a'), method=z.ZIP_BZIP2)
make('empty')
`;
execFileSync('python3', ['-c', PYTHON], { cwd: source, env: { ...process.env, PYTHONUTF8: '1' } });
const python = (name) => fs.readFileSync(`${scratch}/${name}.zip`);
const mounted = async (...given) => new Probe(await zip(...given).open());
const reading = (file) => ({ op: 'readFile', file, flags: 0 });

describe.each([
  ['Python', python('python')],
  ['zip, stored and with zip64', infoZip(source, '-r0', '-fz', '.')],
  ['zip, into a pipe', execFileSync('zip', ['-qr', '-', '.'], { cwd: source })],
])('the contract, on an archive from %s', (_maker, archive) => {
  for (const { name, run } of driverContract({ capabilities: [], create: () => zip(new Blob([archive])) }))
    test(name, run);
});

test('has the modes, times and links of the files, and links do not lead out of a confinement', async () => {
  const top = `${scratch}/linked`;
  fs.mkdirSync(`${top}/site`, { recursive: true, mode: 0o750 });
  fs.writeFileSync(`${top}/secret`, 'secret', { mode: 0o600 });
  fs.writeFileSync(`${top}/site/run`, 'run', { mode: 0o755 });
  fs.utimesSync(`${top}/site/run`, 1e9, 1e9 + 1);
  const links = { near: 'run', up: '../secret', absolute: '/secret', parent: '..', loop: 'loop' };
  for (const [name, target] of Object.entries(links)) fs.symlinkSync(target, `${top}/site/${name}`);
  const probe = await mounted(infoZip(top, '-ry', '.'));
  for (const path of ['/site', '/secret', '/site/run', '/site/up']) {
    expect((await probe.stat(path, false)).mode).toBe(fs.lstatSync(top + path).mode);
  }
  expect((await probe.stat('/site/near')).mtimeMs).toBe(1e12 + 1000);
  await probe.refuses(reading('/site/loop'), 'ELOOP');
  for (const name of ['up', 'absolute', 'parent/secret']) {
    const path = `/site/${name}`;
    await probe.holds(path, 'secret');
    await probe.refuses({ op: 'openVersion', path, beneath: '/site', maxBytes: 99 }, 'EXDEV');
    await probe.refuses({ op: 'statBeneath', path, beneath: '/site' }, 'EXDEV');
    await probe.refuses({ ...reading(`/${name}`), chroot: { root: '/site', readOnly: false } }, 'ENOENT');
  }
  await probe.refuses({ op: 'readdir', path: '/site/parent', beneath: '/site' }, 'EXDEV');
  await probe.refuses({ ...reading('/secret'), chroot: { root: '/site/parent', readOnly: false } }, 'ENOTDIR');
});

test('implies directories, takes the last of two entries, and strips leading names', async () => {
  const probe = await mounted(python('small'), { strip: 1 });
  expect(await probe.list('/', true)).toEqual(['a', 'c', 'd', 'l', 'a/b.txt', 'd/e']);
  await probe.holds('/c', 'new');
  await probe.holds('/l/b.txt', 'b'.repeat(99));
  expect(await (await mounted(python('empty'))).list('/')).toEqual([]);
});

test('reads names in another encoding', async () => {
  const archive = Buffer.from(
    infoZip(source, 'empty').toString('latin1').replaceAll('empty', '\x93\xfa\x96\x7bx'),
    'latin1',
  );
  expect(await (await mounted(archive, { encoding: 'shift_jis' })).list('/')).toEqual(['日本x']);
});

test.each([
  ['a name that climbs', python('up'), /EINVAL.*"a\/\.\.\/\.\.\/evil" would lie outside/],
  ['an absolute name', python('absolute'), /EINVAL.*"\/etc\/evil" would lie outside/],
  ['a name that climbs by backslash', python('backslash'), /EINVAL.*"\.\.\/evil" would lie outside/],
  ['a name below a link', python('through'), /EINVAL.*"out\/evil"/],
  ['a truncated archive', python('python').subarray(0, -30), /EINVAL.*truncated/],
  ['a password', infoZip(source, '-r', '-P', 'word', '.'), /ENOKEY.*password/],
  ['what is no zip', Buffer.from('<html>'), /EMEDIUMTYPE.*not a zip/],
])('refuses %s', (_what, archive, message) => expect(zip(archive).open()).rejects.toThrow(message));

test('names a method that it lacks, a limit, and a bad argument', async () => {
  await expect((await mounted(python('bzip2'))).call(reading('/a'))).rejects.toThrow(/ENOTSUP.*bzip2/);
  await expect(mounted(python('small'), { maxEntries: 2 })).rejects.toThrow(/E2BIG/);
  expect(() => zip('a.zip')).toThrow(/"archive".*a Blob/);
  expect(() => zip(new Blob(), { strip: -1 })).toThrow(/options.strip/);
  expect(() => zip(new Blob(), { encoding: 'none' })).toThrow(/options.encoding/);
});

describe.each(['-0', '-1'])('a large entry from zip %s', (level) => {
  const archive = infoZip(scratch, level, 'huge');
  const read = (probe, fd, length, position) => probe.call({ op: 'read', fd, length, position });

  test('is read at any position', async () => {
    const probe = await mounted(archive);
    const fd = await probe.open('/huge');
    for (const position of [0, 10, 3_000_000, 3_000_001, 70_000, HUGE.length - 5, HUGE.length]) {
      sameBytes(await read(probe, fd, 100_000, position), HUGE.subarray(position, position + 100_000));
    }
    expect(HUGE.equals(await probe.call(reading('/huge')))).toBe(true);
  });

  test('fails its last read if the CRC is wrong, however often that is tried', async () => {
    const damaged = Buffer.from(archive);
    damaged[damaged.lastIndexOf('PK\x01\x02') + 16] ^= 1;
    const probe = await mounted(damaged);
    const fd = await probe.open('/huge');
    await read(probe, fd, 4_000_000, null);
    for (const _ of [1, 2]) await expect(read(probe, fd, 4_000_000, null)).rejects.toThrow(/"huge" fails its CRC/);
    await expect(probe.call(reading('/huge'))).rejects.toThrow(/CRC/);
  });
});

test('reads only what it is asked for, and says when the archive has gone', async () => {
  const file = `${scratch}/lazy.zip`;
  fs.writeFileSync(file, infoZip(scratch, '-0', 'huge', 'source/hello.txt'));
  const blob = await fs.openAsBlob(file);
  let total = 0;
  const slice = (start, end) => ((total += end - start), blob.slice(start, end));
  const probe = await mounted({ size: blob.size, arrayBuffer() {}, slice });
  await probe.holds('/source/hello.txt', 'Hello, world');
  await probe.read(await probe.open('/huge'), 10, 4_000_000);
  expect(total).toBeLessThan(70_000);
  fs.truncateSync(file, 10);
  await expect(probe.call(reading('/huge'))).rejects.toThrow(/ESTALE.*changed or removed/);
});

test('damage gives a system error or a file that the archive had, never other bytes', async () => {
  const whole = python('small');
  const damage = fc.array(fc.tuple(fc.nat(whole.length - 1), fc.nat(255)), { minLength: 1, maxLength: 4 });
  function clean(error) {
    const isClean = isFsError(error) ? error.code !== 'EIO' : error.code === 'ERR_FS_FILE_TOO_LARGE';
    expect(isClean, String(error)).toBe(true);
  }
  const property = fc.asyncProperty(damage, async (edits) => {
    const archive = Buffer.from(whole);
    for (const [at, byte] of edits) archive[at] = byte;
    const probe = await mounted(archive).catch(clean);
    for (const path of (await probe?.list('/', true).catch(clean)) ?? []) {
      const data = await probe.call(reading(path)).catch(clean);
      if (data) expect(['b'.repeat(99), 'old', 'new', 'e', 'a']).toContain(Buffer.from(data).toString());
    }
  });
  await fc.assert(property, { seed: 1, numRuns: Number(process.env.CAIRNFS_ZIP_RUNS ?? 150) });
});

test('lies under an overlay', async () => {
  const probe = new Probe(await overlay(zip(python('small'), { strip: 1 }), memory()).open());
  await probe.call(writing('/l/b.txt', 'changed'));
  await probe.call({ op: 'rename', path: '/d', dest: '/moved' });
  await probe.call({ op: 'unlink', path: '/c' });
  expect(await probe.list('/', true)).toEqual(['a', 'l', 'moved', 'a/b.txt', 'moved/e']);
  await probe.holds('/a/b.txt', 'changed');
  await probe.driver.close();
});
