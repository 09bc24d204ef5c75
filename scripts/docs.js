// Checks the manual's links, samples, API reference and browser versions against dist/. `npm run docs` builds that first.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { findVersionFaults } from './browser-versions/page.js';
import { findLinkFaults } from './docs/links.js';
import { readPage, readPages } from './docs/markdown.js';
import { findReferenceFaults } from './docs/reference.js';
import { findSampleFaults } from './docs/samples.js';
import { dist, root } from './project.js';

async function findFaults() {
  if (!existsSync(join(dist, 'index.d.ts'))) return ['dist/ has no declarations. Run `npm run build` first.'];
  const pages = readPages(root);
  return [
    ...findLinkFaults(pages, root),
    ...findSampleFaults(pages, root),
    ...findVersionFaults(root),
    ...(await findReferenceFaults(readPage(root, 'docs/api.md'), root)),
  ];
}

const faults = await findFaults();
for (const fault of faults) console.error(fault);
process.exitCode = faults.length > 0 ? 1 : 0;
