/** `cairnfs/manifest`: making a built site an offline app, in Node, with any bundler or none. */
import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { readdir, stat, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { path as posix } from '@cairnfs/core';
import { readScript, REGISTER_NAME, WORKER_NAME } from './scripts.ts';

const MANIFEST_NAME = 'cairnfs-manifest.json';
/** The browser keeps the worker itself, and hosts take the last two as settings and do not serve them. */
const NEVER_LISTED = [MANIFEST_NAME, WORKER_NAME, '_headers', '_redirects'];

/** Which files an offline app installs, and how they are served. */
export interface ManifestOptions {
  /** Files to leave to the network: globs from the top of the build, such as `videos/**`, or a test of that path. */
  exclude?: string | readonly string[] | ((path: string) => boolean) | undefined;
  /** The page for an address that has no file, when the network fails too. */
  fallback?: string | false | undefined;
  /** Sent with every installed file, such as a `Content-Security-Policy`. */
  headers?: Readonly<Record<string, string>> | undefined;
  /** Media types by extension, ahead of the built-in ones. */
  types?: Readonly<Record<string, string>> | undefined;
}

/** What `cairnfs-manifest.json` holds. */
export interface Manifest extends Pick<ManifestOptions, 'headers' | 'types'> {
  format: 1;
  fallback?: string | undefined;
  files: { path: string; size: number; sha256: string }[];
}

function excluder(exclude: ManifestOptions['exclude'] = []): (path: string) => boolean {
  if (typeof exclude === 'function') return exclude;
  const globs = [exclude].flat();
  if (globs.some((glob) => typeof glob !== 'string')) {
    throw new TypeError('The "exclude" option must be a glob, an array of globs, or a function');
  }
  return (path) => globs.some((glob) => posix.matchesGlob(path, glob.replace(/^\.?\//, '')));
}

/** Follows links, as a web server does. Servers commonly refuse names that start with a dot. */
async function* walk(directory: string, prefix = ''): AsyncIterable<string> {
  for (const name of (await readdir(join(directory, prefix))).toSorted()) {
    if (name.startsWith('.')) continue;
    const found = await stat(join(directory, prefix, name));
    if (found.isDirectory()) yield* walk(directory, `${prefix}${name}/`);
    else if (found.isFile()) yield prefix + name;
  }
}

async function describe(directory: string, path: string): Promise<Manifest['files'][number]> {
  if (path.includes('\\')) throw new Error(`"${path}" has a backslash, which a URL cannot hold. Rename or exclude it`);
  const hash = createHash('sha256');
  let size = 0;
  for await (const chunk of createReadStream(join(directory, path))) {
    hash.update(chunk);
    size += chunk.length;
  }
  return { path, size, sha256: hash.digest('hex') };
}

/** Lists the files below `directory`, with their sizes and hashes. Writes nothing. */
export async function createManifest(directory: string, options: ManifestOptions = {}): Promise<Manifest> {
  const { headers, types } = options;
  const isExcluded = excluder(options.exclude);
  const files: Manifest['files'] = [];
  for await (const path of walk(directory)) {
    if (!NEVER_LISTED.includes(path) && !isExcluded(path)) files.push(await describe(directory, path));
  }
  if (files.length === 0) throw new Error(`${directory} has no files to install`);
  const fallback = options.fallback ? options.fallback.replace(/^\.?\//, '') : undefined;
  if (fallback !== undefined && !files.some(({ path }) => path === fallback)) {
    throw new Error(`The fallback "${fallback}" is not among the files of ${directory}`);
  }
  return { format: 1, fallback, headers, types, files };
}

/**
 * Adds the service worker, `cairnfs-offline.js` and the manifest to a built site. Run it last: a file that is changed
 * afterwards fails its hash.
 *
 * @example
 * await writeOfflineFiles('dist'); // and in each page: <script src="/cairnfs-offline.js"></script>
 */
export async function writeOfflineFiles(directory: string, options?: ManifestOptions): Promise<Manifest> {
  await writeFile(join(directory, WORKER_NAME), await readScript('cairnfs-offline-sw.js'));
  await writeFile(join(directory, REGISTER_NAME), await readScript(REGISTER_NAME));
  const manifest = await createManifest(directory, options);
  await writeFile(join(directory, MANIFEST_NAME), `${JSON.stringify(manifest, undefined, 2)}\n`);
  return manifest;
}
