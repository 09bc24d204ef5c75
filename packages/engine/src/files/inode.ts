/** Loading, making and changing inodes. What adds an inode or changes content here keeps the counters right. */

import { isDirectory, S_IFMT, S_ISGID, S_ISUID, type Stat } from '@cairnfs/core';
import { inodeKey, listingPrefix, orphanKey } from '../format/keys.ts';
import type { Content, Inode } from '../format/records.ts';
import { preserveContent } from '../snapshots/preserve.ts';
import type { Context } from '../state/context.ts';
import type { Step } from '../state/view.ts';
import { NO_CONTENT, storedBytes } from './content.ts';
import { Edit } from './references.ts';

/** What Linux reports as the size of a small directory. */
const DIRECTORY_BYTES = 4096;

/** An inode as it was when it was loaded. `path` is the name under which its changes are reported. */
export interface File {
  readonly ino: number;
  readonly inode: Inode;
  readonly path?: string | undefined;
}

export function* loadFile(context: Context, ino: number, path?: string): Step<File> {
  return { ino, inode: yield* context.get(inodeKey(ino)), path };
}

export function blankInode(mode: number, uid: number, gid: number, version: number, now: number): Inode {
  const nlink = isDirectory(mode) ? 2 : 1;
  const times = { atimeMs: now, mtimeMs: now, ctimeMs: now, birthtimeMs: now };
  return { mode, uid, gid, nlink, entries: 0, version, attributes: 0, born: 0, ...times, ...NO_CONTENT };
}

/** Makes an inode that has no name yet. A set-group-ID directory passes on its group, and to directories the bit. */
export function* createInode(context: Context, mode: number, parent?: Inode, path?: string): Step<File> {
  const { caller, draft } = context;
  const inherits = parent !== undefined && (parent.mode & S_ISGID) !== 0;
  const gid = inherits ? parent.gid : caller.gid;
  if (inherits && isDirectory(mode)) mode |= S_ISGID;
  else if (caller.uid !== 0 && gid !== caller.gid && mode & 0o010) mode &= ~S_ISGID;
  const ino = yield* context.newId();
  const inode = blankInode(mode, caller.uid, gid, ino, context.now);
  context.put(inodeKey(ino), inode);
  draft.files++;
  if (isDirectory(mode)) draft.newListings.add(listingPrefix(ino));
  return { ino, inode, path };
}

/** Replaces some of an inode's fields, and sets its `ctime`. */
export function updateInode(context: Context, file: File, fields: Partial<Inode>): File {
  const inode = { ...file.inode, ...fields, ctimeMs: context.caller.noctime ? file.inode.ctimeMs : context.now };
  context.put(inodeKey(file.ino), inode);
  return { ...file, inode };
}

/** The `mtime` of a file whose content or entries change. */
export const modifiedAt = ({ caller, now }: Context, { inode }: File): number => (caller.nomtime ? inode.mtimeMs : now);

export function report(context: Context, kind: 'write' | 'attributes', { ino, inode, path }: File): void {
  if (path !== undefined) context.draft.changes.push({ kind, path, ino, type: inode.mode & S_IFMT });
}

/** A mode without the set-ID bits, which Linux clears when a file changes hands or a user writes to it. */
export function withoutSetId(mode: number): number {
  return mode & ~(mode & 0o010 ? S_ISUID | S_ISGID : S_ISUID);
}

/** Gives a file the content that `change` makes, as a new version. */
export function* changeContent(context: Context, file: File, change: (edit: Edit) => Step<Content>): Step<File> {
  yield* preserveContent(context, file.ino);
  const edit = new Edit(context);
  const { size, height, pointers, tail } = yield* change(edit);
  const version = yield* context.newId();
  edit.finish(file.ino, version);
  const mode = context.caller.uid === 0 ? file.inode.mode : withoutSetId(file.inode.mode);
  const mtimeMs = modifiedAt(context, file);
  const changed = updateInode(context, file, { size, height, pointers, tail, version, mode, mtimeMs });
  context.draft.bytes += storedBytes(changed.inode) - storedBytes(file.inode);
  report(context, 'write', changed);
  return changed;
}

/** Marks an inode as having no name. It stays usable until no descriptor in any tab refers to it. */
export function orphan(context: Context, ino: number): void {
  context.put(orphanKey(ino), { timeMs: context.now, releases: [] });
}

export function statOf(context: Context, { ino, inode }: File): Stat {
  const { mode, nlink, uid, gid, atimeMs, mtimeMs, ctimeMs, birthtimeMs, version } = inode;
  const size = isDirectory(mode) ? DIRECTORY_BYTES : inode.size;
  const blocks = Math.ceil((isDirectory(mode) ? size : storedBytes(inode)) / 4096) * 8;
  const { dev } = context.caller;
  return { dev, ino, mode, nlink, uid, gid, size, blocks, atimeMs, mtimeMs, ctimeMs, birthtimeMs, version };
}
