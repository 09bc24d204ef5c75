import { fileURLToPath } from 'node:url';
import { build, type BuildOptions } from 'esbuild';

/**
 * Bundles a test's own page script, worker or service worker against the built package, with esbuild.
 * `entry` is TypeScript source, or the URL of a file. The result is a classic script unless `format` says otherwise.
 *
 * ```ts
 * server.route('/sw.js', await bundle(`import { createHandler } from 'cairnfs/sw'; …`));
 * server.route('/worker.js', await bundle(new URL('./fixtures/worker.ts', import.meta.url), { format: 'esm' }));
 * ```
 *
 * Code that starts the engine's worker needs `format: 'esm'` and a route at the top level, beside /cairnfs-worker.js.
 */
export async function bundle(entry: string | URL, options: BuildOptions = {}): Promise<string> {
  const input: BuildOptions =
    typeof entry === 'string'
      ? { stdin: { contents: entry, loader: 'ts', resolveDir: fileURLToPath(new URL('..', import.meta.url)) } }
      : { entryPoints: [fileURLToPath(entry)] };
  const { outputFiles } = await build({ ...input, bundle: true, ...options, write: false });
  return outputFiles[0].text;
}
