import { atOnce, bytes, inTurn, range, verify, verifyBytes } from '../data.js';

const FILES = range(500);
const SMALL = 4096;
const BIG = 16 * 2 ** 20;
const PATCHES = range(5).map((n) => ({ position: 100_000 + n * 3_000_000, data: bytes(SMALL, 5000 + n) }));

const small = (first) => FILES.map((n) => bytes(SMALL, first + n));

async function write({ open, time }) {
  const { fs, patch, flush, close } = await open();
  const [each, all, big] = [small(0), small(1000), bytes(BIG, 2000)];
  await inTurn(['/each', '/all'], (path) => fs.mkdir(path));
  await time('writeEach', () => inTurn(FILES, (n) => fs.writeFile(`/each/${n}`, each[n])), flush);
  await time('writeAll', () => atOnce(FILES, (n) => fs.writeFile(`/all/${n}`, all[n])), flush);
  await time('writeBig', () => fs.writeFile('/big', big), flush);
  await time('patchBig', () => inTurn(PATCHES, ({ position, data }) => patch('/big', data, position)), flush);
  // What a library has put off shows here: for cairnfs, the checkpoint.
  await time('closing after the writes', () => close?.());
}

async function read({ open, time }) {
  let fs;
  const stat = (n) => fs.stat(`/each/${n % 500}`);
  const first = await time('openAndStat', async () => {
    ({ fs } = await open());
    return inTurn(FILES, stat);
  });
  const more = await time('statWarm', () => inTurn(range(2000), stat));
  const each = await time('readEach', () => inTurn(FILES, (n) => fs.readFile(`/each/${n}`)));
  const all = await time('readAll', () => atOnce(FILES, (n) => fs.readFile(`/all/${n}`)));
  const big = await time('readBig', () => fs.readFile('/big'));

  verify(
    [...first, ...more].every(({ size }) => size === SMALL),
    'stat',
  );
  for (const [n, expected] of small(0).entries()) verifyBytes(each[n], expected, 'readEach');
  for (const [n, expected] of small(1000).entries()) verifyBytes(all[n], expected, 'readAll');
  const patched = bytes(BIG, 2000);
  for (const { position, data } of PATCHES) patched.set(data, position);
  verifyBytes(big, patched, 'readBig');
}

export const phases = [write, read];
