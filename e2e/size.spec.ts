// The targets are 70 KiB and 25 KiB, and both are missed: see docs/performance.md. Until they are met, this keeps
// either from growing unnoticed.
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { dist } from '../scripts/project.js';
import { bundle, expect, test } from './harness/index.ts';

function gzippedKiB(name, code) {
  const size = gzipSync(code, { level: 9 }).length / 1024;
  console.log(`${name}: ${size.toFixed(1)} KiB gzipped`);
  return size;
}

test('what a page loads for openVolume has not grown', async () => {
  const code = await bundle("export { openVolume } from 'cairnfs';", { format: 'esm', minify: true });
  expect(gzippedKiB('openVolume', code)).toBeLessThan(101);
});

test("the engine's worker has not grown", async () => {
  expect(gzippedKiB('The worker', await readFile(join(dist, 'cairnfs-worker.js')))).toBeLessThan(38);
});
