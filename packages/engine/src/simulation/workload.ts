/** Picks actions. There are few names, so that tabs meet. */

import { type Action, SHARED } from './model.ts';
import type { World } from './world.ts';

const FILES = ['a', 'b', 'a', 'd/a', 'a', 'b', 'c', 'd/a', 'e/a', 'd/e/a'];
const DIRECTORIES = ['d', 'd', 'e', 'd/e'];
/** With large cells, this is past the pages that an inode can point to itself. */
const FAR_CELL = 900;

/** Cells that no other write has. */
export function newText(world: World): string {
  const length = world.random.pick([1, 1, 2, 3, 5, 9]);
  return String.fromCharCode(...Array.from({ length }, () => 0x4e00 + world.serial()));
}

const filesOf = ({ settings }: World): string[] => FILES.slice(0, settings.names);
const pickFile = (world: World, root: string): string => `${root}/${world.random.pick(filesOf(world))}`;

export function pickLook(world: World, root: string): Action {
  const id = world.serial();
  return world.random.chance(0.3)
    ? { id, op: 'readdir', path: root }
    : { id, op: world.random.pick(['readFile', 'stat']), path: pickFile(world, root) };
}

export function pickPathAction(world: World, root: string): Action {
  const { random } = world;
  const id = world.serial();
  const among = (names: string[]): string => `${root}/${random.pick(names)}`;
  const names = random.chance(0.1) ? DIRECTORIES : filesOf(world);
  const path = among(names);
  return random.pick<() => Action>([
    () => ({ id, op: 'writeFile', path, how: 'replace', text: newText(world) }),
    () => ({ id, op: 'writeFile', path, how: 'append', text: newText(world) }),
    () => ({ id, op: 'writeFile', path, how: random.pick(['exclusive', 'replace']), text: newText(world) }),
    () => ({ id, op: random.pick(['rename', 'rename', 'link', 'copyFile']), path, dest: among(names) }),
    () => (random.chance(0.5) ? { id, op: 'truncate', path, length: random.below(8) } : { id, op: 'unlink', path }),
    () => ({ id, op: random.pick(['mkdir', 'mkdir', 'rm']), path: among(DIRECTORIES) }),
    () => ({ id, op: 'readdir', path: random.chance(0.7) ? root : among(DIRECTORIES) }),
    () => ({ id, op: 'writeFile', path, how: 'append', text: newText(world) }),
    () => ({ id, op: 'readFile', path }),
    () => ({ id, op: 'stat', path }),
  ])();
}

function pickSnapshotAction(world: World): Action {
  const { random, settings } = world;
  const [id, snapshot] = [world.serial(), random.pick(['one', 'one', 'two', 'three'])];
  const back = settings.snapshots === 'restored' ? 'restore' : 'diff';
  const op = random.pick([
    'snapshot',
    'snapshot',
    'snapshot',
    'deleteSnapshot',
    back,
    back,
    'diff',
    'peek',
    'peek',
  ] as const);
  if (op !== 'peek') return { id, op, snapshot };
  const look = random.pick(['readdir', 'stat', 'readFile'] as const);
  return { id, op, snapshot, look, path: look === 'readdir' ? SHARED : pickFile(world, SHARED) };
}

export function pickAction(world: World, root: string, open: ReadonlyMap<number, { isVersion: boolean }>): Action {
  const { random, settings } = world;
  const id = world.serial();
  if (settings.snapshots !== 'none' && root === SHARED && random.chance(0.3)) return pickSnapshotAction(world);
  if (open.size < 2 && random.chance(0.15)) {
    return { id, op: random.pick(['open', 'openVersion']), path: pickFile(world, root) };
  }
  if (open.size === 0 || random.chance(0.55)) return pickPathAction(world, root);
  const [handle, { isVersion }] = random.pick([...open]);
  const position = random.pick([0, 0, 1, 2, 5]) + (settings.isSparse && random.chance(0.5) ? FAR_CELL : 0);
  if (random.chance(0.15)) return { id, op: 'close', handle };
  if (isVersion || random.chance(0.4)) return { id, op: 'read', handle, position, length: 1 + random.below(12) };
  return random.chance(0.7) ? { id, op: 'write', handle, position, text: newText(world) } : { id, op: 'fstat', handle };
}
