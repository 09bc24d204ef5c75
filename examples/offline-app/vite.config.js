import { cairnfs } from 'cairnfs/vite';
import { defineConfig } from 'vite';
import { chimes } from './chimes.js';

export default defineConfig({
  // Each build differs from the last, so that there is an update to try.
  define: { BUILT_AT: JSON.stringify(new Date().toISOString()) },
  plugins: [chimes(), cairnfs({ offline: true })],
});
