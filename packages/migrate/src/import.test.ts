import { memory } from '@cairnfs/backends';
import { MemoryStore, openVolume } from '@cairnfs/cairnfs';
import { fsError } from '@cairnfs/core';
import { expect, onTestFinished, test } from 'vitest';
import { importFiler, importFilerRecords, importLightningFS, isNothingToImport } from './index.ts';

const TIME = 1_500_000_000_123;

/** Records in Filer's layout. The browser tests have Filer itself write them. */
class Records {
  values = new Map();
  getObject = async (key) => this.values.get(key);
  getBuffer = this.getObject;

  constructor() {
    this.values.set('00000000-0000-0000-0000-000000000000', { rnode: '/' });
    this.directory('/');
  }

  name(path, id) {
    const at = path.lastIndexOf('/');
    const listing = this.values.get(`data ${path.slice(0, at) || '/'}`);
    Object.defineProperty(listing, path.slice(at + 1), { value: { id }, enumerable: true });
  }

  #node(path, fields) {
    this.values.set(path, { data: `data ${path}`, size: 0, atime: TIME - 1, mtime: TIME, xattrs: {}, ...fields });
    if (path !== '/') this.name(path, path);
  }

  directory(path, fields) {
    this.values.set(`data ${path}`, {});
    this.#node(path, { type: 'DIRECTORY', ...fields });
  }

  file(path, content, fields) {
    const data = typeof content === 'string' ? new TextEncoder().encode(content) : content;
    this.values.set(`data ${path}`, data.buffer);
    this.#node(path, { type: 'FILE', size: data.length, ...fields });
  }

  symlink(path, data, typed) {
    this.#node(path, { type: 'SYMLINK', data, symlink_relpath: typed });
  }
}

async function open(options = {}) {
  const volume = await openVolume('v', { store: new MemoryStore(), ...options });
  onTestFinished(() => volume.close());
  return [volume, volume.fs.promises];
}

const run = (volume, records, options) => importFilerRecords(volume, 'old', records, options);
const paths = (problems) => problems.map(({ path }) => path);

/** More than one batch: /a/0 to /a/519, and then what a test adds. */
function manyFiles() {
  const records = new Records();
  records.directory('/a');
  for (let index = 0; index < 520; index++) records.file(`/a/${index}`, `old ${index}`);
  return records;
}

async function interrupt(volume, records) {
  const stop = new AbortController();
  const onProgress = ({ done }) => done > 0 && stop.abort(new Error('stopped'));
  await expect(run(volume, records, { signal: stop.signal, onProgress })).rejects.toThrow('stopped');
}

test('links, modes, owners, times and attributes come in, under the target directory', async () => {
  const records = new Records();
  records.directory('/d', { permissions: 0o40500, uid: 5, xattrs: { kind: 'folder' } });
  records.file('/d/__proto__', 'text', { permissions: 0o4751, uid: 7, gid: 8, xattrs: { tags: ['x', 1] } });
  records.name('/hard', '/d/__proto__');
  records.symlink('/absolute', '/hard');
  records.symlink('/d/relative', '/hard', '../hard');
  records.symlink('/d/moved', '/hard', 'hard');
  records.symlink('/climbing', '/hard', '../../hard');
  const [volume, fs] = await open();
  expect(await run(volume, records, { to: 'x/y/' })).toEqual({
    files: 2,
    directories: 1,
    symlinks: 4,
    bytes: 4,
    damaged: [],
    skipped: [],
    unlisted: 0,
  });
  const times = { atimeMs: TIME - 1, mtimeMs: TIME };
  const { ino } = await fs.stat('/x/y/d/__proto__');
  expect(await fs.stat('/x/y/hard')).toMatchObject({ ino, nlink: 2, mode: 0o104751, uid: 7, gid: 8, ...times });
  expect(await fs.stat('/x/y/d')).toMatchObject({ mode: 0o40500, uid: 5, ...times });
  expect(await fs.stat('/x/y')).toMatchObject(times);
  expect(await fs.lstat('/x/y/absolute')).toMatchObject(times);
  expect([await fs.getxattr('/x/y/hard', 'tags'), await fs.getxattr('/x/y/d', 'kind')]).toEqual([['x', 1], 'folder']);
  const links = ['absolute', 'd/relative', 'd/moved', 'climbing'].map((name) => fs.readlink(`/x/y/${name}`));
  expect(await Promise.all(links)).toEqual(['/x/y/hard', '../hard', '/x/y/hard', '/x/y/hard']);
});

test('a user other than root imports into read-only directories, and owns the files', async () => {
  const records = new Records();
  records.directory('/d', { permissions: 0o444 });
  records.directory('/d/e', { permissions: 0o555 });
  records.file('/d/e/f', 'text', { permissions: 0o400, xattrs: { a: 1 } });
  const [volume, fs] = await open({ uid: 9, gid: 9 });
  expect(await run(volume, records)).toMatchObject({ files: 1, damaged: [] });
  expect(await fs.stat('/d')).toMatchObject({ mode: 0o40444, mtimeMs: TIME });
  await fs.chmod('/d', 0o700);
  expect(await fs.stat('/d/e')).toMatchObject({ mode: 0o40555, mtimeMs: TIME });
  expect(await fs.stat('/d/e/f')).toMatchObject({ mode: 0o100400, uid: 9, size: 4 });
});

