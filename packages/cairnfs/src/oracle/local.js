/** The two sides of a comparison inside one Node process: a real directory, and a volume on the memory store. */

import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { openMirror } from '@cairnfs/engine';
import { createFs } from '@cairnfs/fs';
import { MemoryStore } from '@cairnfs/store';
import { openSubject } from './subject.ts';

/** `root` is a path that is free on both sides. */
export async function withBoth(work, openDriver = openMirror) {
  const home = fs.realpathSync(fs.mkdtempSync(`${tmpdir()}/cairnfs-`));
  const store = new MemoryStore();
  const volume = await openSubject(
    async (user) => {
      const driver = await openDriver(store, user);
      return { fs: createFs(driver), close: () => driver.close() };
    },
    home,
    { uid: process.getuid(), gid: process.getgid(), umask: process.umask() },
  );
  try {
    return await work(volume.fs, `${home}/root`);
  } finally {
    fs.rmSync(home, { recursive: true });
    await volume.close();
  }
}
