/** lightning-fs's records: the whole tree as nested Maps under one key, and each file's content under its `ino`. */

import { fsError, requestLock } from '@cairnfs/core';
import { LOOKUP, openDatabase, readerOf, wrongKind } from './database.ts';
import { Damage, type Inode, isRecord, type Source, toBytes, toId, toSize, toTime } from './source.ts';

const TREE = '!root';
const STAT = 0;
const LOCK_WAIT_MS = 10_000;
const TYPES = new Map<unknown, Inode['type']>([
  ['file', 'file'],
  ['dir', 'directory'],
  ['symlink', 'symlink'],
]);

type Get = (key: string | number) => Promise<unknown>;

/** lightning-fs stores a mode as it was given, so it can be octal text. */
const toMode = (value: unknown, otherwise: number): number =>
  toId(typeof value === 'string' ? Number.parseInt(value, 8) : value, otherwise) & 0o7777;

/** `fileCounts` has, for each `ino`, how many of the files opened so far claim it. */
async function openEntry(entry: unknown, get: Get, fileCounts: Map<unknown, number>): Promise<Inode> {
  const stat: unknown = entry instanceof Map && entry.get(STAT);
  const type = isRecord(stat) && TYPES.get(stat.type);
  if (!(entry instanceof Map) || !isRecord(stat) || !type) throw new Damage('it has no valid stat');
  const { ino, target } = stat;
  if (type === 'symlink' && typeof target !== 'string') throw new Damage('the link has no target');
  if (type === 'file') fileCounts.set(ino, (fileCounts.get(ino) ?? 0) + 1);
  const size = type === 'file' ? toSize(stat.size) : 0;
  return {
    type,
    mode: toMode(stat.mode, type === 'directory' ? 0o777 : 0o666),
    uid: toId(stat.uid, 1),
    gid: toId(stat.gid, 1),
    atimeMs: toTime(stat.atimeMs ?? stat.mtimeMs),
    mtimeMs: toTime(stat.mtimeMs),
    size,
    // It has no hard links: files that share an `ino` do so by accident, and become separate files.
    identity: type === 'directory' ? entry : {},
    target: () => String(target),
    children: async () =>
      [...(entry as Map<unknown, unknown>)]
        .filter(([name]) => name !== STAT)
        .map(([name, child]) => [String(name), () => openEntry(child, get, fileCounts)]),
    async load() {
      const stored = type === 'file' && Number.isFinite(ino) ? await get(Number(ino)) : undefined;
      if (size === 0 && (stored === undefined || stored === null)) return { data: new Uint8Array(), attributes: [] };
      const data = await toBytes(stored);
      // The tree is saved later than the content, so a size that is out of date is no damage by itself.
      const isOverwritten = data.length !== size && fileCounts.get(ino)! > 1;
      const flaw = isOverwritten ? 'it shares its ino with another file, and has the content of that one' : undefined;
      return { data, attributes: [], flaw };
    },
  };
}

/**
 * A running lightning-fs holds its lock until it has saved its tree, and gives a deleted file's `ino` to the next. So
 * the tree fits the content only for as long as we keep it out. Gives the function that lets it in again.
 */
function lockOut(name: string, signal: AbortSignal | undefined): Promise<() => void> {
  const locks = globalThis.navigator?.locks as LockManager | undefined;
  if (!locks) return Promise.resolve(() => {});
  const waiting = new AbortController();
  const busy = fsError('EBUSY', { syscall: LOOKUP, path: name, detail: 'lightning-fs is using it, in some tab' });
  const timer = setTimeout(() => waiting.abort(busy), LOCK_WAIT_MS);
  const cancel = (): void => waiting.abort(signal?.reason);
  signal?.addEventListener('abort', cancel);
  return new Promise<() => void>((resolve, reject) => {
    const hold = (): Promise<void> => new Promise((release) => resolve(release));
    requestLock(locks, `${name}_lock`, { mode: 'shared', signal: waiting.signal }, hold).catch(reject);
  }).finally(() => {
    clearTimeout(timer);
    signal?.removeEventListener('abort', cancel);
  });
}

export async function openLightningFS(name: string, signal: AbortSignal | undefined): Promise<Source> {
  const unlock = await lockOut(name, signal);
  let database: IDBDatabase | undefined;
  const close = (): void => {
    database?.close();
    unlock();
  };
  try {
    database = await openDatabase(name);
    // Its option `fileStoreName` gives the store another name.
    const stores = [...database.objectStoreNames];
    for (const store of stores.includes(`${name}_files`) ? [`${name}_files`] : stores) {
      const get = readerOf(database, store);
      const tree = await get(TREE);
      if (tree instanceof Map) return { root: () => openEntry(tree.get('/'), get, new Map()), close };
    }
    throw wrongKind(name, 'lightning-fs');
  } catch (error) {
    close();
    throw error;
  }
}
