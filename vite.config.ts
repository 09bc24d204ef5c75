import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const packages = fileURLToPath(new URL('./packages/', import.meta.url));

export default defineConfig({
  resolve: { alias: [{ find: /^@cairnfs\/([a-z]+)$/, replacement: `${packages}$1/src/index.ts` }] },
  test: {
    include: ['packages/**/*.test.ts', 'examples/ide/src/**/*.test.ts', 'scripts/*.test.js'],
    // Vitest would keep a core free, which halves a machine with two.
    maxWorkers: '100%',
    testTimeout: 30_000,
  },
});
