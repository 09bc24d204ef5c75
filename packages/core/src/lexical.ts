/** The part of `path` that the engine needs. The checks of arguments, and the globs, stay out of the worker. */

/** The names that remain once `.` and `..` are applied. Only a relative path can keep a leading `..`. */
export function reduce(path: string): string[] {
  const names: string[] = [];
  for (const name of path.split('/')) {
    if (name === '' || name === '.') continue;
    if (name !== '..') names.push(name);
    else if (names.length > 0 && names.at(-1) !== '..') names.pop();
    else if (!path.startsWith('/')) names.push(name);
  }
  return names;
}

/** Where the last name starts and ends, trailing slashes aside. */
export function lastName(path: string): [start: number, end: number] {
  let end = path.length;
  while (path[end - 1] === '/') end--;
  return [end === 0 ? 0 : path.lastIndexOf('/', end - 1) + 1, end];
}

function resolve(...paths: string[]): string {
  const from = paths.findLastIndex((path) => path.startsWith('/'));
  return `/${reduce(`/${paths.slice(Math.max(0, from)).join('/')}`).join('/')}`;
}

export function normalize(path: string): string {
  const body = reduce(path).join('/');
  const tail = path.endsWith('/') ? '/' : '';
  if (path.startsWith('/')) return body === '' ? '/' : `/${body}${tail}`;
  return (body || '.') + tail;
}

function dirname(path: string): string {
  const [start] = lastName(path);
  if (start <= 1) return path.startsWith('/') ? '/' : '.';
  return start === 2 && path.startsWith('/') ? '//' : path.slice(0, start - 1);
}

const join = (...paths: string[]): string => normalize(paths.filter(Boolean).join('/'));

export const lexical = { resolve, dirname, join };
