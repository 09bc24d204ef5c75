/** Checks that the catalog knows every layer, and that each snapshot is a whole tree with sound content. */

import { isDirectory, nameToText } from '@cairnfs/core';
import { joinPath } from '../files/directory.ts';
import { attributesKey, CATALOG_KEY, idOf, inodeKey, layerKey, listingPrefix, nameOf } from '../format/keys.ts';
import { type Catalog, DAMAGED, type DirectoryRecord, ROOT_INO, type Snapshot } from '../format/records.ts';
import { layersFrom } from '../snapshots/catalog.ts';
import type { Census, Finding, InodeDigest } from './census.ts';
import { inspect } from './content.ts';

/** A lost catalog is made again from the layers. A snapshot that had no layer was the same as the next. */
export function checkCatalog(census: Census): Finding[] {
  const { image } = census;
  const catalog = census.sound<Catalog>(CATALOG_KEY);
  const layers = new Set([...image.listings.keys()].filter((prefix) => prefix[0] !== 'd').map(idOf));
  for (const { number } of catalog?.snapshots ?? []) layers.delete(number);
  let last = Math.max(catalog?.last ?? 0, ...layers);
  for (const records of [image.records, ...image.listings.values()]) {
    for (const record of records.values()) last = Math.max(last, (Object(record) as { born?: number }).born ?? 0);
  }
  if (layers.size === 0 && last === (catalog?.last ?? 0) && image.record(CATALOG_KEY) !== DAMAGED) return [];
  const fix: Finding['fix'] = (context) => {
    const found = [...layers].map((number) => ({ number, name: `#${number}`, timeMs: context.now, isDeleted: false }));
    const snapshots = [...(catalog?.snapshots ?? []), ...found].toSorted((a, b) => a.number - b.number);
    context.put(CATALOG_KEY, { last, snapshots });
  };
  return [{ kind: 'snapshot', message: 'the list of snapshots is missing or damaged', fix }];
}

function checkSnapshot(
  census: Census,
  catalog: Catalog,
  snapshot: Snapshot,
  verdicts: Map<object, boolean>,
): Finding[] {
  const findings: Finding[] = [];
  const layers = layersFrom(catalog, snapshot.number);
  const placesOf = (key: string): string[] => [key, ...layers.map((layer) => layerKey(layer, key))];
  const sees = (record: unknown): boolean =>
    record instanceof Object && (record as { born: number }).born < snapshot.number;

  function isSound(inode: InodeDigest): boolean {
    const hasAttributes = !inode.attributes || census.sound(attributesKey(inode.attributes)) !== undefined;
    if (!verdicts.has(inode)) verdicts.set(inode, hasAttributes && inspect(census, inode).firstBad === undefined);
    return verdicts.get(inode)!;
  }

  const reached = new Set<number>();
  const pending = [{ ino: ROOT_INO, path: '/' }];
  for (const { ino, path } of pending) {
    const note = (what: string): unknown =>
      findings.push({
        kind: 'snapshot',
        snapshot: nameToText(snapshot.name),
        path,
        message: `${what} missing or damaged`,
      });
    const live = census.inode(ino);
    const versions = sees(live) ? [live] : placesOf(inodeKey(ino)).map((key) => census.sound<InodeDigest>(key));
    const inode = versions.find(sees);
    if (!inode) note('its inode is');
    else if (!isSound(inode)) note('its content or its attributes are');
    if (!inode || !isDirectory(inode.mode) || reached.has(ino)) continue;
    reached.add(ino);
    let entries = 0;
    for (const prefix of inode === live ? [listingPrefix(ino)] : placesOf(listingPrefix(ino))) {
      for (const [key, record] of census.image.listing(prefix)) {
        if (!sees(record)) continue;
        entries++;
        pending.push({ ino: (record as DirectoryRecord).ino, path: joinPath(path, nameToText(nameOf(key))) });
      }
    }
    if (entries !== inode.entries) note('an entry of the directory is');
  }
  return findings;
}

/** These have no mend: a snapshot is never changed. The rest of it can be read, and it can be deleted. */
export function checkSnapshots(census: Census): Finding[] {
  const catalog = census.sound<Catalog>(CATALOG_KEY);
  const verdicts = new Map<object, boolean>();
  const kept = catalog?.snapshots.filter(({ isDeleted }) => !isDeleted) ?? [];
  return kept.flatMap((snapshot) => checkSnapshot(census, catalog!, snapshot, verdicts));
}
