import { join } from 'node:path';
import { build } from 'vite';
import { dist, root } from '../project.js';
import { chunking } from './chunks.js';
import { dropUnusedValidators } from './unused-exports.js';

const META_URL = 'import.meta.url';
// As long as the text it stands for, so that source maps stay right.
const PLACEHOLDER = '__cairnfs_url__';

/**
 * Hides `import.meta.url` from Vite, which would rewrite `new Worker(new URL('./x.js', import.meta.url))`.
 * An app's bundler finds the worker only through that very expression. An entry that is `inThread` never gets there.
 */
function keepMetaURL(inThread) {
  return {
    name: 'keep-meta-url',
    enforce: 'pre',
    transform: {
      filter: { code: META_URL },
      handler: (code) => ({ code: code.replaceAll(META_URL, PLACEHOLDER), map: null }),
    },
    renderChunk(code, chunk, { format }) {
      if (!code.includes(PLACEHOLDER)) return null;
      if (inThread) return { code: code.replaceAll(PLACEHOLDER, 'undefined'.padEnd(META_URL.length)), map: null };
      if (format !== 'es') this.error(`${chunk.fileName} is a classic script, so it cannot use ${META_URL}`);
      return { code: code.replaceAll(PLACEHOLDER, META_URL), map: null };
    },
  };
}

const STREAM_IMPORTS = {
  'process/': 'streams/process.ts',
  buffer: 'buffer-class.ts',
  'safe-buffer': 'buffer-class.ts',
  ieee754: 'floats.ts',
};

/**
 * Gives `readable-stream` a `nextTick` that needs no timer, and the same `Buffer` class that `fs` returns. Gives `buffer`
 * the platform's floats.
 */
function streamImports() {
  return {
    name: 'stream-imports',
    enforce: 'pre',
    resolveId: {
      filter: { id: /^(process\/|(safe-)?buffer|ieee754)$/ },
      handler: (id) => join(root, 'packages/fs/src', STREAM_IMPORTS[id]),
    },
  };
}

/**
 * Gives add-ons their own copy of the public API's list of exports. If they imported the entry point itself, they
 * would keep an import of index.js for its effects alone, and esbuild warns of that.
 */
function publicAPI() {
  return {
    name: 'public-api',
    enforce: 'pre',
    resolveId: {
      filter: { id: /packages[\\/]cairnfs\/src\/index\.ts$/ },
      handler: (id, importer) => (importer ? { id: `${id}?add-on`, moduleSideEffects: false } : null),
    },
  };
}

async function bundle(entries, { format = 'es', minify = false, external = [], define, chunks }) {
  const results = await build({
    root,
    logLevel: 'warn',
    publicDir: false,
    define,
    plugins: [
      keepMetaURL(entries.every((entry) => entry.inThread)),
      streamImports(),
      publicAPI(),
      dropUnusedValidators(),
    ],
    build: {
      outDir: dist,
      emptyOutDir: false,
      target: 'es2022',
      sourcemap: true,
      minify,
      reportCompressedSize: false,
      lib: {
        entry: Object.fromEntries(entries.map(({ name, source }) => [name, source])),
        formats: [format],
        // Vite insists on a name for a classic script. One that exports nothing never defines it.
        name: 'cairnfs',
      },
      rolldownOptions: {
        external,
        ...(chunks && { preserveEntrySignatures: 'allow-extension' }),
        output: {
          entryFileNames: format === 'cjs' ? '[name].cjs' : '[name].js',
          chunkFileNames: 'chunk-[hash].js',
          ...(format === 'cjs' && { codeSplitting: false }),
          ...chunks,
        },
      },
    },
  });
  return [results].flat().flatMap(({ output }) => output.flatMap((file) => file.moduleIds ?? []));
}

/** Writes every entry's JavaScript and source map. Gives the paths of the modules that went into them. */
export async function buildBundles(entries) {
  const ofKind = (kind) => entries.filter((entry) => entry.kind === kind);
  // workbox-core reads this, and a browser has no `process`.
  const define = { 'process.env.NODE_ENV': '"production"' };
  const modules = await Promise.all([
    bundle(ofKind('browser'), { define, chunks: chunking }),
    bundle(ofKind('node'), { external: [/^node:/, 'vite'] }),
    ...ofKind('script').map((entry) => bundle([entry], { format: 'iife', minify: true, define })),
    ...ofKind('commonjs').map((entry) => bundle([entry], { format: 'cjs', define })),
  ]);
  return modules.flat();
}
