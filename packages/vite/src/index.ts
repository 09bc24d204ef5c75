import { join } from 'node:path';
import type { Plugin } from 'vite';
import type { ManifestOptions } from './manifest.ts';
import { type Configurable, offlineHooks } from './offline.ts';
import { readScript, WORKER_NAME } from './scripts.ts';

/** The options of the Vite plugin. */
export interface CairnfsOptions {
  /**
   * Makes `fs`, `node:fs` and their `/promises` mean `cairnfs/fs`, in pages and workers. Code that runs on the
   * server keeps Node's.
   */
  alias?: boolean | undefined;
  /** Makes the built app install itself on the first visit, start with no network, and update in one step. */
  offline?: boolean | ManifestOptions | undefined;
}

const NODE_FS = ['fs', 'fs/promises', 'node:fs', 'node:fs/promises'];

function aliasFs(): Configurable & { name: string } {
  let root = '';
  return {
    name: 'cairnfs:alias',
    enforce: 'pre',
    configResolved: (config) => void ({ root } = config),
    resolveId(id, _importer, options) {
      if (options?.ssr || !NODE_FS.includes(id)) return null;
      // From the app, since the library that asks does not depend on us.
      return this.resolve(`cairnfs/${id.replace('node:', '')}`, join(root, 'index.html'));
    },
  };
}

/**
 * Provides the service worker that `serve()` and `prepareBlocking()` register, at `base`, in `vite dev` and `vite build`.
 *
 * @example
 * export default defineConfig({ plugins: [cairnfs()] });
 */
export function cairnfs({ alias = false, offline = false }: CairnfsOptions = {}): Plugin {
  const aliasing = alias ? aliasFs() : undefined;
  const installing = offline ? offlineHooks(offline === true ? {} : offline) : undefined;
  return {
    ...aliasing,
    ...installing,
    name: 'cairnfs',

    configResolved(config) {
      aliasing?.configResolved(config);
      installing?.configResolved(config);
    },

    config: {
      // After the plugins that set `base`.
      order: 'post',
      handler({ base = '/', worker }) {
        // Before version 8, Vite's default format for workers refuses the `import()` that loads the engine.
        // Vite 5 gives this hook no context.
        const refusesImport = Number.parseInt(this?.meta?.viteVersion ?? '5', 10) < 8;
        return {
          // Before version 8, Vite's dev server loses the engine's worker when it pre-bundles the package.
          // Left out of a pre-bundled library, `fs` comes to `resolveId`, and so is the same module for everyone.
          optimizeDeps: { exclude: ['cairnfs', ...(alias ? NODE_FS : [])] },
          worker: {
            ...(refusesImport && !worker?.format && { format: 'es' }),
            ...(alias && { plugins: () => [aliasFs()] }),
          },
          // Where `base` is relative or on another host, only the page can tell where the app is: `serve` looks.
          define: /^\/(?!\/)/.test(base) ? { CAIRNFS_BASE: JSON.stringify(base.replace(/\/?$/, '/')) } : {},
        };
      },
    },

    configureServer({ config, middlewares }) {
      const path = config.base.replace(/\/?$/, '/') + WORKER_NAME;
      middlewares.use((request, response, next) => {
        if ((request.originalUrl ?? request.url)?.split('?')[0] !== path) return next();
        readScript(WORKER_NAME).then((source) => {
          const headers = { ...config.server.headers, 'Content-Type': 'text/javascript', 'Cache-Control': 'no-cache' };
          return response.writeHead(200, headers).end(source);
        }, next);
      });
    },

    async generateBundle() {
      // Vite 5 has no environments.
      if (this.environment?.config.consumer === 'server') return;
      this.emitFile({ type: 'asset', fileName: WORKER_NAME, source: await readScript(WORKER_NAME) });
    },
  };
}

export default cairnfs;
