import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

const TABLE = /^module\.exports = \{([\w\s,]+)\}/m;

function wordsOfOthers(file) {
  const lib = dirname(dirname(file));
  const others = readdirSync(lib, { recursive: true })
    .map((name) => join(lib, name))
    .filter((path) => path.endsWith('.js') && path !== join(file));
  return new Set(others.flatMap((path) => readFileSync(path, 'utf8').match(/\w+/g) ?? []));
}

/**
 * `readable-stream` carries all of Node's validators, and CommonJS hides that it uses few. This stops exporting those
 * that none of its other files names, so that they are dropped. Lines stay where they are, for the source map.
 */
export function dropUnusedValidators() {
  return {
    name: 'drop-unused-validators',
    enforce: 'pre',
    transform: {
      filter: { id: /readable-stream\/lib\/internal\/validators\.js$/ },
      handler(code, id) {
        const used = wordsOfOthers(id);
        const prune = (names) => names.replace(/(\w+),?/g, (entry, name) => (used.has(name) ? entry : ''));
        const pruned = code
          .replace(TABLE, (_, names) => `module.exports = {${prune(names)}}`)
          .replaceAll('= hideStackFrames(', '= /* @__PURE__ */ hideStackFrames(');
        return { code: pruned, map: null };
      },
    },
  };
}
