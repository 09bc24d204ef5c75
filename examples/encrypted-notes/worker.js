// The database. SQLite blocks its thread, so it lives in a worker.
import sqlite3InitModule from '@sqlite.org/sqlite-wasm';
import { openVfs } from 'cairnfs/sqlite';

const FILE = 'notes.db';
const SCHEMA = `CREATE TABLE IF NOT EXISTS notes (
  id TEXT PRIMARY KEY, title TEXT NOT NULL, body TEXT NOT NULL, edited INTEGER NOT NULL, version INTEGER NOT NULL)`;

const loading = sqlite3InitModule();
let vfs, db;

/** SQLite's own LIKE ignores the case of ASCII alone. */
const fold = (text) =>
  text
    .normalize('NFKD')
    .replace(/\p{Mn}/gu, '')
    .toLowerCase();

/** Runs one statement that writes, and gives the row that it returns. */
function write(sql, values) {
  try {
    return db.selectObjects(sql, values)[0];
  } catch (error) {
    if (!error.message.startsWith('SQLITE_BUSY')) throw error;
    // This app's writes take milliseconds, so a tab that has kept the lock for five seconds is frozen.
    vfs.breakLock(FILE);
    return db.selectObjects(sql, values)[0];
  }
}

const actions = {
  async unlock({ volume, key }) {
    await vfs?.close();
    vfs = await openVfs(await loading, volume, { key });
    db = vfs.open(FILE);
    db.createFunction('fold', (_context, text) => fold(text), { deterministic: true });
    write(SCHEMA);
    vfs.volume.fs.watch('/', (_type, name) => name === FILE && postMessage({ changed: true }));
  },

  list: (query) =>
    db.selectObjects(
      `SELECT id, title, substr(body, 1, 120) AS start, edited FROM notes
       WHERE ?1 = '' OR instr(fold(title || char(10) || body), ?1) ORDER BY edited DESC`,
      [fold(query.trim())],
    ),

  get: (id) => db.selectObject('SELECT * FROM notes WHERE id = ?', [id]),

  /** If another tab has changed the note since `version`, this one becomes a copy, so that neither text is lost. */
  save({ id, title, body, version }) {
    const saved = write(
      `INSERT INTO notes VALUES (?1, ?2, ?3, ?4, ?5 + 1)
       ON CONFLICT DO UPDATE SET title = ?2, body = ?3, edited = ?4, version = ?5 + 1 WHERE version = ?5
       RETURNING id, version`,
      [id, title, body, Date.now(), version],
    );
    return saved ?? actions.save({ id: crypto.randomUUID(), title, body, version: 0 });
  },

  remove: (id) => write('DELETE FROM notes WHERE id = ? RETURNING *', [id]),
};

addEventListener('message', async ({ data: { action, argument }, ports: [reply] }) => {
  try {
    reply.postMessage({ value: await actions[action](argument) });
  } catch ({ message, code }) {
    reply.postMessage({ error: { message, code } });
  }
});
