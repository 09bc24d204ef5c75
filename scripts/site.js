// The examples as one site. Each has a folder of its own, so no service worker has another's pages in its scope.
import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { build } from 'vite';
import { root } from './project.js';

export const EXAMPLES = ['ide', 'quickstart', 'offline-app', 'encrypted-notes'];

const FRONT_PAGE = `<!doctype html>
<title>cairnfs</title>
<link rel="icon" href="data:,">
<meta http-equiv="refresh" content="0; url=ide/">
<a href="ide/">Open the IDE</a>
`;

/** Builds each of `examples` into `folder`, to be served at `/<name>/`. The package must be built. */
export async function buildExamples(folder, examples = EXAMPLES) {
  await mkdir(folder, { recursive: true });
  await writeFile(join(folder, 'index.html'), FRONT_PAGE);
  for (const name of examples) {
    await build({
      root: join(root, 'examples', name),
      base: `/${name}/`,
      mode: 'site',
      logLevel: 'warn',
      build: { outDir: join(folder, name), emptyOutDir: true },
    });
  }
}
