import { readFile } from 'node:fs/promises';

/** The name under which a site has its service worker, whichever of the two it is. */
export const WORKER_NAME = 'cairnfs-sw.js';
/** The script that registers an offline app. */
export const REGISTER_NAME = 'cairnfs-offline.js';

/** The ready-made scripts lie beside this file once built. Their source maps do not go with them. */
export async function readScript(name: string): Promise<string> {
  const source = await readFile(new URL(name, import.meta.url), 'utf8');
  return source.replace(/^\/\/# sourceMappingURL=.*$/m, '');
}
