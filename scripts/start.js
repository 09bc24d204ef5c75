// `npm start [-- Vite's options]`: installs, builds, and serves the example.
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { install } from './install.js';
import { binOf, root } from './project.js';
import { runNode } from './run.js';

const example = join(root, 'examples/quickstart');

try {
  install();
  if (!runNode(['scripts/build.js'])) throw new Error('The package did not build.');
  if (!runNode([binOf('vite'), 'build'], { cwd: example })) throw new Error('The example did not build.');
  // Vite runs in this process, so that a signal which ends it frees the port too.
  process.chdir(example);
  process.argv.splice(1, 1, binOf('vite'), 'preview');
  await import(pathToFileURL(binOf('vite')).href);
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
}
