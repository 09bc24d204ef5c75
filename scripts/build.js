// Builds dist/. With --no-types it leaves out the declarations.
import { rmSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { buildBundles } from './build/bundles.js';
import { buildDeclarations } from './build/declarations.js';
import { listEntries } from './build/entries.js';
import { writeNotices } from './build/notices.js';
import { dist } from './project.js';

try {
  const { values } = parseArgs({ options: { 'no-types': { type: 'boolean' } } });
  const entries = listEntries();
  rmSync(dist, { recursive: true, force: true });
  await Promise.all([buildBundles(entries).then(writeNotices), values['no-types'] || buildDeclarations(entries)]);
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
}
