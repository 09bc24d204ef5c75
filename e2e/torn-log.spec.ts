import { appendFile, readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { openIn } from './fixtures/tabs.ts';
import { expect, openApp, test } from './harness/index.ts';

/** The header of a LevelDB record of 100 bytes: what a browser leaves that is killed before it writes the rest. */
const TORN = Uint8Array.of(1, 2, 3, 4, 100, 0, 1);

// It damages the files of Chromium's LevelDB.
test(
  'a record that a killed Chromium left torn does not cost the volume at a later start',
  { tag: '@chromium' },
  async ({ profile, server }) => {
    async function visit(action) {
      const tab = await openApp(profile, server);
      await openIn(tab);
      return tab.evaluate(action).finally(() => profile.close());
    }

    await visit(() => fs.writeFile('/before', 'kept'));
    const folder = join(profile.folder, 'Default/IndexedDB');
    const logs = (await readdir(folder, { recursive: true })).filter((name) => /leveldb.\d+\.log$/.test(name));
    expect(logs).not.toEqual([]);
    for (const log of logs) await appendFile(join(folder, log), TORN);
    await visit(() => fs.writeFile('/after', 'kept'));
    expect(await visit(() => fs.readdir('/'))).toEqual(['after', 'before']);
  },
);
