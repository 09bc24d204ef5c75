import { cairnfs } from 'cairnfs/vite';
import { defineConfig } from 'vite';
import { offlineShell } from './offline/plugin.js';

export default defineConfig({ plugins: [cairnfs(), offlineShell()] });
