/** Filer's records: a supernode that names the root, nodes, and for each node its listing or its content. */

import { path } from '@cairnfs/core';
import { openDatabase, readerOf, wrongKind } from './database.ts';
import { type Content, Damage, type Inode, isRecord, type Source, toBytes, toId, toSize, toTime } from './source.ts';

const SUPERNODE = '00000000-0000-0000-0000-000000000000';
const STORE = 'files';
const TYPES = new Map<unknown, Inode['type']>([
  ['FILE', 'file'],
  ['DIRECTORY', 'directory'],
  ['SYMLINK', 'symlink'],
]);

/** Each gives `undefined` or `null` for a key that is not there. */
export interface FilerRecords {
  getObject(key: string): Promise<unknown>;
  getBuffer(key: string): Promise<unknown>;
}

/** An app can give Filer its own function for ids. */
const isKey = (value: unknown): value is string => typeof value === 'string' || Number.isFinite(value);

async function loadContent(records: FilerRecords, id: string, dataKey: string | undefined): Promise<Content> {
  // Read together, so that the size is that of the content even if Filer is still at work.
  const [node, stored] = await Promise.all([
    records.getObject(id),
    dataKey === undefined ? undefined : records.getBuffer(dataKey),
  ]);
  if (!isRecord(node)) throw new Damage('its node is missing');
  const attributes = isRecord(node.xattrs) ? Object.entries(node.xattrs) : [];
  if (dataKey === undefined) return { data: new Uint8Array(), attributes };
  const bytes = await toBytes(stored);
  const size = Number.isSafeInteger(node.size) ? toSize(node.size) : bytes.length;
  const flaw = bytes.length < size ? `only ${bytes.length} of its ${size} bytes are there` : undefined;
  return { data: bytes.subarray(0, size), attributes, flaw };
}

/** Filer follows the absolute target that it worked out when the link was made, wherever the link is moved to. */
function targetOf(absolute: string, typed: unknown, at: string): string {
  return typeof typed === 'string' && path.resolve(path.dirname(at), typed) === path.resolve(absolute)
    ? typed
    : absolute;
}

async function openNode(records: FilerRecords, id: unknown): Promise<Inode> {
  const node = isKey(id) && (await records.getObject(id));
  if (!isKey(id) || !isRecord(node)) throw new Damage('its node is missing');
  const type = TYPES.get(node.type) ?? TYPES.get(node.mode);
  const { data, symlink_relpath: typed } = node;
  if (!type || !isKey(data)) throw new Damage("its node is not one of Filer's");
  // Filer stores no content for some empty files, and its own provider never answers when asked for that.
  const contentKey = type === 'file' && node.size !== 0 ? data : undefined;
  return {
    type,
    // Filer takes 0 to mean the default, and older versions store no permissions.
    mode: (toId(node.permissions, 0) || (type === 'directory' ? 0o755 : 0o644)) & 0o7777,
    uid: toId(node.uid, 0),
    gid: toId(node.gid, 0),
    atimeMs: toTime(node.atime),
    mtimeMs: toTime(node.mtime),
    size: type === 'file' ? toSize(node.size) : 0,
    identity: id,
    target: (at) => targetOf(String(data), typed, at),
    load: () => loadContent(records, id, contentKey),
    async children() {
      // A directory from `mknod` has no listing, which looks just like one that has lost it.
      const listing = await records.getObject(data);
      if (!isRecord(listing)) throw new Damage('its listing is missing');
      return Object.entries(listing).map(([name, entry]) => [
        name,
        () => openNode(records, isRecord(entry) ? entry.id : undefined),
      ]);
    },
  };
}

export async function filerSource(records: FilerRecords, name: string, close = (): void => {}): Promise<Source> {
  const supernode = await records.getObject(SUPERNODE);
  if (!isRecord(supernode) || !('rnode' in supernode)) throw wrongKind(name, 'Filer');
  return { root: () => openNode(records, supernode.rnode), close };
}

export async function openFilerDatabase(name: string): Promise<Source> {
  const database = await openDatabase(name);
  try {
    if (!database.objectStoreNames.contains(STORE)) throw wrongKind(name, 'Filer');
    const get = readerOf(database, STORE);
    return await filerSource({ getObject: get, getBuffer: get }, name, () => database.close());
  } catch (error) {
    database.close();
    throw error;
  }
}
