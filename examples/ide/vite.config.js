import { writeFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { createManifest } from 'cairnfs/manifest';
import { build, defineConfig } from 'vite';

/** Adds the IDE's own service worker to the build, and then the list of files that it installs. */
function serviceWorker() {
  let config;
  return {
    name: 'service-worker',
    apply: 'build',
    configResolved: (resolved) => void (config = resolved),
    async writeBundle() {
      const { root, base } = config;
      const outDir = resolve(root, config.build.outDir);
      const rolldownOptions = {
        input: join(root, 'src/service-worker/index.ts'),
        output: { format: 'iife', entryFileNames: 'sw.js' },
      };
      const options = { outDir, emptyOutDir: false, modulePreload: false, reportCompressedSize: false };
      await build({ configFile: false, root, base, logLevel: 'warn', build: { ...options, rolldownOptions } });
      const manifest = await createManifest(outDir, { exclude: 'sw.js' });
      await writeFile(join(outDir, 'cairnfs-manifest.json'), JSON.stringify(manifest));
    },
  };
}

export default defineConfig({
  appType: 'mpa',
  plugins: [serviceWorker()],
  worker: { format: 'es' },
  build: { chunkSizeWarningLimit: 1000, reportCompressedSize: false },
});
