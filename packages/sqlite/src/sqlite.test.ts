import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { DatabaseSync } from 'node:sqlite';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { deleteVolume } from '@cairnfs/cairnfs';
import { fsError } from '@cairnfs/core';
import sqlite3InitModule from '@sqlite.org/sqlite-wasm';
import * as fc from 'fast-check';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { openVfs } from './index.ts';

const sqlite3 = await sqlite3InitModule();
sqlite3.config.warn = () => {};
let vfs, fs, folder;

beforeEach(async () => {
  vfs = await openVfs(sqlite3, 'v', { store: 'memory' });
  ({ fs } = vfs.volume);
  folder = mkdtempSync(join(tmpdir(), 'cairnfs-sqlite-'));
});

afterEach(async () => {
  vi.restoreAllMocks();
  await vfs.close();
  await deleteVolume('v');
  rmSync(folder, { recursive: true });
});

const open = (options = {}) => vfs.open('/db', { busyTimeout: 0, ...options });
const seeded = () => open().exec('CREATE TABLE t(a); INSERT INTO t VALUES (1)');
const values = (db) => db.selectValues('SELECT a FROM t');
const many = (count, value) =>
  `WITH RECURSIVE n(i) AS (VALUES (1) UNION ALL SELECT i + 1 FROM n WHERE i < ${count}) SELECT ${value} FROM n`;
const fail = (code) => () => {
  throw fsError(code);
};

/** What native SQLite reads in the file as it is now, once it has found it sound. */
function native(sql, path = '/db') {
  writeFileSync(join(folder, 'export'), fs.readFileSync(path));
  const db = new DatabaseSync(join(folder, 'export'));
  try {
    expect(db.prepare('PRAGMA integrity_check').get().integrity_check).toBe('ok');
    return db.prepare(sql).all().map(Object.values);
  } finally {
    db.close();
  }
}

test('random statements leave what they leave in native SQLite, in a file that it accepts', () => {
  const n = fc.integer({ min: 1, max: 40 });
  const statement = fc.oneof(
    { weight: 3, arbitrary: n.map((k) => `INSERT INTO t(b) ${many(k, `printf('%.*c', i * ${k * 7}, 'x')`)}`) },
    n.map((k) => `DELETE FROM t WHERE a % ${1 + (k % 4)} = 0`),
    n.map((k) => `UPDATE t SET b = b || '${k}' WHERE a % ${k} = 0`),
    fc.constantFrom('BEGIN', 'BEGIN', 'COMMIT', 'ROLLBACK', 'SAVEPOINT s', 'ROLLBACK TO s', 'RELEASE s', 'VACUUM'),
    fc.constantFrom(512, 4096, 65_536).map((size) => `PRAGMA page_size = ${size}; VACUUM`),
  );
  const settings = fc.subarray(['auto_vacuum = FULL', 'locking_mode = EXCLUSIVE', 'synchronous = OFF']);
  const journal = fc.constantFrom('DELETE', 'TRUNCATE', 'PERSIST', 'MEMORY', 'WAL');
  const statements = fc.array(statement, { minLength: 15, maxLength: 25 });
  const property = fc.property(settings, journal, statements, (pragmas, mode, list) => {
    const [ours, theirs] = [open(), new DatabaseSync(':memory:')];
    for (const pragma of [...pragmas, `journal_mode = ${mode}`, 'cache_size = 2', 'temp_store = FILE']) {
      ours.exec(`PRAGMA ${pragma}`);
    }
    for (const sql of ['CREATE TABLE t(a INTEGER PRIMARY KEY, b); CREATE INDEX i ON t(b)', ...list, 'COMMIT']) {
      const [outcome, expected] = [ours, theirs].map((db) => {
        try {
          return (db.exec(sql), 'done');
        } catch ({ message }) {
          return message
            .split(': ')
            .slice(db === ours ? 2 : 0)
            .join();
        }
      });
      expect(outcome, sql).toBe(expected);
    }
    ours.close();
    expect(native('SELECT * FROM t')).toEqual(theirs.prepare('SELECT * FROM t').all().map(Object.values));
    expect(fs.readdirSync('/')).toEqual(['db']);
    fs.unlinkSync('/db');
  });
  fc.assert(property, { seed: 1, numRuns: 12, endOnFailure: true });
}, 30_000);