test('damaged entries are reported by path, and the rest comes in', async () => {
  const records = new Records();
  for (const path of ['/d', '/unlisted']) records.directory(path);
  for (const path of ['/sound', '/no-content', '/no-node', '/not-bytes']) records.file(path, 'text');
  records.file('/short', 'te', { size: 4 });
  records.file('/padded', 'text', { size: 2 });
  records.file('/attributes', 'text', { xattrs: { big: 'x'.repeat(70_000), map: new Map(), fine: 1 } });
  records.file(`/${'é'.repeat(128)}`, 'text');
  records.symlink('/nul', '/a\0b');
  records.name('/d/cycle', '/d');
  records.name('/twin', '/d');
  records.name('/d/..', '/sound');
  for (const key of ['data /no-content', '/no-node', 'data /unlisted']) records.values.delete(key);
  records.values.set('data /not-bytes', { a: 1 });
  const [volume, fs] = await open();
  const result = await run(volume, records);
  expect(paths(result.damaged)).toEqual([
    '/attributes',
    '/attributes',
    '/d/..',
    '/d/cycle',
    '/no-content',
    '/no-node',
    '/not-bytes',
    '/nul',
    '/short',
    '/twin',
    '/unlisted',
    `/${'é'.repeat(128)}`,
  ]);
  expect(await fs.readdir('/')).toEqual(['attributes', 'd', 'padded', 'short', 'sound', 'twin', 'unlisted']);
  const texts = ['/sound', '/short', '/padded'].map((path) => fs.readFile(path, 'utf8'));
  expect(await Promise.all(texts)).toEqual(['text', 'te', 'te']);
  expect([await fs.readlink('/twin'), await fs.listxattr('/attributes')]).toEqual(['/d', ['fine']]);
  expect(await run(volume, records)).toEqual(result);
});

test('a run after an interruption finishes the job, and undoes nothing that the user did meanwhile', async () => {
  const records = manyFiles();
  for (const path of ['/gone', '/linked']) {
    records.directory(path);
    records.file(`${path}/file`, 'old');
  }
  for (const path of ['/taken', '/z']) records.file(path, 'old');
  records.name('/a/last', '/a/0');
  records.values.delete('data /a/10');
  const [volume, fs] = await open();
  await interrupt(volume, records);
  expect(await fs.readdir('/')).toEqual(['a', 'gone', 'linked']);
  expect(await fs.stat('/a/last')).toMatchObject({ nlink: 2 });
  await fs.writeFile('/a/0', 'new');
  await fs.unlink('/a/1');
  await fs.writeFile('/taken', 'new');
  await fs.rmdir('/gone');
  await fs.rename('/linked', '/elsewhere');
  await fs.symlink('/elsewhere', '/linked');

  const result = await run(volume, records);
  expect(paths(result.skipped)).toEqual(['/gone/file', '/linked/file', '/taken']);
  expect([paths(result.damaged), result.files]).toEqual([['/a/10'], 521]);
  const texts = () => Promise.all(['/a/0', '/a/99', '/taken', '/z'].map((path) => fs.readFile(path, 'utf8')));
  expect(await texts()).toEqual(['new', 'old 99', 'new', 'old']);
  expect([(await fs.readdir('/a')).length, await fs.readdir('/elsewhere')]).toEqual([519, []]);

  await run(volume, records, { again: true });
  expect([await fs.readFile('/a/1', 'utf8'), ...(await texts())]).toEqual(['old 1', 'new', 'old 99', 'new', 'old']);
  expect((await run(volume, records, { overwrite: true })).skipped).toEqual([]);
  expect(await texts()).toEqual(['old 0', 'old 99', 'old', 'old']);
  expect(await fs.readdir('/elsewhere')).toEqual([]);
});

test('a read that fails stops the import and is not taken for damage', async () => {
  const records = new Records();
  records.file('/file', 'text');
  const [volume] = await open();
  const failing = { getObject: records.getObject, getBuffer: () => Promise.reject(new Error('offline')) };
  await expect(run(volume, failing)).rejects.toThrow('offline');
  expect(await run(volume, records)).toMatchObject({ files: 1, damaged: [] });
});

test('handles that import at once bring each entry in once', async () => {
  const [records, store] = [manyFiles(), new MemoryStore()];
  const handles = await Promise.all([open({ store }), open({ store })]);
  for (const result of await Promise.all(handles.map(([volume]) => run(volume, records)))) {
    expect(result).toMatchObject({ files: 520, skipped: [] });
  }
  expect(await handles[0][1].stat('/a')).toMatchObject({ mtimeMs: TIME });
});

