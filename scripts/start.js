// `npm start [-- Vite's options]`: installs, builds, and serves the IDE and the other examples.
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { install } from './install.js';
import { binOf, root } from './project.js';
import { runNode } from './run.js';

const examples = join(root, 'examples');

try {
  install();
  if (!runNode(['scripts/build.js'])) throw new Error('The package did not build.');
  // Loaded only now, since it needs an installed dependency.
  const { buildExamples } = await import('./site.js');
  await buildExamples(join(examples, 'dist'));
  // Vite runs in this process, so that a signal which ends it frees the port too.
  process.chdir(examples);
  process.argv.splice(1, 1, binOf('vite'), 'preview');
  await import(pathToFileURL(binOf('vite')).href);
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
}
