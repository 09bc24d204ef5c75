import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { buildDeclarations } from './build/declarations.js';
import { listEntries } from './build/entries.js';
import { findLinkFaults } from './docs/links.js';
import { parsePage, readPages } from './docs/markdown.js';
import { findReferenceFaults } from './docs/reference.js';
import { findSampleFaults } from './docs/samples.js';
import { folderWith } from './folder-with.js';
import { root } from './project.js';

test('a wrong sample fails with its page and line, and a right one passes', { timeout: 60_000 }, async () => {
  const cairnfs = folderWith({});
  copyFileSync(join(root, 'package.json'), join(cairnfs, 'package.json'));
  await buildDeclarations(listEntries(), join(cairnfs, 'dist'));
  const samples = {
    right: ['js', "import { serve } from 'cairnfs';", "await serve(volume, { prefix: '/a/' });"],
    'no-sample': ['sh', 'npm install', 'npm test'],
    option: ['js', "import { openVolume } from 'cairnfs';", "await openVolume('a', { durabilty: 'strict' });"],
    export: ['ts', '', "import { openVolumes } from 'cairnfs';"],
    prelude: ['js', '', "await volume.snapshoot('a');"],
    undeclared: ['js', '', 'await server.stop();'],
    untyped: ['js', '', 'const read = (from) => from.fs.raedFile();'],
    'node-in-page': ['js', '', "Buffer.from('a');"],
    'page-in-worker': ['js', "import 'cairnfs/sw';", 'document.title;'],
    plugin: ['js', "import { cairnfs } from 'cairnfs/vite';", 'cairnfs({ ofline: true });'],
  };
  const pages = Object.entries(samples).map(([name, lines]) =>
    parsePage(`${name}.md`, `# Title\n\n\`\`\`${lines.join('\n')}\n\`\`\`\n`),
  );
  const places = findSampleFaults(pages, cairnfs).map((fault) => fault.split(': error')[0]);
  const wrong = Object.keys(samples).slice(2);
  expect(places.sort()).toEqual(wrong.map((name) => `${name}.md:5`).sort());
});

test('a link to no file or no heading is found, and code is no link', () => {
  const folder = folderWith({
    'docs/a.md':
      "# A\n\n## The worker's `f(x, y?)`\n\n## Twice\n\n## Twice\n\n```sh\n# Comment\n```\n\n[up](../README.md#top)",
    'README.md': [
      '# Top',
      '[a](docs/a.md#the-workers-fx-y) [b](docs/a.md#twice-1) [c](#top) [d](docs) [e](https://example.com/x.md)',
      '`[f](none.md)`',
      '[`g`](docs/b.md)',
      '[h](docs/a.md#comment)',
      '[i](#a)',
      '<img src="none.png">',
      '[j]: none.md',
    ].join('\n'),
  });
  const places = findLinkFaults(readPages(folder), folder).map((fault) => fault.split(': ')[0]);
  expect(places).toEqual([4, 5, 6, 7, 8].map((line) => `README.md:${line}`));
});

test('an entry point, an export or a type that the reference leaves out is found', async () => {
  const entry = { types: './a.d.ts', default: './a.mjs' };
  const folder = folderWith({
    'package.json': JSON.stringify({ exports: { '.': entry, './b': entry, './c': entry, './d.js': './d.js' } }),
    'a.mjs': 'export const open = 1, openAll = 2;',
    'a.d.ts': "export type * from './types.js';",
    'types.d.ts': 'export interface Options {} export declare function inner(): void;',
  });
  const page = parsePage('api.md', '## `cairnfs`\n`openAll(a)`\n## `cairnfs/b`\n`open()`, `new openAll()`, `Options`');
  expect(await findReferenceFaults(page, folder)).toEqual([
    'api.md does not name open under cairnfs',
    'api.md does not name Options under cairnfs',
    'api.md has no section for cairnfs/c',
    'api.md does not name cairnfs/d.js',
  ]);
});
