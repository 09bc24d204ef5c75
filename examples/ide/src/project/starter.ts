import { path, type Volume } from 'cairnfs';
import { STARTER_TASKS } from '../tasks/starter.ts';
import { ifMissing } from './missing.ts';

const FOLDER = '../../starter/';
const FILES = import.meta.glob<string>('../../starter/**', { query: '?raw', import: 'default', eager: true });

/** Writes the starter project unless there is a project. Tabs that start together write it once. */
export function createProject(volume: Volume, root: string): Promise<void> {
  return volume.transaction(async (fs) => {
    if (await fs.lstat(root).catch(ifMissing)) return;
    for (const [name, text] of Object.entries({ ...FILES, ...STARTER_TASKS })) {
      const file = path.join(root, name.replace(FOLDER, ''));
      await fs.mkdir(path.dirname(file), { recursive: true });
      await fs.writeFile(file, text);
    }
  });
}
