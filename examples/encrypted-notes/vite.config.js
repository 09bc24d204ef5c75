import { cairnfs } from 'cairnfs/vite';
import { defineConfig } from 'vite';

export default defineConfig({
  plugins: [cairnfs()],
  // Pre-bundled, SQLite would not find its .wasm file.
  optimizeDeps: { exclude: ['@sqlite.org/sqlite-wasm'] },
  worker: { format: 'es' },
});