test('the file holds only whole transactions, even while one has outgrown memory', () => {
  const db = seeded().exec(`PRAGMA cache_size = 10; BEGIN; INSERT INTO t ${many(10, 'zeroblob(1000000)')}`);
  const [token] = fs.readdirSync('/db-lock');
  expect(fs.statSync(`/db-lock/${token}/next`).size).toBeGreaterThan(8e6);
  expect(native('SELECT count(*) FROM t')).toEqual([[1]]);
  db.exec('COMMIT');
  expect(native('SELECT count(*) FROM t')).toEqual([[11]]);
  db.exec('DELETE FROM t; VACUUM');
  expect(fs.statSync('/db').size).toBe(2 * db.selectValue('PRAGMA page_size'));
});

test('a commit writes only the pages that changed, and keeps the link, the mode and the attributes', () => {
  seeded().exec(`INSERT INTO t ${many(500, 'zeroblob(2000)')}`);
  fs.symlinkSync('db', '/link');
  fs.chmodSync('/db', 0o600);
  fs.setxattrSync('/db', 'user.tag', { a: 1 });
  const writes = [vi.spyOn(fs, 'write'), vi.spyOn(fs, 'writeSync')];
  const db = vfs.open('link').exec('UPDATE t SET a = randomblob(2000) WHERE rowid IN (200, 400)');
  const page = db.selectValue('PRAGMA page_size');
  expect(writes.flatMap(({ mock }) => mock.calls).map((call) => call[3])).toEqual([page, page, page]);
  expect([fs.readlinkSync('/link'), fs.statSync('/db').mode & 0o777]).toEqual(['db', 0o600]);
  expect(fs.getxattrSync('/db', 'user.tag')).toEqual({ a: 1 });
  expect(db.selectValue("SELECT unixepoch('now')")).toBeGreaterThan(1.7e9);
});

test('commits made while the volume has much to store leave no call for later', async () => {
  const db = seeded();
  fs.writeFileSync('/large', new Uint8Array(20e6));
  db.exec('INSERT INTO t VALUES (2); UPDATE t SET a = a * 10');
  expect(fs.readdirSync('/')).toEqual(['db', 'large']);
  await vfs.volume.flush();
  expect(native('SELECT a FROM t')).toEqual([[10], [20]]);
});

describe('locks', () => {
  test('a second writer is busy, also after its timeout, while readers go on', () => {
    const first = seeded().exec('BEGIN EXCLUSIVE; INSERT INTO t VALUES (2)');
    const second = open({ busyTimeout: 20 });
    expect(() => second.exec('INSERT INTO t VALUES (3)')).toThrow('SQLITE_BUSY');
    expect(values(second)).toEqual([1]);
    first.exec('COMMIT');
    expect(values(second.exec('INSERT INTO t VALUES (3)'))).toEqual([1, 2, 3]);
  });

  test('a reader keeps its version, and cannot write on top of it once there is a newer one', () => {
    const writer = seeded();
    const reader = open().exec('BEGIN; SELECT 1 FROM sqlite_schema');
    writer.exec('UPDATE t SET a = 2');
    expect(values(reader)).toEqual([1]);
    expect(() => reader.exec('UPDATE t SET a = a + 10')).toThrow('SQLITE_BUSY_SNAPSHOT');
    expect(values(reader.exec('ROLLBACK; UPDATE t SET a = a + 10'))).toEqual([12]);
  });

  test('a writer whose lock is taken away in the last instant cannot commit', () => {
    const [first, second] = [seeded(), open()];
    const { renameSync } = fs;
    vi.spyOn(fs, 'renameSync').mockImplementationOnce((...args) => {
      fs.rmSync('/db-lock', { recursive: true });
      second.exec('INSERT INTO t VALUES (3)');
      renameSync(...args);
    });
    expect(() => first.exec('INSERT INTO t VALUES (2)')).toThrow('SQLITE_IOERR');
    expect(vfs.lastError.message).toContain('lock was removed');
    expect(values(first.exec('INSERT INTO t VALUES (4)'))).toEqual([1, 3, 4]);
    expect(native('SELECT a FROM t')).toEqual([[1], [3], [4]]);
  });

  test.each([1, 10])('a broken lock lets another write, and its holder stores none of its %i MB', (count) => {
    const first = seeded().exec(`PRAGMA cache_size = 10; BEGIN; INSERT INTO t ${many(count, 'zeroblob(1000000)')}`);
    vfs.breakLock('db');
    const second = open().exec('BEGIN; INSERT INTO t VALUES (2)');
    expect(() => first.exec('COMMIT')).toThrow('SQLITE_IOERR');
    expect(() => first.exec('INSERT INTO t VALUES (3)')).toThrow('SQLITE_BUSY');
    second.exec('COMMIT');
    vfs.breakLock('db');
    first.exec('INSERT INTO t VALUES (4)');
    expect(native('SELECT a FROM t')).toEqual([[1], [2], [4]]);
    expect(fs.readdirSync('/')).toEqual(['db']);
  });

  test('a lock that a snapshot brings back is cleared', async () => {
    const db = seeded().exec('BEGIN; INSERT INTO t VALUES (2)');
    await vfs.volume.snapshot('s');
    db.exec('COMMIT');
    await vfs.volume.restore('s');
    expect(fs.readdirSync('/')).toEqual(['db', 'db-lock']);
    expect(values(db.exec('INSERT INTO t VALUES (3)'))).toEqual([1, 3]);
    expect(fs.readdirSync('/')).toEqual(['db']);
  });

  test("files that are in the lock's way are named and kept", () => {
    const db = seeded();
    fs.mkdirSync('/db-lock/mine', { recursive: true });
    expect(() => db.exec('DELETE FROM t')).toThrow('SQLITE_IOERR_LOCK');
    expect(vfs.lastError).toMatchObject({ code: 'EEXIST', path: '/db-lock' });
    expect(() => vfs.breakLock('/db')).toThrow('EEXIST');
    expect(fs.readdirSync('/db-lock')).toEqual(['mine']);
  });
});

