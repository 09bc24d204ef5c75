/** What is checked once the faults have stopped. */

import type { Change } from '@cairnfs/core';
import { CATALOG_KEY, inodeKey } from '../format/keys.ts';
import { ROOT_INO } from '../format/records.ts';
import { openEngine } from '../open.ts';
import { check, list, remove, storedEntries } from '../testing/rig.ts';
import { GRACE_MS } from '../upkeep/reclaim.ts';
import { FaultyStore } from './faulty-store.ts';
import { describeEntry, type Entry, linearize } from './history.ts';
import { isWithin, linksTo, SHARED } from './model.ts';
import { Tab } from './tab.ts';
import { User } from './user.ts';
import { Violation, type World } from './world.ts';

/** Long enough for a watcher's poll, and for an engine's upkeep and then its lease to end. */
export const SETTLE_MS = 4000;

type Look = (op: 'readdir' | 'readFile' | 'stat', path: string) => Promise<string | undefined>;

async function readAll(root: string, look: Look): Promise<string[]> {
  const names = /^\[(.+)]$/.exec((await look('readdir', root)) ?? '')?.[1]!.split(' ') ?? [];
  const paths = names.map((name) => `${root}/${name.replace(/\/$/, '')}`);
  await Promise.all(paths.flatMap((path) => [look('readFile', path), look('stat', path)]));
  return paths;
}

/**
 * Reads all of `root`, in the snapshots too, into `history` with a new engine, which has only the store to go by.
 * Gives the paths.
 */
export async function readBack(world: World, root: string, history: Entry[]): Promise<string[]> {
  const tab = new Tab(world, 'audit');
  const engine = await openEngine(new FaultyStore(tab), {
    codec: world.settings.engine.codec,
    environment: tab.environment,
    readOnly: true,
  });
  const user = new User(tab, engine, root, history);
  const ask: Look = (op, path) => user.perform({ id: world.serial(), op, path });
  const paths = await readAll(root, ask);
  for (const { name: snapshot } of root === SHARED ? await engine.call({ op: 'snapshots' }) : []) {
    const peek: Look = (look, path) => user.perform({ id: world.serial(), op: 'peek', snapshot, look, path });
    await readAll(root, peek);
  }
  await engine.close();
  return paths;
}

export function requireLinearizable({ tally }: World, history: readonly Entry[]): void {
  // Narrow intervals nearly always do, and leave far fewer orders to try.
  let order = linearize(history);
  if (order.length < history.length) {
    for (const entry of history) entry.end = entry.latestEnd ?? entry.end;
    order = linearize(history);
  }
  if (order.length < history.length) {
    const placed = order.map(({ entry }) => entry);
    const rest = history.filter((entry) => !placed.includes(entry)).slice(0, 12);
    const lines = [...placed.map(describeEntry), 'and then none of:', ...rest.map(describeEntry)];
    throw new Violation(['the history is not linearizable. The longest order is:', ...lines].join('\n'));
  }
  /** The tab that took each file's last name. */
  const removers = new Map<number, string>();
  for (const [index, { entry, state, isSkipped }] of order.entries()) {
    // Skipping is tried first, so one that was applied had to be.
    if (entry.effect === 'maybe')
      tally[isSkipped ? 'call: in doubt, and not applied' : 'call: in doubt, and applied']++;
    for (const { file } of state.handles.values()) {
      if (!removers.has(file) && linksTo(state, file) === 0) removers.set(file, order[index - 1]!.entry.tab);
    }
    const { action, answer } = entry.steps[0] ?? {};
    const handle = answer && action?.op === 'read' ? state.handles.get(action.handle) : undefined;
    if (!handle) continue;
    if ((removers.get(handle.file) ?? entry.tab) !== entry.tab) tally['call: on a file that another tab unlinked']++;
    if (handle.text && handle.text !== state.files.get(handle.file)) tally['call: on a version that was overwritten']++;
  }
}

/** A watcher that was there from the start has heard of every name under `root`, once and in order. */
export function requireWholeStory({ tally }: World, changes: readonly Change[], root: string, paths: string[]): void {
  let names = new Set<string>();
  for (const change of changes) {
    if (change.kind === 'unknown') return void tally['watcher: behind the trimmed log']++;
    const { kind, path } = change;
    if (!isWithin(path, root) || kind === 'write' || kind === 'attributes') continue;
    if (names.has(path) === (kind === 'create')) throw new Violation(`a watcher heard ${kind} ${path} out of turn`);
    if (kind === 'create') names.add(path);
    else if (kind !== 'move') names.delete(path);
    else
      names = new Set([...names].map((name) => (isWithin(name, path) ? change.dest + name.slice(path.length) : name)));
  }
  const [heard, stored] = [[...names], [root, ...paths]].map((all) => all.toSorted().join(' '));
  if (heard !== stored) throw new Violation(`a watcher heard of ${heard}, but the volume has ${stored}`);
  tally['watcher: replayed']++;
}

export async function requireNoLocks(world: World): Promise<void> {
  const held = await world.locks.held();
  if (held.size > 0) throw new Violation(`an idle volume holds ${[...held].join(', ')}`);
}

/** The volume is sound, and once its files and snapshots are removed an engine that is left alone frees everything. */
export async function requireCleanVolume(world: World): Promise<void> {
  const tab = new Tab(world, 'audit');
  const engine = await openEngine(new FaultyStore(tab), {
    codec: world.settings.engine.codec,
    environment: tab.environment,
  });
  const { problems } = await check(engine);
  if (problems.length > 0) throw new Violation(`check() found ${JSON.stringify(problems)}`);
  await Promise.all((await list(engine, '/')).map((name) => remove(engine, `/${name}`)));
  for (const { name } of await engine.call({ op: 'snapshots' })) await engine.call({ op: 'deleteSnapshot', name });
  if (!world.settings.hasLocks) {
    // What a deleted snapshot held becomes garbage, and has its grace, only once its layer is drained.
    await engine.call({ op: 'usage' });
    world.epoch += GRACE_MS;
  }
  await tab.sleep(SETTLE_MS);
  await requireNoLocks(world);
  const keys = [...(await storedEntries(world.store)).keys()];
  const left = keys.filter((key) => key[0] !== 'h' && key !== CATALOG_KEY && key !== inodeKey(ROOT_INO));
  const { files, bytes } = await engine.call({ op: 'usage' });
  if (left.length > 0 || files !== 1 || bytes !== 0) {
    throw new Violation(`an emptied volume counts ${files} files and ${bytes} bytes, and keeps ${left.join(' ')}`);
  }
  await engine.close();
}
