import { join } from 'node:path';
import { build } from 'vite';
import { root } from '../scripts/project.js';
import { openAppWithQuota } from './fixtures/quota.ts';
import { askNative, openDatabase, serveSqlite } from './fixtures/sqlite.ts';
import { crash } from './fixtures/tabs.ts';
import { ISOLATION } from './fixtures/user-worker.ts';
import { freeze } from './fixtures/worker-control.ts';
import { expect, openApp, test, TestServer } from './harness/index.ts';

const ROWS = 5;
const SCHEMA = 'CREATE TABLE t(n INTEGER PRIMARY KEY, who, data); CREATE INDEX i ON t(who)';
const execute = (sql) => exec(sql);
const insert = (who, bytes = 10) => `INSERT INTO t(who, data) VALUES ('${who}', randomblob(${bytes}))`;

/** Worker-side. Each transaction reads before it writes, so two that overlapped would take the same number. */
function insertRows([name, count]) {
  for (let index = 0; index < count; index++) {
    db.transaction('IMMEDIATE', () => {
      const n = db.selectValue('SELECT count(*) FROM t') + 1;
      db.exec({ sql: 'INSERT INTO t VALUES (?, ?, randomblob(5000))', bind: [n, name + index] });
    });
  }
}

test.describe('cairnfs/sqlite', () => {
  test.beforeEach(({ server }) => serveSqlite(server));

  test('two tabs insert, one is killed in mid-transaction, and every committed row is there', async ({
    context,
    server,
    scratch,
  }) => {
    const [victim, witness] = [await openApp(context, server), await openApp(context, server)];
    const options = { key: 'passphrase' };
    const [a, b] = await Promise.all([openDatabase(victim, options), openDatabase(witness, options)]);
    await a(execute, SCHEMA);
    await Promise.all([a(insertRows, ['a', ROWS]), b(insertRows, ['b', ROWS])]);

    // It is too large for memory, so some of its pages are in the volume when the tab dies.
    await a(execute, `PRAGMA cache_size = 10; BEGIN; UPDATE t SET who = 'lost'; ${insert('lost', 9e6)}`);
    const stored = await b(() => {
      const { fs } = vfs.volume;
      return fs.statSync(`/db-lock/${fs.readdirSync('/db-lock')[0]}/next`).size;
    });
    expect(stored).toBeGreaterThan(8e6);
    await expect(b(() => vfs.open('/db', { busyTimeout: 20 }).exec('DELETE FROM t'))).rejects.toThrow('SQLITE_BUSY');
    await Promise.all([b(insertRows, ['c', ROWS]), crash(victim)]);

    const committed = ['a', 'b', 'c'].flatMap((name) => Array.from({ length: ROWS }, (_, index) => name + index));
    const values = committed.toSorted();
    expect(await askNative(b, scratch, 'SELECT who FROM t ORDER BY who')).toEqual({ integrity: ['ok'], values });
    expect(await b(() => vfs.volume.fs.readdirSync('/'))).toEqual(['db']);
    expect(await b(() => vfs.volume.check())).toMatchObject({ ok: true });
  });

  test('a frozen writer stops no reader, and once its lock is broken it stores nothing', async ({
    context,
    server,
    scratch,
  }) => {
    Object.assign(server.headers, ISOLATION);
    const [frozen, witness] = [await openApp(context, server), await openApp(context, server)];
    const [a, b] = await Promise.all([openDatabase(frozen), openDatabase(witness)]);
    await a(execute, `${SCHEMA}; ${insert('first')}; BEGIN; ${insert('lost')}`);
    const thaw = await freeze(server, (source) => a('eval', source));

    expect(await b(() => db.selectValues('SELECT who FROM t'))).toEqual(['first']);
    await expect(b(execute, `PRAGMA busy_timeout = 20; ${insert('refused')}`)).rejects.toThrow('SQLITE_BUSY');
    await b(() => vfs.breakLock('/db'));
    await b(execute, insert('second'));

    thaw();
    await expect(a(execute, 'COMMIT')).rejects.toThrow('SQLITE_IOERR');
    expect(await a(() => vfs.lastError.code)).toBe('ESTALE');
    await a(execute, insert('third'));
    const values = ['first', 'second', 'third'];
    expect(await askNative(b, scratch, 'SELECT who FROM t ORDER BY n')).toEqual({ integrity: ['ok'], values });
  });

  test('a full quota is SQLITE_FULL, and the database goes on', async ({ profile, server, scratch }) => {
    Object.assign(server.headers, ISOLATION);
    const run = await openDatabase(await openAppWithQuota(profile, server, 4e6));
    await run(execute, `${SCHEMA}; ${insert('first')}`);

    // The first fails at its commit, and the second before it.
    for (const bytes of [5e6, 10e6]) {
      const sql = `PRAGMA cache_size = 10; BEGIN; UPDATE t SET who = 'lost'; ${insert('lost', bytes)}; COMMIT`;
      await expect(run(execute, sql)).rejects.toThrow('SQLITE_FULL');
    }
    expect(await run(() => vfs.lastError.code)).toBe('ENOSPC');
    await run(execute, insert('second', 1e6));
    const values = ['first', 'second'];
    expect(await askNative(run, scratch, 'SELECT who FROM t ORDER BY n')).toEqual({ integrity: ['ok'], values });
  });
});

test('the notes example locks, edits, searches and deletes, in two tabs', async ({ context, scratch }) => {
  const output = { outDir: scratch, emptyOutDir: true };
  await build({ root: join(root, 'examples/encrypted-notes'), logLevel: 'warn', build: output });
  const server = new TestServer();
  server.mount('/', scratch);
  await server.start();
  const [first, second] = [await context.newPage(), await context.newPage()];
  const titles = (page) => page.locator('li strong');
  const body = (page) => page.getByRole('textbox', { name: 'Note' });
  const enter = async (field, text) => {
    await field.fill(text);
    await field.press('Enter');
  };
  const markup = '<img src=x> & "Crème"';

  try {
    await first.goto(server.url('/'));
    await first.getByLabel('Passphrase').fill('right');
    await enter(first.getByLabel('Repeat it'), 'right');
    await enter(first.getByLabel('Title'), markup);
    await first.keyboard.type("it's 100%");
    await expect(first.getByRole('status')).toHaveText('Saved');

    await second.goto(server.url('/'));
    await enter(second.getByLabel('Passphrase'), 'wrong');
    await expect(second.getByRole('alert')).toHaveText('That passphrase is wrong. Try again.');
    await enter(second.getByLabel('Passphrase'), 'right');
    await expect(body(second)).toHaveValue("it's 100%");

    await second.keyboard.press('Alt+N');
    await expect(body(second)).toHaveValue('');
    await second.keyboard.insertText('Other');
    await expect(titles(first)).toHaveText(['Other', markup]);

    await second.getByRole('searchbox').fill('CREME');
    await expect(titles(second)).toHaveText([markup]);
    await second.keyboard.press('ArrowDown');
    await expect(body(second)).toHaveValue("it's 100%");
    await body(second).fill('edited');
    await expect(body(first)).toHaveValue('edited');

    await first.getByRole('button', { name: 'Delete' }).click();
    await expect(second.getByText('No note matches.')).toBeVisible();
    await first.getByRole('button', { name: 'Undo delete' }).click();
    await expect(titles(second)).toHaveText([markup]);
    await first.getByRole('button', { name: 'Lock' }).click();
    await expect(first.getByText('Your notes are locked.')).toBeVisible();
  } finally {
    await server.stop();
  }
});