describe('failures', () => {
  const steps = ['copyFileSync', 'writeSync', 'renameSync'];
  test.each(steps.flatMap((step) => ['NORMAL', 'EXCLUSIVE'].map((mode) => [step, mode])))(
    'no room for %s in locking mode %s is SQLITE_FULL, and changes nothing',
    (step, mode) => {
      const db = seeded().exec(`PRAGMA locking_mode = ${mode}`);
      const spy = vi.spyOn(fs, step).mockImplementation(fail('ENOSPC'));
      expect(() => db.exec('INSERT INTO t VALUES (2)')).toThrow('SQLITE_FULL');
      spy.mockRestore();
      expect(values(db.exec('INSERT INTO t VALUES (3)'))).toEqual([1, 3]);
      expect(native('SELECT a FROM t')).toEqual([[1], [3]]);
    },
  );

  test('a page whose write failed unheard is written again', () => {
    const db = seeded().exec('CREATE TABLE u(a); CREATE TABLE w(a); CREATE TABLE x(a)');
    const unheard = vi
      .spyOn(fs, 'write')
      .mockImplementation((...args) => queueMicrotask(() => args.at(-1)(fsError('EIO'))));
    const write = vi.spyOn(fs, 'writeSync');
    db.exec('BEGIN; INSERT INTO u VALUES (1); INSERT INTO x VALUES (2); COMMIT');
    expect([unheard, write].map(({ mock }) => mock.calls.length)).toEqual([2, 3]);
    expect(native('SELECT u.a, x.a AS b FROM u, x')).toEqual([[1, 2]]);
  });

  test('a transaction on two databases commits both, and reports a failure of either', () => {
    const db = seeded().exec("ATTACH '/other' AS o; CREATE TABLE o.u(a)");
    const both = 'BEGIN; INSERT INTO t VALUES (2); INSERT INTO u VALUES (2); COMMIT';
    vi.spyOn(fs, 'renameSync').mockImplementationOnce(fail('ENOSPC'));
    expect(() => db.exec(both)).toThrow('SQLITE_FULL');
    db.exec(both);
    expect([native('SELECT a FROM t'), native('SELECT a FROM u', '/other')]).toEqual([[[1], [2]], [[2]]]);
  });

  test('a file that is replaced is read afresh, even with the same change counter', () => {
    const db = seeded();
    vfs.open('/other').exec('CREATE TABLE t(a); INSERT INTO t VALUES (7)');
    fs.copyFileSync('/other', '/spare');
    expect(values(db)).toEqual([1]);
    fs.renameSync('/other', '/db');
    expect(values(db)).toEqual([7]);
    db.exec('BEGIN; INSERT INTO t VALUES (8)');
    fs.renameSync('/spare', '/db');
    expect(() => db.exec('COMMIT')).toThrow('SQLITE_IOERR');
    expect(native('SELECT a FROM t')).toEqual([[7]]);
  });
});

test.each(['renameSync', 'copyFileSync'])(
  'a database put over an open one by %s is written by its own schema',
  (put) => {
    const db = seeded();
    for (const columns of ['a UNIQUE', 'b, a UNIQUE']) {
      vfs.open('/other').exec(`CREATE TABLE t(${columns}); INSERT INTO t(a) VALUES (7)`).close();
      fs[put]('/other', '/db');
      fs.rmSync('/other', { force: true });
      db.exec('INSERT INTO t(a) VALUES (8)');
      expect(native('SELECT a, schema_version FROM t, pragma_schema_version')).toEqual([7, 8].map((a) => [a, 1]));
    }
  },
);

