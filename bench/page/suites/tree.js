import { atOnce, bytes, inTurn, random, range, verify, verifyBytes } from '../data.js';

const DIRECTORIES = 50;
const FILES = 5000;
const pathOf = (top, n) => `${top}/d${Math.floor(n / (FILES / DIRECTORIES))}/f${n}`;

async function fill({ open }) {
  const { fs, flush } = await open();
  await inTurn(['/tree', ...range(DIRECTORIES).map((n) => `/tree/d${n}`)], (path) => fs.mkdir(path));
  await atOnce(range(FILES), (n) => fs.writeFile(pathOf('/tree', n), bytes(4096, n)));
  await flush?.();
}

/** One file in 25, in no order: what is read ahead for these is nearly all wasted. */
async function readRandom({ open, time }) {
  const { fs } = await open();
  const next = random(1);
  const picks = range(200).map(() => next() % FILES);
  const found = await time('readRandom', () => inTurn(picks, (n) => fs.readFile(pathOf('/tree', n))));
  for (const [index, n] of picks.entries()) verifyBytes(found[index], bytes(4096, n), 'readRandom');
}

async function copyListRemove({ open, time }) {
  const { fs, list, copy, remove, flush } = await open();
  await time('cp -r', () => copy('/tree', '/copy'), flush);
  verify((await time('listing', () => list('/copy'))).length === FILES + DIRECTORIES, 'listing');
  for (const n of [0, 1234, FILES - 1]) verifyBytes(await fs.readFile(pathOf('/copy', n)), bytes(4096, n), 'cp -r');
  await time('rm -r', () => remove('/copy'), flush);
  verify((await fs.readdir('/')).join() === 'tree', 'rm -r');
}

async function listCold({ open, time }) {
  const { list } = await open();
  verify((await time('listing, cold', () => list('/tree'))).length === FILES + DIRECTORIES, 'listing');
}

export const phases = [fill, readRandom, listCold, copyListRemove];
