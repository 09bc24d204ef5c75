import { fsError } from '@cairnfs/core';
import { expect, test } from 'vitest';
import { LARGE, prefix, siteOf } from './testing/site.js';

const FILES = {
  '/www/f': 'old',
  '/www/d/x': 'x',
  '/www/alias': { linkTo: 'f' },
  '/www/out': { linkTo: '/private' },
  '/www/leak': { linkTo: '/private/key' },
  '/www/dangling': { linkTo: '/private/new' },
  '/private/key': 'secret',
  '/private/back': { linkTo: '/www/f' },
};
const writable = () => siteOf(FILES, { root: '/www', writable: true });
const put = (body, headers = {}) => ({ method: 'PUT', body, headers, duplex: 'half' });
const remove = (headers = {}) => ({ method: 'DELETE', headers });

/** Runs `action` once, just before the handler's change reaches the volume. */
function justBefore(spy, action) {
  spy.before = async ({ op }) => {
    if (op !== 'writeBeneath' && op !== 'removeBeneath') return;
    spy.before = undefined;
    await action();
  };
}

test('writes are off unless asked for', async () => {
  const { status, text } = await siteOf(FILES);
  expect([await status('/p/www/f', put('new')), await status('/p/www/f', remove())]).toEqual([405, 405]);
  expect(await text('/p/www/f')).toBe('old');
});

test('PUT makes a file and its directories, replaces it, and gives the tag that GET does', async () => {
  const { ask, status, text, spy } = await writable();
  expect(await status('/p/a/b/c', put(undefined, { 'If-None-Match': '*' }))).toBe(201);
  expect(await text('/p/a/b/c')).toBe('');
  const replaced = await ask('/p/a/b/c', put(LARGE));
  const got = await ask('/p/a/b/c');
  expect([replaced.status, replaced.headers.get('ETag')]).toEqual([204, got.headers.get('ETag')]);
  expect([Buffer.from(await got.arrayBuffer()).equals(LARGE), spy.open.size]).toEqual([true, 0]);
});

test('DELETE removes a link and not its target, a file, and an empty directory', async () => {
  const { status, text } = await writable();
  for (const path of ['/p/alias', '/p/d/x', '/p/d/']) {
    expect([await status(path, remove()), await status(path, remove())]).toEqual([204, 404]);
  }
  expect(await text('/p/f')).toBe('old');
});

test.each([
  ['/p/f', put('new', { 'If-Match': '"x"' }), 412],
  ['/p/f', put('new', { 'If-None-Match': '*' }), 412],
  ['/p/f', put('new', { 'If-Unmodified-Since': 'Sun, 06 Nov 1994 08:49:37 GMT' }), 412],
  ['/p/none', put('new', { 'If-Match': '*' }), 412],
  ['/p/f', put('new', { 'Content-Range': 'bytes 0-2/9' }), 400],
  ['/p/f', put('new', { 'Content-Encoding': 'gzip' }), 415],
  ['/p/%ff', put('new'), 400],
  [`/p/a/${'n'.repeat(256)}`, put('new'), 400],
  ['/p', put('new'), 409],
  ['/p/d', put('new'), 409],
  ['/p/new/', put('new'), 409],
  ['/p/f/x', put('new'), 409],
  ['/p/..%2fprivate/key', put('new'), 403],
  ['/p/leak', put('new'), 403],
  ['/p/dangling', put('new'), 403],
  ['/p/out/a/b', put('new'), 403],
  ['/p/f', remove({ 'If-Match': '"x"' }), 412],
  ['/p/d', remove(), 409],
  ['/p/', remove(), 403],
  ['/p/out/key', remove(), 404],
  ['/p/out/back', remove(), 403],
])('%s %j is %i and changes nothing', async (path, init, expected) => {
  const { status, text, tree, engine, spy } = await writable();
  const before = await tree();
  expect(await status(path, init)).toBe(expected);
  const key = Buffer.from(await engine.call({ op: 'readFile', file: '/private/key', flags: 0 })).toString();
  expect([await tree(), await text('/p/f'), key, spy.open.size]).toEqual([before, 'old', 'secret', 0]);
});

