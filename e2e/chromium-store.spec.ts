import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { openIn } from './fixtures/tabs.ts';
import { runName } from './harness/browser-name.ts';
import { expect, openApp, test } from './harness/index.ts';

const STORE = runName === 'chromium-sqlite' ? 'SQLite' : 'LevelDB';
/** How a database of SQLite's starts, and the file in which LevelDB names its manifest. */
const SIGNATURES = { SQLite: 'SQLite format 3\0', LevelDB: 'MANIFEST-' };

// A later Chromium may ignore the flag that chooses the store, and the run would then test the other one unnoticed.
test(`this run keeps IndexedDB in ${STORE}`, { tag: ['@chromium', '@stores'] }, async ({ profile, server }) => {
  const tab = await openApp(profile, server);
  await openIn(tab);
  await tab.evaluate(() => fs.writeFile('/a', 'kept'));
  await profile.close();

  const entries = await readdir(join(profile.folder, 'Default/IndexedDB'), { recursive: true, withFileTypes: true });
  const files = entries.filter((entry) => entry.isFile());
  const contents = await Promise.all(files.map(({ parentPath, name }) => readFile(join(parentPath, name), 'latin1')));
  const found = Object.entries(SIGNATURES).filter(([, start]) => contents.some((text) => text.startsWith(start)));
  expect(found.map(([store]) => store)).toEqual([STORE]);
});
