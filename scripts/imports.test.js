import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { findExampleFaults, findImportFaults } from './imports.js';

function faultsIn(path, source, find = findImportFaults) {
  const packages = mkdtempSync(join(tmpdir(), 'cairnfs-'));
  onTestFinished(() => rmSync(packages, { recursive: true }));
  mkdirSync(dirname(join(packages, path)), { recursive: true });
  writeFileSync(join(packages, path), source);
  return find(packages);
}

test.each([
  "import { a } from '@cairnfs/engine';",
  "import type { A } from '@cairnfs/engine';",
  "export * from '@cairnfs/engine';",
  "export { a } from '@cairnfs/engine';",
  "await import('@cairnfs/engine');",
  "type A = import('@cairnfs/engine').A;",
  "import '../../engine/src/index.ts';",
  "import '@cairnfs/core/src/names.ts';",
  "import 'cairnfs';",
])('an import against the layers is found: %s', (source) => {
  expect(faultsIn('fs/src/a.ts', source)).toEqual([expect.stringContaining('a.ts imports')]);
});

test('a lower layer, a neighbour, a dependency and an example in a comment are allowed', () => {
  const source = "import '@cairnfs/core'; import '../b.ts'; import 'buffer'; /** import 'cairnfs'; */";
  expect(faultsIn('fs/src/calls/a.ts', source)).toEqual([]);
});

test('a package that has no place among the layers is found', () => {
  expect(faultsIn('extra/src/a.ts', '')).toEqual([expect.stringContaining('extra is missing')]);
});

test.each([
  "import '@cairnfs/core';",
  "import 'cairnfs/dist/index.js';",
  "import type { A } from 'cairnfs/engine';",
  "await import('../../../packages/fs/src/index.ts');",
  "import '../node_modules/cairnfs/dist/index.js';",
  "import '../../other/main.js';",
])('an example that goes past the public entry points is found: %s', (source) => {
  expect(faultsIn('app/src/a.ts', source, findExampleFaults)).toEqual([expect.stringContaining('a.ts imports')]);
});

test('an example may import the entry points, its own files and other packages', () => {
  const source =
    "import 'cairnfs'; import 'cairnfs/sw'; import 'cairnfs/cairnfs-sw.js?url'; import '../b.js'; import 'vite';";
  expect(faultsIn('app/src/a.js', source, findExampleFaults)).toEqual([]);
});
