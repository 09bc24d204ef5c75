// tsc writes one declaration file for each source file. Those that an entry point reaches are copied to dist/,
// with every import made relative, so an app needs neither our path aliases nor the packages that we bundle.
import { execFile } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, posix, relative, sep } from 'node:path';
import { promisify } from 'node:util';
import { binOf, dist, readJSON, root } from '../project.js';

const packages = join(root, 'packages');
// Comments and strings match too, so that an import in a TSDoc example or in a message is passed over.
const COMMENT_OR_IMPORT = /\/\*[^]*?\*\/|\/\/.*|(\bfrom\s*|\bimport\s*\(?\s*)['"]([^'"]+)['"]|"(?:\\.|[^"\\\n])*"/g;
const PROVIDED_BY_APP = /^(node:|vite$)/;

const declarationOf = (path) => path.replace(/(\.d)?(\.[jt]s)?$/, '.d.ts');

async function emit(project, outDir) {
  // Checking is left to `npm test`: an install from git has no lockfile, and a newer tsc must not fail it.
  const flags = ['--noCheck', '--noEmit', 'false', '--declaration', '--emitDeclarationOnly', '--rootDir', packages];
  try {
    await promisify(execFile)(process.execPath, [
      binOf('typescript', { command: 'tsc' }),
      '--project',
      project,
      '--outDir',
      outDir,
      ...flags,
    ]);
  } catch (error) {
    throw new Error(`tsc failed:\n${error.stdout}${error.stderr}`, { cause: error });
  }
}

function dependencyTypes(specifier) {
  const [name] = /^(@[^/]+\/)?[^/]+/.exec(specifier);
  const folder = join(root, 'node_modules', name);
  const { types, typings } = readJSON(join(folder, 'package.json'));
  const subpath = specifier.slice(name.length + 1);
  return declarationOf(join(folder, subpath || types || typings || 'index'));
}

function copyReachable(entries, emitted, folder) {
  const targets = new Map(
    entries.map(({ name, source }) => [declarationOf(join(emitted, relative(packages, source))), `${name}.d.ts`]),
  );

  function locate(specifier, importer) {
    if (specifier.startsWith('.')) return declarationOf(join(dirname(importer), specifier));
    const inner = /^@cairnfs\/(.+)/.exec(specifier);
    return inner ? join(emitted, inner[1], 'src/index.d.ts') : dependencyTypes(specifier);
  }

  function targetOf(file) {
    if (!targets.has(file)) {
      const path = file.startsWith(emitted) ? relative(emitted, file) : relative(root, file);
      const parts = path.split(sep).filter((part) => part !== 'src');
      targets.set(file, posix.join('types', ...parts.map((part) => (part === 'node_modules' ? 'vendor' : part))));
    }
    return targets.get(file);
  }

  // A Map's iterator also visits what `targetOf` adds meanwhile.
  for (const [file, target] of targets) {
    let text = readFileSync(file, 'utf8').replace(COMMENT_OR_IMPORT, (match, keyword, specifier) => {
      if (!keyword || PROVIDED_BY_APP.test(specifier)) return match;
      const imported = locate(specifier, file);
      if (!existsSync(imported)) throw new Error(`${target} imports '${specifier}', which has no declarations`);
      const path = posix.relative(posix.dirname(target), targetOf(imported)).replace(/\.d\.ts$/, '.js');
      return `${keyword}'${path.startsWith('.') ? path : `./${path}`}'`;
    });
    // An app's `lib` seldom includes this one.
    if (/Symbol\.(asyncD|d)ispose|\b(Async)?Disposable\b/.test(text)) {
      text = `/// <reference lib="esnext.disposable" />\n${text}`;
    }
    mkdirSync(dirname(join(folder, target)), { recursive: true });
    writeFileSync(join(folder, target), text);
  }
}

/** What `require` gives is the default export of the module of the same name. */
function declareCommonJS({ name }, folder) {
  const type = `typeof import('./${name}.js', { with: { 'resolution-mode': 'import' } }).default`;
  writeFileSync(join(folder, `${name}.d.cts`), `declare const exported: ${type};\nexport = exported;\n`);
}

/** Writes `NAME.d.ts` for each entry that can be imported, and what those need under types/. */
export async function buildDeclarations(entries, folder = dist) {
  const emitted = mkdtempSync(join(tmpdir(), 'cairnfs-types-'));
  try {
    // The browser's project goes last, so that what both projects reach is declared without Node's types.
    await emit(join(packages, 'vite'), emitted);
    await emit(root, emitted);
    copyReachable(
      entries.filter(({ kind }) => kind === 'browser' || kind === 'node'),
      emitted,
      folder,
    );
    for (const entry of entries) if (entry.kind === 'commonjs') declareCommonJS(entry, folder);
  } finally {
    rmSync(emitted, { recursive: true, force: true });
  }
}
