import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, openApp, Profile, test } from './harness/index.ts';

const HIDDEN = ['aux.js', 'notes~'];

test(
  'a move out of a local folder leaves the names that Chromium hides',
  { tag: '@chromium' },
  async ({ server, scratch }) => {
    const folder = join(scratch, 'folder');
    const ways = ['rename', 'mv', 'rm'];
    for (const way of ways) {
      mkdirSync(join(folder, way, 'sub'), { recursive: true });
      for (const name of ['shown', ...HIDDEN]) writeFileSync(join(folder, way, 'sub', name), name);
    }
    // No test can answer the prompt for writing, so this profile has the answer stored.
    const allowed = { [`${new URL(server.url('/')).origin},*`]: { setting: 1 } };
    mkdirSync(join(scratch, 'profile/Default'), { recursive: true });
    writeFileSync(
      join(scratch, 'profile/Default/Preferences'),
      JSON.stringify({ profile: { content_settings: { exceptions: { file_system_write_guard: allowed } } } }),
    );
    const profile = new Profile(join(scratch, 'profile'));
    try {
      const tab = await openApp(profile, server);
      await tab.evaluate(() => {
        document.body.style.height = '400px';
        document.ondragover = (event) => event.preventDefault();
        globalThis.dropped = new Promise((resolve) => {
          document.ondrop = (event) => {
            event.preventDefault();
            resolve(event.dataTransfer.items[0].getAsFileSystemHandle());
          };
        });
      });
      const devtools = await tab.context().newCDPSession(tab);
      const data = { items: [], files: [folder], dragOperationsMask: 1 };
      for (const type of ['dragEnter', 'dragOver', 'drop'])
        await devtools.send('Input.dispatchDragEvent', { type, x: 50, y: 200, data });

      const outcomes = await tab.evaluate(async () => {
        const [{ directory }, { Shell }] = [await import('/dist/backends.js'), await import('/dist/shell.js')];
        const volume = await cairnfs.openVolume('v', { mounts: { '/m': directory(await dropped) } });
        const fs = volume.fs.promises;
        const codeOf = (work) => work.catch(({ code }) => code);
        await fs.cp('/m/rm', '/copied', { recursive: true });
        return [
          await codeOf(fs.rename('/m/rename', '/m/renamed')),
          await codeOf(new Shell(volume.fs).mv('/m/mv', '/moved')),
          await codeOf(fs.rm('/m/rm', { recursive: true })),
          ...(await Promise.all(['/m/renamed', '/moved', '/copied'].map((top) => codeOf(fs.readdir(`${top}/sub`))))),
        ];
      });
      expect(outcomes).toEqual([...ways.map(() => 'ENOTEMPTY'), ...ways.map(() => ['shown'])]);
      for (const way of ways) {
        expect(readdirSync(join(folder, way, 'sub'))).toEqual(HIDDEN);
        expect(HIDDEN.map((name) => readFileSync(join(folder, way, 'sub', name), 'utf8'))).toEqual(HIDDEN);
      }
    } finally {
      await profile.close();
    }
  },
);
