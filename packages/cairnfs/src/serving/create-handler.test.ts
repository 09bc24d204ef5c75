import { defineBackend, memory, overlay } from '@cairnfs/backends';
import { fsError } from '@cairnfs/core';
import { openEngine } from '@cairnfs/engine';
import { MemoryStore } from '@cairnfs/store';
import { afterEach, expect, test, vi } from 'vitest';
import { createHandler } from './create-handler.ts';

const own = vi.hoisted(() => ({ open: undefined }));
vi.mock('../in-place.ts', () => ({ openInPlace: (_name, options) => own.open(options) }));
afterEach(() => vi.unstubAllGlobals());

/** Opens drivers on one store. The test can make the calls of the newest fail, with `refuse`. */
function source() {
  const store = new MemoryStore();
  const opened = [];
  async function open(options) {
    const engine = await openEngine(Object.assign(store, { close() {} }), {});
    const state = { options, refuse: undefined, isClosed: false };
    opened.push(state);
    return {
      call: async (request) => state.refuse?.(request) ?? engine.call(request),
      watch: () => () => {},
      close: async () => void (state.isClosed = true),
    };
  }
  return { open, opened, refuse: (refuse) => (opened.at(-1).refuse = refuse) };
}

function handlerOn(mounts) {
  vi.stubGlobal('location', { href: 'http://localhost/' });
  const volume = source();
  own.open = volume.open;
  const { handle } = createHandler({ volume: crypto.randomUUID(), prefix: '/', writable: true, mounts });
  const ask = (path, init) => handle(new Request(`http://localhost${path}`, init));
  const put = async (path, body = path) => (await ask(path, { method: 'PUT', body })).status;
  return { volume, ask, put, text: async (path) => (await ask(path)).text() };
}

test.for(['ENODEV', 'EBADF', 'EIO', 'EMEDIUMTYPE'])(
  'a mount that has ended with %s and not said so is opened again, for the request that finds out',
  async (code) => {
    const lib = source();
    const { put, text } = handlerOn({ '/lib': defineBackend('test', lib.open) });
    await put('/lib/a');
    lib.refuse(() => Promise.reject(fsError(code)));
    expect(await Promise.all([text('/lib/a'), text('/lib/a')])).toEqual(['/lib/a', '/lib/a']);
    expect(lib.opened.map(({ isClosed }) => isClosed)).toEqual([true, false]);
  },
);

test('an overlay is opened again when its lower layer has ended', async () => {
  const lib = source();
  const backend = defineBackend('test', lib.open);
  await handlerOn({ '/lib': backend }).put('/lib/a');
  const { text } = handlerOn({ '/lib': overlay(backend, memory()) });
  expect(await text('/lib/a')).toBe('/lib/a');
  lib.refuse(() => Promise.reject(fsError('ENODEV')));
  expect(await text('/lib/a')).toBe('/lib/a');
});

test('when one mount ends, another keeps its files and the response that it is streaming', async () => {
  const lib = source();
  const { ask, put } = handlerOn({ '/lib': defineBackend('test', lib.open), '/tmp': memory() });
  const large = 'x'.repeat(3e6);
  await put('/tmp/large', large);
  const streaming = await ask('/tmp/large');
  lib.opened[0].options.onClose(fsError('ENODEV'));
  const later = await ask('/tmp/large');
  expect([lib.opened.length, (await streaming.text()) === large, (await later.text()) === large]).toEqual([
    2,
    true,
    true,
  ]);
});

test('a file that cannot be read does not close its mount', async () => {
  const lib = source();
  const { ask, put } = handlerOn({ '/lib': defineBackend('test', lib.open) });
  await put('/lib/a');
  lib.refuse(({ op }) => (op === 'openVersion' ? Promise.reject(fsError('EIO')) : undefined));
  expect([(await ask('/lib/a')).status, lib.opened.length]).toEqual([500, 1]);
});

test('the request that finds the engine ended is answered by the next engine', async () => {
  const { volume, put, text } = handlerOn();
  await put('/a');
  volume.refuse(() => (volume.opened[0].options.onClose(), Promise.reject(fsError('ENODEV'))));
  expect(await text('/a')).toBe('/a');
});

const busyAt = (wanted) => (request) =>
  request.op === wanted ? Promise.reject(fsError('EBUSY', { detail: 'held' })) : undefined;

test.for([
  ['GET', 'openVersion'],
  ['PUT', 'statBeneath'],
  ['PUT', 'write'],
  ['PUT', 'writeBeneath'],
  ['DELETE', 'removeBeneath'],
])('a %s whose volume is busy at %s is a 503, also in a mount', async ([method, op]) => {
  const lib = source();
  const { volume, ask, put } = handlerOn({ '/lib': defineBackend('volume', lib.open, { confines: true }) });
  await Promise.all([put('/a'), put('/lib/a')]);
  for (const each of [volume, lib]) each.refuse(busyAt(op));
  const init = { method, body: method === 'PUT' ? 'new' : undefined };
  expect([(await ask('/a', init)).status, (await ask('/lib/a', init)).status]).toEqual([503, 503]);
});

test("a folder's file that is in use is still a 409", async () => {
  const folder = source();
  const { put } = handlerOn({ '/lib': defineBackend('directory', folder.open, { confines: true }) });
  await put('/lib/a');
  folder.refuse(busyAt('writeBeneath'));
  expect(await put('/lib/a')).toBe(409);
});
