/** A worker has no import map, so a task's imports of Node's modules are turned into uses of its globals. */

const MODULES = new Map([
  ['fs', 'globalThis.fs'],
  ['fs/promises', 'globalThis.fs.promises'],
  ['path', 'globalThis.path'],
  ['path/posix', 'globalThis.path'],
  ['process', 'globalThis.process'],
  ['buffer', '{ Buffer: globalThis.Buffer }'],
]);

/** Comments and strings come first, so that an import that is quoted in one is passed over. */
const IMPORT =
  /\/\/.*|\/\*[^]*?\*\/|`(?:\\[^]|[^\\`])*`|"(?:\\.|[^\\"\n])*"|'(?:\\.|[^\\'\n])*'|(?<![\w$.])import\b\s*(?:(?<clause>[^'"`;()]+?)\s*from\s*["'](?<name>[^"']+)["']|\(\s*["'](?<later>[^"']+)["']\s*\))/g;

/** Declares the names of an import, such as `fs, { readFile as read }`. */
function bindingsOf(clause: string, module: string): string {
  const [, plain = '', braced] = /^([^{]*)(\{[^]*\})?/.exec(clause.replace(/\/\/.*|\/\*[^]*?\*\//g, ''))!;
  const targets = plain.split(',').map((name) => name.replace(/\*\s*as\s/, '').trim());
  const bindings = targets.filter(Boolean).map((name) => `${name} = ${module}`);
  if (braced) bindings.push(`${braced.replace(/\s+as\s+/g, ': ')} = { ...${module}, default: ${module} }`);
  return `const ${bindings.join(', ').replace(/\s+/g, ' ')}`;
}

/** Every line keeps its number. */
export function withNodeImports(code: string): string {
  return code.replace(IMPORT, (whole: string, clause?: string, name?: string, later?: string) => {
    const specifier = name ?? later;
    if (specifier === undefined) return whole;
    const module = MODULES.get(specifier.replace(/^node:/, ''));
    const lineEnds = whole.replace(/[^\n]/g, '');
    if (module) {
      const namespace = `Promise.resolve({ ...${module}, default: ${module} })`;
      return (clause ? `${bindingsOf(clause, module)};` : namespace) + lineEnds;
    }
    if (!specifier.startsWith('node:') || !clause) return whole;
    const complaint = `A task cannot import ${specifier}. It has ${[...MODULES.keys()].join(', ')}`;
    return `throw new Error(${JSON.stringify(complaint)});${lineEnds}`;
  });
}
