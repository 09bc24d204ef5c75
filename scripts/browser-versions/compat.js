// What MDN's data says of a feature, which is named by its path there, such as `api.Blob.bytes`.
import { createRequire } from 'node:module';

const data = createRequire(import.meta.url)('@mdn/browser-compat-data');

/** By MDN's names. */
export const BROWSERS = { chrome: 'Chrome', firefox: 'Firefox', safari: 'Safari' };

const nodeAt = (feature) =>
  feature.split('.').reduce((node, key) => (node && Object.hasOwn(node, key) ? node[key] : undefined), data);

export const isFeature = (feature) => Boolean(nodeAt(feature)?.__compat);

/** The names of the features directly below one. */
export const partsOf = (feature) => Object.keys(nodeAt(feature)).filter((key) => key !== '__compat');

/** A version as a number that sorts. Safari's minor versions go up to 6. */
const toNumber = (version) => Number.parseFloat(String(version).replace('≤', '')) || Infinity;

/** Support that is partial counts, since most of what it lacks is a corner that has a feature of its own. */
function firstVersion(statements = []) {
  const plain = [statements].flat().filter((each) => !each.flags && !each.prefix && !each.alternative_name);
  const added = (each) => toNumber(each.version_added);
  let first = Math.min(...plain.filter((each) => !each.version_removed).map(added));
  // Full support can follow on from partial support.
  for (const each of plain.toSorted((a, b) => added(b) - added(a))) {
    if (each.version_removed && toNumber(each.version_removed) >= first && first < Infinity)
      first = Math.min(first, added(each));
  }
  return first;
}

/** The first version of each of `BROWSERS` from which on it has the feature. `Infinity` means that none has. */
export function versionsOf(feature) {
  if (!isFeature(feature)) throw new Error(`MDN's data has no feature ${feature}`);
  return Object.keys(BROWSERS).map((browser) => firstVersion(nodeAt(feature).__compat.support[browser]));
}

export const isNewer = (versions, than) => versions.some((version, index) => version > than[index]);
