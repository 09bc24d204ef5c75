import { exportArchive, importArchive } from 'cairnfs/archive';
import { openVolume } from 'cairnfs';
import { inflateRaw } from 'pako';
import { atOnce, inTurn, random, range, verify, verifyBytes } from '../data.js';

const DIRECTORIES = 100;
const FILES = 10_000;
const nameOf = (n) => `d${Math.floor(n / (FILES / DIRECTORIES))}/f${n}.js`;

/** 4 KiB of hexadecimal digits, which deflate to a little over half. */
function contentOf(n) {
  const next = random(n);
  return new Uint8Array(4096).map(() => '0123456789abcdef'.charCodeAt(next() >>> 28));
}

const shelf = () => caches.open('archive');

/** In a page load of its own, so that nobody's code is warm and no garbage is left. */
async function makeZip() {
  const volume = await openVolume('source', { store: 'memory', worker: false });
  const fs = volume.fs.promises;
  await atOnce(range(DIRECTORIES), (n) => fs.mkdir(`/d${n}`));
  await atOnce(range(FILES), (n) => fs.writeFile(`/${nameOf(n)}`, contentOf(n)));
  await (await shelf()).put('/project.zip', new Response(exportArchive(volume, '/')));
}

/**
 * What a peer's user would do, with the inflater that cairnfs uses and every write at once. It checks no checksum and
 * sets no times. This zip has its sizes in its local headers.
 */
async function unzipInto(fs, zip, dir) {
  const bytes = new Uint8Array(await zip.arrayBuffer());
  const view = new DataView(bytes.buffer);
  const decoder = new TextDecoder();
  const entries = [];
  for (let at = 0; view.getUint32(at, true) === 0x04034b50;) {
    const nameEnd = at + 30 + view.getUint16(at + 26, true);
    const start = nameEnd + view.getUint16(at + 28, true);
    const [size, name] = [view.getUint32(at + 22, true), decoder.decode(bytes.subarray(at + 30, nameEnd))];
    at = start + view.getUint32(at + 18, true);
    entries.push({ path: `${dir}/${name}`, size, data: bytes.subarray(start, at) });
  }
  await fs.mkdir(dir);
  await atOnce(
    entries.filter(({ path }) => path.endsWith('/')),
    ({ path }) => fs.mkdir(path.slice(0, -1)),
  );
  await atOnce(
    entries.filter(({ path }) => !path.endsWith('/')),
    ({ path, size, data }) => fs.writeFile(path, inflateRaw(data, { chunkSize: size })),
  );
}

async function unpack({ open, time }) {
  const { volume, fs, flush } = await open();
  const zip = await (await (await shelf()).match('/project.zip')).blob();
  const action = () => (volume ? importArchive(volume, zip, '/project') : unzipInto(fs, zip, '/project'));
  await time('importing a zip', action, flush);
}

async function readBack({ open }) {
  const { fs, list } = await open();
  verify((await list('/project')).length === FILES + DIRECTORIES, 'listing');
  await inTurn(range(FILES / 1000), (lot) =>
    atOnce(range(1000), async (index) => {
      const n = lot * 1000 + index;
      verifyBytes(await fs.readFile(`/project/${nameOf(n)}`), contentOf(n), 'importing a zip');
    }),
  );
}

export const phases = [makeZip, unpack, readBack];
