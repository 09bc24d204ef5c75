// The tables of docs/browser-versions.md. Everything after its marker is made from the build.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { BROWSERS, isNewer, versionsOf } from './compat.js';
import { EVERYTHING, findNeeds } from './needs.js';

export const PAGE = 'docs/browser-versions.md';
export const MARKER = '<!-- `npm run browser-versions` writes the rest of this page. -->';
/** A feature that these versions have is too old to be worth a row. */
const TOO_OLD = [95, 95, 15.4];

const latest = (features) => TOO_OLD.map((old, at) => Math.max(old, ...features.map((each) => versionsOf(each)[at])));
const cellsOf = (versions) => versions.map((version) => (version === Infinity ? 'no' : String(version)));
const distinct = (values) => [...new Set(values)].toSorted();

const NAMES = {
  'api.Worker.Worker.options_type_parameter': 'Module workers',
  'api.Worker.worker_support': 'Nested workers',
  'javascript.classes.static.initialization_blocks': 'Static blocks in classes',
};

function nameOf(feature) {
  const path = feature.replace(/^(api|javascript(\.builtins)?)\.|_static$/g, '').replace(/^(\w+)\.\1\./, '$1.');
  return NAMES[feature] ?? `\`${path}\``;
}

/** Padded as oxfmt would pad it. */
function table(...rows) {
  const widths = rows[0].map((_, column) => Math.max(3, ...rows.map((row) => row[column].length)));
  const lines = rows.toSpliced(
    1,
    0,
    widths.map((width) => '-'.repeat(width)),
  );
  return lines.map((row) => `| ${row.map((cell, column) => cell.padEnd(widths[column])).join(' | ')} |`).join('\n');
}

/** The sections that describe `needs`. */
export function formatNeeds(needs) {
  const featuresOf = (some) => distinct(some.map(({ feature }) => feature));
  const usersOf = (need) => (need.users.includes(EVERYTHING) ? [EVERYTHING] : need.users);
  const required = needs.filter(({ isGuarded }) => !isGuarded);
  const neededBy = (user) => featuresOf(required.filter((need) => usersOf(need).includes(user)));
  const lowest = latest(neededBy(EVERYTHING));
  const newerThan = (versions) => (feature) => isNewer(versionsOf(feature), versions);

  const parts = distinct(required.flatMap(usersOf)).flatMap((user) => {
    const features = neededBy(user).filter(newerThan(lowest));
    const versions = latest([...neededBy(EVERYTHING), ...features]);
    return features.length > 0 ? [[user, features.map(nameOf).join(', '), ...cellsOf(versions)]] : [];
  });
  const guarded = needs.filter(({ isGuarded }) => isGuarded);
  const fallbackOf = (feature) => guarded.find((need) => need.feature === feature && need.without)?.without ?? '';
  const row = (feature, ...more) => [nameOf(feature), ...more, ...cellsOf(versionsOf(feature))];
  const browsers = Object.values(BROWSERS);
  return [
    '## What everything needs',
    `The lowest versions are **${cellsOf(lowest)
      .map((version, at) => `${browsers[at]} ${version}`)
      .join(', ')}**.`,
    table(
      ['Feature', ...browsers],
      ...neededBy(EVERYTHING)
        .filter(newerThan(TOO_OLD))
        .map((feature) => row(feature)),
    ),
    '## What one part needs',
    'These parts need later versions. Every other part works in the lowest.',
    table(['Part', 'Features', ...browsers], ...parts),
    '## What is used only if it is there',
    table(
      ['Feature', 'Without it', ...browsers],
      ...featuresOf(guarded)
        .filter(newerThan(TOO_OLD))
        .map((feature) => row(feature, fallbackOf(feature))),
    ),
  ].join('\n\n');
}

/** The page of the package in `folder`: the text that it `has`, and the text that its build `asks` for. */
export function readVersionsPage(folder) {
  const has = readFileSync(join(folder, PAGE), 'utf8');
  return { has, asks: `${has.split(MARKER)[0]}${MARKER}\n\n${formatNeeds(findNeeds(folder))}\n` };
}

export function findVersionFaults(folder) {
  const { has, asks } = readVersionsPage(folder);
  return has === asks
    ? []
    : [`${PAGE} does not match the build. Run \`npm run browser-versions\`, and read its changes.`];
}