test('a file larger than a batch comes in whole, also after a run that died while writing it', async () => {
  const records = new Records();
  const data = Buffer.alloc(17 * 2 ** 20, 'abcdefg');
  records.file('/large', data);
  records.name('/second', '/large');
  const [volume, fs] = await open();
  const dying = {
    transaction: (action) => volume.transaction(action),
    fs: { promises: { getxattr: fs.getxattr, writeFile: () => Promise.reject(new Error('died')) } },
  };
  await expect(run(dying, records)).rejects.toThrow('died');
  await run(volume, records);
  expect(await fs.readdir('/')).toEqual(['large', 'second']);
  expect(await fs.stat('/large')).toMatchObject({ nlink: 2, mtimeMs: TIME, mode: 0o100644 });
  expect(await fs.stat('/')).toMatchObject({ mtimeMs: TIME });
  expect(data.equals(await fs.readFile('/second'))).toBe(true);
});

test.for([{ durability: 'deferred' }, { sync: 'mirror' }])(
  'a large file that does not fit stops the import, also with %o',
  async (options) => {
    const records = new Records();
    records.file('/large', Buffer.alloc(16 * 2 ** 20 + 1, 'abcdefg'));
    const inner = new MemoryStore();
    let isFull = true;
    const isLarge = ({ claim, changes }) =>
      [claim, ...(changes?.puts ?? [])].some(([, value]) => value.length > 50_000);
    const write = (given) => (isFull && isLarge(given) ? Promise.reject(fsError('ENOSPC')) : inner.write(given));
    const [volume, fs] = await open({ ...options, store: { read: (all) => inner.read(all), write, close() {} } });
    await expect(run(volume, records)).rejects.toMatchObject({ code: 'ENOSPC' });
    isFull = false;
    await run(volume, records);
    expect([await fs.readdir('/'), (await fs.stat('/large')).size]).toEqual([['large'], 16 * 2 ** 20 + 1]);
  },
);

test('a mount in the way stops the import, and a handle without it finishes the job', async () => {
  const [records, store] = [new Records(), new MemoryStore()];
  records.directory('/tmp');
  records.file('/tmp/file', 'text');
  const [mounted] = await open({ store, mounts: { '/tmp': memory() } });
  await expect(run(mounted, records)).rejects.toThrow(/EXDEV.*the mount at \/tmp/);
  expect(await run((await open({ store }))[0], records)).toMatchObject({ files: 1, skipped: [] });
});

test('more problems than the volume remembers are all reported by the run that meets them', async () => {
  const records = manyFiles();
  for (let index = 0; index < 520; index++) records.values.delete(`data /a/${index}`);
  const [volume] = await open();
  const [first, second] = [await run(volume, records), await run(volume, records)];
  expect([first.damaged.length, first.unlisted]).toEqual([520, 0]);
  expect(second.damaged.length + second.unlisted).toBe(520);
});

test('bad arguments and a missing source are refused, and change nothing', async () => {
  const [volume, fs] = await open();
  await expect(importFiler(fs, 'local')).rejects.toThrow('a volume from openVolume');
  await expect(importFiler(volume)).rejects.toMatchObject({ code: 'ERR_INVALID_ARG_TYPE' });
  await expect(importLightningFS(volume, 'fs', { dir: '/x' })).rejects.toThrow('may have only to,');
  await expect(importFiler(volume, 'local', { to: '/x' })).rejects.toSatisfy(isNothingToImport);
  expect([await fs.readdir('/'), await fs.listxattr('/')]).toEqual([[], []]);
  await fs.writeFile('/file', '');
  await expect(run(volume, new Records(), { to: '/file' })).rejects.toMatchObject({ code: 'EEXIST' });
});

test('a ledger that names another file as staged is refused, and the file stays', async () => {
  const [volume, fs] = await open();
  await run(volume, new Records());
  await fs.writeFile('/mine', 'kept');
  const [name] = await fs.listxattr('/');
  await fs.setxattr('/', name, { ...(await fs.getxattr('/', name)), staged: { key: '1/big', name: '/mine' } });
  await expect(run(volume, new Records(), { again: true })).rejects.toMatchObject({ code: 'EIO' });
  expect(await fs.readFile('/mine', 'utf8')).toBe('kept');
});

test.each([{}, { again: true }])('an import with %o that is aborted from a timer has changed nothing', async (more) => {
  const records = new Records();
  records.file('/a', 'text');
  const [volume, fs] = await open();
  const stop = new AbortController();
  const importing = run(volume, records, { ...more, signal: stop.signal });
  setTimeout(() => stop.abort(new Error('stopped')));
  await expect(importing).rejects.toThrow('stopped');
  expect([await fs.readdir('/'), await fs.listxattr('/')]).toEqual([[], []]);
});

test('an import that is aborted while it reads the last names does not start over', async () => {
  const records = new Records();
  records.file('/a', 'text');
  const [volume, fs] = await open();
  await run(volume, records);
  await fs.unlink('/a');
  const stop = new AbortController();
  const getObject = (key) => (key === '/a' && stop.abort(new Error('stopped')), records.getObject(key));
  const stopping = { getObject, getBuffer: records.getBuffer };
  await expect(run(volume, stopping, { again: true, signal: stop.signal })).rejects.toThrow('stopped');
  await run(volume, records);
  expect(await fs.readdir('/')).toEqual([]);
});
