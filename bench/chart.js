// The ratios as an SVG, on a logarithmic axis, with a mark at each target.
import { comparisons } from './report.js';

const [LEFT, WIDTH, ROW, TOP] = [150, 720, 22, 56];
const TICKS = [0.1, 0.3, 1, 3, 10, 30, 100];

const x = (ratio) => LEFT + ((Math.log10(Math.min(100, Math.max(0.1, ratio))) + 1) / 3) * (WIDTH - LEFT - 60);
const label = (left, top, anchor, text) => `<text x="${left}" y="${top}" text-anchor="${anchor}">${text}</text>`;
const line = (left, from, to, colour) => `<path d="M${left} ${from}V${to}" stroke="${colour}" stroke-width="1.5"/>`;

export function chart(results) {
  const rows = comparisons(results).filter(({ ratio }) => ratio);
  const height = TOP + rows.length * ROW + 10;
  const axis = TICKS.map(
    (tick) => line(x(tick), TOP - 6, height - 6, '#ddd') + label(x(tick), TOP - 12, 'middle', `${tick}×`),
  );
  const bars = rows.map(({ name, ratio, target }, index) => {
    const top = TOP + index * ROW;
    const [from, to] = [x(1), x(ratio)].toSorted((a, b) => a - b);
    const colour = target === undefined ? '#999' : ratio < target ? '#d9822b' : '#2b7bb9';
    return [
      label(LEFT - 8, top + 14, 'end', name),
      `<rect x="${from}" y="${top + 3}" width="${to - from}" height="14" fill="${colour}"/>`,
      target ? line(x(target), top, top + 20, '#111') : '',
      label(WIDTH - 8, top + 14, 'end', `${ratio.toPrecision(ratio < 100 ? 2 : 3)}×`),
    ].join('');
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${height}" font-family="sans-serif" font-size="12">`,
    `<rect width="${WIDTH}" height="${height}" fill="#fff"/>`,
    label(
      WIDTH / 2,
      20,
      'middle',
      "The fastest peer's time divided by ours. A black mark is the target; orange misses it.",
    ),
    ...axis,
    ...bars,
    '</svg>\n',
  ].join('\n');
}
