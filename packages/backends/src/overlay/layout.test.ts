import { isDirectory } from '@cairnfs/core';
import { expect, test } from 'vitest';
import { making, Probe, text, writing } from '../contract/probe.ts';
import { memory } from '../memory.ts';
import { overlay } from './overlay.ts';

const LOWER = { a: null, 'a/gone': '1', 'a/kept': '2', b: null, 'b/old': '3', c: '4', é: null, 'é/moved': '5' };
const SHOWN = { '.cairnfs-overlay': 'mine', a: null, 'a/kept': '2', b: null, c: 'new', d: null, 'd/moved': '5' };
// Users' upper layers hold this. It may not change without a new format.
const UPPER = {
  '.cairnfs-overlay': null,
  '.cairnfs-overlay/removed': null,
  '.cairnfs-overlay/removed/b': '',
  '.cairnfs-overlay/removed/é': '',
  '.cairnfs-overlay/work': null,
  '.cairnfs-overlay~': 'mine',
  a: null,
  'a/.cairnfs-overlay': null,
  'a/.cairnfs-overlay/removed': null,
  'a/.cairnfs-overlay/removed/gone': '',
  b: null,
  c: 'new',
  d: null,
  'd/.cairnfs-overlay': null,
  'd/.cairnfs-overlay/origin': '/é',
};

async function holding(tree) {
  const backend = memory();
  const driver = await backend.open();
  for (const [path, content] of Object.entries(tree)) {
    await driver.call(content === null ? making(`/${path}`) : writing(`/${path}`, content));
  }
  await driver.close();
  return backend;
}

async function treeOf(backend) {
  const probe = new Probe(await backend.open());
  const tree = {};
  for (const file of await probe.list('/', true)) {
    const isFolder = isDirectory((await probe.stat(file)).mode);
    tree[file] = isFolder ? null : text(await probe.call({ op: 'readFile', file, flags: 0 }));
  }
  await probe.driver.close();
  return tree;
}

test('an upper layer in format 1 is read', async () => {
  expect(await treeOf(overlay(await holding(LOWER), await holding(UPPER)))).toEqual(SHOWN);
});

test('changes are stored in format 1', async () => {
  const upper = memory();
  const driver = await overlay(await holding(LOWER), upper).open();
  await driver.call({ op: 'unlink', path: '/a/gone' });
  await driver.call({ op: 'rm', path: '/b', recursive: true, force: false });
  await driver.call(making('/b'));
  await driver.call(writing('/c', 'new'));
  await driver.call({ op: 'rename', path: '/é', dest: '/d' });
  await driver.call(writing('/.cairnfs-overlay', 'mine'));
  await driver.close();
  expect(await treeOf(upper)).toEqual(UPPER);
});

test('an upper layer in a newer format is refused, and left as it is', async () => {
  const newer = { '.cairnfs-overlay': null, '.cairnfs-overlay/format': '2' };
  const upper = await holding(newer);
  await expect(overlay(memory(), upper).open()).rejects.toMatchObject({ code: 'EMEDIUMTYPE' });
  expect(await treeOf(upper)).toEqual(newer);
});
