import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { parseSync, Visitor } from 'vite';
import { readJSON, root } from './project.js';

const ADD_ON = ['cairnfs', 'core'];

/** The folders of packages/, and which of the others each may import. Tests and the simulation may import any. */
const MAY_IMPORT = new Map([
  ['core', []],
  ['store', ['core']],
  ['engine', ['core', 'store']],
  ['bridge', ['core']],
  ['fs', ['core']],
  ['sw', ['core']],
  ['backends', ['core', 'engine', 'store']],
  ['cairnfs', ['core', 'store', 'engine', 'bridge', 'fs', 'sw', 'backends']],
  ['filer', [...ADD_ON, 'shell', 'migrate']],
  ...['shell', 'archive', 'objects', 'sqlite', 'migrate', 'vite'].map((name) => [name, ADD_ON]),
]);

function specifiersIn(file) {
  const specifiers = [];
  const note = ({ source }) => typeof source?.value === 'string' && specifiers.push(source.value);
  new Visitor({
    ImportDeclaration: note,
    ImportExpression: note,
    ExportAllDeclaration: note,
    ExportNamedDeclaration: note,
    TSImportType: note,
  }).visit(parseSync(file, readFileSync(file, 'utf8')).program);
  return specifiers;
}

function faultOf(specifier, file, packages) {
  const folderOf = (path) => relative(packages, path).split(sep)[0];
  const folder = folderOf(file);
  if (specifier.startsWith('.')) {
    return folderOf(join(dirname(file), specifier)) === folder ? undefined : 'a relative import stays in its package';
  }
  if (/^cairnfs(\/|$)/.test(specifier)) return 'that is the built package; source imports @cairnfs/<folder>';
  const inner = /^@cairnfs\/(.*)/.exec(specifier);
  const allowed = MAY_IMPORT.get(folder);
  if (!inner || allowed.includes(inner[1])) return undefined;
  return `${folder} may import ${allowed.join(', ') || 'no other package'}`;
}

/** Describes each import in the source under `packages` that goes against the layers. */
export function findImportFaults(packages) {
  const folders = readdirSync(packages).filter((name) => existsSync(join(packages, name, 'src')));
  return folders.flatMap((name) => {
    if (!MAY_IMPORT.has(name)) return [`${name} is missing from the table in scripts/imports.js`];
    return readdirSync(join(packages, name, 'src'), { recursive: true })
      .filter((path) => path.endsWith('.ts') && !path.endsWith('.test.ts') && !path.startsWith(`simulation${sep}`))
      .map((path) => join(packages, name, 'src', path))
      .flatMap((file) =>
        specifiersIn(file).flatMap((specifier) => {
          const fault = faultOf(specifier, file, packages);
          return fault ? [`${relative(packages, file)} imports '${specifier}': ${fault}`] : [];
        }),
      );
  });
}

function sourcesIn(folder) {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) return ['node_modules', 'dist'].includes(entry.name) ? [] : sourcesIn(path);
    return /\.[cm]?[jt]sx?$/.test(entry.name) ? [path] : [];
  });
}

/** Describes each import under `examples` that an app which has installed the package could not make. */
export function findExampleFaults(examples) {
  const entries = Object.keys(readJSON(join(root, 'package.json')).exports).map((key) => `cairnfs${key.slice(1)}`);
  const exampleOf = (path) => relative(examples, path).split(sep)[0];

  function isPublic(specifier, file) {
    // A query, such as `?url`, is the bundler's.
    const [path] = specifier.split('?');
    if (/(^|\/)node_modules\//.test(path)) return false;
    if (path.startsWith('.')) return exampleOf(join(dirname(file), path)) === exampleOf(file);
    return !/^@?cairnfs(\/|$)/.test(path) || entries.includes(path);
  }

  return sourcesIn(examples).flatMap((file) =>
    specifiersIn(file)
      .filter((specifier) => !isPublic(specifier, file))
      .map(
        (specifier) =>
          `${relative(examples, file)} imports '${specifier}': an example has only its own files and public entry points`,
      ),
  );
}
