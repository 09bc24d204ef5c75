// The `exports` of package.json are the one list of entry points. `dist/NAME.js` is built from
// packages/cairnfs/src/NAME.ts or, where there is no such file, from packages/NAME/src/index.ts.
import { existsSync } from 'node:fs';
import { basename, extname, join } from 'node:path';
import { readJSON, root } from '../project.js';

/**
 * The entries that are not modules for a browser. A `script` is self-contained and is loaded by its URL. `commonjs`
 * is self-contained too, for `require`. One that is `inThread` never starts the engine's worker.
 */
const exceptions = {
  'cairnfs-worker': { kind: 'script', stem: 'worker' },
  'cairnfs-worker-small': { kind: 'script', stem: 'worker-small' },
  'cairnfs-sw': { kind: 'script', stem: 'service-worker' },
  'cairnfs-offline-sw': { kind: 'script', stem: 'offline/service-worker' },
  'cairnfs-offline': { kind: 'script', stem: 'offline/register-script' },
  'cairnfs-filer': { kind: 'script', path: 'packages/filer/src/script.ts', inThread: true },
  'filer.cjs': { kind: 'commonjs', path: 'packages/filer/src/commonjs.ts', inThread: true },
  manifest: { kind: 'node', path: 'packages/vite/src/manifest.ts' },
  vite: { kind: 'node' },
};

function describe(file) {
  const name = basename(file, extname(file));
  const { kind = 'browser', stem = name, path, inThread } = exceptions[basename(file, '.js')] ?? {};
  const candidates = path ? [path] : [`packages/cairnfs/src/${stem}.ts`, `packages/${stem}/src/index.ts`];
  const source = candidates.map((each) => join(root, each)).find((each) => existsSync(each));
  if (!source) throw new Error(`package.json exports ${file}, which needs ${candidates.join(' or ')}`);
  return { name, kind, source, inThread };
}

export function listEntries() {
  return Object.values(readJSON(join(root, 'package.json')).exports)
    .flatMap((target) => [target.default ?? target, target.require?.default ?? ''])
    .filter((file) => /\.c?js$/.test(file))
    .map(describe);
}
