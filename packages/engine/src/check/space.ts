/** Checks the accounts: the reference counts, that nothing is stored without a reference, and the volume's totals. */

import { S_IFREG } from '@cairnfs/core';
import { changeContent, createInode } from '../files/inode.ts';
import { countPages } from '../files/page-tree.ts';
import { isWholeNode, referencesOf, releasesOf } from '../files/references.ts';
import { attributesKey, blockKey, isOrphanKey, nodeKey, referencesKey } from '../format/keys.ts';
import { BLOCK_PAGES, type Garbage, PAGE_BYTES, type Pointers, type Release } from '../format/records.ts';
import type { Context } from '../state/context.ts';
import type { Step } from '../state/view.ts';
import type { BlockDigest, Census, Finding } from './census.ts';
import { adopt } from './lost-and-found.ts';

const space = (message: string, fix: Finding['fix']): Finding => ({ kind: 'space', message, fix });

/** How many references there really are to each block, node and record of attributes. */
export function countAllReferences(census: Census): Map<number, number> {
  const pending: Release[] = [
    ...[...census.inodes(), ...census.oldInodes()].flatMap(referencesOf),
    ...census.keysOf('g').flatMap((key) => census.sound<Garbage>(key)?.releases ?? []),
  ];
  const counts = new Map<number, number>();
  const entered = new Set<number>();
  for (const reference of pending) {
    const { id, height, count } = reference;
    counts.set(id, (counts.get(id) ?? 0) + count);
    if (!isWholeNode(reference) || entered.has(id)) continue;
    entered.add(id);
    pending.push(...releasesOf(census.sound<Pointers>(nodeKey(id)) ?? [], height - 1));
  }
  return counts;
}

/** A count that is too low would free what is in use, so these are mended before anything else. */
export function checkReferences(census: Census, counts: ReadonlyMap<number, number>): Finding[] {
  const findings: Finding[] = [];
  for (const key of census.keysOf('g')) {
    if (census.sound(key)) continue;
    const fix: Finding['fix'] = (context) =>
      isOrphanKey(key) ? context.put(key, { timeMs: context.now, releases: [] }) : context.delete(key);
    findings.push(space(`the garbage record ${key} is damaged`, fix));
  }
  for (const id of new Set([...counts.keys(), ...census.idsOf('r')])) {
    const key = referencesKey(id);
    const count = counts.get(id);
    if (count !== undefined && census.image.record(key) === count) continue;
    const message = `the count of references to record ${id} is not ${count ?? 0}`;
    findings.push(space(message, (context) => (count === undefined ? context.delete(key) : context.put(key, count))));
  }
  return findings;
}

/** Such a block is what is left of a file whose inode or tree was lost, so it becomes a file of its own. */
function* rescueBlock(context: Context, id: number, checksums: BlockDigest): Step<string> {
  const pointers = checksums.map((checksum, page) => ({ id, pages: 1, offset: page * PAGE_BYTES, checksum }));
  const file = yield* createInode(context, S_IFREG | 0o600);
  context.put(referencesKey(id), pointers.length);
  yield* changeContent(context, file, function* () {
    yield* [];
    return { ...file.inode, size: pointers.length * PAGE_BYTES, pointers };
  });
  return yield* adopt(context, file.ino, `#${id}-block`);
}

export function findUnreferenced(census: Census, counts: ReadonlyMap<number, number>): Finding[] {
  const unreferenced = (kind: string): number[] => census.idsOf(kind).filter((id) => !counts.has(id));
  return [
    ...unreferenced('n').map((id) => space(`nothing refers to node ${id}`, (context) => context.delete(nodeKey(id)))),
    ...unreferenced('x').map((id) =>
      space(`nothing refers to the attributes ${id}`, (context) => context.delete(attributesKey(id))),
    ),
    ...unreferenced('b').map((id) =>
      space(`nothing refers to block ${id}`, function* (context, recover) {
        const checksums = census.sound<BlockDigest>(blockKey(id))!.slice(0, BLOCK_PAGES);
        if (checksums.length > 0) recover(yield* rescueBlock(context, id, checksums));
        else context.delete(blockKey(id));
      }),
    ),
  ];
}

export function checkTotals(census: Census): Finding[] {
  const files = census.idsOf('i').length;
  let bytes = 0;
  for (const inode of census.inodes()) bytes += countPages(inode.pointers) * PAGE_BYTES + inode.tailBytes;
  const { counters } = census;
  if (files === counters.files && bytes === counters.bytes) return [];
  const message = `the volume counts ${counters.files} files and ${counters.bytes} bytes, and has ${files} and ${bytes}`;
  return [
    space(message, ({ draft }) => {
      draft.files += files - counters.files;
      draft.bytes += bytes - counters.bytes;
    }),
  ];
}
