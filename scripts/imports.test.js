import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { findImportFaults } from './imports.js';

function faultsIn(path, source) {
  const packages = mkdtempSync(join(tmpdir(), 'cairnfs-'));
  onTestFinished(() => rmSync(packages, { recursive: true }));
  mkdirSync(dirname(join(packages, path)), { recursive: true });
  writeFileSync(join(packages, path), source);
  return findImportFaults(packages);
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
