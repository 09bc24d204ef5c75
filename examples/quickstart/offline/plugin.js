// cairnfs serves the preview. The editor around it is an ordinary web app, and to start with no network it needs
// what any app does: a service worker that keeps its files. This adds one to the build, and serve() works beside it.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';

const read = (name) => readFileSync(new URL(name, import.meta.url), 'utf8');

export function offlineShell() {
  return {
    name: 'offline-shell',
    apply: 'build',
    enforce: 'post',
    transformIndexHtml: () => [{ tag: 'script', children: read('register.js'), injectTo: 'body' }],
    generateBundle(_, bundle) {
      const hash = createHash('sha256');
      for (const file of Object.values(bundle)) hash.update(file.code ?? file.source);
      const build = { version: hash.digest('hex'), files: ['./', ...Object.keys(bundle)] };
      const source = `const build = ${JSON.stringify(build)};\n${read('worker.js')}`;
      this.emitFile({ type: 'asset', fileName: 'shell-sw.js', source });
    },
  };
}
