import { cairnfs } from 'cairnfs/vite';
import { defineConfig } from 'vite';

export default defineConfig({ plugins: [cairnfs({ offline: true })] });
