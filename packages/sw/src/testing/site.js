import { O_CREAT, O_TRUNC, O_WRONLY } from '@cairnfs/core';
import { openEngine } from '@cairnfs/engine';
import { MemoryStore } from '@cairnfs/store';
import { onTestFinished } from 'vitest';
import { CHUNK_BYTES } from '../body.ts';
import { driverHandler, parseSiteOptions } from '../index.ts';

export const prefix = new URL('http://localhost/p/');
export const LARGE = Buffer.alloc(3 * CHUNK_BYTES + 5, 'seven b');

/** A handler on a real engine, with a record of its requests and the descriptors it holds. */
export async function siteOf(files, options = {}) {
  const engine = await openEngine(new MemoryStore(), {});
  onTestFinished(() => engine.close());
  const write = async (file, content) => {
    await engine.call({ op: 'mkdir', path: file.replace(/[^/]*$/, ''), mode: 0o777, recursive: true });
    if (content.linkTo) return engine.call({ op: 'symlink', target: content.linkTo, path: file });
    const data = new Uint8Array(Buffer.from(content));
    return engine.call({ op: 'writeFile', file, data, flags: O_WRONLY | O_CREAT | O_TRUNC, mode: 0o666, flush: false });
  };
  for (const [file, content] of Object.entries(files)) await write(file, content);

  /** `before` runs ahead of each request, to make it fail or to change the volume under it. */
  const spy = { ops: [], reads: 0, bytes: 0, open: new Set(), before: undefined };
  const call = async (request) => {
    spy.ops.push(request.op);
    if (request.op === 'read') spy.reads++;
    await spy.before?.(request);
    const result = await engine.call(request);
    spy.bytes += (request.op === 'read' ? result : result?.data)?.length ?? 0;
    if (request.op === 'close') spy.open.delete(request.fd);
    const fd = request.op === 'stage' ? result : result?.fd;
    if (fd !== undefined) spy.open.add(fd);
    return result;
  };
  const site = { ...options, ...parseSiteOptions(options), prefix, driver: async () => ({ call }) };
  const { handle, match } = driverHandler(site);
  const ask = (path, init) => handle(new Request(prefix.origin + path, init));
  return {
    ask,
    handle,
    match,
    write,
    engine,
    spy,
    status: async (path, init) => (await ask(path, init)).status,
    text: async (path, init) => (await ask(path, init)).text(),
    tree: () => engine.call({ op: 'readdir', path: '/', recursive: true }),
  };
}
