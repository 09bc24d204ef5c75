// Bundles the benchmark's page against the built package, and serves it on loopback.
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { createRequire } from 'node:module';
import { join, relative } from 'node:path';
import { json } from 'node:stream/consumers';
import { build } from 'esbuild';
import { dist, root } from '../scripts/project.js';

const page = join(root, 'bench/page');

export async function buildSite() {
  const inFolder = (folder) => readdirSync(join(page, folder)).map((name) => join(page, folder, name));
  const common = { bundle: true, minify: true, write: false, outdir: page, outbase: page };
  const modules = await build({
    ...common,
    format: 'esm',
    entryPoints: [...inFolder('contenders'), ...inFolder('suites')],
  });
  const worker = await build({ ...common, entryPoints: [join(page, 'service-worker.js')] });
  const built = [...modules.outputFiles, ...worker.outputFiles];
  return new Map([
    ...built.map(({ path, contents }) => [`/${relative(page, path)}`, contents]),
    ['/main.js', readFileSync(join(page, 'main.js'))],
    ...['cairnfs-worker.js', 'cairnfs-worker-small.js'].map((name) => [
      `/contenders/${name}`,
      readFileSync(join(dist, name)),
    ]),
    ['/filer.js', readFileSync(createRequire(import.meta.url).resolve('filer/dist/filer.min.js'))],
  ]);
}

/** A new origin, and so empty storage. `posts` answers what the page posts, by path. */
export async function startOrigin(files, posts) {
  const server = createServer(async (request, response) => {
    const { pathname, searchParams } = new URL(request.url, 'http://localhost');
    if (request.method === 'POST') return response.end(JSON.stringify(await posts[pathname](await json(request))));
    if (files.has(pathname)) {
      const headers = { 'Content-Type': 'text/javascript', 'Cache-Control': 'max-age=3600' };
      return response.writeHead(200, headers).end(files.get(pathname));
    }
    const filer = searchParams.get('contender') === 'filer' ? '<script src="/filer.js"></script>' : '';
    const main = searchParams.has('suite') ? '<script type="module" src="/main.js"></script>' : '';
    return response.writeHead(200, { 'Content-Type': 'text/html' }).end(`<!doctype html>${filer}${main}`);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { url: `http://127.0.0.1:${server.address().port}`, server: server.unref() };
}
