import nodeFs from 'node:fs';
import { tmpdir } from 'node:os';
import { MemoryStore, openVolume } from '@cairnfs/cairnfs';
import { describe, expect, onTestFinished, test } from 'vitest';
import { Shell } from './index.ts';

async function onVolume() {
  const volume = await openVolume('v', { store: new MemoryStore() });
  onTestFinished(() => volume.close());
  await volume.fs.promises.mkdir('/top');
  return [volume.fs, '/top'];
}

async function onNode() {
  const top = nodeFs.realpathSync(nodeFs.mkdtempSync(`${tmpdir()}/cairnfs-shell-`));
  onTestFinished(() => nodeFs.rmSync(top, { recursive: true }));
  return [nodeFs, top];
}

/** A shell in a directory that holds `files`. A text that starts with `>` is a link's target. */
async function start(open, files = {}) {
  const [fs, top] = await open();
  const sh = new Shell(fs);
  await sh.cd(top);
  for (const [name, text] of Object.entries(files)) {
    await sh.mkdirp(`${name}/..`);
    const path = `${top}/${name}`;
    await (text.startsWith('>') ? fs.promises.symlink(text.slice(1), path) : fs.promises.writeFile(path, text));
  }
  const found = async (options) => (await sh.find('.', options)).map((path) => path.slice(top.length + 1));
  return { sh, top, fs: fs.promises, found };
}

const failure = (promise) => promise.then(() => 'no error').catch((error) => error.code);
const withCalls = (fs, calls) => new Shell({ promises: { ...fs, ...calls } });

describe.for([
  ['a volume', onVolume],
  ['node:fs', onNode],
])('on %s', ([, open]) => {
  test('a command takes a callback or gives a promise, in the directory of the time of the call', async () => {
    const { sh, top } = await start(open, { a: '1', 'd/a': '2' });
    const called = (name, ...args) => new Promise((resolve) => sh[name](...args, (...values) => resolve(values)));
    const { cat } = sh.promises;
    expect(await Promise.all([called('cd', 'd'), called('cat', 'a')])).toEqual([[null], [null, '1']]);
    expect([sh.pwd(), await cat(['a', '../a'])]).toEqual([`${top}/d`, '2\n1']);
    expect((await called('cd', 'a'))[0].code).toBe('ENOTDIR');
    expect(await failure(sh.cd('missing'))).toBe('ENOENT');
    expect(sh.pwd()).toBe(`${top}/d`);
  });

  test('bad arguments are refused before anything is done', async () => {
    const { sh, found } = await start(open, { a: '1', b: '2' });
    const calls = [sh.rm('', { recursive: true }), sh.rm(), sh.cp([], 'b'), sh.mv('a', 'b', { noclobber: true })];
    expect(new Set(await Promise.all(calls.map(failure)))).toEqual(new Set(['EINVAL']));
    const mistyped = [sh.mv(['a', 1], '.'), sh.rm('a', { force: 'no' }), sh.touch('c', { date: new Date(NaN) })];
    expect(new Set(await Promise.all(mistyped.map(failure)))).toEqual(new Set(['ERR_INVALID_ARG_TYPE']));
    expect([await found(), await sh.cat(['a', 'b'])]).toEqual([['', 'a', 'b'], '1\n2']);
  });

  test('touch sets times and keeps content', async () => {
    const { sh, fs, top, found } = await start(open, { a: 'kept' });
    await Promise.all([sh.touch('a', { date: 0 }), sh.touch('b', { date: new Date(5000) })]);
    await sh.touch('c', { updateOnly: true });
    expect((await sh.ls('.')).map(({ mtimeMs, size }) => [mtimeMs, size])).toEqual([
      [0, 4],
      [5000, 0],
    ]);
    await sh.touch('a');
    expect((await fs.stat(`${top}/a`)).mtimeMs).toBeGreaterThan(5000);
    expect(await found()).toEqual(['', 'a', 'b']);
  });

  test('rm removes a link and not what it leads to', async () => {
    const { sh, found } = await start(open, { 'd/a': '', link: '>d', 'e/link': '>../d' });
    expect([await failure(sh.rm('d')), await failure(sh.rm('missing'))]).toEqual(['ENOTEMPTY', 'ENOENT']);
    await sh.rm('missing', { force: true });
    await Promise.all(['link/', 'e'].map((path) => sh.rm(path, { recursive: true })));
    expect(await found()).toEqual(['', 'd/', 'd/a']);
  });

  test('tempDir makes what TMP names, unless a file is there', async () => {
    const { sh, top } = await start(open, { a: '' });
    sh.env.set('TMP', 'x/y');
    expect([await sh.tempDir(), await sh.ls('x/y')]).toEqual([`${top}/x/y`, []]);
    sh.env.set('TMP', 'a');
    expect(await failure(sh.tempDir())).toBe('ENOTDIR');
  });

  test('link cycles end, and links that lead nowhere are listed', async () => {
    const { sh, found } = await start(open, { 'a/to': '>../b', 'b/to': '>../a', me: '>me', none: '>missing' });
    expect(await found()).toEqual(['', 'a/', 'a/to', 'b/', 'b/to', 'me', 'none']);
    expect((await found({ dereference: true })).join(' ')).toBe(' a/ a/to/ a/to/to/ b/ b/to/ b/to/to/ me none');
    const [to] = await sh.ls('a', { recursive: true, dereference: true });
    expect([to.isDirectory(), to.contents.map(({ name, contents }) => [name, contents])]).toEqual([
      true,
      [['to', undefined]],
    ]);
    expect((await sh.ls('a', { recursive: true }))[0].isSymbolicLink()).toBe(true);
    expect(await failure(sh.cp('a', 'copy', { recursive: true, dereference: true }))).toBe('ELOOP');
    expect(await failure(sh.cp('a', 'a/to/to/copy', { recursive: true }))).toBe('EINVAL');
    expect(await found({ name: 'copy' })).toEqual([]);
  });

  test('find waits for exec, and skips what exec has removed', async () => {
    const { sh, found } = await start(open, { 'a/junk/junk/x': '', 'b/junk': '', c: '' });
    const remove = (path) => sh.rm(path, { recursive: true });
    expect(await found({ name: 'junk', exec: remove })).toEqual(['a/junk/', 'b/junk']);
    expect(await found()).toEqual(['', 'a/', 'b/', 'c']);
    await expect(found({ exec: (_, next) => setTimeout(next, 0, new Error('stop')) })).rejects.toThrow('stop');
  });

  test('exec gives what a command calls back with, or throws', async () => {
    const { sh } = await start(open, {
      echo: '#!/bin/js\ncallback(null, [fs, args])',
      late: "return Promise.reject(new Error('late'))",
      bad: '}{',
    });
    const [fs, args] = await sh.exec('echo', ['x']);
    expect([fs === sh.fs, args]).toEqual([true, ['x']]);
    await expect(sh.exec('late')).rejects.toThrow('late');
    await expect(sh.exec('bad')).rejects.toThrow(/ in '.*\/bad'/);
  });

  test('noClobber keeps what is there', async () => {
    const { sh } = await start(open, { a: '1', b: '2' });
    for (const name of ['cp', 'mv']) await sh[name]('a', 'b', { noClobber: true });
    expect(await sh.cat(['a', 'b'])).toBe('1\n2');
  });

  test.for([
    ['the destination fills up', 'ENOSPC', () => Promise.reject(Object.assign(new Error(), { code: 'ENOSPC' }))],
    ['the source gains a file', 'EBUSY', (fs, from) => fs.writeFile(`${from}/late`, '')],
  ])('a move across devices loses nothing when %s', async ([, code, mishap]) => {
    const { fs, top, found } = await start(open, { 'd/a': '1' });
    const sh = withCalls(fs, {
      rename: () => Promise.reject(Object.assign(new Error(), { code: 'EXDEV' })),
      cp: (from, ...rest) => fs.cp(from, ...rest).then(() => mishap(fs, from)),
    });
    expect(await failure(sh.mv(`${top}/d`, `${top}/e`))).toBe(code);
    expect(await found()).toEqual(['', 'd/', 'd/a', ...(code === 'EBUSY' ? ['d/late'] : [])]);
  });
});

