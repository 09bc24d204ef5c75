import { existsSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { pipeline } from 'node:stream/promises';
import type { Plugin, ResolvedConfig } from 'vite';
import { type ManifestOptions, writeOfflineFiles } from './manifest.ts';
import { REGISTER_NAME } from './scripts.ts';

const OPTIONS = ['exclude', 'fallback', 'headers', 'types'];

/** Part of the plugin, whose `configResolved` can be called beside another's. */
export interface Configurable extends Partial<Plugin> {
  configResolved: (config: ResolvedConfig) => void;
}

/** The hooks that make a build an offline app. None acts under `vite dev`. */
export function offlineHooks(options: ManifestOptions): Configurable {
  const unknown = Object.keys(options).find((name) => !OPTIONS.includes(name));
  if (unknown) throw new TypeError(`"offline" has no option "${unknown}". It has ${OPTIONS.join(', ')}`);
  let config: ResolvedConfig;
  let written: string | undefined;
  const isRelative = (): boolean => !config.base.startsWith('/');

  return {
    configResolved(resolved) {
      config = resolved;
      if (config.command === 'build' && /^(https?:)?\/\//.test(config.base)) {
        throw new Error(`An offline app must be on one origin with its files, so "base" cannot be ${config.base}`);
      }
    },

    transformIndexHtml: {
      // After Vite has bundled the page's own scripts.
      order: 'post',
      handler(_html, { path }) {
        if (config.command !== 'build') return [];
        const top = isRelative() ? '../'.repeat(path.split('/').length - 2) || './' : config.base.replace(/\/?$/, '/');
        // Deferred scripts run in order, so this one runs before the app's modules ask for it.
        return [{ tag: 'script', attrs: { defer: true, src: top + REGISTER_NAME }, injectTo: 'head-prepend' }];
      },
    },

    // `vite preview` finds no file with `#` or `?` in its name, and one such file would fail the whole install.
    configurePreviewServer({ middlewares }) {
      const top = isRelative() ? '/' : config.base.replace(/\/?$/, '/');
      middlewares.use((request, response, next) => {
        const [encoded = ''] = (request.url ?? '').split('?');
        if (!encoded.startsWith(top) || !/%(23|3f)/i.test(encoded)) return next();
        const send = async (): Promise<void> => {
          const path = decodeURIComponent(encoded.slice(top.length));
          if (/(^|\/)\.|\\/.test(path)) return next();
          const file = await open(join(resolve(config.root, config.build.outDir), path));
          await pipeline(file.createReadStream(), response);
        };
        send().catch(() => response.destroyed || next());
      });
    },

    writeBundle({ dir }) {
      const consumer = this.environment?.config.consumer ?? (config.build.ssr ? 'server' : 'client');
      if (consumer === 'client') written = dir;
    },

    // The hashes are of what is on disk when the other plugins have finished, `public/` included.
    closeBundle: {
      order: 'post',
      sequential: true,
      async handler() {
        const directory = written;
        written = undefined;
        if (directory === undefined) return;
        // With a relative base, the page would look for its files beside whatever address it is shown at.
        const isSinglePage = config.appType === 'spa' && !isRelative() && existsSync(join(directory, 'index.html'));
        await writeOfflineFiles(directory, {
          ...options,
          fallback: options.fallback ?? (isSinglePage && 'index.html'),
        });
      },
    },
  };
}
