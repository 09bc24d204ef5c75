/** Serves the project to the preview and to tasks, relays blocking calls, and keeps the IDE itself for offline use. */
import { serveOffline, serveRoutes, type Transform } from 'cairnfs/sw';
import { decode } from '../project/text.ts';
import { withNodeImports } from '../tasks/node-imports.ts';
import { PREVIEW, TASKS } from './prefixes.ts';
import { typeScript } from './typescript.ts';

declare const self: { skipWaiting(): Promise<void> };

const compile = typeScript((url) => app.fetch(url));

const transform: Transform = async (file) => {
  const compiled = await compile(file);
  if (!new URL(file.request.url).pathname.startsWith(TASKS)) return compiled;
  if (compiled) return { ...compiled, body: withNodeImports(compiled.body) };
  const script = /\.m?js$/.test(file.path) && decode(await file.bytes());
  return script && 'text' in script ? { body: withNodeImports(script.text), type: 'text/javascript' } : undefined;
};

serveRoutes([PREVIEW, TASKS], { transform });
const app = serveOffline();
addEventListener('install', () => void self.skipWaiting());
