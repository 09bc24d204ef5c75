// Each sample is a module of its own, checked strictly against the globals of the place where it runs.
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { binOf, root } from '../project.js';

const EXTENSIONS = { js: 'js', javascript: 'js', mjs: 'js', ts: 'ts', typescript: 'ts' };
const DOM = ['dom', 'dom.iterable', 'dom.asynciterable'];

/** A sample runs in the first place whose `sign` it has. ZenFS's declarations bring Node's, which pages must not see. */
const PLACES = [
  { name: 'node', sign: /'(node:|cairnfs\/(vite|manifest)'|@zenfs\/)/, lib: DOM, types: ['node'] },
  { name: 'service-worker', sign: /'cairnfs\/sw'|importScripts\(/, lib: ['webworker'], types: [] },
  { name: 'page', sign: /^/, lib: DOM, types: [] },
];

const OPTIONS = {
  target: 'es2022',
  module: 'esnext',
  moduleResolution: 'bundler',
  moduleDetection: 'force',
  strict: true,
  allowJs: true,
  checkJs: true,
  skipLibCheck: true,
  noEmit: true,
};

/** Lets the samples import `cairnfs`, and whatever the checkout has installed. */
function linkPackages(folder, cairnfs) {
  const link = (name, target) => {
    const path = join(folder, 'node_modules', name);
    mkdirSync(dirname(path), { recursive: true });
    if (!existsSync(path)) symlinkSync(target, path, 'junction');
  };
  link('cairnfs', cairnfs);
  for (const installed of ['.', 'e2e', 'bench'].map((project) => join(root, project, 'node_modules'))) {
    for (const name of readdirSync(installed).filter((each) => !each.startsWith('.'))) {
      const names = name.startsWith('@') ? readdirSync(join(installed, name)).map((each) => join(name, each)) : [name];
      for (const each of names) link(each, join(installed, each));
    }
  }
}

function writeProjects(folder, samples) {
  cpSync(new URL('./prelude', import.meta.url), join(folder, 'prelude'), { recursive: true });
  for (const { file, code } of samples) writeFileSync(join(folder, file), code);
  return PLACES.flatMap((place) => {
    const own = samples.filter((sample) => sample.place === place).map(({ file }) => file);
    if (own.length === 0) return [];
    const compilerOptions = { ...OPTIONS, lib: ['es2024', 'esnext.disposable', ...place.lib], types: place.types };
    const files = place.name === 'node' ? own : [...own, `prelude/${place.name}.ts`, 'prelude/modules.d.ts'];
    writeFileSync(join(folder, `${place.name}.json`), JSON.stringify({ compilerOptions, files }));
    return `${place.name}.json`;
  });
}

/** Describes each type error in the samples of `pages`, by page and line. `cairnfs` is the built package's folder. */
export function findSampleFaults(pages, cairnfs) {
  const samples = pages
    .flatMap(({ path, blocks }) => blocks.map((block) => ({ path, ...block })))
    .filter(({ language }) => Object.hasOwn(EXTENSIONS, language))
    .map((sample, index) => ({
      ...sample,
      file: `sample-${index}.${EXTENSIONS[sample.language]}`,
      place: PLACES.find(({ sign }) => sign.test(sample.code)),
    }));
  const folder = mkdtempSync(join(tmpdir(), 'cairnfs-samples-'));
  try {
    linkPackages(folder, cairnfs);
    const args = [binOf('typescript', { command: 'tsc' }), '--build', '--pretty', 'false'];
    const options = { cwd: folder, encoding: 'utf8' };
    const { status, stdout, stderr } = spawnSync(
      process.execPath,
      [...args, ...writeProjects(folder, samples)],
      options,
    );
    if (status === 0) return [];
    const report = `${stdout}${stderr}`.trim() || `tsc ended with ${status}`;
    return report.split(/\n(?=\S)/).map((fault) =>
      fault.replace(/^sample-(\d+)\.\w+\((\d+),\d+\)/, (_, index, line) => {
        const sample = samples[index];
        return `${sample.path}:${sample.line + Number(line) - 1}`;
      }),
    );
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
