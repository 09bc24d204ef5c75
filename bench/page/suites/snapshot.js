import { atOnce, bytes, inTurn, range, verify, verifyBytes } from '../data.js';

const directoryOf = (n) => `/d${Math.floor(n / 100)}`;
const pathOf = (n) => `${directoryOf(n)}/f${n}`;

function phasesFor(files) {
  const data = bytes(256, 1);

  async function fill({ open }) {
    const { fs } = await open(`snapshot ${files}`);
    await atOnce([...new Set(range(files).map(directoryOf))], (path) => fs.mkdir(path));
    await inTurn(range(files / 1000), (lot) => atOnce(range(1000), (n) => fs.writeFile(pathOf(lot * 1000 + n), data)));
  }

  async function take({ open, time, note }) {
    const { volume, fs } = await open(`snapshot ${files}`);
    await time(`snapshot|the first|${files}`, () => volume.snapshot('first'));
    let total = 0;
    for (const n of range(20)) {
      await fs.writeFile(pathOf(n * 49), 'changed');
      const start = performance.now();
      await volume.snapshot(`later ${n}`);
      total += performance.now() - start;
    }
    note(`snapshot|20 more, each after a write|${files}`, total);

    verify((await volume.snapshots()).length === 21, 'snapshots');
    const first = (await volume.openSnapshot('first')).fs.promises;
    for (const n of [0, 49, files - 1]) verifyBytes(await first.readFile(pathOf(n)), data, 'snapshot');
  }

  return [fill, take];
}

export const phases = [1000, 100_000].flatMap(phasesFor);
