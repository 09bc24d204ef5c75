import type { ShareHost } from './host.ts';

/** Fetches the owner's end of a share. Most pages share nothing, and never do. */
export async function loadHost(): Promise<typeof ShareHost> {
  if ('ServiceWorkerGlobalScope' in globalThis) throw new Error("import openVolume from 'cairnfs/sw'");
  return (await import('./host.ts')).ShareHost;
}