test('a missing root is not made', async () => {
  const { status, tree } = await siteOf({}, { root: '/www', writable: true });
  expect([await status('/p/a/f', put('new')), await tree()]).toEqual([404, []]);
});

test.each(['PUT', 'DELETE'])('%s from a navigation is refused', async (method) => {
  const { handle, text } = await writable();
  const request = Object.defineProperty(new Request(`${prefix}f`, { method }), 'mode', { value: 'navigate' });
  expect([(await handle(request)).status, await text('/p/f')]).toEqual([403, 'old']);
});

test('of several writers with one tag, one wins', async () => {
  const { ask, status, text } = await writable();
  const headers = { 'If-Match': (await ask('/p/f')).headers.get('ETag') };
  const statuses = await Promise.all(['0', '1', '2', '3'].map((body) => status('/p/f', put(body, headers))));
  expect([statuses.toSorted(), await text('/p/f')]).toEqual([[204, 412, 412, 412], String(statuses.indexOf(204))]);
});

test.each([
  ['PUT', 'TAG', 412, 'theirs'],
  ['DELETE', 'TAG', 412, 'theirs'],
  ['PUT', '*', 204, 'ours'],
])('%s with If-Match: %s is judged again after a write at the last moment', async (method, tag, ...expected) => {
  const { ask, status, text, write, spy } = await writable();
  const headers = { 'If-Match': tag.replace('TAG', (await ask('/p/f')).headers.get('ETag')) };
  justBefore(spy, () => write('/www/f', 'theirs'));
  expect([await status('/p/f', { method, headers, body: 'ours' }), await text('/p/f')]).toEqual(expected);
});

test.each([put('new'), remove()])('%j does not follow a link that appears at the last moment', async (init) => {
  const { status, write, engine, spy } = await writable();
  await write('/www/d/key', 'inside');
  justBefore(spy, async () => {
    await engine.call({ op: 'rename', path: '/www/d', dest: '/www/e' });
    await write('/www/d', { linkTo: '/private' });
  });
  expect(await status('/p/d/key', init)).toBe(403);
  expect((await engine.call({ op: 'stat', file: '/private/key', follow: true })).size).toBe('secret'.length);
});

test('a body is stored as it comes, unseen, and one that breaks off leaves the old file', async () => {
  const { status, text, spy } = await writable();
  const seen = [];
  const pull = async (controller) => {
    seen.push([spy.ops.includes('write'), await text('/p/f')]);
    if (seen.length === 1) controller.enqueue(LARGE);
    else controller.error(new Error('gone'));
  };
  expect(await status('/p/f', put(new ReadableStream({ pull }, { highWaterMark: 0 })))).toBe(400);
  expect([seen[1], await text('/p/f'), spy.open.size]).toEqual([[true, 'old'], 'old', 0]);
});

test('a full volume is a 507', async () => {
  const { status, text, spy } = await writable();
  spy.before = ({ op }) => op === 'write' && Promise.reject(fsError('ENOSPC'));
  expect([await status('/p/f', put('new')), await text('/p/f'), spy.open.size]).toEqual([507, 'old', 0]);
});

test.for([
  ['a name that it does not allow', 'EINVAL', 400],
  ['a file that other code has open', 'EBUSY', 409],
])("a backend's refusal of %s is put down to that", async ([detail, code, status]) => {
  const { ask, spy } = await writable();
  spy.before = ({ op }) => op === 'writeBeneath' && Promise.reject(fsError(code, { detail }));
  const response = await ask('/p/f', put('new'));
  expect([response.status, await response.text()]).toEqual([status, expect.stringContaining(detail)]);
});