test('variables are copied, and may have any name', async () => {
  const env = JSON.parse('{ "__proto__": "a", "PATH": "/bin" }');
  const sh = new Shell(nodeFs, { env });
  sh.env.set('PATH', '/other');
  expect([...sh.env]).toEqual([
    ['TMP', '/tmp'],
    ['PATH', '/other'],
    ['__proto__', 'a'],
  ]);
  expect(env.PATH).toBe('/bin');
  expect(() => new Shell(nodeFs.promises)).toThrow('volume.fs');
});

test('the root is not emptied', async () => {
  const { sh } = await start(onVolume, { a: 'kept' });
  expect([await failure(sh.rm('/', { recursive: true })), await sh.cat('a')]).toEqual(['EBUSY', 'kept']);
});

test('preserve keeps owners and extended attributes', async () => {
  const { sh, fs } = await start(onVolume, { 'd/a': '' });
  await Promise.all([fs.setxattr('/top/d/a', 'tag', { n: 1 }), fs.chown('/top/d/a', 5, 6)]);
  await sh.cp('d', 'e', { recursive: true, preserve: true });
  expect(await fs.getxattr('/top/e/a', 'tag')).toEqual({ n: 1 });
  expect(await fs.stat('/top/e/a')).toMatchObject({ uid: 5, gid: 6 });
});

test('du enters a directory once, however many links lead to it', async () => {
  const links = Array.from({ length: 60 }, (_, at) => [`${at >> 1}/${at & 1}`, `>../${(at >> 1) + 1}`]);
  const { sh } = await start(onVolume, { ...Object.fromEntries(links), '30/a': 'four' });
  expect((await sh.du('0', { dereference: true, apparentSize: true })).total).toBe(4);
});

test('a tree is listed, copied and removed by one call each', async () => {
  const files = Array.from({ length: 40 }, (_, at) => [`d/${at % 4}/${at % 5}/${at}`, 'x']);
  const { fs } = await start(onVolume, Object.fromEntries(files));
  const calls = [];
  const noted = ['readdir', 'cp', 'copyFile', 'rm', 'unlink'].map((name) => [
    name,
    (...args) => (calls.push(name), fs[name](...args)),
  ]);
  const sh = withCalls(fs, Object.fromEntries(noted));
  await sh.cp('/top/d', '/top/e', { recursive: true });
  expect(await sh.find('/top/e')).toHaveLength(65);
  expect((await sh.du('/top/e', { apparentSize: true })).total).toBe(40);
  await sh.rm('/top/e', { recursive: true });
  expect(calls).toEqual(['cp', 'readdir', 'readdir', 'rm']);
});
