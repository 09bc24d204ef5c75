// The benchmark's figures as Markdown tables.

export const PEERS = ['lightning-fs', 'filer', 'zenfs'];

/** The least that the fastest peer's time divided by ours should be. */
const TARGETS = {
  writeEach: 1,
  writeAll: 4,
  writeBig: 0.9,
  patchBig: 10,
  openAndStat: 0.5,
  statWarm: 1,
  readEach: 3,
  readAll: 4,
  readBig: 1.5,
  'git add and commit': 2,
  'git status': 2,
  'git checkout': 2,
  'cp -r': 5,
  'rm -r': 5,
  listing: 5,
  'listing, cold': 5,
  'importing a zip': 5,
  readRandom: undefined,
};
const DEFERRED_TARGET = 4;
/** The most that an encrypted volume's time divided by a plain one's should be. */
const ENCRYPTED_TARGET = 2;
/** The most that a snapshot's time with 100,000 files divided by that with 1,000 should be. */
const SNAPSHOT_TARGET = 3;

function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

const round = (value) => (value < 10 ? value.toFixed(1) : Math.round(value).toLocaleString('en'));
const spread = (values) =>
  values ? `${round(median(values))} (${round(Math.min(...values))}–${round(Math.max(...values))})` : '–';
const table = (head, rows) =>
  rows.length > 0 ? [head, head.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n') : '';

/** A row for each workload that has peers: `ratio` is the fastest peer's median divided by ours. */
export function comparisons({ figures }) {
  const row = (name, times, ours, target) => {
    const peers = PEERS.filter((peer) => times?.[peer]).map((peer) => median(times[peer]));
    const ratio = peers.length > 0 && times[ours] ? Math.min(...peers) / median(times[ours]) : undefined;
    return times ? [{ name, times, ours: times[ours], ratio, target }] : [];
  };
  return Object.entries(TARGETS).flatMap(([name, target]) => [
    ...row(name, figures[name], 'cairnfs', target),
    ...(name === 'writeEach' ? row('writeEach, deferred', figures[name], 'deferred', DEFERRED_TARGET) : []),
  ]);
}

function scaleRows(figures) {
  return Object.keys(figures)
    .filter((name) => name.endsWith('|100000') && !name.startsWith('snapshot|'))
    .map((name) => {
      const [large, small] = [figures[name].cairnfs, figures[name.slice(0, -1)].cairnfs];
      return [name.split('|', 2).join(', '), spread(small), spread(large), (median(large) / median(small)).toFixed(2)];
    });
}

function snapshotRows(figures) {
  return ['the first', '20 more, each after a write'].flatMap((what) => {
    const [small, large] = [1000, 100_000].map((files) => figures[`snapshot|${what}|${files}`]?.cairnfs);
    if (!small || !large) return [];
    const growth = median(large) / median(small);
    const target = `${SNAPSHOT_TARGET}${growth > SNAPSHOT_TARGET ? ', missed' : ''}`;
    return [[what, spread(small), spread(large), growth.toFixed(2), target]];
  });
}

function encryptedRows(figures) {
  return Object.entries(figures).flatMap(([name, { cairnfs, encrypted }]) => {
    if (!cairnfs || !encrypted) return [];
    const ratio = median(encrypted) / median(cairnfs);
    return [[name, spread(encrypted), `${ratio.toFixed(2)}${ratio > ENCRYPTED_TARGET ? ', missed' : ''}`]];
  });
}

export function report(results) {
  const { figures, stops } = results;
  const compared = comparisons(results).map(({ name, times, ours, ratio, target }) => [
    name,
    spread(ours),
    ...PEERS.map((peer) => spread(times[peer])),
    spread(times.indexeddb ?? times.memory),
    ratio?.toFixed(2) ?? '–',
    target === undefined ? '–' : `${target}${ratio < target ? ', missed' : ''}`,
  ]);
  const others = Object.keys(figures).filter((name) => !Object.hasOwn(TARGETS, name) && !name.includes('|'));
  return [
    'Milliseconds: the median, then the least and the most.',
    table(['Workload', 'cairnfs', 'lightning-fs', 'Filer', 'ZenFS', 'Floor', 'Ratio', 'Target'], compared),
    table(['Workload', 'Encrypted', 'Times the plain time'], encryptedRows(figures)),
    table(['Scale', '10,000 files', '100,000 files', 'Growth'], scaleRows(figures)),
    table(['Snapshot', '1,000 files', '100,000 files', 'Growth', 'Target'], snapshotRows(figures)),
    table(
      ['Workload', 'cairnfs'],
      others.map((name) => [name, spread(figures[name].cairnfs)]),
    ),
    stops.map(({ suite, contender, reason }) => `- ${contender} left the ${suite} suite: ${reason}`).join('\n'),
  ]
    .filter(Boolean)
    .join('\n\n');
}
