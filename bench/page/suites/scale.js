import { atOnce, bytes, inTurn, range, verify } from '../data.js';

const REPEATS = range(50);
const SHAPES = {
  tree: (n) => `/top/d${Math.floor(n / 1000)}/e${Math.floor(n / 100)}`,
  'one directory': () => '/top',
};

function phasesFor(shape, files) {
  const directoryOf = SHAPES[shape];
  const name = (what) => `${what}|${shape}|${files}`;
  const volume = `${shape} ${files}`;

  async function fill({ open, time }) {
    const { fs, close } = await open(volume);
    const data = bytes(256, 1);
    await time(name('creating them all'), async () => {
      await atOnce([...new Set(range(files).map(directoryOf))], (path) => fs.mkdir(path, { recursive: true }));
      await inTurn(range(files / 1000), (lot) =>
        atOnce(range(1000), (n) => fs.writeFile(`${directoryOf(lot * 1000 + n)}/f${lot * 1000 + n}`, data)),
      );
      // The smaller lot fits in the journal, and would leave its checkpoint to be paid after the clock stops.
      await close();
    });
  }

  async function use({ open, time }) {
    const { fs, list } = await time(name('opening'), () => open(volume));
    // Spread over the first 10,000 files, so that both sizes do the same.
    const picks = REPEATS.map((n) => n * 199);
    await time(name('50 lookups'), () => inTurn(picks, (n) => fs.stat(`${directoryOf(n)}/f${n}`)));
    await time(name('50 creates'), () => inTurn(picks, (n) => fs.writeFile(`${directoryOf(n)}/new${n}`, 'x')));
    await time(name('50 directory renames'), () =>
      inTurn(REPEATS, (n) => (n % 2 ? fs.rename('/moved', '/top') : fs.rename('/top', '/moved'))),
    );
    verify((await time(name('listing them all'), () => list('/top'))).length >= files + picks.length, 'listing');
  }

  return [fill, use];
}

export const phases = Object.keys(SHAPES).flatMap((shape) => [10_000, 100_000].flatMap((n) => phasesFor(shape, n)));
