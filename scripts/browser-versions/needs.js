// Works out who needs each feature that a build uses.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { SourceMap } from 'node:module';
import { join } from 'node:path';
import { readJSON } from '../project.js';
import { FALLBACKS, PARTS } from './notes.js';
import { scanBuild } from './scan.js';

export const EVERYTHING = 'Everything';
/** The exports that no browser runs. */
const NOT_FOR_BROWSERS = ['./vite', './manifest', './package.json'];

/** Gives a function from an offset in a built file to the source file that it came from. */
function sourceFinder(path, code) {
  if (!existsSync(`${path}.map`)) return () => path;
  const map = new SourceMap(readJSON(`${path}.map`));
  const starts = [0, ...Array.from(code.matchAll(/\n/g), ({ index }) => index + 1)];
  return (offset) => {
    const line = starts.findLastIndex((start) => start <= offset);
    return map.findEntry(line, offset - starts[line]).originalSource ?? path;
  };
}

/** For each built file, the entry points that can load it, in the order of the package's exports. */
function findEntryPoints(exports, scanned) {
  const entryPoints = new Map();
  for (const [key, target] of Object.entries(exports)) {
    const reached = new Set([(target.default ?? target).replace('./dist/', '')]);
    if (NOT_FOR_BROWSERS.includes(key)) continue;
    for (const name of reached) {
      for (const imported of scanned.get(name).imports) reached.add(imported);
      entryPoints.set(name, [
        ...(entryPoints.get(name) ?? []),
        key === '.' ? EVERYTHING : `\`cairnfs${key.slice(1)}\``,
      ]);
    }
  }
  return entryPoints;
}

const matches = (note, use) => ['feature', 'source'].every((field) => note[field]?.test(use[field]) ?? true);

/**
 * Each use of a feature by the package that is built in `folder`: the `feature`, and its `users`. If the use's source
 * file also tests for the feature, the use `isGuarded`, and `without` may say what happens then.
 */
export function findNeeds(folder) {
  const dist = join(folder, 'dist');
  const names = readdirSync(dist).filter((name) => name.endsWith('.js'));
  const files = new Map(names.map((name) => [name, readFileSync(join(dist, name), 'utf8')]));
  const scanned = scanBuild(files);
  const entryPoints = findEntryPoints(readJSON(join(folder, 'package.json')).exports, scanned);
  return [...entryPoints].flatMap(([name, users]) => {
    const sourceAt = sourceFinder(join(dist, name), files.get(name));
    const found = scanned.get(name).uses.map((use) => ({ ...use, source: sourceAt(use.offset) }));
    const tested = new Set(
      found.flatMap(({ kind, feature, source }) => (kind === 'test' ? `${feature} ${source}` : [])),
    );
    return found
      .filter(({ kind }) => kind === 'use')
      .map((use) => {
        const fallback = FALLBACKS.find((note) => matches(note, use));
        const part = PARTS.find((note) => matches(note, use))?.part;
        const isGuarded = tested.has(`${use.feature} ${use.source}`) || fallback?.source !== undefined;
        return { feature: use.feature, users: part ? [part] : users, isGuarded, without: fallback?.without };
      });
  });
}
