import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { versionsOf } from './browser-versions/compat.js';
import { findVersionFaults, MARKER, PAGE, readVersionsPage } from './browser-versions/page.js';
import { scanBuild } from './browser-versions/scan.js';
import { folderWith } from './folder-with.js';

function featuresIn(code) {
  const { uses } = scanBuild(new Map([['a.js', code]])).get('a.js');
  return uses.filter(({ kind }) => kind === 'use').map(({ feature }) => feature);
}

test.each([
  ['class A { static {} }', 'javascript.classes.static.initialization_blocks'],
  ['await x', 'javascript.operators.await.top_level'],
  ['/(?<=a)b/', 'javascript.regular_expressions.lookbehind_assertion'],
  ['name.isWellFormed()', 'javascript.builtins.String.isWellFormed'],
  ['a.union(b)', 'javascript.builtins.Set.union'],
  ['Promise.withResolvers()', 'javascript.builtins.Promise.withResolvers'],
  ['AbortSignal.any([])', 'api.AbortSignal.any_static'],
  ['globalThis.navigator.gpu', 'api.Navigator.gpu'],
  ["new DecompressionStream('deflate-raw')", 'api.DecompressionStream.DecompressionStream.deflate-raw'],
  ["new Error('', { cause })", 'javascript.builtins.Error.Error.options_cause_parameter'],
  ['new Worker(url)', 'api.Worker.worker_support'],
  ["db.transaction([], 'readwrite', { durability })", 'api.IDBTransaction.durability'],
])('%s uses %s', (code, feature) => {
  expect(featuresIn(code)).toContain(feature);
  expect(versionsOf(feature)).toHaveLength(3);
});

test("a file's own names are not taken for the platform's", () => {
  expect(featuresIn('class Lock { union() {} } new Lock().union(); ({ Worker: 1 }).Worker')).toEqual([]);
});

test('partial support that full support followed counts from its start', () => {
  expect(versionsOf('api.Worker.worker_support')).toEqual([69, 34, 16.4]);
});

function packageWith(files) {
  const exports = { '.': { default: './dist/index.js' }, './extra': { default: './dist/extra.js' } };
  const empty = { 'dist/index.js': '', 'dist/extra.js': "import './index.js';", [PAGE]: `# Versions\n\n${MARKER}\n` };
  return folderWith({ 'package.json': JSON.stringify({ exports }), ...empty, ...files });
}

test('the page tells what everything needs from what one entry point needs, and from what is guarded', () => {
  const folder = packageWith({
    'dist/index.js': "new URL('./worker.js', import.meta.url); navigator.storage?.estimate?.();",
    'dist/worker.js': 'list.toSorted();',
    'dist/extra.js': "import './index.js'; import('./chunk.js');",
    'dist/chunk.js': 'name.isWellFormed();',
  });
  const [, everything, parts, guarded] = readVersionsPage(folder).asks.replaceAll(/ +/g, ' ').split('## ');
  expect(everything).toContain('**Chrome 110, Firefox 115, Safari 16**');
  expect(parts).toContain('| `cairnfs/extra` | `String.isWellFormed` | 111 | 119 | 16.4 |');
  expect(guarded).toMatch(/`StorageManager.estimate` .* \| 61 \| 57 \| 17 \|/);
});

test('the page is stale once the build uses a newer feature', () => {
  const folder = packageWith({});
  writeFileSync(join(folder, PAGE), readVersionsPage(folder).asks);
  expect(findVersionFaults(folder)).toEqual([]);
  writeFileSync(join(folder, 'dist/index.js'), 'Object.groupBy([], String);');
  expect(findVersionFaults(folder)).toEqual([expect.stringContaining('npm run browser-versions')]);
});
