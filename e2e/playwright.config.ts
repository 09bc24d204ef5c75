import { defineConfig } from '@playwright/test';
import { launchOptions } from './harness/chromium.ts';

export default defineConfig({
  testMatch: '*.spec.ts',
  outputDir: '../test-results/e2e',
  workers: 1,
  // A test that passes only on a second try has found a bug.
  retries: 0,
  timeout: 60_000,
  reporter: 'list',
  use: { launchOptions },
});