describe('opening', () => {
  test.each([
    ['page_size = 512', 'journal_mode = WAL'],
    ['page_size = 65536', 'auto_vacuum = INCREMENTAL'],
    ['journal_mode = PERSIST', 'user_version = 3'],
  ])('a native database with %s and %s is read, written and backed up', (...pragmas) => {
    const source = new DatabaseSync(join(folder, 'db'));
    source.exec(`PRAGMA ${pragmas.join('; PRAGMA ')}; CREATE TABLE t(a); INSERT INTO t VALUES ('é😀')`);
    source.close();
    for (const name of readdirSync(folder)) fs.writeFileSync(name, readFileSync(join(folder, name)));
    expect(values(open().exec("INSERT INTO t VALUES (2); VACUUM INTO '/backup'"))).toEqual(['é😀', 2]);
    for (const path of ['/db', '/backup']) expect(native('SELECT a FROM t', path)).toEqual([['é😀'], [2]]);
  });

  test('a database in WAL mode works once its log is checkpointed, and until then names the log', () => {
    const source = new DatabaseSync(join(folder, 'db'));
    source.exec('PRAGMA journal_mode = WAL; CREATE TABLE t(a); INSERT INTO t VALUES (1)');
    for (const name of ['db', 'db-wal']) fs.writeFileSync(name, readFileSync(join(folder, name)));
    expect(open).toThrow("'/db-wal' may hold committed transactions");
    source.close();
    fs.unlinkSync('/db-wal');
    fs.writeFileSync('/db', readFileSync(join(folder, 'db')));
    expect(values(open().exec('INSERT INTO t VALUES (2)'))).toEqual([1, 2]);
    expect(native('SELECT * FROM t, pragma_journal_mode')).toEqual([1, 2].map((a) => [a, 'delete']));
  });

  test.each(['le', 'be'])('a database in UTF-16%s is refused for that reason', (order) => {
    const source = new DatabaseSync(join(folder, 'db'));
    source.exec(`PRAGMA encoding = 'UTF-16${order}'; CREATE TABLE t(a)`);
    source.close();
    fs.writeFileSync('/db', readFileSync(join(folder, 'db')));
    expect(sqlite3.capi.sqlite3_compileoption_used('OMIT_UTF16')).toBe(1);
    expect(open).toThrow('is in UTF-16');
  });

  test('a read-only connection or volume reads, and refuses to write', async () => {
    seeded();
    expect(() => open({ readOnly: true }).exec('DELETE FROM t')).toThrow('SQLITE_READONLY');
    await vfs.close();
    vfs = await openVfs(sqlite3, 'v', { store: 'memory', readOnly: true });
    expect(values(open())).toEqual([1]);
    expect(() => open().exec('DELETE FROM t')).toThrow('SQLITE_READONLY');
    expect(() => vfs.open('/new')).toThrow('EROFS');
  });

  test('what is no database is named and left as it is', () => {
    fs.writeFileSync('/db', 'text, '.repeat(50));
    expect(() => open().exec('CREATE TABLE t(a)')).toThrow('SQLITE_NOTADB');
    expect(fs.readFileSync('/db', 'utf8')).toBe('text, '.repeat(50));
    expect(() => vfs.open('/no/db')).toThrow('ENOENT');
    expect(() => vfs.open('/', { readOnly: true })).toThrow('EISDIR');
    expect(() => vfs.open('')).toThrow('path');
    expect(() => open({ busyTimeout: '1; DROP' })).toThrow('busyTimeout');
  });

  test('the default VFS serves connections that name none', async () => {
    const other = await openVfs(sqlite3, 'v', { store: 'memory', vfsName: 'other', asDefault: true });
    new sqlite3.oo1.DB('é.db').exec('CREATE TABLE t(a)').close();
    await other.close();
    expect(fs.readdirSync('/')).toEqual(['é.db']);
    expect(sqlite3.capi.sqlite3_vfs_find('other')).toBeFalsy();
  });

  test('what would be unsafe or cannot work is refused', async () => {
    const opening = (options) => openVfs(sqlite3, 'v', { store: 'memory', ...options });
    await expect(opening({ sync: 'mirror' })).rejects.toThrow("cannot use sync: 'mirror'");
    await expect(opening({ durability: 'deferred' })).rejects.toThrow("cannot use durability: 'deferred'");
    await expect(opening({ store: 'indexeddb' })).rejects.toThrow('needs a worker');
    await expect(opening()).rejects.toThrow("has a VFS called 'cairnfs:v'");
    await expect(openVfs(sqlite3, vfs.volume)).rejects.toThrow("a volume's name");
    await expect(openVfs(sqlite3InitModule, 'v')).rejects.toThrow('resolves to');
  });
});
