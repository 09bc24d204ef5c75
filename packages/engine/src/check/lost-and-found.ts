import { isDirectory, S_IFDIR, S_IFMT } from '@cairnfs/core';
import { addEntry } from '../files/directory.ts';
import { createInode, loadFile } from '../files/inode.ts';
import { entryKey } from '../format/keys.ts';
import { DAMAGED, ROOT_INO } from '../format/records.ts';
import type { Context } from '../state/context.ts';
import type { Step } from '../state/view.ts';

/** Gives an inode a name in `/lost+found`, and gives its path. A name that is taken gets a number. */
export function* adopt(context: Context, ino: number, label: string): Step<string> {
  const [directory, top] = yield* findHome(context);
  const type = (yield* loadFile(context, ino)).inode.mode & S_IFMT;
  let name = label;
  for (let count = 2; yield* context.probe(entryKey(directory, name)); count++) name = `${label}.${count}`;
  yield* addEntry(context, directory, name, { ino, type, linked: !isDirectory(type), born: 0 });
  return `/${top}/${name}`;
}

function* findHome(context: Context): Step<[ino: number, name: string]> {
  for (let count = 1; ; count++) {
    const name = count === 1 ? 'lost+found' : `lost+found.${count}`;
    const entry = yield* context.probe(entryKey(ROOT_INO, name));
    if (entry === undefined) {
      const { ino } = yield* createInode(context, S_IFDIR | 0o700);
      yield* addEntry(context, ROOT_INO, name, { ino, type: S_IFDIR, linked: false, born: 0 });
      return [ino, name];
    }
    if (entry !== DAMAGED && isDirectory(entry.type)) return [entry.ino, name];
  }
}
