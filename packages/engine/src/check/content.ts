/** Checks that each page of each file is where its pointer says, with the right checksum, and within the file. */

import { S_IFMT } from '@cairnfs/core';
import { removeEntry } from '../files/directory.ts';
import { changeContent, loadFile, updateInode } from '../files/inode.ts';
import { countPages, type PageTree, setPages } from '../files/page-tree.ts';
import { retain } from '../files/references.ts';
import { blockKey, idOf, nameOf, nodeKey } from '../format/keys.ts';
import { FANOUT, PAGE_BYTES, type Pointer, type Pointers } from '../format/records.ts';
import type { Context } from '../state/context.ts';
import type { Step } from '../state/view.ts';
import type { BlockDigest, Census, Finding, InodeDigest } from './census.ts';
import { adopt } from './lost-and-found.ts';
import type { Name, Names } from './names.ts';

/** Sound pages that follow each other, from the page `first`. */
interface Stretch {
  first: number;
  pages: Pointer[];
}

export function inspect(census: Census, inode: InodeDigest): { sound: Stretch[]; firstBad: number | undefined } {
  const end = Math.floor(inode.size / PAGE_BYTES);
  const sound: Stretch[] = [];
  let firstBad: number | undefined;
  function visit(pointers: Pointers, height: number, base: number): void {
    for (const [index, pointer] of pointers.entries()) {
      if (!pointer) continue;
      const page = base + index * FANOUT ** height;
      if (height > 0) {
        const node = census.sound<Pointers>(nodeKey(pointer.id));
        if (!node || countPages(node) !== pointer.pages) firstBad ??= page;
        if (node) visit(node, height - 1, page);
      } else if (
        page >= end ||
        census.sound<BlockDigest>(blockKey(pointer.id))?.[pointer.offset / PAGE_BYTES] !== pointer.checksum
      ) {
        firstBad ??= page;
      } else {
        const last = sound.at(-1);
        if (last && last.first + last.pages.length === page) last.pages.push(pointer);
        else sound.push({ first: page, pages: [pointer] });
      }
    }
  }
  visit(inode.pointers, inode.height, 0);
  return { sound, firstBad };
}

/** The file leaves its place, so that nobody takes the holes where the bad pages were for its content. */
function* salvage(context: Context, ino: number, names: readonly Name[], sound: readonly Stretch[]): Step<string> {
  const file = yield* loadFile(context, ino);
  // The old tree is not released: its counts cannot be trusted, and a later round frees what nothing refers to.
  const changed = yield* changeContent(context, file, function* (edit) {
    let tree: PageTree = { height: 0, pointers: [] };
    for (const { first, pages } of sound) {
      yield* retain(context, pages);
      tree = yield* setPages(edit, tree, first, pages);
    }
    return { ...file.inode, ...tree };
  });
  updateInode(context, changed, { nlink: 1 });
  for (const { key } of names) yield* removeEntry(context, idOf(key!), nameOf(key!), file.inode.mode & S_IFMT);
  return yield* adopt(context, ino, `#${ino}-${Array.from(nameOf(names[0]!.key!)).slice(-50).join('')}`);
}

export function checkContent(census: Census, names: Names): Finding[] {
  const findings: Finding[] = [];
  for (const [ino, found] of names) {
    const inode = census.inode(ino);
    const { sound, firstBad } = inode ? inspect(census, inode) : {};
    if (!sound || firstBad === undefined) continue;
    for (const [index, { path }] of found.entries()) {
      findings.push({
        kind: 'content',
        path,
        message: `its content is missing or damaged, first at byte ${firstBad * PAGE_BYTES}`,
        *fix(context, recover) {
          if (index === 0) recover(yield* salvage(context, ino, found, sound));
        },
      });
    }
  }
  return findings;
}
