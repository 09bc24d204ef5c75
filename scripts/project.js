import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = dirname(dirname(fileURLToPath(import.meta.url)));
export const dist = join(root, 'dist');
export const results = join(root, 'test-results');

export function readJSON(path) {
  return JSON.parse(readFileSync(path, 'utf8'));
}

/** The script behind a dependency's command. Running it with a chosen Node needs no shell and no PATH. */
export function binOf(name, { command = name, from = root } = {}) {
  const folder = join(from, 'node_modules', name);
  const { bin } = readJSON(join(folder, 'package.json'));
  return join(folder, typeof bin === 'string' ? bin : bin[command]);
}
