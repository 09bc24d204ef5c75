/** Runs one scenario on `node:fs` and on cairnfs, at the same path. */

import { openEngine } from '@cairnfs/engine';
import { createFs, type FileSystem } from '@cairnfs/fs';
import { MemoryStore } from '@cairnfs/store';

type Scenario = (fs: FileSystem, root: string) => unknown;

/** What the scenario gives, or the error that it ends in. */
async function outcome(scenario: Scenario, fs: FileSystem, root: string): Promise<unknown> {
  try {
    return await scenario(fs, root);
  } catch (error) {
    const { name, code, message } = error as Error & { code?: string };
    if (code === undefined) throw error;
    return { name, code, message };
  }
}

/** `real` is `node:fs`, which this file cannot import: it is compiled without Node's types. */
export async function onBothSides(
  real: FileSystem,
  temporary: string,
  scenario: Scenario,
): Promise<[ours: unknown, nodes: unknown]> {
  const root = await real.promises.mkdtemp(`${temporary}/cairnfs-`);
  const driver = await openEngine(new MemoryStore(), { uid: 0, gid: 0, umask: 0o022 });
  try {
    const fs = createFs(driver);
    await fs.promises.mkdir(root, { recursive: true });
    return [await outcome(scenario, fs, root), await outcome(scenario, real, root)];
  } finally {
    await driver.close();
    await real.promises.rm(root, { recursive: true });
  }
}
