import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { parseSync } from 'vite';
import { readJSON } from '../project.js';

/** The names that a declaration file exports, or with `typesOnly` those that can be written as a type. */
function declaredIn(file, typesOnly = false) {
  const follow = ({ value }, only) => declaredIn(join(dirname(file), value.replace(/\.js$/, '.d.ts')), only);
  return parseSync(file, readFileSync(file, 'utf8')).program.body.flatMap((node) => {
    if (node.type === 'ExportAllDeclaration') return follow(node.source, typesOnly || node.exportKind === 'type');
    if (node.type !== 'ExportNamedDeclaration') return [];
    const { declaration, specifiers, source } = node;
    if (declaration) {
      if (typesOnly && /Variable|Function/.test(declaration.type)) return [];
      // Names that are declared by destructuring are values, which the module itself gives.
      return (declaration.declarations ?? [declaration]).flatMap(({ id }) => id.name ?? []);
    }
    const types = typesOnly && source && follow(source, true);
    return specifiers
      .filter(({ local }) => !types || types.includes(local.name))
      .map(({ exported }) => exported.name ?? exported.value);
  });
}

/** What the text has as code, each without a `new` before it or the arguments after it. */
function namesIn(text) {
  return new Set([...text.matchAll(/`(?:new )?([^`(]+)[^`]*`/g)].map(([, name]) => name));
}

/** Describes each entry point, export and type of the built package in `folder` that the reference leaves out. */
export async function findReferenceFaults({ path, lines }, folder) {
  const text = lines.map(({ content }) => content).join('\n');
  const faults = [];
  for (const [key, target] of Object.entries(readJSON(join(folder, 'package.json')).exports)) {
    const entry = `cairnfs${key.slice(1)}`;
    if (!target.types) {
      if (key.endsWith('.js') && !namesIn(text).has(entry)) faults.push(`${path} does not name ${entry}`);
      continue;
    }
    const section = text.split(/^## /m).find((each) => each.startsWith(`\`${entry}\`\n`));
    if (!section) {
      faults.push(`${path} has no section for ${entry}`);
      continue;
    }
    const values = Object.keys(await import(pathToFileURL(join(folder, target.default)).href));
    const named = namesIn(section);
    for (const name of new Set([...values, ...declaredIn(join(folder, target.types))])) {
      if (!named.has(name)) faults.push(`${path} does not name ${name} under ${entry}`);
    }
  }
  return faults;
}
