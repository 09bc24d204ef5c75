/** Checks the tree of names: that each entry leads to an inode, that each inode is reached, and their counts. */

import { isDirectory, nameToText, S_IFDIR, S_IFMT } from '@cairnfs/core';
import { joinPath } from '../files/directory.ts';
import { blankInode, loadFile } from '../files/inode.ts';
import { attributesKey, idOf, inodeKey, isNameless, listingPrefix, nameOf, orphanKey } from '../format/keys.ts';
import { DAMAGED, type DirectoryRecord, type Inode, ROOT_INO } from '../format/records.ts';
import type { Context } from '../state/context.ts';
import type { Step } from '../state/view.ts';
import type { Census, Finding } from './census.ts';
import { adopt } from './lost-and-found.ts';

export interface Name {
  readonly path: string;
  /** The root has no entry. */
  readonly key?: string;
  readonly entry?: DirectoryRecord;
}

/** The names of each inode that can be reached from the root. */
export type Names = Map<number, Name[]>;

/** A directory is only its entries and its attributes, so one whose inode is lost can be made again. */
function remakeDirectory(context: Context, ino: number): void {
  const { uid, gid } = context.caller;
  context.put(inodeKey(ino), blankInode(S_IFDIR | 0o755, uid, gid, ino, context.now));
}

function* setFields(context: Context, ino: number, fields: Partial<Inode>): Step {
  context.put(inodeKey(ino), { ...(yield* loadFile(context, ino)).inode, ...fields });
}

export function walkNames(census: Census): { names: Names; findings: Finding[] } {
  const names: Names = new Map([[ROOT_INO, [{ path: '/' }]]]);
  const findings: Finding[] = [];
  const directories = [{ ino: ROOT_INO, path: '/' }];
  for (const { ino: directory, path: above } of directories) {
    if (!census.inode(directory)) {
      const message = "the directory's inode is missing or damaged";
      findings.push({ kind: 'inode', path: above, message, fix: (context) => remakeDirectory(context, directory) });
    }
    for (const [key, record] of census.image.listing(listingPrefix(directory))) {
      const path = isNameless(key) ? above : joinPath(above, nameToText(nameOf(key)));
      const drop = (kind: Finding['kind'], message: string): unknown =>
        findings.push({ kind, path, message, fix: (context) => context.delete(key) });
      if (record === DAMAGED) {
        drop('entry', 'the directory entry is damaged');
        continue;
      }
      const entry = record as DirectoryRecord;
      const inode = census.inode(entry.ino);
      const type = inode ? inode.mode & S_IFMT : entry.type;
      if (!inode && !isDirectory(type)) {
        drop('inode', "the file's inode is missing or damaged");
      } else if (isDirectory(type) && names.has(entry.ino)) {
        drop('entry', `the directory is also at ${names.get(entry.ino)![0]!.path}`);
      } else {
        if (!names.has(entry.ino)) names.set(entry.ino, []);
        names.get(entry.ino)!.push({ path, key, entry });
        if (isDirectory(type)) directories.push({ ino: entry.ino, path });
        if (type !== entry.type) {
          const message = 'the entry and the inode disagree on the type';
          findings.push({ kind: 'entry', path, message, fix: (context) => context.put(key, { ...entry, type }) });
        }
      }
    }
  }
  return { names, findings };
}

/** Inodes and listings that no name leads to. Of a subtree that is cut off, only the top is reported. */
export function findUnreachable(census: Census, names: Names): Finding[] {
  const owners = [...census.image.listings.keys()].filter((prefix) => prefix[0] === 'd').map(idOf);
  const lost = new Set([...census.idsOf('i'), ...owners].filter((ino) => !names.has(ino) && !census.isOrphan(ino)));
  const childrenOf = (ino: number): number[] =>
    [...census.image.listing(listingPrefix(ino)).values()].flatMap((entry) =>
      entry === DAMAGED ? [] : [(entry as DirectoryRecord).ino],
    );
  const below = new Set([...lost].flatMap(childrenOf));
  const findings: Finding[] = [];
  // Those in a cycle have no top, and come last.
  for (const ino of [...lost].toSorted((a, b) => Number(below.has(a)) - Number(below.has(b)))) {
    if (!lost.has(ino)) continue;
    const subtree = [ino];
    for (const next of subtree) if (lost.delete(next)) for (const child of childrenOf(next)) subtree.push(child);
    findings.push({
      kind: 'unreachable',
      message: `inode ${ino} has no name`,
      *fix(context, recover) {
        if (!census.inode(ino)) {
          if (childrenOf(ino).length === 0) return context.delete(inodeKey(ino));
          remakeDirectory(context, ino);
        }
        recover(yield* adopt(context, ino, `#${ino}`));
      },
    });
  }
  return findings;
}

export function checkLinks(census: Census, names: Names): Finding[] {
  const findings: Finding[] = [];
  for (const [ino, found] of names) {
    const inode = census.inode(ino);
    if (!inode) continue;
    const note = (message: string, fix: Finding['fix']): unknown =>
      findings.push({ kind: 'links', path: found[0]!.path, message, fix });
    const listing = [...census.image.listing(listingPrefix(ino)).values()];
    const subdirectories = listing.filter((entry) => entry !== DAMAGED && isDirectory((entry as DirectoryRecord).type));
    const nlink = isDirectory(inode.mode) ? 2 + subdirectories.length : found.length;
    const entries = listing.length;
    if (inode.entries !== entries || inode.nlink !== nlink) {
      const [what, counted, actual] =
        inode.entries === entries ? ['links', inode.nlink, nlink] : ['entries', inode.entries, entries];
      note(`it counts ${counted} ${what} and has ${actual}`, (context) => setFields(context, ino, { nlink, entries }));
    }
    if (inode.attributes && !census.sound(attributesKey(inode.attributes))) {
      const fix: Finding['fix'] = (context) => setFields(context, ino, { attributes: 0 });
      findings.push({
        kind: 'inode',
        path: found[0]!.path,
        message: 'its extended attributes are missing or damaged',
        fix,
      });
    }
    if (census.isOrphan(ino)) note('it is marked as removed', (context) => context.delete(orphanKey(ino)));
    for (const { key, entry } of found.length > 1 ? found : []) {
      if (!entry!.linked)
        note('it is marked as having one name', (context) => context.put(key!, { ...entry, linked: true }));
    }
  }
  return findings;
}
