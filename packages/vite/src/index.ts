import { readFile } from 'node:fs/promises';
import type { Plugin } from 'vite';

const SCRIPT_NAME = 'cairnfs-sw.js';

/** The ready-made worker lies beside this file once built. Its source map does not go with it. */
async function readScript(): Promise<string> {
  const source = await readFile(new URL(SCRIPT_NAME, import.meta.url), 'utf8');
  return source.replace(/^\/\/# sourceMappingURL=.*$/m, '');
}

/**
 * Provides the service worker that `serve()` registers, at `base`, in `vite dev` and `vite build`.
 *
 * @example
 * export default defineConfig({ plugins: [cairnfs()] });
 */
export function cairnfs(): Plugin {
  return {
    name: 'cairnfs',

    config: {
      // After the plugins that set `base`.
      order: 'post',
      handler: ({ base = '/' }) => ({
        // Before version 8, Vite's dev server loses the engine's worker when it pre-bundles the package.
        optimizeDeps: { exclude: ['cairnfs'] },
        // Where `base` is relative or on another host, only the page can tell where the app is: `serve` looks.
        define: /^\/(?!\/)/.test(base) ? { CAIRNFS_BASE: JSON.stringify(base.replace(/\/?$/, '/')) } : {},
      }),
    },

    configureServer({ config, middlewares }) {
      const path = config.base.replace(/\/?$/, '/') + SCRIPT_NAME;
      middlewares.use((request, response, next) => {
        if ((request.originalUrl ?? request.url)?.split('?')[0] !== path) return next();
        readScript().then((source) => {
          const headers = { ...config.server.headers, 'Content-Type': 'text/javascript', 'Cache-Control': 'no-cache' };
          return response.writeHead(200, headers).end(source);
        }, next);
      });
    },

    async generateBundle() {
      // Vite 5 has no environments.
      if (this.environment?.config.consumer === 'server') return;
      this.emitFile({ type: 'asset', fileName: SCRIPT_NAME, source: await readScript() });
    },
  };
}

export default cairnfs;
