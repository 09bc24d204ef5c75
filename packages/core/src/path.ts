import { invalidType } from './argument-errors.ts';
import { lastName, lexical, normalize, reduce } from './lexical.ts';
import { matchesGlob } from './path-glob.ts';

/** The parts of a path. For `/home/a.txt` they are `/`, `/home`, `a.txt`, `.txt` and `a`. */
export interface ParsedPath {
  root: string;
  dir: string;
  base: string;
  ext: string;
  name: string;
}

/** Node's `path.posix`, with `/` as the working directory. It works on text alone and knows nothing of links. */
export interface Path {
  /** Goes to each path in turn, starting at `/`, and gives the absolute path of where that ends. */
  resolve: (...paths: string[]) => string;
  /** Removes `.`, `..` and repeated slashes. A trailing slash stays. */
  normalize: (path: string) => string;
  /** Whether the path starts with `/`. */
  isAbsolute: (path: string) => boolean;
  /** Joins the paths with `/` and normalizes the result. */
  join: (...paths: string[]) => string;
  /** The path that leads from `from` to `to`. */
  relative: (from: string, to: string) => string;
  /** Returns its argument: namespaces exist only on Windows. */
  toNamespacedPath: (path: string) => string;
  /** The path without its last name. */
  dirname: (path: string) => string;
  /** The last name, without `suffix` if it ends in that. */
  basename: (path: string, suffix?: string) => string;
  /** The last name from its last dot on. A leading dot starts no extension. */
  extname: (path: string) => string;
  /** The reverse of `parse`. `dir` wins over `root`, and `base` over `name` and `ext`. */
  format: (parts: { [Part in keyof ParsedPath]?: string | undefined }) => string;
  /** Splits a path into its parts. */
  parse: (path: string) => ParsedPath;
  /** Whether the path matches a pattern with `*`, `**`, `?`, `[a-z]`, `{a,b}` or `+(a|b)` and its kin. */
  matchesGlob: (path: string, pattern: string) => boolean;
  readonly sep: '/';
  readonly delimiter: ':';
  /** This same object. */
  readonly posix: Path;
}

function text(value: unknown, name = 'path'): string {
  if (typeof value !== 'string') throw invalidType(name, 'of type string', value);
  return value;
}

/** Node does not look at what comes before the last absolute path. */
function resolve(...paths: string[]): string {
  const from = paths.findLastIndex((part, at) => text(part, `paths[${at}]`).startsWith('/'));
  return lexical.resolve(...paths.slice(Math.max(0, from)));
}

function relative(from: string, to: string): string {
  const source = reduce(`/${text(from, 'from')}`);
  const target = reduce(`/${text(to, 'to')}`);
  let shared = 0;
  while (shared < source.length && source[shared] === target[shared]) shared++;
  return [...source.slice(shared).fill('..'), ...target.slice(shared)].join('/');
}

function basename(path: string, suffix?: string): string {
  if (suffix !== undefined) text(suffix, 'suffix');
  const [start, end] = lastName(text(path));
  const name = path.slice(start, end);
  if (!suffix || suffix.length > path.length) return name;
  if (suffix === path) return '';
  if (name !== suffix && name.endsWith(suffix)) return name.slice(0, -suffix.length);
  // Node keeps the trailing slashes when the suffix is longer than the name and ends in it.
  return name !== suffix && suffix.endsWith(name) ? path.slice(start) : name;
}

function extname(path: string): string {
  const name = basename(path);
  const dot = name.lastIndexOf('.');
  return dot <= 0 || name === '..' ? '' : name.slice(dot);
}

function parse(path: string): ParsedPath {
  const [start, end] = lastName(text(path));
  const root = path.startsWith('/') ? '/' : '';
  const base = path.slice(start, end);
  // Node's `parse`, unlike its `extname`, finds an extension in `/..`.
  const ext = start === 1 && base === '..' ? '.' : extname(base);
  const dir = start > 1 ? path.slice(0, start - 1) : root;
  return { root, dir, base, ext, name: base.slice(0, base.length - ext.length) };
}

function format(parts: Parameters<Path['format']>[0]): string {
  if (typeof parts !== 'object' || parts === null || Array.isArray(parts)) {
    throw invalidType('pathObject', 'of type object', parts);
  }
  const { root, name, ext } = parts;
  const dir = parts.dir || root;
  const base = parts.base || (name || '') + (ext ? ext.replace(/^\.?/, '.') : '');
  if (!dir) return base;
  return dir === root ? dir + base : `${dir}/${base}`;
}

/** Node's `path.posix`, with `/` as the working directory. */
export const path: Path = {
  resolve,
  normalize: (value) => normalize(text(value)),
  isAbsolute: (value) => text(value).startsWith('/'),
  join: (...paths) => lexical.join(...paths.map((part) => text(part))),
  relative,
  toNamespacedPath: (value) => value,
  dirname: (value) => lexical.dirname(text(value)),
  basename,
  extname,
  format,
  parse,
  matchesGlob: (value, pattern) => matchesGlob(text(value), text(pattern, 'pattern')),
  sep: '/',
  delimiter: ':',
  get posix() {
    return path;
  },
};
